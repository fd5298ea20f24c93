"""Tables without a column for each end: a cell holds an edge or a list, or a row holds an end."""

import re
from collections.abc import Callable, Iterator
from operator import eq

from quasiclique.io.job import Job, column_title, quoted
from quasiclique.io.source.text import Text
from quasiclique.io.tables.columns import neighbour_columns
from quasiclique.io.tables.edge_names import find_edge_names
from quasiclique.io.tables.frames import from_rows, from_two_rows
from quasiclique.io.tables.header import Table
from quasiclique.io.tables.sample import Sample
from quasiclique.io.tables.scanning import split_line
from quasiclique.io.words.cells import are_amounts, count_rows, is_number, overlap
from quasiclique.io.words.vocabulary import are_roles
from quasiclique.model.graph import Graph

_WHOLE = re.compile(r"-?\d+(\.\d+(e\+\d\d)?)?")
_BYTES_A_CELL = 80

Unpack = Callable[[list[str]], list[list[str]]]  # from a row to its edges' rows


def read_two_rows(job: Job, sample: Sample) -> Graph | None:
    """The graph, if the table is two long rows of ends, perhaps with pandas' numbers around."""
    rows = [row.cells[: row.width] for row in sample.rows]
    if job.options.columns or job.options.format == "adjacency":
        return None
    if len(rows) == 3 and count_rows(top := rows[0][not rows[0][0] :]):
        rows = [row[-len(top) :] for row in rows[1:]]
    if len(rows) != 2 or not sample.whole or not len(rows[0]) == len(rows[1]) > 4:
        return None
    firsts, seconds = (row[are_roles([rows[0][0], rows[1][0]]) :] for row in rows)
    cells = firsts + seconds
    ids = overlap(firsts, seconds) > 0.2 and not any(map(is_number, cells))
    if all(_WHOLE.fullmatch(cell) and float(cell).is_integer() for cell in cells):
        ids, plain = True, {cell: str(int(float(cell))) for cell in cells if "." in cell}
        firsts, seconds = ([plain.get(cell, cell) for cell in row] for row in (firsts, seconds))
    # Two rows of edges would agree in many columns, and a matrix would be mostly zeros.
    if ids and len(set(cells)) > 3 and 3 * sum(map(eq, firsts, seconds)) < len(firsts):
        return from_two_rows(job, firsts, seconds)
    return None


def read(text: Text, table: Table) -> Graph | None:
    """The graph, if the table is of such a kind."""
    job, names, columns = text.job, table.names or [], table.columns()
    if job.options.columns or job.options.format == "edgelist":
        return None
    if neighbour_columns(job, names, columns):
        return from_rows(job, names, list(_rows(text, table)))
    if found := find_edge_names(job, names, columns):
        titles = names or [""] * len(columns)
        return _graph(
            text, table, titles, lambda row: [found.ends(job, row[found.column], text.line) + row]
        )
    if len(columns) == 2 and not job.options.split and (mark := _list_separator(*columns)):
        job.note(
            f"{column_title(names[1] if names[1:] else '2')} is taken for lists of neighbours; "
            "if each cell is one name, use --format edgelist"
        )
        return _graph(text, table, [], lambda row: _neighbours(row, mark))
    return None


def _pieces(cell: str, mark: str) -> list[str]:
    return [piece.strip(" '") for piece in cell.strip("[]{}").split(mark)]


def _neighbours(row: list[str], mark: str) -> list[list[str]]:
    return [[row[0], other] for other in _pieces(row[1], mark)]


def _list_separator(heads: list[str], cells: list[str]) -> str | None:
    """The mark between neighbours, if each head comes once and the lists name other heads."""
    known = set(heads)
    if len(known) < max(3, len(heads)) or are_amounts(cells):
        return None
    for mark in ",;| ":
        lists = [_pieces(cell, mark) for cell in cells if mark in cell]
        if len(lists) < 2 or any(mark in head for head in heads):
            continue
        pieces = [piece for pieces in lists for piece in pieces]
        numbers = all(map(str.isdecimal, pieces))
        if numbers and all(len(piece) == 3 for pieces in lists for piece in pieces[1:]):
            numbers = not all(len(pieces[0]) <= 3 and len(pieces) <= 4 for pieces in lists)  # 1,234
        named = 3 * sum(piece in known for piece in pieces) >= 2 * len(pieces)
        if named or (numbers and len(set(map(len, lists))) > 2):
            return mark
    return None


def _graph(text: Text, table: Table, names: list[str], unpack: Unpack) -> Graph:
    heads, rows = ["source", "target", *names], []
    for cells in _rows(text, table):
        rows += unpack(cells)
        text.job.check_memory(_BYTES_A_CELL * len(heads) * len(rows), "its rows")
    return from_rows(text.job, heads, rows)


def _rows(text: Text, table: Table) -> Iterator[list[str]]:
    width = len(table.columns())
    text.advance(table.body[0].start)
    for line in text:
        if line.strip() and not line.startswith(("# ", "% ")):
            cells = split_line(line, table.sample.dialect)
            if cells is None or any(cells[width:]):
                raise text.job.error(f"{quoted(line)} is no row of {width} fields", line=text.line)
            if any(cells):
                yield cells + [""] * (width - len(cells))
