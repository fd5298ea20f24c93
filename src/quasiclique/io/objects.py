"""Other libraries' graphs and tables. Each is known by its type's home, so none is imported."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from quasiclique.io.edges import Edges, Labels
from quasiclique.io.job import Job, Options, quoted
from quasiclique.io.matrices import from_array, from_dense, from_sparse, is_matrix
from quasiclique.io.tables.frames import Column, arrow_column, as_weight, from_frame, sliced
from quasiclique.io.tables.vocabulary import end_pair
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph, number_pairs


def from_object(source: Any, job: Job) -> Graph:
    if isinstance(source, Graph):
        if job.options != Options():
            raise job.error("it has been read already, so no option applies to it")
        return source
    for kind in type(source).__mro__:
        job.format = kind.__module__.partition(".")[0]
        marker, convert = _LIBRARIES.get(job.format, ("", None))
        if convert and hasattr(type(source), marker):
            return convert(job, source)
    if isinstance(source, Mapping) and not isinstance(source, Set):  # NetworkX's edges are both
        return _from_neighbours(job, source)
    if isinstance(source, Iterable) and not isinstance(source, bytes | bytearray):
        return _from_pairs(job, source)
    raise InputError(
        f"a {type(source).__name__} is not a graph.\nGive a path, a Graph, pairs of labels, a "
        "NetworkX, igraph or rustworkx graph, a NumPy or SciPy matrix, or a table of edges."
    )


def _from_networkx(job: Job, graph: Any) -> Graph:
    labels, firsts, seconds = number_pairs(graph.edges(), graph)
    attributes = (data for *_, data in graph.edges(data=True))
    return _graph(job, labels, firsts, seconds, attributes, directed=graph.is_directed())


def _from_igraph(job: Job, graph: Any) -> Graph:
    names = graph.vs["name"] if "name" in graph.vs.attribute_names() else []
    ends = np.array(graph.get_edgelist(), dtype=np.int32).reshape(-1, 2)
    labels = _own_labels(job, names, range(graph.vcount()))
    attributes = (edge.attributes() for edge in graph.es)
    return _graph(job, labels, ends[:, 0], ends[:, 1], attributes, directed=graph.is_directed())


def _from_rustworkx(job: Job, graph: Any) -> Graph:
    indices = tuple(graph.node_indices())  # with gaps, where nodes were removed
    ends = np.searchsorted(indices, np.array(list(graph.edge_list())).reshape(-1, 2))
    labels = _own_labels(job, graph.nodes(), indices)
    attributes = (data if isinstance(data, Mapping) else {"weight": data} for data in graph.edges())
    directed = hasattr(graph, "in_degree")
    return _graph(job, labels, ends[:, 0], ends[:, 1], attributes, directed=directed)


def _own_labels(job: Job, objects: Sequence[Any], indices: Labels) -> Labels:
    """The nodes' own objects if they tell the nodes apart, and otherwise their indices."""
    if all(node is None for node in objects):
        return indices
    try:
        if len(set(objects)) == len(indices):
            return tuple(objects)
    except TypeError:
        pass
    job.note("the nodes' names or payloads are not distinct and hashable, so labels are indices")
    return indices


def _graph(
    job: Job,
    labels: Labels,
    firsts: Any,
    seconds: Any,
    attributes: Iterable[Mapping[Any, Any]] = (),
    *,
    directed: bool = False,
) -> Graph:
    """The graph of an object that knows its own vertices. `attributes` has each edge's."""
    options = job.options
    if options.columns or options.bipartite:
        raise job.error("columns and bipartite apply to tables and matrices, and this is a graph")
    name = "weight" if options.weight_column is None else options.weight_column
    edges, weights = Edges(job, directed=directed), None
    if options.weighs and len(firsts):
        weights = np.array([as_weight(job, data.get(name)) for data in attributes])
        if np.isnan(weights).all():
            raise job.error(f"its edges have no attribute {quoted(name)} for min_weight")
    else:
        weight = next(iter(attributes), {}).get(name)
        edges.weighted = isinstance(weight, int | float) and weight != 1
    edges.add(firsts, seconds, weights)
    return edges.graph(labels)


def _from_pairs(job: Job, pairs: Iterable[Any]) -> Graph:
    if job.options.format == "adjacency":
        return from_array(job, np.array(list(pairs)))
    rest = iter(pairs)
    first = list(islice(rest, 1))
    pairs = chain(first, rest)
    if first and isinstance(first[0], Mapping):  # records, which would unpack as their keys
        records = list(pairs)
        if not all(isinstance(record, Mapping) for record in records):
            raise job.error("some of its rows are dicts, and some are not")
        return _from_columns(job, {key: [row.get(key) for row in records] for key in first[0]})
    if job.options == Options():
        return _graph(job, *number_pairs(pairs))
    rows = list(map(tuple, pairs))
    if len(widths := set(map(len, rows))) > 1:
        raise job.error("its rows differ in length")
    unnamed = [""] * max(widths, default=0)
    return from_frame(job, sliced(unnamed, len(rows), lambda i, at: [row[i] for row in rows[at]]))


