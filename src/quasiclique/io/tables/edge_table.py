"""A table in text, with an edge to a row."""

import re
from functools import partial
from itertools import takewhile

from quasiclique import _core
from quasiclique.io.build.edges import Edges
from quasiclique.io.job import quoted
from quasiclique.io.source.text import Text
from quasiclique.io.tables import (
    adjacency,
    counts,
    exports,
    konect,
    notes,
    packed,
    records,
    rewriting,
)
from quasiclique.io.tables.columns import DEEP_ROWS, Choice, choose_columns
from quasiclique.io.tables.header import Table, find_table
from quasiclique.io.tables.notation import notation_of
from quasiclique.io.tables.sample import take_sample
from quasiclique.io.tables.scanning import Scanner, counts_in
from quasiclique.io.words.cells import (
    BLANKS,
    HANDFUL,
    all_integers,
    all_numbers,
    filled,
    is_number,
    overlap,
)
from quasiclique.model.graph import Graph

_SEPARATORS = {"csv": ",;\t|", "tsv": "\t"}
_KONECT = rb"%\s*(sym|asym|bip)\b.*\n(?>%.*\n)*+\d+[ \t]+\d+\s"
_NO_QUOTE = "\r"  # with which no field starts
_UNEVEN = (
    "Quote any name that holds the separator.",
    "To ignore the extra fields, use --columns 1,2.",
)
_AS_LISTS = "For lists of neighbours, use --format adjlist."


def read(text: Text, separators: str | None = None) -> Graph:
    job, wanted = text.job, text.job.options.format
    if not separators:
        rewriting.remove_decoration(text)
    if wanted != "edgelist":
        rewriting.skip_total(text)
    if re.match(_KONECT, text.peek()):  # whose rows have tabs and spaces at will
        separators = separators or " "
    sample = take_sample(text, separators or _SEPARATORS.get(wanted or ""))
    if not separators and wanted not in _SEPARATORS:
        sample = records.regrouped(text, sample)
    if not (sample.rows and exports.is_header(sample.rows[0].cells)):
        if (graph := packed.read_two_rows(job, sample)) is not None:
            return graph
        may_be_matrix = wanted != "edgelist" and not job.options.columns
        if may_be_matrix and (found := adjacency.find_matrix(sample, job)):
            return adjacency.read(text, sample, found)
    table = find_table(sample, job)
    _drop_size_line(table)
    table.note_skipped(job)
    if job.format == "table":
        kinds = {",": "csv", ";": "csv", "\t": "tsv" if table.header or table.names else "edgelist"}
        job.format = kinds.get(sample.dialect.separator, "edgelist")
    if not table.body:
        return Edges(job).graph(())
    unpacked = packed.read(text, table)
    return _read_edges(text, table) if unpacked is None else unpacked


def _deeper(text: Text, table: Table, columns: list[int]) -> list[list[str]]:
    """More of these columns than the sample has."""
    lines = text.peek()[table.body[0].start :].split(b"\n", DEEP_ROWS)[:-1]
    split = (_core.split_row(line + b"\n", table.sample.dialect) for line in lines)
    rows = [row[0] for row in split if row and row[0][1:]]
    return [[row[at] if at < len(row) else "" for row in rows] for at in columns]


def _drop_size_line(table: Table) -> None:
    """Matrix Market is read as an edge list when it is at odds with its header."""
    if table.body and any(map(counts.BANNER.match, table.sample.comments)):
        size = counts_in(table.body[0].cells)
        if size and len(size) == 3 and (size[0] == size[1] or table.body[-1].width == 2):
            table.titles.append(table.body.pop(0))


def _read_edges(text: Text, table: Table) -> Graph:
    job, sample, columns = text.job, table.sample, table.columns()
    checked, kind = job.options.format != "edgelist", counts.konect_kind(sample.comments)
    chunk, first = text.peek(), table.body[0]
    if not job.options.columns:
        _refuse_lists(text, table)
        if sample.spaced and checked:
            _refuse_split_names(text, table)
    deeper = None if kind else partial(_deeper, text, table)
    choice = choose_columns(job, table.names, columns, deeper)
    sizes = counts.first_row_counts(table) if checked else None
    layout = _layout(text, table, choice, skip=bool(sizes))
    edges = Edges(job, directed=counts.is_directed(sample.comments))
    edges.weighted, edges.both_ways = choice.weighted, kind == "sym"
    edges.aliases = choice.export.aliases if choice.export else ""
    scanner = Scanner(text, layout, edges)

    if table.header:
        text.advance((table.types or table.header).end)
        text.ignore(chunk[table.header.start : table.header.end])  # repeated, in joined files
    else:
        text.advance(first.end if sizes else first.start)
    blank = _make_plain(text, table, choice, layout, chunk)
    rows = konect.replay(text, edges) if konect.is_dynamic(sample.comments) else None
    scanner.finish(*_UNEVEN)
    if scanner.one_ended.count and not edges.rows:
        raise job.error("every row has an empty end", "Choose the two ends with --columns.")
    if sizes and not counts.is_header(text, table, sizes, scanner):
        layout.min_fields = min(layout.min_fields, first.width)
        layout.max_fields = max(layout.max_fields, first.width)
        scanner.keep(
            _core.scan_edges(chunk[first.start : first.end], layout, scanner.names), first.line
        )
    if checked:
        counts.check_comments(text, sample.comments, edges, rows or edges.rows)

    graph = edges.coded_graph(scanner.labels_of, two_sided=kind == "bip")
    notes.note_odd_rows(text, table, scanner, blank)
    return notes.reviewed(job, graph, choice, table.names or [], columns)


