"""NumPy arrays and SciPy's sparse matrices."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.build.edges import Edges
from quasiclique.io.build.weights import no_weights
from quasiclique.io.job import Job
from quasiclique.io.rows import Labels
from quasiclique.io.tables.adjacency import AS_EDGES, AS_MATRIX
from quasiclique.io.tables.dense import BLOCK, entries
from quasiclique.io.tables.frames import from_frame, from_two_rows, sliced
from quasiclique.io.tables.notation import as_weights
from quasiclique.model.graph import Graph


def from_sparse(job: Job, matrix: Any, *, first: int = 0, labels: Labels | None = None) -> Graph:
    """The graph of a matrix whose rows are numbered from `first`, or of a square with `labels`."""
    if matrix.ndim != 2:
        raise job.error(f"it has {matrix.ndim} dimensions, and a matrix has two")
    if job.options.columns or job.options.weight_column is not None:
        raise job.error("it is a matrix, so it has no columns to choose")
    rows, columns = matrix.shape
    job.check_size(rows if rows == columns else rows + columns, matrix.nnz)
    stored = matrix.tocoo()
    if matrix.format == "bsr":  # which pads its blocks with zeros
        stored = stored.copy()
        stored.eliminate_zeros()
    # Entries at one place add up, as they do to SciPy. Where all are positive, so is any sum.
    summed = getattr(matrix, "has_canonical_format", True)
    if not summed and (job.options.weighs or not (stored.data.real > 0).all()):
        stored = stored.tocsr().tocoo()
    edges = Edges(job, directed=True, in_matrix=True)
    for start in range(0, stored.nnz, BLOCK):
        part = slice(start, start + BLOCK)
        us, vs = (np.array(end[part], dtype=np.int32) for end in (stored.row, stored.col))
        edges.add(us, vs, _real(job, stored.data[part]))
    if labels is not None:
        return edges.graph(labels, labels if job.options.two_sided else None)
    return edges.matrix_graph(rows, columns, first=first)


def from_array(job: Job, array: NDArray[Any], *, first: int = 0) -> Graph:
    """An adjacency matrix or a list of edges, whichever the array can only be."""
    if not np.ma.is_masked(array):
        array = np.asarray(array)
    if array.dtype.names and array.ndim == 1:
        fields = array.dtype.names
        return from_frame(job, sliced(fields, len(array), lambda i, rows: array[fields[i]][rows]))
    if array.size == 0 and array.ndim < 3 and array.shape[0] == 0:
        return Edges(job).graph(())
    if array.ndim != 2:
        raise job.error(f"its shape is {array.shape}, and a matrix or a list of edges has two axes")
    if has_two_rows_of_ends(job, array):
        return from_two_rows(job, *array)
    if is_matrix(job, np.ma.filled(array, 0)):
        return entries(job, _blocks(job, array)).matrix_graph(*array.shape, first=first)
    unnamed = [""] * array.shape[1]
    return from_frame(job, sliced(unnamed, len(array), lambda i, rows: array[rows, i]))


def has_two_rows_of_ends(job: Job, array: NDArray[Any]) -> bool:
    """Whether the array has an edge to a column. One of 2 by 3 could be two weighted edges."""
    options = job.options
    if len(array) != 2 or options.columns or options.format == "adjacency":
        return False
    if array.shape[1] < 3 + bool(options.weighs or options.format):
        return False
    if array.dtype.kind in "iuf":  # a matrix has fractions, or else only zeros and ones
        return not _has_fractions(array) and bool(options.format or array.max() > 1)
    return array.dtype.kind in "USO" and array.shape[1] > 3


def is_matrix(job: Job, array: NDArray[Any]) -> bool:
    """Whether the array is an adjacency matrix. One that could be edges as well is refused."""
    if job.options.format or job.options.columns:
        return job.options.format == "adjacency"
    rows, columns = array.shape
    if array.dtype.kind not in "biufc":
        return False
    if array.dtype.kind == "b" or rows == columns > 3 or rows == columns == 1:
        return True
    bits = bool(((array == 0) | (array == 1)).all())
    if rows == columns == 3 and (bits or (not array.diagonal().any() and (array == array.T).all())):
        return True
    if columns > 2 and rows > 2 and (bits or _has_fractions(array[:, :2])):
        return True
    if columns == 3 < rows and _has_fractions(array) and job.options.weighs:
        return False  # two ends and a weight
    if columns == 2 and rows != 2 and not (bits and rows > 2) and not _has_fractions(array):
        return False
    raise job.error(
        f"{rows} by {columns} numbers could be an adjacency matrix or an edge list, an edge a row",
        AS_MATRIX,
        AS_EDGES,
    )


def _has_fractions(array: NDArray[Any]) -> bool:
    return array.dtype.kind == "f" and bool((np.modf(array)[0] > 0).any())


def _blocks(job: Job, array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    step = 1 + BLOCK // max(1, array.shape[1])
    for start in range(0, len(array), step):
        block = array[start : start + step]
        if block.dtype.kind not in "biufc" or np.ma.is_masked(block):
            block = as_weights(job, block.ravel()).reshape(block.shape)
        yield _real(job, np.asarray(block))


def _real(job: Job, values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind != "c":
        return values
    no_weights(job)  # complex numbers have no order
    return np.asarray(np.abs(values))
