"""The tables of pandas, Polars and Arrow, and pandas' Series."""

from collections.abc import Collection, Mapping, Sized
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from quasiclique.io.job import Job
from quasiclique.io.objects.containers import from_lists, from_pairs
from quasiclique.io.objects.matrices import from_array, has_two_rows_of_ends, is_matrix
from quasiclique.io.tables.adjacency import names_ends
from quasiclique.io.tables.coding import Column, is_missing
from quasiclique.io.tables.frames import Frame, arrow_column, from_frame, from_matrix, sliced
from quasiclique.io.words.vocabulary import end_pair
from quasiclique.model.graph import Graph

_SAY_WHICH = "Say which: series.tolist() gives edges, and series.to_dict() neighbours."


def _from_table(job: Job, frame: Frame) -> Graph:
    """A table of edges, or of vertices and lists of their neighbours."""
    two = frame.height and len(frame.names) == 2
    cell = frame.start(1)[1][0] if two else None
    if isinstance(cell, Sized) and not isinstance(cell, str | bytes | tuple | frozenset):
        return from_lists(job, list(zip(*frame.start(frame.height), strict=True)))
    return from_frame(job, frame)


def from_pandas(job: Job, table: Any) -> Graph:
    if table.ndim == 1:
        return _from_series(job, table)
    rows, names, options = table.index, list(table.columns), job.options
    counted = _is_default(rows)
    if counted and _is_default(table.columns) and not options.columns:
        # As good as a bare array.
        if len(rows) == 2 and has_two_rows_of_ends(job, table.to_numpy()):
            return from_array(job, table.to_numpy())
        if len(rows) == len(names) > 0 and is_matrix(job, table.to_numpy()):
            return from_array(job, table.to_numpy())
    columns = [table.iloc[:, at].array for at in range(len(names))]
    frame = _pandas_frame(names, columns, len(rows))
    if not options.columns and options.format != "edgelist":
        matrix = _as_matrix(table, frame, forced=options.format == "adjacency")
        if matrix and (graph := from_matrix(job, matrix)) is not None:
            return graph
    levels = [at for at, name in enumerate(rows.names) if name is not None or _are_ends(table)]
    keys = ["" if rows.names[at] is None else rows.names[at] for at in levels]
    values = [rows.get_level_values(at).array for at in levels]
    # The keys of a groupby come first. Positions count the columns, as pandas does.
    given = [*(options.columns or ()), options.weight_column]
    lead = not end_pair(list(map(str, names))) and (
        end_pair(list(map(str, keys + names)))
        or (not any(str(c).isdecimal() for c in given) and (keys[1:] or not rows.is_unique))
    )
    if lead or len(names) < 2:
        return _from_table(job, _pandas_frame(keys + names, values + columns, len(rows)))
    return _from_table(job, _pandas_frame(names + keys, columns + values, len(rows)))


def _as_matrix(table: Any, frame: Frame, *, forced: bool) -> Frame | None:
    """The frame with the labels of its rows, if its axes suggest that it may be a matrix."""
    rows, heads = table.index, table.columns.get_level_values(-1)
    if None not in (rows.name, heads.name):
        # A pivot: the names of its columns are values, even if they look like titles.
        axes = str(rows.name), str(heads.name)
        return replace(frame, names=heads.tolist(), index=rows.tolist(), pivoted=True, axes=axes)
    if _is_default(rows):
        return None
    titled = names_ends(list(map(str, frame.names)))
    # A slice of a matrix has labels that are on both axes.
    on_both = rows.nlevels == 1 and not _is_default(heads) and heads.isin(rows).any()
    pivoted = not titled and (heads.name is not None or (on_both and rows.is_unique))
    if forced or pivoted or len(rows) == len(heads):
        return replace(frame, index=rows.tolist(), pivoted=pivoted)
    return None