def _refuse_lists(text: Text, table: Table) -> None:
    """Rows of differing lengths, each for a vertex of its own, may list its neighbours."""
    rows = [row.cells[: row.width] for row in table.body]
    widths, heads = set(map(len, rows)), {row[0] for row in rows}
    least = max(2, min(widths))
    extras = filled(cell for row in rows for cell in row[least:])
    if table.names or len(heads) < len(rows) or not extras:
        return
    named = sum(cell in heads or any(cell in row[1:2] for row in rows) for cell in extras[:100])
    if 2 * named >= len(extras[:100]) or (len(widths) > 2 and all_integers(extras)):
        row = next(row for row in table.body if row.width > least)
        cause = f"{quoted(' '.join(row.cells))} has more than the {least} fields of other rows"
        raise text.job.error(cause, *_UNEVEN, _AS_LISTS, line=row.line)


def _refuse_split_names(text: Text, table: Table) -> None:
    """Between spaces, "Ann Lee Bob Kim" could be two names or four columns."""
    rows = [row.cells for row in table.body]
    words = [len(list(takewhile(lambda cell: not is_number(cell), row))) for row in rows]
    line = text.peek()[table.body[0].start : table.body[0].end].rstrip()
    if line.endswith(b"}") and len(rows[0]) > 2:  # NetworkX has only the ends before the brace
        split = True
    else:  # a column that says what kind a vertex is has only a few values
        varied = (len(set(column)) > min(HANDFUL, len(rows) / 4) for column in table.columns()[:4])
        split = not table.names and min(words) == 4 and all(varied)
        split = split and not overlap(*table.columns()[:2])
    if split:
        raise text.job.error(
            f"{quoted(line.decode())} has more words than two names, or names with spaces",
            "Quote the names, or put tabs between them.",
            "If the first two words are the ends, use --columns 1,2.",
            line=table.body[0].line,
        )


def _layout(text: Text, table: Table, choice: Choice, *, skip: bool) -> _core.RowLayout:
    sample, layout = table.sample, _core.RowLayout()
    layout.dialect, layout.comments = sample.dialect, sample.marks
    layout.first, layout.second = choice.first, choice.second
    layout.min_fields = max(choice.first, choice.second) + 1
    numeric = all_integers(table.columns()[choice.first])
    # CSV has no comments below its header, so there #metoo is a name.
    layout.marked_rows_are_edges = sample.tagged or bool(
        table.header and not sample.spaced and not numeric
    )
    if choice.export:
        layout.no_end = choice.export.no_end
        all_quoted = text.peek().startswith(b'"', (table.header or table.body[0]).start)
        if sample.dialect.separator == "\t" and not all_quoted:  # free text has stray quotes
            layout.dialect = _core.Dialect("\t", _NO_QUOTE)
    elif not text.job.options.columns:
        layout.max_fields = _most_fields(table, layout.min_fields, skip)
    return layout


def _make_plain(
    text: Text, table: Table, choice: Choice, layout: _core.RowLayout, chunk: bytes
) -> str:
    """Have the ends and weights come as the core reads them. Returns what marks a missing end."""
    job, columns, separator = text.job, table.columns(), table.sample.dialect.separator
    ends = {at: columns[at] for at in (choice.first, choice.second)}
    rewriting.restore_integers(text, separator, ends)
    if choice.negative:
        rewriting.skip_negatives(text, choice.negative)
    if job.options.weighs and choice.weight is not None:
        notation = notation_of(job, columns[choice.weight], separator, scored=choice.scored)
        layout.weight, layout.no_weight = choice.weight, [*BLANKS, *map(str, job.options.missing)]
        layout.decimal_comma = notation.decimal_comma
        if not notation.plain:
            rewriting.rewrite_column(text, separator, choice.weight, notation.value)
    names = [cell for cells in ends.values() for cell in filled(cells) if not is_number(cell)]
    names += (table.names or [])[choice.second : choice.second + 1]
    top = chunk[: table.body[-1].end].decode()
    needless = any(name.isalnum() for name in names)  # others quote only where they must
    if needless and all('"{}"'.format(name.replace('"', '""')) in top for name in names):
        rewriting.blank_bare_na(text, separator)
        return "NA"
    return layout.no_end


def _most_fields(table: Table, needed: int, skip: bool) -> int:
    """A row may be as wide as the others. One that is wider has a name cut in two, or is a list."""
    rows = table.body[skip:]
    widths = [row.width for row in rows]
    stated = len(table.names or ())
    if table.sample.spaced or stated:
        usual = stated or max(needed, min(widths[0], max(set(widths), key=widths.count)))
    else:
        usual = max(needed, min(len(row.cells) for row in rows))
    extras = [cell for row in rows for cell in row.cells[usual : row.width]]
    if not filled(extras):
        return max(usual, *widths)
    return max(widths) if all_numbers(extras) else usual
