"""Which format a file is in: by its content, and then by its name."""

import itertools
import re
from typing import NamedTuple, Self

from quasiclique.io.source.signatures import FROM_PYTHON
from quasiclique.io.source.text import Text
from quasiclique.io.tables.adjacency import AS_EDGES
from quasiclique.io.tables.counts import BANNER, KONECT
from quasiclique.io.tables.scanning import counts_in
from quasiclique.io.words.vocabulary import RELATION

# Comments, or the start of a script's assignment.
BEFORE_JSON = r"(?>\s|(?:[#%]|//).*\n|/\*(?s:.*?)\*/)*+(?:(?:var|let|const) \w+ ?=\s*)?"

_BY_GEPHI = "Open it in Gephi, and export it as GraphML."
_AS_CSV = "Save its edges as two columns of CSV."
# Formats that are not read: what each is, and how to export it.
_FOREIGN = {
    r"(?i)<(!doctype\s+)?html": (
        "a web page, perhaps from a download that failed",
        "Download the raw file.",
    ),
    r"version https://git-lfs": ("a Git LFS pointer", "Get the file itself with: git lfs pull"),
    r"\[\([^(),\n]+,|\([^(),\n]+,[^()\n]+\), *\(": (
        "a list of Python tuples",
        FROM_PYTHON.format("ast.literal_eval"),
    ),
    r"([01]( [^\d\n].*)?\n)(?>\d+( .*)?\n)++#\n\d": ("in the Trivial Graph Format", _BY_GEPHI),
    r"\(tlp\s|nodedef>": ("in Tulip's or GDF format", _BY_GEPHI),
    r"LEDA\.GRAPH": ("in LEDA's format", FROM_PYTHON.format("networkx.read_leda")),
    r"(?i)(.*\n){1,2}[rpci][suhzr][ae] +\d.*\n *\(": (
        "Harwell-Boeing",
        FROM_PYTHON.format("scipy.io.hb_read"),
    ),
    r"(?>#.*\n)*+\S+ \d+\n\S+ \{.*\}\n": (
        "NetworkX's multiline adjacency list",
        FROM_PYTHON.format("networkx.read_multiline_adjlist"),
    ),
    r"t [#\d].*\n+v \d": ("in lines of t, v and e, as gSpan's are", _AS_CSV),
    r"(?i)(?>#.*\n)*+\*(intra|multilayer)\s": ("in Infomap's multilayer format", _AS_CSV),
    r"%PDF-": ("a PDF document", _AS_CSV),
}
_XML = re.compile(r"<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|graph)[\s>])")
_GML = re.compile(r'(?>\s|#.*\n|(?!graph\b)[A-Za-z]\w*\s+(?:"[^"]*"|[\d.]+)\s)*+graph\s*\[')
_PAJEK = re.compile(
    r"""(?ix) (?>\s|[%\#/].*\n)*+
    (?: \*\s*(?:vertices\s+\d|network\b) | (?:.*\n){1,9}? \*vertices[ \t]+\d+[ \t\d]*\n )"""
)
_JSON = re.compile(BEFORE_JSON + r'(?:\{\s*"(?>[^"\\\n]|\\.)*+"\s*:|\[\s*[\[{])')
_DOT = re.compile(
    r"""(?xis) (?>\s | (?:\#|//)[^\n]*\n | /\*.*?\*/)*+ (?:strict\s+)? (?:di)?graph\b
    (?>\s | //[^\n]*\n | /\*.*?\*/)*+ (?:"(?>[^"\\]|\\.)*+" | <[^{]*> | [\w.-]++)?
    (?>\s | //[^\n]*\n | /\*.*?\*/)*+ \{"""
)
_UCINET = re.compile(r"(?i)dl[\s,]+(n[rcm]?\s*=\s*\d|n\s+\d+\s+format|(format|title)\s*[=:])")
_LGL_LINE = re.compile(r"#[ \t]*(?P<head>[^\s#]+)|(?P<end>[^\s#]+)([ \t]+(?P<weight>[-+.\deE]+))?")
_DIMACS = re.compile(
    r"(?>\s|[c%#].*\n)*+"
    r"(p\s+([A-Za-z]\S*\s+)?\d+[ \t]+\d+\s|(?>e[ \t]+\d+[ \t]+\d+[ \t]*\n+)++(e[ \d]*)?\Z)"
)
_BY_NAME = {
    ".adjlist": "adjlist",
    ".dl": "dl",
    ".dot": "dot",
    ".gv": "dot",
    ".gexf": "gexf",
    ".gml": "gml",
    ".graphml": "graphml",
    ".sif": "sif",
}
_PREAMBLE = re.compile(rb"(?>\s|[%#].*)*+")
_SAMPLE = 1 << 16


