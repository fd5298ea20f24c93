"""The first rows of a table, split by the separator that suits them best."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from quasiclique import _core
from quasiclique.io.limits import in_units
from quasiclique.io.source.text import Text
from quasiclique.io.words.cells import all_integers, columns_of, is_number, overlap
from quasiclique.io.words.vocabulary import end_pair

SAMPLE_ROWS = 100

_MOST_TITLES = 5
_MOST_BYTES = 1 << 17
_LONGEST_NAME = 80
_WIDEST_ROW = 4 << 20
_USUAL = "\t;,| "  # in order of preference
_UNUSUAL = ":~^>=/-"
_DECIMAL_COMMA = re.compile(rb"[^\s,]+\s+[^\s,]+(\s+[+-]?\d+(,\d+)?(?:[eE][+-]?\d+)?)+\s*")
_SINGLE_QUOTES = re.compile(rb"'[^']*'[\s,;|]+'")
_EXCLAIMED = re.compile(rb"! |!.*\n!.*\n!")  # comments, as GO's and GEO's files have them
_TAG = re.compile(rb"[#%][^\s#%]")  # a comment's mark, or the start of a name such as #metoo
_TAG_IN_SECOND_PLACE = re.compile(rb"[#%]?[^\s,;#%]+[ \t,;]+[#%][^\s#%]")


@dataclass
class Row:
    cells: list[str]
    line: int
    start: int  # in the chunk that the text's cursor was at
    end: int

    @cached_property
    def width(self) -> int:
        """Up to the last cell that is not empty."""
        return next((i for i in range(len(self.cells), 0, -1) if self.cells[i - 1]), 0)


@dataclass
class Sample:
    dialect: _core.Dialect
    rows: list[Row]
    comments: list[str]  # the lines above the first row
    marks: str  # that start a comment
    tagged: bool  # names start with such a mark
    whole: bool  # there are no more rows

    @property
    def spaced(self) -> bool:
        return self.dialect.separator == " "


def take_sample(text: Text, separators: str | None = None) -> Sample:
    """Look at the first rows. The cursor moves past comments, but no further."""
    comments: list[str] = []
    while True:
        chunk = text.peek()
        marks = "#%" + "/" * (b"\n// " in b"\n" + chunk[:_MOST_BYTES])
        marks += "!" * bool(_EXCLAIMED.match(chunk))
        tagged = _has_tags(chunk[:_MOST_BYTES])
        skipped = _comments(marks, tagged).match(chunk)
        assert skipped
        if len(comments) < 1000:
            comments += filter(
                None, map(str.strip, skipped[0][:_MOST_BYTES].decode(errors="ignore").split("\n"))
            )
        text.advance(skipped.end())
        if skipped.end() < len(chunk) or not chunk:
            break
    while not re.match(rb"(?:.*\n){3}", text.peek()) and text.extend():
        pass
    chunk = text.peek()
    lines = [line for line in chunk[:_MOST_BYTES].split(b"\n", SAMPLE_ROWS)[:-1] if line.strip()]
    lines = [line for line in lines if tagged or line.lstrip()[:1] not in marks.encode()]
    quote = "'" if lines and all(map(_SINGLE_QUOTES.match, lines[1:] or lines)) else '"'

    def split_by(separator: str) -> Sample:
        dialect = _core.Dialect(separator, quote)
        rows, whole = _split(text, chunk, dialect, _comments(marks, tagged))
        return Sample(dialect, rows, comments, marks, tagged, whole)

    if separators is None:
        separators = "".join(s for s in _USUAL if s == " " or s.encode() in chunk[:_MOST_BYTES])
        if len(lines) > 1 and all(map(_DECIMAL_COMMA.fullmatch, lines[1:])):
            separators = separators.replace(",", "")
    samples = list(map(split_by, separators))
    if (split := text.job.options.split) and (others := _beside(samples, split)):
        samples = others
    best = _best(samples) if len(samples) > 1 else samples[0]
    if _share(best) == 0 and " " in separators:
        rare = [s for s in _UNUSUAL if lines and all(s.encode() in line for line in lines)]
        best = next((s for s in map(split_by, rare) if _is_pairs(s)), best)
    return best


def _comments(marks: str, tagged: bool) -> re.Pattern[bytes]:
    """Matches any blank lines and comments."""
    mark = b"[%s]" % marks.encode() + (rb"(?=[\s#%])" if tagged else b"")
    return re.compile(rb"(?>[ \t\n]*\n|[ \t]*%s.*\n)*+" % mark)


def _has_tags(start: bytes) -> bool:
    """Whether # or % starts names here: in second place, before a vertex, or on most lines."""
    if (b"#" not in start and b"%" not in start) or not _TAG.search(start):
        return False
    lines = [line for line in start.split(b"\n", 10 * SAMPLE_ROWS)[:-1] if line.strip()]
    if any(map(_TAG_IN_SECOND_PLACE.match, lines)):
        return True
    tagged = [line for line in lines if _TAG.match(line) and len(re.split(rb"[\t,;]| +", line)) > 1]
    if any(_tags_name_vertices(lines, tagged, separator) for separator in (b",", b"\t")):
        return True
    first_plain = next((i for i, line in enumerate(lines) if line[:1] not in b"#%"), None)
    above = first_plain is not None and not any(map(_TAG.match, lines[first_plain:]))
    return len(tagged) > max(1, len(lines) / 2) and not above


