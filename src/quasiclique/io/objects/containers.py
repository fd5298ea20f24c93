"""Graphs in Python's own containers: pairs, rows, records, and dicts of neighbours or columns."""

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set, Sized
from itertools import chain, islice
from numbers import Real
from typing import Any

import numpy as np

from quasiclique.io.build.edges import Edges
from quasiclique.io.job import Job, quoted
from quasiclique.io.objects.matrices import from_array
from quasiclique.io.rows import Labels
from quasiclique.io.tables.coding import as_list, is_missing
from quasiclique.io.tables.dense import entries, labelled, typed
from quasiclique.io.tables.frames import from_frame, from_rows, from_two_rows, sliced
from quasiclique.io.tables.notation import as_weights
from quasiclique.io.words.vocabulary import end_pair, weight_column
from quasiclique.model.graph import Graph, number_pairs

_SPLIT_KEYS = {"index", "columns", "data", "index_names", "column_names"}
_GLANCE = 100  # edges whose attributes show the name of the weight, and whether it varies


def from_numbered(
    job: Job,
    labels: Labels,
    firsts: Any,
    seconds: Any,
    attributes: Iterable[Any] = (),
    *,
    directed: bool | None = None,
    in_columns: bool = False,
) -> Graph:
    """The graph of an object that knows its own vertices, and perhaps whether it is directed.

    `attributes` has each edge's: a mapping, or else its weight.
    """
    options = job.options
    if options.columns or options.bipartite or (options.shared and directed is False):
        raise job.error("it is a graph, so --columns, --bipartite and --shared do not apply")
    attributes = iter(attributes)
    first, name = list(islice(attributes, _GLANCE)), options.weight_column
    if name is None:
        keys = list({key: 0 for data in first if isinstance(data, Mapping) for key in data})
        name = "weight" if (at := weight_column(list(map(str, keys)))) is None else keys[at]
    every = chain(first, attributes if options.weighs else ())
    values = [data.get(name) if isinstance(data, Mapping) else data for data in every]
    edges, weights = Edges(job, directed=bool(directed)), None
    edges.both_ways, edges.in_columns = directed is False, in_columns
    edges.weighted = any(isinstance(value, Real) and value != 1 for value in values[:_GLANCE])
    if edges.weighted and name != "weight":
        job.weight_column = str(name)
    if options.weighs and len(firsts):
        weights = as_weights(job, values)
        if np.isnan(weights).all():
            raise job.error(f"its edges have no attribute {quoted(name)} for {options.weight_flag}")
    edges.add(firsts, seconds, weights)
    return edges.graph(typed(job, labels) if job.from_file else labels)


def from_pairs(job: Job, pairs: Iterable[Any]) -> Graph:
    options, rest = job.options, iter(pairs)
    if options.format == "adjacency":
        return from_array(job, np.array(list(rest)))
    first = list(islice(rest, 3))
    is_view = isinstance(pairs, Set)  # of a graph's edges, whose ends are in no order
    pairs = chain(first, rest)
    if first and _has_tensors(first[0]):
        pairs = map(_without_tensors, pairs)
        first = list(map(_without_tensors, first))
    if first and isinstance(first[0], Mapping):  # records, which would unpack as their keys
        records = list(pairs)
        if not all(isinstance(record, Mapping) for record in records):
            raise job.error("some of its rows are dicts, and some are not")
        keys = dict.fromkeys(chain.from_iterable(records))
        return _from_columns(job, {key: [row.get(key) for row in records] for key in keys})
    widths = {len(row) for row in first if isinstance(row, Sized) and not isinstance(row, str)}
    as_table = options.columns or options.two_sided or options.format or job.from_file
    if max(widths, default=2) <= 2 and not as_table:
        labels, firsts, seconds = number_pairs(pairs)
        if {*map(type, labels)} <= {int, str} or not any(map(is_missing, labels)):
            return from_numbered(job, labels, firsts, seconds, in_columns=not is_view)
        pairs = ((labels[u], labels[v]) for u, v in zip(firsts, seconds, strict=True))
    try:
        rows = [row if isinstance(row, tuple) else tuple(as_list(row)) for row in pairs]
    except TypeError:
        raise job.error("some of its rows are single values, and an edge has two ends") from None
    if len(widths := set(map(len, rows))) > 1:
        raise job.error("its rows differ in length")
    if rows and not isinstance(first[0], tuple) and not options.columns:  # as an array's `tolist`
        if len(rows) == 2 and len(rows[0]) > 3 and not options.weighs:
            return from_two_rows(job, *map(list, rows))
        if len(rows) == len(rows[0]) > 2 and rows == list(zip(*rows, strict=True)):
            return from_array(job, np.array(rows))
    if widths == {3} and isinstance(rows[0][2], Mapping):  # NetworkX's edges with their data
        return from_numbered(job, *number_pairs(row[:2] for row in rows), (row[2] for row in rows))
    return from_rows(job, getattr(rows[0], "_fields", [""] * len(rows[0])) if rows else [], rows)


def _is_tensor(value: object) -> bool:
    """Such an object equals no other, so it cannot be a label."""
    return hasattr(value, "tolist") and not isinstance(value, np.generic | np.ndarray)


def _has_tensors(row: object) -> bool:
    return _is_tensor(row) or (isinstance(row, tuple | list) and any(map(_is_tensor, row)))