def text_format(text: Text) -> str:
    """The format that the user names, or else the one that the text is in."""
    if named := text.job.options.format:
        return "dimacs" if named == "edgelist" and _is_dimacs(text) else named
    start = text.start().decode(errors="ignore").lstrip()
    for pattern, (what, how) in _FOREIGN.items():
        if re.match(pattern, start):
            raise text.job.error(f"it is {what}, which is not read", how)
    if text.suffix == ".tgf":  # whose rows could pass for edges
        raise text.job.error(".tgf files are not read", _BY_GEPHI, AS_EDGES)
    if _XML.match(start):
        return "graphml"  # the reader tells it from GEXF and XGMML
    if text.suffix in (".g6", ".s6", ".d6") or _is_graph6(start):  # which may start as JSON does
        return "graph6"
    for name, mark in (("json", _JSON), ("dot", _DOT), ("dl", _UCINET)):
        if mark.match(start):
            return name
    if text.suffix == ".lgl" or _is_lgl(text, start):
        return "lgl"
    if _GML.match(start):
        return "gml"
    if _PAJEK.match(start):
        return "pajek"
    if _is_dimacs(text):
        return "dimacs"
    if any(map(BANNER.match, start.split("\n", 20)[:20])):
        return "mtx"
    if text.job.options.columns or KONECT.match(start):
        return "table"
    return _bare_format(text, start)


