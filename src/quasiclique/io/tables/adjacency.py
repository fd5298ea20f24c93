"""An adjacency matrix in text, with or without labels on its rows and columns."""

import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.build.edges import Edges
from quasiclique.io.job import Job, counted, quoted
from quasiclique.io.rows import Labels
from quasiclique.io.source.text import Text
from quasiclique.io.tables.dense import (
    BLOCK,
    are_same_labels,
    check_labels,
    entries,
    labelled,
    typed,
)
from quasiclique.io.tables.sample import Row, Sample
from quasiclique.io.tables.scanning import count_mismatch, split_rows
from quasiclique.io.words.cells import (
    BLANKS,
    HANDFUL,
    all_integers,
    are_amounts,
    columns_of,
    count_rows,
    filled,
    is_integer,
    is_number,
    overlap,
)
from quasiclique.io.words.vocabulary import end_pair, heads_crosstab, is_first_role, weight_column
from quasiclique.model.graph import Graph

CORNER = 40  # rows and columns that are examined
AS_MATRIX = "If it is a matrix, use --format adjacency."
AS_EDGES = "If it is a list of edges, use --format edgelist."

_MOST_REMARKS = 3
_TRUTH = dict.fromkeys(("TRUE", "True", "true", "x", "X"), 1) | {"FALSE": 0, "False": 0, "false": 0}
_WORDS = {**dict.fromkeys(BLANKS, np.nan), **_TRUTH}
_ZERO = re.compile(r"[+-]?0*+[.,]?0*+([eE].*)?|False|FALSE|false")

Cells = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Matrix:
    first: Row  # of the numbers
    heads: list[str] | None  # of the columns
    has_row_labels: bool
    width: int
    margin: int = 0  # empty columns on the left
    in_order: bool = False  # the columns are the rows' vertices, whatever their labels
    remarks: int = 0  # columns of text between the labels and the entries
    lower: bool = False  # each row ends at the diagonal
    crosstab: bool = False  # its rows are sources, and its columns their targets


def find_matrix(sample: Sample, job: Job) -> Matrix | None:
    """How the sample is a matrix, if it is one."""
    forced = job.options.format == "adjacency"
    rows = sample.rows
    if triangle := _lower_triangle(rows, sample):
        return triangle
    while len(rows) > 1 and _is_title(rows[0], rows[1:]):
        rows = rows[1:]
    matrix = None
    if rows:
        matrix = (
            _labelled(rows, sample, forced and not _is_bare_square(rows, sample, job))
            or _labelled_rows(rows, sample)
            or _described(rows, sample)
            or _unlabelled(rows, sample, job, forced)
        )
    if not matrix and any(_heads_its_rows(rows[at], rows[at + 1 :]) for at in range(len(rows[:3]))):
        raise job.error(
            "it looks like a labelled adjacency matrix, but has cells that are no numbers",
            "Leave only the labels and the numbers.",
            AS_EDGES,
        )
    if forced and not matrix:
        raise job.error("it is no adjacency matrix: its rows are not all numbers of one length")
    return matrix


def _lower_triangle(rows: list[Row], sample: Sample) -> Matrix | None:
    """PHYLIP's distances: the number of rows, and then each row's label and one entry more."""
    size = rows[0].cells[0] if rows and rows[0].width == 1 else ""
    stated = int(size) if size.isdecimal() and len(size) < 7 else 0
    body = rows[bool(stated) :]
    if len(body) < 4 - bool(stated) or not (stated or sample.whole) or body[0].width > 2:
        return None
    steps = all(row.width == at for at, row in enumerate(body, body[0].width))
    named = stated or not any(is_number(row.cells[0]) for row in body)
    if steps and named and all(are_entries(row.cells[1:]) for row in body):
        return Matrix(body[0], None, True, stated or len(body), lower=True)
    return None


def _is_title(row: Row, rest: list[Row]) -> bool:
    if sum(map(bool, row.cells)) < 2:
        return True
    usual = statistics.mode(len(later.cells) for later in rest)
    if row.width == 2 and usual > 4 and (row.cells[0] == str(usual) or _is_shape(row, rest[0])):
        return True  # the matrix's size
    uneven = len(row.cells) not in (usual, usual - 1)
    return uneven and len(rest) > 2 and not any(map(is_number, row.cells[:2]))


def _is_shape(row: Row, heads: Row) -> bool:
    """Whether the row counts the rows and the columns, and the next one names the columns."""
    return (
        row.cells[0].isdecimal()
        and row.cells[1] == str(len(filled(heads.cells)))
        and not are_entries(heads.cells)
    )