def _from_neighbours(job: Job, neighbours: Mapping[Hashable, Any]) -> Graph:
    for vertex, others in neighbours.items():
        if isinstance(others, str) or not isinstance(others, Iterable):
            raise job.error(f"it maps {quoted(vertex)} to {quoted(others)}, not to its neighbours")
    named = job.options.columns or end_pair([k for k in islice(neighbours, 50) if type(k) is str])
    if named and _are_columns(neighbours):
        return _from_columns(job, neighbours)
    pairs = ((u, v) for u, others in neighbours.items() for v in others)
    return _graph(job, *number_pairs(pairs, neighbours))


def _are_columns(table: Mapping[Hashable, Any]) -> bool:
    """Whether the values are lists of one length, and no key is a neighbour."""
    if not all(isinstance(column, list | tuple | np.ndarray) for column in table.values()):
        return False
    cells = chain.from_iterable(table.values())
    even = len(set(map(len, table.values()))) == 1
    return even and not any(isinstance(cell, str) and cell in table for cell in cells)


def _from_columns(job: Job, table: Mapping[Hashable, Any]) -> Graph:
    columns = [c if isinstance(c, np.ndarray) else list(c) for c in table.values()]
    height = min(map(len, columns), default=0)
    return from_frame(job, sliced(list(table), height, lambda column, at: columns[column][at]))


def _from_pandas(job: Job, table: Any) -> Graph:
    rows, columns = table.index, table.columns
    counted = type(rows).__name__ == type(columns).__name__ == "RangeIndex"
    if job.options.columns or job.options.format not in (None, "adjacency"):
        matrix = False
    elif counted:  # as good as a bare array
        matrix = len(rows) == len(columns) > 0 and is_matrix(job, table.to_numpy())
    else:
        matrix = len(rows) == len(columns) > 0 and set(rows) == set(columns)
    if matrix:
        if not (rows.is_unique and columns.is_unique):
            raise job.error("the labels of a matrix's rows, and of its columns, must differ")
        labels = tuple(rows.tolist())
        return from_dense(job, table.loc[:, rows].fillna(0).to_numpy(), labels, labels)
    ends = end_pair(list(map(str, [*rows.names, *columns])))
    if ends and min(ends) < rows.nlevels and not end_pair(list(map(str, columns))):
        table = table.reset_index()  # as after groupby

    def part(column: int, at: slice) -> Column:
        values = table.iloc[at, column]
        numeric = isinstance(values.dtype, np.dtype) and values.dtype.kind in "iuf"
        return values.to_numpy() if numeric else values.tolist()  # type: ignore[no-any-return]

    frame = sliced(list(table.columns), len(table), part)
    may_be_matrix = job.options.format == "adjacency" or len(table) == len(frame.names)
    if may_be_matrix and type(table.index).__name__ != "RangeIndex":
        frame = replace(frame, index=table.index.tolist())
    return from_frame(job, frame)


def _from_polars(job: Job, table: Any) -> Graph:
    table = table.lazy().collect()

    def part(column: int, at: slice) -> Column:
        values = table.to_series(column)[at]
        numeric = (values.dtype.is_integer() or values.dtype.is_float()) and not values.null_count()
        return values.to_numpy() if numeric else values.to_list()  # type: ignore[no-any-return]

    return from_frame(job, sliced(table.columns, table.height, part))


def _from_arrow(job: Job, table: Any) -> Graph:
    def part(column: int, at: slice) -> Column:
        return arrow_column(table.column(column)[at])

    return from_frame(job, sliced(table.schema.names, table.num_rows, part))


# By library: an attribute that its graphs or tables have and its other types lack, and the reader.
_LIBRARIES: dict[str, tuple[str, Callable[[Job, Any], Graph]]] = {
    "networkx": ("is_multigraph", _from_networkx),
    "igraph": ("get_edgelist", _from_igraph),
    "rustworkx": ("edge_list", _from_rustworkx),
    "scipy": ("tocoo", from_sparse),
    "numpy": ("diagonal", from_array),
    "pandas": ("itertuples", _from_pandas),
    "polars": ("lazy", _from_polars),
    "pyarrow": ("num_rows", _from_arrow),
}