def _tags_name_vertices(lines: list[bytes], tagged: list[bytes], separator: bytes) -> bool:
    """Whether a line such as "#tag,ann" is a row among names, and no edge that is commented out."""
    rows = [line.split(separator) for line in lines if line[:1] not in b"#%"]
    if not tagged or all(row[0].isdigit() for row in rows):
        return False
    widths, cells = set(map(len, rows)) - {1}, {cell for row in rows for cell in row[:2]}
    suspects = (line.split(separator) for line in tagged)
    return any(
        len(r) in widths and r[0][1:] not in cells and (r[1] in cells or _are_entries(r[1:]))
        for r in suspects
        if r[1:]
    )


def _are_entries(cells: list[bytes]) -> bool:
    """Whether the cells could be a row of a matrix, which has zeros or blanks."""
    numbers = all(not cell or is_number(cell.decode(errors="ignore")) for cell in cells)
    return numbers and len(cells) > 2 and not {b"", b"0", b"0.0"}.isdisjoint(cells)


def _split(
    text: Text, chunk: bytes, dialect: _core.Dialect, comments: re.Pattern[bytes]
) -> tuple[list[Row], bool]:
    rows: list[Row] = []
    at, line = 0, text.line
    for _ in range(50 * SAMPLE_ROWS):
        skipped = comments.match(chunk, at)
        assert skipped
        if len(rows) < _MOST_TITLES and (header := _marked_header(skipped, dialect, line)):
            rows.append(header)
        at, line = skipped.end(), line + skipped[0].count(b"\n")
        if at == len(chunk):
            return rows, text.in_last_chunk()
        if len(rows) == SAMPLE_ROWS or (at > _MOST_BYTES and len(rows) >= 3):
            break
        stop = chunk.index(b"\n", at) + 1
        if stop - at > _WIDEST_ROW:
            raise text.job.error(f"a row is longer than {in_units(_WIDEST_ROW)}", line=line)
        split = _core.split_row(chunk[at:stop], dialect) or _core.split_row(
            chunk[at : chunk.rfind(b"\n", 0, stop + _MOST_BYTES) + 1], dialect
        )
        cells, size = split or ([chunk[at : stop - 1].decode()], stop - at)
        if any(cells):
            rows.append(Row(cells, line, at, at + size))
        at, line = at + size, line + chunk.count(b"\n", at, at + size)
    return rows, False