def _heads_its_rows(top: Row, body: list[Row]) -> bool:
    heads = {cell for cell in top.cells[:CORNER] if cell and not is_number(cell)}
    below = [row.cells for row in body[:CORNER] if row.cells[0] in heads]
    if len({row[0] for row in below}) < max(3, len(heads) - 2):
        return False
    return 3 * sum(are_entries(row[1:4]) for row in below) >= 2 * len(below)


def names_ends(titles: Sequence[str]) -> bool:
    """Whether early titles are those of two ends. Far along a matrix, SRC and DST are genes."""
    return end_pair(titles[:CORNER]) is not None


def is_zero(cell: str) -> bool:
    return cell in BLANKS or _ZERO.fullmatch(cell) is not None


def are_entries(cells: Sequence[str]) -> bool:
    return all(c in BLANKS or c in _TRUTH or is_number(c) for c in cells[:CORNER])


def have_gaps(columns: Cells) -> bool:
    """Whether most columns have a zero or a blank, as those of a crosstab do."""
    return 2 * sum(any(map(is_zero, column)) for column in columns) > len(columns)


def _are_bits(rows: Cells) -> bool:
    return all(is_zero(c) or c in ("1", "1.0", *_TRUTH) for row in rows for c in row[:CORNER])


def _are_sparse_counts(rows: Cells) -> bool:
    """Whether there are many columns of whole numbers, mostly 0 in the first as in the rest."""
    cells, firsts = [c for row in rows for c in row[:CORNER]], [c for row in rows for c in row[:1]]
    zeros = 2 * cells.count("0") > len(cells) and 5 * firsts.count("0") > len(firsts)
    return len(rows[0]) > HANDFUL and zeros and all(map(str.isdecimal, cells))


def _is_hollow(cells: Cells) -> bool:
    return all(is_zero(row[i]) for i, row in enumerate(cells) if i < len(row))


def is_one_mode(corner: Cells) -> bool:
    """Whether the top left corner suggests that rows and columns are the same vertices."""
    if len(corner) <= 3 or any(len(row) < len(corner) for row in corner):
        return False
    mirrored = all(row[j] == corner[j][i] for i, row in enumerate(corner) for j in range(i))
    return mirrored or _is_hollow(corner)


def are_made_up(labels: Sequence[object]) -> bool:
    """Whether a program made the labels up, as pandas' 0, 1, 2 and R's V1, V2, V3."""
    return count_rows([re.sub(r"^(V|X|Var|column_)", "", str(label)) for label in labels])


def is_on_both(rows: Sequence[str], columns: Sequence[str]) -> bool:
    """Whether values of the first column are titles of the others, as in no list of edges."""
    return len({*rows} & {*columns}) > (len(columns) < 3)