def graph6_size(code: str) -> tuple[int, int] | None:
    """The vertices that a line of graph6 starts by giving, and the length that it then has."""
    if not (match := re.match(r"~~([?-~]{6})|~([?-}][?-~]{2})|([?-}])", code)):
        return None
    count = 0
    for digit in match[match.lastindex or 0]:
        count = 64 * count + ord(digit) - 63
    return count, match.end() + (count * (count - 1) // 2 + 5) // 6


def _is_graph6(start: str) -> bool:
    line = start.partition("\n")[0].strip()
    if re.match(r">>(graph|sparse|digraph)6<<", line) or re.fullmatch(r":[?-~]+\s*", start):
        return True
    if not re.fullmatch(r"[?-~\s]+", start) or re.search(r"[ \t]\S|\A\w+(\|\w+)+\b", start[:99]):
        return False  # but perhaps a table with bars
    size = graph6_size(line)
    return size is not None and (len(line) == size[1] or _SAMPLE // 2 < len(line) < size[1])


def _is_lgl(text: Text, start: str) -> bool:
    """It can look like edges among comments, but its heads are vertices."""
    if not start.startswith("#") or text.job.options.columns:
        return False
    lines = filter(None, map(str.strip, start.split("\n", 1000)[:-1]))
    matches = [_LGL_LINE.fullmatch(line) for line in lines]
    rows = [match for match in matches if match and match["end"]]
    if not all(matches) or not rows:
        return False
    if not any(row["weight"] for row in rows):
        return not any(re.search(r"[,;|:]|-[->]", row["end"]) for row in rows)
    heads = {match["head"] for match in matches if match and match["head"]}
    if len(heads) < 2 or heads.isdisjoint(row["end"] for row in rows):
        return False
    if all(counts_in([row["end"], row["weight"] or ""]) for row in rows):
        text.job.note("it is read as edges among comments; if it is LGL, use --format lgl")
        return False
    return True


def _is_dimacs(text: Text) -> bool:
    start = text.start().decode(errors="ignore") + "\n"
    only_comments = len(start) > _SAMPLE // 2 and re.fullmatch(r"(?>c(?: .*)?\n+)++", start)
    return bool(_DIMACS.match(start) or (only_comments and re.search(r"c \D\S* \D?\S* \D", start)))


def _bare_format(text: Text, start: str) -> str:
    """The formats that nothing marks but the shape of their rows."""
    rows = [row for row in leading_rows(text.peek()) if row]
    if not rows:
        return "mtx" if re.fullmatch(r"%\s*(\d+)\s+\1\s+\d+\s*", start) else "table"
    if _is_metis(text):
        return "metis"
    if _is_bare_matrix_market(rows, start) or (text.suffix == ".mtx" and counts_in(rows[0][:2])):
        return "mtx"
    if re.match(r"#.*\n# GMT .*\n#", start) and len(set(map(len, rows))) > 1:  # as NetworkX writes
        return "adjlist"
    if text.suffix == ".sif" and _is_csv(start):
        return "table"
    if text.suffix != ".sif" and _is_sif(rows):
        return "sif"
    return _BY_NAME.get(text.suffix, "table")


def leading_rows(chunk: bytes, most: int = 40) -> list[list[str]]:
    """The spaced fields of the first lines, but for comments. Later blank lines count."""
    start = _PREAMBLE.match(chunk).end()  # type: ignore[union-attr]
    *lines, rest = chunk[start : start + _SAMPLE].decode(errors="ignore").split("\n", most)
    rows = (line.split() for line in lines or filter(None, [rest]))
    return [row for row in rows if not row or row[0][0] not in "%#"]


def fits_size(size: list[int], rows: list[list[str]]) -> bool:
    """Whether the rows start with ends that a matrix of this size has."""
    ends = (counts_in(row[:2]) for row in rows)
    return all(
        pair and len(pair) == 2 and pair[0] <= size[0] and pair[1] <= size[1] for pair in ends
    )


def _is_bare_matrix_market(rows: list[list[str]], start: str) -> bool:
    """Without its banner: "n n m" comes first, or in a comment, above entries that fit it."""
    if commented := re.match(r"(?:%.*\n)*?%\s*(\d{1,30})\s+\1\s+\d{1,30}\s*\n(?!%)", start):
        return fits_size([int(commented[1])] * 2, rows)
    size = counts_in(rows[0])
    if not size or len(size) != 3 or len(rows) < 2 or not fits_size(size, rows[1:]):
        return False
    widths = {len(row) for row in rows[1:]}
    if widths == {2}:
        return size[0] == size[1] or size[2] >= len(rows) - 1
    from_one = not any("0" in row[:2] for row in rows[1:])
    return widths == {3} and size[0] == size[1] and size[2] >= len(rows) - 1 and from_one


def _is_sif(rows: list[list[str]]) -> bool:
    """Rows of differing lengths with a known interaction second. Rows of three are a table too."""
    lengths = {len(row) for row in rows}
    linked = [row for row in rows if len(row) > 1]
    ragged = len(lengths) > 1 and 2 not in lengths
    return ragged and all(RELATION.fullmatch(row[1]) for row in linked)


def _is_csv(start: str) -> bool:
    """Whether the first lines have no tab, and each has as many commas, or as many semicolons."""
    lines = [line for line in start.split("\n", 40)[:40] if line.strip()]
    counts = ({line.count(mark) for line in lines} for mark in ",;")
    return "\t" not in "".join(lines) and any(len(each) == 1 and 0 not in each for each in counts)


class MetisHeader(NamedTuple):
    vertices: int
    edges: int
    skip: int  # numbers about the vertex itself, before its neighbours
    step: int  # numbers for each neighbour

    @classmethod
    def of(cls, fields: list[str]) -> Self | None:
        counts = counts_in(fields)
        if not counts or not 2 <= len(counts) <= 4:
            return None
        vertices, edges, code, weights = [*counts, 0, 0][:4]
        if code not in (0, 1, 10, 11, 100, 101, 110, 111) or weights > 1 << 20:
            return None
        return cls(vertices, edges, code // 100 + code // 10 % 10 * (weights or 1), 1 + code % 10)


def _is_metis(text: Text) -> bool:
    """METIS lists each edge at both ends, which rows of any other kind hardly ever seem to."""
    chunk = text.peek()
    rows = leading_rows(chunk)
    if (header := MetisHeader.of(rows[0])) is None:
        return False
    named = text.suffix in (".graph", ".metis")
    widths = {len(row) for row in rows[1:] if row}
    if text.suffix == ".metis" or (named and (len(widths) > 1 or widths - {2, 3})):
        return True
    for most in (len(rows), _SAMPLE):  # a glance rules out nearly all other files
        body = leading_rows(chunk, most)[1:]
        lists = [row[header.skip :: header.step] for row in body]
        mutual = _mutual_pairs(lists, header.vertices)
        if mutual is None or any(lists[header.vertices :]):
            return False
    widths = {len(row) for row in body if row}
    whole = text.in_last_chunk() and len(chunk) <= _SAMPLE
    complete = sum(map(len, lists)) == 2 * header.edges
    if whole and len(widths) <= 1 and not complete:
        return False
    if not named and widths == {2} and len(rows[0]) == 2 and all(body[: header.vertices]):
        if mutual and header.vertices == header.edges and (complete or not whole):
            raise text.job.error(
                "it reads both as METIS and as a list of edges below their counts",
                "If it is METIS, use --format metis.",
                "If not, use --format table.",
            )
        return False
    return named or bool(mutual) or (len(widths) > 2 and not whole)


def _mutual_pairs(lists: list[list[str]], vertices: int) -> int | None:
    """How many pairs list each other, or nothing if a list could not be a METIS row."""
    sets = {str(v): set(row) for v, row in enumerate(lists, 1)}
    mutual = 0
    for vertex, row in sets.items():
        for other in itertools.islice(row, 1000):
            if other in sets:
                if other == vertex or vertex not in sets[other]:
                    return None
                mutual += 1
            elif not other.isdecimal() or len(other) > 10 or not 1 <= int(other) <= vertices:
                return None
    return mutual
