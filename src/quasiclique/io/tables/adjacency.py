"""An adjacency matrix in text, with or without labels on its rows and columns."""

import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.io.edges import Edges
from quasiclique.io.job import Job, counted, quoted
from quasiclique.io.scanning import NO_VALUE, split_line
from quasiclique.io.tables.cells import count_rows, is_integer, is_number
from quasiclique.io.tables.sample import Row, Sample
from quasiclique.io.tables.square import are_serial, is_hollow, is_one_mode, is_symmetric
from quasiclique.io.tables.vocabulary import end_pair, weight_column
from quasiclique.io.text import Text
from quasiclique.model.graph import Graph
from quasiclique.model.labels import typed_labels

_NO_EDGE = frozenset(["0", "0.0", "0,0", "FALSE", "False", "false", *NO_VALUE])
_TRUE = ("TRUE", "True", "true", "x", "X")
_CORNER = 40  # rows and columns that are examined
_SETTLE = "Say which with --format adjacency or --format edgelist."


@dataclass(frozen=True)
class Matrix:
    first: Row  # of the numbers
    heads: list[str] | None  # of the columns
    has_row_labels: bool
    width: int
    margin: int = 0  # empty columns on the left
    in_order: bool = False  # the columns are the rows' vertices, whatever their labels


def find_matrix(sample: Sample, job: Job) -> Matrix | None:
    """How the sample is a matrix, if it is one."""
    forced = job.options.format == "adjacency"
    rows = sample.rows
    while len(rows) > 1 and _is_title(rows[0], rows[1:]):
        rows = rows[1:]
    matrix = None
    if rows:
        matrix = (
            _labelled(rows, sample, forced)
            or _labelled_rows(rows, sample)
            or _unlabelled(rows, sample, job, forced)
        )
    if not matrix and any(_heads_its_rows(rows[at], rows[at + 1 :]) for at in range(len(rows[:3]))):
        raise job.error(
            "it looks like a labelled adjacency matrix, but has cells that are no numbers",
            "Leave only the labels and the numbers, or use --format edgelist.",
        )
    if forced and not matrix:
        raise job.error("it is no adjacency matrix: its rows are not all numbers of one length")
    return matrix


def _is_title(row: Row, rest: list[Row]) -> bool:
    if sum(map(bool, row.cells)) < 2:
        return True
    usual = statistics.mode(len(later.cells) for later in rest)
    if row.width == 2 and usual > 4 and row.cells[0] == str(usual):
        return True  # the matrix's size
    uneven = len(row.cells) not in (usual, usual - 1)
    return uneven and len(rest) > 2 and not any(map(is_number, row.cells[:2]))


def _heads_its_rows(top: Row, body: list[Row]) -> bool:
    heads = {cell for cell in top.cells[:_CORNER] if cell and not is_number(cell)}
    below = [row.cells for row in body[:_CORNER] if row.cells[0] in heads]
    if len({row[0] for row in below}) < max(3, len(heads) - 2):
        return False
    return 3 * sum(_are_values(row[1:4]) for row in below) >= 2 * len(below)


def _are_values(cells: list[str]) -> bool:
    return all(c in _NO_EDGE or c in _TRUE or is_number(c) for c in cells[:_CORNER])


def _are_bits(rows: list[list[str]]) -> bool:
    return all(c in _NO_EDGE or c in ("1", "1.0", *_TRUE) for row in rows for c in row[:_CORNER])


def _identifier(label: str) -> str:
    """R and others rewrite a column's name as an identifier, and leave the row's alone."""
    return re.sub(r"^X(?=[\d.])", "", re.sub(r"[\W_]", ".", label)).casefold()


def _labelled(rows: list[Row], sample: Sample, forced: bool) -> Matrix | None:
    if len(rows) < 2 or not all(_are_values(row.cells[1:]) for row in rows[1 : _CORNER + 1]):
        return None
    margin = 0
    while all(len(row.cells) > margin + 1 and not row.cells[margin] for row in rows):
        margin += 1
    top, body = rows[0].cells[margin : rows[0].width], [row.cells[margin:] for row in rows[1:]]
    cornerless = len(body[0]) > len(top) and (sample.spaced or len(body[0]) > len(rows[0].cells))
    corner, heads = (None, top) if cornerless else (top[0], top[1:])
    labels, values = [row[0] for row in body], [row[1:] for row in body]
    if len(heads) < 2 or not all(heads) or not all(labels) or (corner and is_number(corner)):
        return None
    if sample.spaced and len(body[0]) != len(heads) + 1:
        return None
    in_order = list(map(_identifier, heads[: len(labels)])) == list(map(_identifier, labels))
    words = not any(map(is_integer, labels))
    distinct = len(set(labels)) == len(labels)
    square = len(labels) > 1 and (in_order or (words and distinct and set(labels) <= set(heads)))
    if cornerless and not words:
        square &= len(labels) == len(heads) or not sample.whole
    serial = are_serial(heads) or (corner == "" and are_serial(labels))
    if serial and not square and _is_square(values, len(heads), sample):
        return Matrix(rows[1], heads, True, len(heads), margin, in_order=True)
    oblong = distinct and not end_pair(top) and weight_column(top) is None
    if corner == "":
        oblong &= words or (_are_bits(values) and len(heads) > 2)
    else:
        oblong &= words and _are_bits(values) and len(heads) > 2 and not _are_values(heads)
    if square or oblong or (forced and (words or corner == "")):
        return Matrix(rows[1], heads, True, len(heads), margin)
    return None


def _is_square(values: list[list[str]], width: int, sample: Sample) -> bool:
    fits = len(values) == width if sample.whole else len(values) <= width
    corner = values[:_CORNER]
    return fits and all(map(_are_values, corner)) and is_one_mode(corner)