def _is_default(index: Any) -> bool:
    """Whether the index only counts from 0. One that was sliced or shifted has labels."""
    counts = type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)
    return counts and index.name is None


def _are_ends(table: Any) -> bool:
    """Whether an index without names must hold ends, as after `stack`."""
    return len(table.columns) == 1 and table.index.nlevels <= 2 and not _is_default(table.index)


def _pandas_frame(names: list[Any], columns: list[Any], height: int) -> Frame:
    def part(column: int, at: slice) -> Column:
        values = columns[column][at]
        kind = getattr(values.dtype, "numpy_dtype", np.dtype(object))
        if kind.kind == "f":
            return np.asarray(values.to_numpy(kind, na_value=np.nan))
        whole = kind.kind in "biu" and not values.isna().any()
        return np.asarray(values, kind) if whole else np.asarray(values, object).tolist()

    return sliced(names, height, part)


def _from_series(job: Job, series: Any) -> Graph:
    """Neighbours, or one neighbour or weight, for each label of the index; or else pairs."""
    index, values = series.index, [value for value in series.tolist() if not is_missing(value)]
    if not values or not all(isinstance(v, Collection) and not isinstance(v, str) for v in values):
        table = series.to_frame("" if series.name is None else series.name)
        return from_pandas(job, table)
    if all(isinstance(v, Mapping) for v in values) and end_pair(list(map(str, values[0]))):
        return from_pairs(job, values)
    lists = [(u, () if is_missing(vs) else vs) for u, vs in series.items()]
    numbered = index.name is None and index.dtype.kind in "iu"
    if not numbered or not (isinstance(values[0], tuple) or all(len(vs) == 2 for vs in values)):
        return from_lists(job, lists)
    # Each value could be an edge, beside an index that only numbers the rows.
    known, listed = dict(lists), [v for vs in values for v in vs]
    if all(u != v and u in known.get(v, ()) for u, vs in lists for v in vs):
        raise job.error(
            "it could hold edges, or the neighbours of the vertices in its index", _SAY_WHICH
        )
    if isinstance(values[0], tuple) or not all(isinstance(v, Integral) for v in listed):
        return from_pairs(job, values)
    if _is_default(index) or any(u in vs for u, vs in lists):
        job.note("each value is taken for an edge; series.to_dict() would give neighbours")
        return from_pairs(job, values)
    job.note(
        "each value is taken for the neighbours of its index; series.tolist() would give edges"
    )
    return from_lists(job, lists)


def from_polars(job: Job, table: Any) -> Graph:
    return _from_table(job, _polars_frame(table))


def _polars_frame(table: Any) -> Frame:
    table = table.lazy().collect()

    def part(column: int, at: slice) -> Column:
        values = table.to_series(column)[at]
        numeric = values.dtype.is_float() or (values.dtype.is_integer() and not values.null_count())
        plain = numeric and "128" not in str(values.dtype)  # which NumPy lacks
        return values.to_numpy() if plain else values.to_list()  # type: ignore[no-any-return]

    return sliced(table.columns, table.height, part)


def from_arrow(job: Job, table: Any) -> Graph:
    return _from_table(job, _arrow_frame(table))


def _arrow_frame(table: Any) -> Frame:
    def part(column: int, at: slice) -> Column:
        return arrow_column(table.column(column)[at])

    return sliced(table.schema.names, table.num_rows, part)


def frame_of(table: Any) -> Frame | None:
    """The columns of any of these libraries' tables. A pandas index comes last, unless alone."""
    if hasattr(table, "reset_index"):
        columns = list(table.items()) if table.ndim == 2 else [(table.name, table)]
        index = [(table.index.name, table.index)]
        names, values = zip(*(columns + index if columns[1:] else index + columns), strict=True)
        return _pandas_frame(list(names), [column.array for column in values], len(table))
    if hasattr(table, "lazy"):
        return _polars_frame(table)
    return _arrow_frame(table) if hasattr(table, "num_rows") else None