def holds_entries(columns: Cells, end: int, *, blank_is_zero: bool) -> bool:
    """Whether a column that would be an end is like the many columns of numbers beside it."""
    if len(columns) < 5 or end >= len(columns):
        return False
    odd = (cell for column in columns[1:-1] for cell in column[:CORNER] if not are_entries([cell]))
    if len(list(islice(odd, 3))) > 2 * (len(columns) > HANDFUL):  # a wide one may have a bad cell
        return False
    if all(map(are_amounts, columns[1:-1])):
        return are_amounts(columns[end])

    def zeros(some: Sequence[str]) -> int:
        return sum(map(is_zero, some if blank_is_zero else filled(some)))

    cells = [cell for column in columns[1:-1] for cell in column]
    return 2 * zeros(cells) > len(cells) and zeros(columns[end]) > max(1, len(columns[end]) // 5)


def _is_bare_square(rows: list[Row], sample: Sample, job: Job) -> bool:
    """Whether fractions down the first column complete a square under the titles, as entries do."""
    firsts = [row.cells[0] for row in rows[1:]]
    is_square = sample.whole and len(firsts) == rows[0].width and not job.options.two_sided
    return is_square and bool(rows[0].cells[0]) and are_amounts(firsts)


def _labelled(rows: list[Row], sample: Sample, forced: bool) -> Matrix | None:
    if len(rows) < 2 or not all(are_entries(row.cells[1:]) for row in rows[1 : CORNER + 1]):
        return None
    margin = 0
    while all(len(row.cells) > margin + 1 and not row.cells[margin] for row in rows):
        margin += 1
    stop = max(rows[0].width, rows[1].width * (not rows[-1].cells[margin]))  # a blank last label
    top, body = rows[0].cells[margin:stop], [row.cells[margin:] for row in rows[1:]]
    cornerless = len(body[0]) > len(top) and (sample.spaced or len(body[0]) > len(rows[0].cells))
    corner, heads = (None, top) if cornerless else (top[0], top[1:])
    labels, values = [row[0] for row in body], [row[1:] for row in body]
    blanks = heads.count("") + labels.count("")  # one vertex may have lost its label
    if len(heads) < 2 or blanks > 2 or (corner and is_number(corner)):
        return None
    if sample.spaced and len(body[0]) != len(heads) + 1:
        return None
    in_order = are_same_labels(heads[: len(labels)], labels)
    if blanks and not (in_order and len(labels) > 2):
        return None
    words = not any(map(is_integer, labels))
    distinct = len(set(labels)) == len(labels)
    square = len(labels) > 1 and (in_order or (words and distinct and set(labels) <= set(heads)))
    if cornerless and not words:
        square &= len(labels) == len(heads) or not sample.whole
    serial = are_made_up(heads) or (corner == "" and are_made_up(labels))
    if (
        serial
        and not square
        and not heads_crosstab(corner or "", heads)
        and _is_square(values, len(heads), sample)
    ):
        return Matrix(rows[1], heads, True, len(heads), margin, in_order=True)
    oblong = distinct and not names_ends(top)
    oblong &= weight_column(top) is None or (len(heads) > 3 and _are_bits(values))
    crosstab = oblong and heads_crosstab(corner or "", heads)
    if crosstab and not have_gaps(columns_of(values, len(heads))):  # so it may be "source,dst,n"
        crosstab = is_first_role(corner or "") and (words or len(heads) > 3 or all_integers(heads))
    numbered = (
        oblong
        and bool(corner)
        and all(map(is_integer, heads))
        and (forced or (not words and len(heads) > 2))
    )
    on_both = oblong and bool(corner) and not all_integers(labels) and is_on_both(labels, heads)
    if crosstab or numbered or on_both:
        return Matrix(rows[1], heads, True, len(heads), margin, crosstab=crosstab)
    if not corner:
        oblong &= (words and (corner == "" or len(heads) > 3)) or (
            _are_bits(values) and len(heads) > 2
        )
    else:
        sparse = _are_bits(values) or _are_sparse_counts(values)
        oblong &= words and sparse and len(heads) > 2 and not are_entries(heads)
    # Only a matrix has so many columns of 0 and 1, so a repeated label can get the blame.
    oblong |= corner == "" and words and len(heads) > CORNER and _are_bits(values)
    if square or oblong or (forced and (words or corner == "")):
        return Matrix(rows[1], heads, True, len(heads), margin)
    return None


def _described(rows: list[Row], sample: Sample) -> Matrix | None:
    """Many columns of 0 and 1, and a few of text, such as a title, after the rows' labels."""
    body = [row.cells for row in rows[1 : CORNER + 1]]
    for remarks in range(1, _MOST_REMARKS + 1):
        if (
            rows[0].width > HANDFUL + remarks
            and body
            and _are_bits([row[1 + remarks :] for row in body])
        ):
            if names_ends(rows[0].cells) or any(
                overlap(*pair) for pair in combinations(columns_of(body, 1 + remarks), 2)
            ):
                return None
            cells = filled(cell for row in body for cell in row[remarks : remarks + 1])
            if 2 * sum(_are_bits([[cell]]) for cell in cells) > len(cells):
                return None  # it is a column of entries with a bad cell, and not one of text
            bare = [replace(row, cells=[row.cells[0], *row.cells[1 + remarks :]]) for row in rows]
            matrix = _labelled(bare, sample, forced=False)
            return matrix and replace(matrix, remarks=remarks)
    return None


def _is_square(values: list[list[str]], width: int, sample: Sample) -> bool:
    fits = len(values) == width if sample.whole else len(values) <= width
    corner = values[:CORNER]
    return fits and all(map(are_entries, corner)) and is_one_mode(corner)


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
    heads = top if counted_off or not are_entries(top) else None
    body = rows[1:] if heads else rows
    if not body or not all(are_entries(row.cells) for row in body[:CORNER]):
        return None
    width = len(heads) if heads else body[0].width
    matrix = Matrix(body[0], heads, False, width)
    if forced:
        return matrix
    if width < 3 or body[min(1, len(body) - 1)].width != width or (heads and names_ends(heads)):
        return None
    cells = [row.cells for row in body[:CORNER]]
    square = len(body) == width if sample.whole else len(body) <= width
    bits = _are_bits(cells) and (square or width > 3) and len(body) > 1
    if bits or (square and (_is_hollow(cells) or is_one_mode(cells))):
        return matrix
    numbered = count_rows([row[0] for row in cells]) and len(cells) > 2
    if (square and width > 4) or (width > 12 and not heads and not numbered):
        raise job.error(
            "it could be an adjacency matrix, or edges with extra columns", AS_MATRIX, AS_EDGES
        )
    return None


def read(text: Text, sample: Sample, matrix: Matrix) -> Graph:
    job, labels, heads = text.job, list[str](), matrix.heads
    job.format = "adjacency"
    text.advance(matrix.first.start)
    lines = list[int]()
    rows, step = _rows(text, sample, matrix, labels, lines), 1 + BLOCK // matrix.width
    edges = entries(
        job, map(np.array, iter(lambda: list(islice(rows, step)), [])), directed=not matrix.lower
    )
    if heads and matrix.has_row_labels and not matrix.in_order:
        return labelled(edges, labels, heads, crosstab=matrix.crosstab)
    if matrix.lower:
        if len(labels) != matrix.width:
            raise count_mismatch(text, matrix.width, len(labels), "row")
        return labelled(edges, labels, labels)
    if not matrix.has_row_labels and _is_stack(edges, lines, matrix.width):
        job.note(
            f"its {len(lines) // matrix.width:,} square matrices are merged; "
            "if they are one with two sides, use --bipartite"
        )
        for block in edges.blocks:
            block.firsts %= matrix.width
        del labels[matrix.width :]
    left: Labels = labels if matrix.has_row_labels else range(1, len(labels) + 1)
    right: Labels = heads or range(1, matrix.width + 1)
    if len(left) == len(right) and not job.options.two_sided:
        own = left if matrix.has_row_labels and (not heads or are_made_up(heads)) else right
        return labelled(edges, own, own)
    if len(left) < len(right) and not job.options.two_sided and job.options.format != "adjacency":
        raise job.error(
            f"it looks like a matrix, but has {len(left):,} rows and {len(right):,} columns",
            "It may be cut short.",
            "If it is whole and two-sided, use --bipartite.",
            AS_EDGES,
        )
    check_labels(job, left, right)
    return edges.graph(typed(job, left), typed(job, right))


def _is_stack(edges: Edges, lines: list[int], width: int) -> bool:
    """Whether the rows, which are on these lines, are squares on the same vertices, as by day.

    Such squares have no loops. A blank line or a comment parts them, or else each is symmetric.
    """
    if edges.job.options.two_sided or not 5 <= width < len(lines) or len(lines) % width:
        return False
    if not edges.blocks:
        return False
    rows, columns = (np.concatenate(edges.side(side)).astype(np.int64) for side in (0, 1))
    within = rows % width
    gaps = np.flatnonzero(np.diff(lines) > 1) + 1
    if gaps.tolist() == [*range(width, len(lines), width)]:
        return edges.zero_is_edge or not (within == columns).any()
    mirrored = (rows - within + columns) * width + within
    symmetric = np.array_equal(np.sort(rows * width + columns), np.sort(mirrored))
    return symmetric and not (within == columns).any()


def _rows(
    text: Text, sample: Sample, matrix: Matrix, labels: list[str], lines: list[int]
) -> Iterator[NDArray[Any]]:
    """Each row's entries. Its label goes to `labels`, and the number of its line to `lines`."""
    width, error = matrix.width + matrix.has_row_labels, text.job.error
    comments = () if sample.tagged else tuple(sample.marks)
    for cells in split_rows(text, sample.dialect, comments):
        if not any(cells := cells[matrix.margin :]):
            continue
        del cells[1 : 1 + matrix.remarks]
        if matrix.lower and len(cells) > len(labels):
            cells += [""] * (width - len(cells))
        if len(cells) < width or any(cells[width:]):
            cause = f"this row of the matrix has {counted(len(cells), 'field')}, not {width:,}"
            raise error(cause, line=text.line)
        labels.append(cells[0])
        lines.append(text.line)
        row = np.zeros(matrix.width)
        for at, cell in enumerate(cells[matrix.has_row_labels : width]):
            try:
                if cell != "0":
                    row[at] = _WORDS[cell] if cell in _WORDS else float(cell.replace(",", "."))
            except ValueError:
                cause = f"the entry {quoted(cell)} of the matrix is no number"
                raise error(cause, line=text.line) from None
        yield row