def _labelled_rows(rows: list[Row], sample: Sample) -> Matrix | None:
    """Labels down the side, and none along the top."""
    labels, width = [row.cells[0] for row in rows], len(rows[0].cells) - 1
    named = not any(map(is_number, labels)) or count_rows(labels)
    distinct = all(labels) and len(set(labels)) == len(labels)
    if named and distinct and _is_square([row.cells[1:] for row in rows], width, sample):
        return Matrix(rows[0], None, True, width)
    return None


def _unlabelled(rows: list[Row], sample: Sample, job: Job, forced: bool) -> Matrix | None:
    top = rows[0].cells[: rows[0].width]
    counted_off = count_rows(top) and _is_square([row.cells for row in rows[1:]], len(top), sample)
    heads = top if counted_off or not _are_values(top) else None
    body = rows[1:] if heads else rows
    if not body or not all(_are_values(row.cells) for row in body[:_CORNER]):
        return None
    width = len(heads) if heads else body[0].width
    matrix = Matrix(body[0], heads, False, width)
    if forced:
        return matrix
    if width < 3 or body[min(1, len(body) - 1)].width != width or (heads and end_pair(heads)):
        return None
    cells = [row.cells for row in body[:_CORNER]]
    square = len(body) == width if sample.whole else len(body) <= width
    if square and is_hollow(cells):
        return matrix
    if _are_bits(cells) and (square or width > 3) and len(body) > 1:
        return matrix
    if square and width > 3 and is_symmetric(cells):
        return matrix
    numbered = count_rows([row[0] for row in cells]) and len(cells) > 2
    if (square and width > 4) or (width > 12 and not heads and not numbered):
        raise job.error("it could be an adjacency matrix, or edges with extra columns", _SETTLE)
    return None


def read(text: Text, sample: Sample, matrix: Matrix) -> Graph:
    job = text.job
    job.format = "adjacency"
    if job.options.weight_column is not None:
        raise job.error("--weight-column does not apply to an adjacency matrix")
    text.advance(matrix.first.start)
    edges, labels = Edges(job, directed=True, in_matrix=True), []
    for row, cells in enumerate(_rows(text, sample, matrix)):
        labels.append(cells.pop(0) if matrix.has_row_labels else "")
        columns, weights = _entries(text, cells)
        edges.add(np.full(len(columns), row), columns, weights)

    heads, height = matrix.heads, len(labels)
    row_names = labels if matrix.has_row_labels else None
    for names, kind in ((heads, "columns"), (row_names, "rows")):
        if names and len(set(names)) < len(names):
            twice = next(
                a for a, b in zip(sorted(names), sorted(names)[1:], strict=False) if a == b
            )
            raise job.error(f"two {kind} of the matrix are labelled {quoted(twice)}")
    left = typed_labels(labels) if row_names else range(1, height + 1)
    right = typed_labels(heads) if heads else range(1, matrix.width + 1)
    if job.options.bipartite:
        return edges.graph(left, right)
    if matrix.in_order or not (heads and row_names):
        if height != matrix.width and job.options.format != "adjacency":
            raise job.error(
                f"it looks like a matrix, but has {height:,} rows and {matrix.width:,} columns",
                "If it is whole, use --bipartite for a two-sided matrix, or --format edgelist.",
            )
        if height != matrix.width:
            return edges.graph(left, right)
        return edges.graph(left if row_names and (not heads or are_serial(heads)) else right)
    places = _places(heads, labels)
    if not any(place >= 0 for place in places):
        return edges.graph(left, right)
    if min(places) < 0 or height != matrix.width:
        raise job.error(
            f"the matrix has {height:,} rows and {matrix.width:,} columns, "
            f"and only {sum(place >= 0 for place in places):,} labels are on both",
            "It may be cut short. If rows and columns are different things, use --bipartite.",
        )
    order = np.array(places, dtype=np.int32)
    edges.seconds[:] = [order[block] for block in edges.seconds]
    return edges.graph(left)


def _places(heads: list[str], labels: list[str]) -> list[int]:
    """For each column, the row of the same label, or -1."""
    if set(heads) != set(labels) and list(map(_identifier, heads)) == list(
        map(_identifier, labels)
    ):
        return list(range(len(heads)))
    rows = {label: row for row, label in enumerate(labels)}
    return [rows.get(head, -1) for head in heads]


def _rows(text: Text, sample: Sample, matrix: Matrix) -> Iterator[list[str]]:
    width = matrix.width + matrix.has_row_labels
    for line in text:
        if not sample.tagged and line.lstrip().startswith(tuple(sample.marks)):
            continue
        cells = _split(text, line, sample.dialect)[matrix.margin :]
        if not any(cells):
            continue
        if len(cells) < width or any(cells[width:]):
            raise text.job.error(
                f"this row of the matrix has {counted(len(cells), 'field')}, not {width:,}",
                line=text.line,
            )
        yield cells[:width]


def _split(text: Text, line: str, dialect: _core.Dialect) -> list[str]:
    if (cells := split_line(line, dialect)) is None:
        raise text.job.error("a quote opens and never closes", line=text.line)
    return cells


def _entries(text: Text, cells: list[str]) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    columns = np.array([i for i, cell in enumerate(cells) if cell not in _NO_EDGE], dtype=np.int64)
    weights = np.empty(len(columns))
    for at, column in enumerate(columns.tolist()):
        try:
            weights[at] = 1 if cells[column] in _TRUE else float(cells[column].replace(",", "."))
        except ValueError:
            cause = f"the entry {quoted(cells[column])} of the matrix is no number"
            raise text.job.error(cause, line=text.line) from None
    present = (weights != 0) & ~np.isnan(weights)
    return columns[present], weights[present]
