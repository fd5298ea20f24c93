"""Tables in which one cell holds several vertices: a whole edge, or a list of neighbours."""

import re
from collections.abc import Callable, Iterator

from quasiclique.io.job import column_title, quoted
from quasiclique.io.scanning import split_line
from quasiclique.io.tables.cells import are_measurements
from quasiclique.io.tables.frames import from_frame, sliced
from quasiclique.io.tables.header import Table
from quasiclique.io.tables.vocabulary import end_pair
from quasiclique.io.text import Text
from quasiclique.model.graph import Graph

_EDGE_NAME = re.compile(r"([^()]+) \([^()]+\) ([^()]+)")  # Cytoscape's "A (interacts with) B"
_BYTES_A_CELL = 80

Unpack = Callable[[list[str]], list[list[str]]]  # from a row to its edges' rows


def read(text: Text, table: Table) -> Graph | None:
    """The graph, if the table is of such a kind."""
    job, names, columns = text.job, table.names or [], table.columns()
    if job.options.columns or job.options.format == "edgelist" or end_pair(names[2:]):
        return None
    if "name" in names and all(map(_EDGE_NAME.fullmatch, columns[names.index("name")])):
        job.note("the two ends are taken from 'name', as Cytoscape writes them")
        return _graph(text, table, names, _edge_names(names.index("name")))
    if len(columns) == 2 and (mark := _list_separator(*columns)):
        job.note(
            f"{column_title(names[1] if names[1:] else '2')} is taken for lists of neighbours; "
            "if each cell is one name, use --format edgelist"
        )
        return _graph(text, table, [], lambda row: _neighbours(row, mark))
    return None


def _edge_names(column: int) -> Unpack:
    def unpack(row: list[str]) -> list[list[str]]:
        ends = _EDGE_NAME.fullmatch(row[column])
        return [[*ends.groups(), *row]] if ends else []

    return unpack


def _pieces(cell: str, mark: str) -> list[str]:
    return [piece.strip(" '") for piece in cell.strip("[]{}").split(mark)]


def _neighbours(row: list[str], mark: str) -> list[list[str]]:
    return [[row[0], other] for other in _pieces(row[1], mark)]


def _list_separator(heads: list[str], cells: list[str]) -> str | None:
    """The mark between neighbours, if each head comes once and the lists name other heads."""
    known = set(heads)
    if len(known) < max(3, len(heads)) or are_measurements(cells):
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
        if not (edges := unpack(cells)):
            raise text.job.error(f"{quoted(text.peek_line())} names no edge", line=text.line)
        rows += edges
        text.job.check_memory(_BYTES_A_CELL * len(heads) * len(rows), "its rows")
    frame = sliced(heads, len(rows), lambda column, at: [row[column] for row in rows[at]])
    return from_frame(text.job, frame, from_file=True)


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