def _without_tensors(row: Any) -> Any:
    if _is_tensor(row):
        return row.tolist()
    return [cell.tolist() if _is_tensor(cell) else cell for cell in row]


def from_mapping(job: Job, mapping: Mapping[Hashable, Any]) -> Graph:
    """A table in one of the shapes of pandas' `to_dict`, or else each vertex's neighbours."""
    if {"columns", "data"} <= mapping.keys() <= _SPLIT_KEYS:
        names, rows = list(mapping["columns"]), mapping["data"]
        if not all(isinstance(row, Sequence) and len(row) == len(names) for row in rows):
            raise job.error("its 'data' are not rows with a value for each of its 'columns'")
        index = list(mapping.get("index", ()))
        if len(index) == len(rows) and set(map(str, index)) == set(map(str, names)):
            return labelled(
                entries(job, [np.array([as_weights(job, r) for r in rows])]), index, names
            )
        return from_rows(job, names, rows)
    first = next(iter(mapping.values()), None)
    if len(mapping) > 1 and all(_are_cells(v, first) for v in mapping.values()):
        return _from_cells(job, mapping)
    return _from_neighbours(job, mapping)


def _are_cells(value: object, first: object) -> bool:
    """Whether both are dicts with the same keys, of single values."""
    if not isinstance(value, Mapping) or not isinstance(first, Mapping):
        return False
    return value.keys() == first.keys() and not isinstance(next(iter(value.values()), {}), Mapping)


def _from_cells(job: Job, table: Mapping[Hashable, Mapping[Hashable, Any]]) -> Graph:
    """A dict of dicts that all have the same keys: columns, records, or a matrix."""
    outer, inner = list(table), list(next(iter(table.values())))
    wanted = set(job.options.columns or ())

    def are_titles(keys: list[Hashable], others: list[Hashable]) -> bool:
        texts = list(map(str, keys[:50]))
        counted = all(str(key).isdecimal() for key in others) and not any(map(str.isdecimal, texts))
        return bool(counted or end_pair(texts) or (wanted and wanted <= set(keys)))

    cells = [[row[key] for key in inner] for row in table.values()]
    if are_titles(outer, inner):
        return _from_columns(job, dict(zip(outer, cells, strict=True)))
    if are_titles(inner, outer):
        return from_rows(job, inner, cells)
    if not all(isinstance(cell, Real) or is_missing(cell) for row in cells for cell in row):
        raise job.error(
            "it is a dict of dicts that could be a table's columns or its rows",
            "Give the data frame itself, or name the two ends with --columns.",
        )
    if all(cell and not is_missing(cell) for row in cells for cell in row):
        return _from_neighbours(job, table)
    matrix = np.array([as_weights(job, row) for row in cells])
    return labelled(entries(job, [matrix]), outer, inner, crosstab=True)


def _from_neighbours(job: Job, neighbours: Mapping[Hashable, Any]) -> Graph:
    if all(isinstance(w, Real) and isinstance(pair, tuple) for pair, w in neighbours.items()):
        return from_numbered(job, *number_pairs(neighbours), neighbours.values())  # type: ignore[arg-type]
    for vertex, others in neighbours.items():
        if isinstance(others, str) or not isinstance(others, Iterable):
            raise job.error(f"it maps {quoted(vertex)} to {quoted(others)}, not to its neighbours")
    keys = [key for key in islice(neighbours, 50) if type(key) is str]
    named = job.options.columns or end_pair(keys) or keys[:2] == ["u", "v"]
    if _are_columns(neighbours) and (named or any(map(_repeats, neighbours.values()))):
        return _from_columns(job, neighbours)
    return from_lists(job, list(neighbours.items()))


def from_lists(job: Job, lists: list[tuple[Hashable, Any]]) -> Graph:
    """Vertices and their neighbours. Those may be a mapping, to weights or to attributes."""
    lists = [(u, () if is_missing(vs) else vs) for u, vs in lists]
    lists = [(u, vs if isinstance(vs, Mapping) else list(as_list(vs))) for u, vs in lists]
    pairs = ((u, v) for u, vs in lists for v in vs)
    data = (vs[v] if isinstance(vs, Mapping) else None for _, vs in lists for v in vs)
    if job.options.two_sided:
        rows = [(*pair, weight) for pair, weight in zip(pairs, data, strict=True)]
        return from_rows(job, ["source", "target", "weight"], rows)
    if job.from_file:  # JSON's keys are text, though its values are not
        pairs = ((u, str(v)) for u, v in pairs)
    return from_numbered(job, *number_pairs(pairs, (u for u, _ in lists)), data)


def _are_columns(table: Mapping[Hashable, Any]) -> bool:
    """Whether the values are lists of one length, and no key is a neighbour."""
    if not all(isinstance(c, Sized) and not isinstance(c, Mapping | Set) for c in table.values()):
        return False
    cells = chain.from_iterable(table.values())
    even = len(set(map(len, table.values()))) == 1
    return even and not any(isinstance(cell, str) and cell in table for cell in cells)


def _repeats(values: Any) -> bool:
    """Whether a value comes twice, as it does in a column and not among neighbours."""
    return len(set(map(str, values))) < len(values)


def _from_columns(job: Job, table: Mapping[Hashable, Any]) -> Graph:
    columns = [c if isinstance(c, np.ndarray) else list(c) for c in table.values()]
    height = min(map(len, columns), default=0)
    return from_frame(job, sliced(list(table), height, lambda column, at: columns[column][at]))