def _marked_header(comments: re.Match[bytes], dialect: _core.Dialect, line: int) -> Row | None:
    """The last of these comments, if it is a header like "#node1,node2" that a title hides."""
    text = comments[0].rstrip(b"\n")
    start = text.rfind(b"\n") + 1
    split = _core.split_row(text[start:] + b"\n", dialect) if _TAG.match(text, start) else None
    if not split or not end_pair(split[0]):
        return None
    at = comments.start() + start
    return Row(split[0], line + text.count(b"\n"), at, at + split[1])


def _beside(samples: list[Sample], split: str) -> list[Sample]:
    """Those that leave the lists in cells, if `split` stands between the vertices of a list."""
    return [
        sample
        for sample in samples
        if _share(sample) > 0.9 and any(split in c for row in sample.rows for c in row.cells)
    ]


def _share(sample: Sample) -> float:
    """Of the rows, those that the separator splits."""
    return sum(len(row.cells) > 1 for row in sample.rows) / max(1, len(sample.rows))


def _is_pairs(sample: Sample) -> bool:
    """Whether an unusual separator stands between two words on every row, as not in "1->2"."""
    rows = [list(filter(None, row.cells)) for row in sample.rows]
    if sample.dialect.separator != ":" and any(len(row.cells) != 2 for row in sample.rows):
        return False
    return all(len(row) > 1 and (row[0][-1] + row[1][0]).isalnum() for row in rows)


def _best(samples: list[Sample]) -> Sample:
    most = max(map(_share, samples))

    def merit(sample: Sample) -> tuple[float, ...]:
        rows = [row.cells for row in sample.rows if len(row.cells) > 1]
        usual, alike = (Counter(map(len, rows)).most_common(1) or [(0, 0)])[0]
        headed = any(len(row) == usual and _may_head(row) for row in rows[:5])
        titled = headed and all(len(row.cells) > 1 for row in sample.rows[-len(rows) :])
        numeric = sum(is_number(row[0]) and is_number(row[1]) for row in rows) > len(rows) / 2
        shared = max(overlap(a, b) for a, b in pairwise(columns_of(rows, 4)))
        gapped = any(not row[1] and any(row[2:]) for row in rows) and alike < len(rows)
        return (
            _share(sample) > 0.6 * most or titled,
            headed,
            sample.dialect.separator == "\t" and _is_grid(sample),
            numeric or (sample.spaced and _has_tab_before_weights(rows, samples)),
            sample.dialect.separator == "\t" and not gapped and _share(sample) > 0.9 * most,
            _share(sample) == 1 and alike == len(rows),
            shared >= 0.05,
            _share(sample) == 1 and all(all_integers(row[:2]) for row in rows),
            not sample.spaced and not gapped and len(rows) >= len(sample.rows) - 3,
            _share(sample),
            alike,
        )

    return max(samples, key=merit)


def _is_grid(sample: Sample) -> bool:
    """Whether all rows have the same many cells, some of which spaces would lose or cut."""
    widths = {len(row.cells) for row in sample.rows}
    return (
        len(widths) == 1
        and min(widths) > 3
        and any(not cell or " " in cell for row in sample.rows for cell in row.cells[:9])
    )


def _may_head(cells: list[str]) -> bool:
    """Among the many words of a row of free text, two may happen to look like names of ends."""
    short = all(len(cell) < _LONGEST_NAME and "|" not in cell for cell in cells)
    return short and end_pair(cells) is not None


def _has_tab_before_weights(spaced: list[list[str]], samples: list[Sample]) -> bool:
    """Whether a space parts the two ends, and the first tab comes only after them."""
    tabbed = [
        row.cells for other in samples if other.dialect.separator == "\t" for row in other.rows
    ]
    weights = all(row[1:] and all(map(is_number, row[1].split())) for row in tabbed)
    return bool(tabbed) and weights and overlap(*columns_of(spaced, 2)) >= 0.2
