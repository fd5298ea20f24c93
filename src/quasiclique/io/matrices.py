"""NumPy arrays and SciPy's sparse matrices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.edges import Edges, Labels, no_weights
from quasiclique.io.job import Job
from quasiclique.io.tables.frames import from_frame, sliced
from quasiclique.model.graph import Graph

_BATCH = 1 << 21


def from_sparse(job: Job, matrix: Any, *, first: int = 0) -> Graph:
    """The graph of a matrix whose rows are numbered from `first`."""
    if matrix.ndim != 2:
        raise job.error(f"it has {matrix.ndim} dimensions, and a matrix has two")
    if job.options.columns or job.options.weight_column is not None:
        raise job.error("it is a matrix, so it has no columns to choose")
    rows, columns = matrix.shape
    job.check_size(rows if rows == columns else rows + columns, matrix.nnz)
    entries = matrix.tocoo()
    if job.options.weighs:  # entries at one place add up, as they do to SciPy
        entries = entries.copy()
        entries.sum_duplicates()
    edges = Edges(job, directed=True, in_matrix=True)
    for start in range(0, entries.nnz, _BATCH):
        part = slice(start, start + _BATCH)
        us, vs = (np.array(end[part], dtype=np.int32) for end in (entries.row, entries.col))
        edges.add(us, vs, _real(job, entries.data[part]))
    return _graph(edges, range(first, first + rows), range(first, first + columns))


def from_array(job: Job, array: NDArray[Any], *, first: int = 0) -> Graph:
    """An adjacency matrix or a list of edges, whichever the array can only be."""
    array = np.asarray(array.filled(0) if isinstance(array, np.ma.MaskedArray) else array)
    if array.dtype.names and array.ndim == 1:
        fields = array.dtype.names
        return from_frame(job, sliced(fields, len(array), lambda i, rows: array[fields[i]][rows]))
    if array.size == 0 and array.ndim < 3 and array.shape[0] == 0:
        return Edges(job).graph(())
    if array.ndim != 2:
        raise job.error(f"its shape is {array.shape}, and a matrix or a list of edges has two axes")
    if is_matrix(job, array):
        return from_dense(job, array, *(range(first, first + side) for side in array.shape))
    unnamed = [""] * array.shape[1]
    return from_frame(job, sliced(unnamed, len(array), lambda i, rows: array[rows, i]))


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
    if columns == 2 and rows != 2 and not (bits and rows > 2) and not _has_fractions(array):
        return False
    raise job.error(
        f"{rows} by {columns} numbers could be an adjacency matrix or an edge list, an edge a row",
        'Say which: read_graph(array, format="adjacency") or read_graph(array, format="edgelist").',
    )


def _has_fractions(array: NDArray[Any]) -> bool:
    return array.dtype.kind == "f" and bool((np.modf(array)[0] > 0).any())


def from_dense(job: Job, array: NDArray[Any], rows: Labels, columns: Labels) -> Graph:
    if array.dtype.kind not in "biufc":
        try:
            array = array.astype(np.float64)
        except (TypeError, ValueError) as error:
            raise job.error(f"an adjacency matrix holds numbers ({error})") from None
    edges = Edges(job, directed=True, in_matrix=True)
    step = max(1, _BATCH // max(1, array.shape[1]))
    for start in range(0, len(array), step):
        part = array[start : start + step]
        us, vs = np.nonzero((part != 0) & (part == part))  # NaN is no edge
        edges.add(us + start, vs, _real(job, part[us, vs]))
    return _graph(edges, rows, columns)


def _real(job: Job, values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind != "c":
        return values
    no_weights(job)  # complex numbers have no order
    return np.asarray(np.abs(values))


def _graph(edges: Edges, rows: Labels, columns: Labels) -> Graph:
    if rows == columns and not edges.job.options.bipartite:
        return edges.graph(rows)
    return edges.graph(rows, columns)
