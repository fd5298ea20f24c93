"""A table in text, with an edge to a row."""

import re
from functools import partial

from quasiclique import _core
from quasiclique.io.edges import Edges
from quasiclique.io.job import Job, quoted
from quasiclique.io.recognising import BANNER, is_dimacs
from quasiclique.io.scanning import NO_VALUE, Scanner, counts_in
from quasiclique.io.tables import adjacency, doubts, packed, promises
from quasiclique.io.tables.cells import all_integers, all_numbers, filled
from quasiclique.io.tables.columns import Choice, choose_columns
from quasiclique.io.tables.dressing import align_whole_floats, undress
from quasiclique.io.tables.header import Table, find_table
from quasiclique.io.tables.sample import take_sample
from quasiclique.io.tables.third_column import DEEP_ROWS
from quasiclique.io.text import Text
from quasiclique.model.graph import Graph
from quasiclique.model.labels import Names

_SEPARATORS = {"csv": ",;\t|", "tsv": "\t"}
_NO_QUOTE = "\r"  # which no text holds by now
_UNEVEN = (
    "Quote any name that holds the separator. "
    "To ignore the extra fields use --columns 1,2; for lists of neighbours, --format adjlist."
)


def read(text: Text, separators: str | None = None) -> Graph:
    job, wanted = text.job, text.job.options.format
    if wanted == "edgelist" and is_dimacs(text):
        from quasiclique.io.formats.dimacs import read_unchecked

        job.format = "dimacs"
        return read_unchecked(text)
    if not separators:
        undress(text)
    sample = take_sample(text, separators or _SEPARATORS.get(wanted or ""))
    may_be_matrix = wanted != "edgelist" and not job.options.columns
    if may_be_matrix and (matrix := adjacency.find_matrix(sample, job)):
        return adjacency.read(text, sample, matrix)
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
    rows = [row[0] for row in split if row and len(row[0]) > max(columns)]
    return [[row[column] for row in rows] for column in columns]


def _drop_size_line(table: Table) -> None:
    """Matrix Market is read as an edge list when it is at odds with its header."""
    if table.body and any(map(BANNER.match, table.sample.comments)):
        size = counts_in(table.body[0].cells)
        if size and len(size) == 3 and (size[0] == size[1] or table.body[-1].width == 2):
            table.titles.append(table.body.pop(0))


def _read_edges(text: Text, table: Table) -> Graph:
    job, sample = text.job, table.sample
    checked = job.options.format != "edgelist"
    deeper = None if promises.konect_kind(sample.comments) else partial(_deeper, text, table)
    columns = table.columns()
    choice = choose_columns(job, table.names, columns, deeper)
    counts = promises.possible_counts(table) if checked else None
    layout = _layout(text, table, choice, skip=bool(counts))
    edges = Edges(job, directed=promises.is_directed(sample.comments))
    edges.weighted = choice.weighted
    scanner = Scanner(text, layout, edges)

    chunk, first = text.peek(), table.body[0]
    if table.header:
        text.advance(table.header.end)
        text.ignore(chunk[table.header.start : table.header.end])  # repeated, in joined files
    else:
        text.advance(first.end if counts else first.start)
    align_whole_floats(text, columns[choice.first], columns[choice.second])
    scanner.finish(_UNEVEN)
    if scanner.one_ended.count and not edges.rows:
        raise job.error("every row has an empty end", "Choose the two ends with --columns.")
    if counts and not promises.are_counts(text, table, counts, scanner):
        layout.min_fields = min(layout.min_fields, first.width)
        layout.max_fields = max(layout.max_fields, first.width)
        scanner.keep(_core.scan_edges(chunk[first.start : first.end], layout, scanner.names))
    if checked:
        promises.check_comments(text, sample.comments, edges)

    two_sided = job.options.bipartite or promises.konect_kind(sample.comments) == "bip"
    graph = edges.coded_graph(scanner.labels_of, two_sided=two_sided)
    doubts.note_odd_rows(text, table, scanner)
    if checked and not table.names:
        doubts.note_counted_header(job, table)
    if isinstance(graph.labels, Names) and not two_sided:
        doubts.note_odd_names(job, graph.labels)
        if checked and not table.names and graph.edge_count > 2:
            doubts.note_possible_header(job, table, choice, graph)
    return graph


def _layout(text: Text, table: Table, choice: Choice, *, skip: bool) -> _core.RowLayout:
    job = text.job
    sample, columns = table.sample, table.columns()
    layout = _core.RowLayout()
    layout.dialect, layout.comments = sample.dialect, sample.marks
    layout.first, layout.second = choice.first, choice.second
    layout.min_fields = max(choice.first, choice.second) + 1
    numeric = all_integers(columns[choice.first])
    # CSV has no comments below its header, so there #metoo is a name.
    layout.marked_rows_are_edges = sample.tagged or bool(
        table.header and not sample.spaced and not numeric
    )
    if table.names and table.names[0] == "BioGRID Interaction ID":
        layout.no_end = "-"
        all_quoted = text.peek().startswith(b'"', table.header.start if table.header else 0)
        if sample.dialect.separator == "\t" and not all_quoted:  # its free text has stray quotes
            layout.dialect = _core.Dialect(sample.dialect.separator, _NO_QUOTE)
    if not job.options.columns:
        layout.max_fields = _most_fields(table, layout.min_fields, skip)
    if job.options.weighs and choice.weight is not None:
        layout.weight, layout.no_weight = choice.weight, NO_VALUE
        layout.decimal_comma = _has_decimal_commas(job, columns[choice.weight], sample.dialect)
    return layout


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
    if not all_numbers(extras):
        return usual
    heads = [row.cells[0] for row in rows]
    ends = {cell for row in rows for cell in row.cells[:2]}
    like_lists = len(set(heads)) == len(heads) and all_integers(extras) and not stated
    return usual if like_lists and (len(set(widths)) > 2 or set(extras) <= ends) else max(widths)


def _has_decimal_commas(job: Job, weights: list[str], dialect: _core.Dialect) -> bool:
    commas = [weight for weight in weights if "," in weight]
    grouped = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}").fullmatch
    if commas and all(map(grouped, commas)) and dialect.separator != ";":
        raise job.error(
            f"the comma in the weight {quoted(commas[0])} could mark decimals or thousands",
            "Save the weights with a decimal point, and no mark between thousands.",
        )
    bare = next(filter(re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}").fullmatch, weights), None)
    if bare and any("." in weight for weight in commas):
        raise job.error(
            f"some weights mark their thousands, so {quoted(bare)} could be read in two ways",
            "Save the weights with no mark between thousands.",
        )
    return bool(commas) or dialect.separator != ","
