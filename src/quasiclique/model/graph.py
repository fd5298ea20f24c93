"""The immutable graph that every reader makes and every method takes."""

import logging
from array import array
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.model.adjacency import Ends, build_adjacency
from quasiclique.model.errors import InputError
from quasiclique.model.extras import require
from quasiclique.model.labels import hint_for, locate, select
from quasiclique.model.origin import Origin

if TYPE_CHECKING:
    from scipy.sparse import csr_array

FULL_WEIGHT = 1_000_000  # weights are held as whole millionths of the full weight

_BATCH = 1 << 20  # arcs that one NumPy step handles, to bound its memory and its time


class Graph:
    """A simple undirected graph whose vertices carry the caller's own labels.

    It is immutable and picklable. Make one with `read_graph` or `Graph.from_edges`.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b"), ("b", "c"), ("c", "b")])
    >>> graph
    <Graph with 3 vertices and 2 edges>
    >>> graph.labels
    ('a', 'b', 'c')
    """

    __slots__ = (
        "__weakref__",
        "_full_weight",
        "_guessed_columns",
        "_labels",
        "_offsets",
        "_origin",
        "_targets",
        "_vertex_by_label",
        "_weights",
    )

    def __init__(
        self,
        offsets: NDArray[np.int64],
        targets: NDArray[np.int32],
        labels: Sequence[Hashable],
        weights: NDArray[np.int32] | None = None,
        full_weight: Fraction = Fraction(1),
        guessed_columns: tuple[str, ...] = (),
        origin: Origin | None = None,
    ) -> None:
        # Vertex v, counted from 0, has the sorted neighbours _targets[_offsets[v]:_offsets[v + 1]].
        self._offsets = offsets.view()
        self._targets = targets.view()
        self._offsets.flags.writeable = self._targets.flags.writeable = False
        self._labels = tuple(labels) if isinstance(labels, list) else labels
        # Each target's weight, within ±FULL_WEIGHT, which stands for the input's `full_weight`.
        self._weights = None if weights is None else weights.view()
        if self._weights is not None:
            self._weights.flags.writeable = False
        self._full_weight = full_weight
        self._guessed_columns = guessed_columns  # the ends of a table, if the reader chose them
        self._origin = origin or Origin()
        self._vertex_by_label: dict[Hashable, int] | None = None  # made at the first look-up

    @classmethod
    def from_edges(
        cls, pairs: Iterable[Iterable[Hashable]], *, vertices: Iterable[Hashable] = ()
    ) -> "Graph":
        """Build a graph from pairs of labels. Direction, loops and repeats are dropped.

        Parameters
        ----------
        pairs : iterable of pairs
            The two ends of each edge. Any hashable object is a label.
        vertices : iterable, optional
            Labels that are vertices even if they have no edge. They come first in `labels`.

        Returns
        -------
        Graph

        Examples
        --------
        >>> Graph.from_edges([(1, 2), (2, 1), (3, 3)], vertices=[9])
        <Graph with 4 vertices and 1 edge>
        """
        labels, firsts, seconds = number_pairs(pairs, vertices)
        built = build_adjacency(len(labels), [firsts], [seconds])
        return cls(built.offsets, built.targets, labels)

    @property
    def vertex_count(self) -> int:
        """How many vertices there are."""
        return len(self._offsets) - 1

    @property
    def edge_count(self) -> int:
        """How many edges there are."""
        return len(self._targets) // 2

    @property
    def labels(self) -> Sequence[Hashable]:
        """Each vertex's label."""
        return self._labels

    @property
    def sides(self) -> tuple[Sequence[Hashable], Sequence[Hashable]] | None:
        """The labels of the left side and of the right, or `None` if it was not read as two-sided.

        A table whose two columns share no label is two-sided, and its first column is the left.

        Examples
        --------
        >>> from quasiclique import read_graph
        >>> read_graph([("ann", "tea"), ("bob", "tea")]).sides
        (('ann', 'bob'), ('tea',))
        """
        if self._origin.sides is None:
            return None
        is_right = self._origin.sides.is_right
        left, right = np.flatnonzero(~is_right), np.flatnonzero(is_right)
        return select(self._labels, left), select(self._labels, right)

    def neighbors(self, label: Hashable) -> tuple[Hashable, ...]:
        """The labels of a vertex's neighbours, in the order of `labels`.

        Raises `InputError` if the graph has no such vertex.

        Examples
        --------
        >>> Graph.from_edges([("a", "b"), ("b", "c")]).neighbors("b")
        ('a', 'c')
        """
        return self._labels_of(self._neighbours_of(self._vertex_of(label)))

    def degree(self, label: Hashable) -> int:
        """How many neighbours a vertex has, whatever the weights of its edges.

        Examples
        --------
        >>> Graph.from_edges([("a", "b"), ("b", "c")]).degree("b")
        2
        """
        return len(self._neighbours_of(self._vertex_of(label)))

    def edges(self) -> Collection[tuple[Hashable, Hashable]]:
        """Each edge once, as a pair of labels. The pairs are made only as they are asked for.

        Examples
        --------
        >>> edges = Graph.from_edges([("a", "b"), ("c", "b")]).edges()
        >>> list(edges)
        [('a', 'b'), ('b', 'c')]
        >>> len(edges), ("c", "b") in edges
        (2, True)
        """
        return _EdgeView(self)

    def subgraph(self, labels: Iterable[Hashable]) -> "Graph":
        """The graph of these vertices and all edges among them, with their weights.

        Labels that the graph lacks are passed over, with one note.

        Examples
        --------
        >>> Graph.from_edges([("a", "b"), ("b", "c"), ("c", "d")]).subgraph(["a", "b", "d"])
        <Graph with 3 vertices and 1 edge>
        """
        try:
            wanted = dict.fromkeys(labels)
        except TypeError:
            raise InputError(f"subgraph takes several labels, not {labels!r:.80}") from None
        found = self._look_up(wanted)
        if unknown := [label for label in wanted if label not in found]:
            logging.getLogger("quasiclique").warning(
                "passed over %d of the labels, such as %.80r, which the graph lacks",
                *(len(unknown), unknown[0]),
            )
        return self._induced(np.array(sorted(set(found.values())), dtype=np.int64))

    def to_scipy(self) -> "csr_array[Any, tuple[int, int]]":
        """The symmetric adjacency matrix, with rows and columns in the order of `labels`.

        An entry is 1, or on a weighted graph the edge's weight in the units of the input.

        Examples
        --------
        >>> Graph.from_edges([("a", "b")], vertices="abc").to_scipy().toarray().tolist()
        [[0, 1, 0], [1, 0, 0], [0, 0, 0]]
        """
        from scipy.sparse import csr_array

        entries = (
            np.ones(len(self._targets), dtype=np.int64)
            if self._weights is None
            else self._in_input_units(self._weights)
        )
        # SciPy keeps the type of the indices, and some of its routines take only 32 bits.
        kind = np.int32 if len(self._targets) < 2**31 else np.int64
        indices = self._targets.astype(kind), self._offsets.astype(kind)
        return csr_array((entries, *indices), shape=(self.vertex_count, self.vertex_count))

    def to_networkx(self) -> Any:
        """A `networkx.Graph` whose nodes are the labels. Weights become the attribute `weight`.

        It needs the extra `formats`.

        Examples
        --------
        >>> list(Graph.from_edges([("a", "b")]).to_networkx().edges)
        [('a', 'b')]
        """
        graph = require("networkx", extra="formats", purpose="A NetworkX graph").Graph()
        graph.add_nodes_from(self._labels)
        if self._weights is None:
            graph.add_edges_from(self.edges())
            return graph
        batches = (self._in_input_units(self._weights[arcs]) for *_, arcs in self._edge_batches())
        weights = (weight for batch in batches for weight in batch.tolist())
        graph.add_weighted_edges_from(
            (u, v, weight) for (u, v), weight in zip(self.edges(), weights, strict=True)
        )
        return graph

    def __repr__(self) -> str:
        vertices = "1 vertex" if self.vertex_count == 1 else f"{self.vertex_count:,} vertices"
        edges = "1 edge" if self.edge_count == 1 else f"{self.edge_count:,} edges"
        return f"<Graph with {vertices} and {edges}>"

    def __reduce__(self) -> tuple[Any, ...]:
        rest = self._weights, self._full_weight, self._guessed_columns, self._origin
        return Graph, (self._offsets, self._targets, self._labels, *rest)

    @property
    def _unit(self) -> int:
        """What a pair with no edge misses, in the integers that searches count."""
        return 1 if self._weights is None else FULL_WEIGHT

    def _labels_of(self, vertices: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(map(self._labels.__getitem__, vertices))

    def _names_of(self, vertices: Iterable[int]) -> tuple[str | None, ...] | None:
        """Each vertex's name, or `None` for one without. `None` if the graph has no names."""
        names = self._origin.names
        return tuple(map(names.get, self._labels_of(vertices))) if names else None

    def _in_common(self, vertices: Iterable[int]) -> dict[Hashable, int] | None:
        """After `shared`: each value that at least half of `vertices` have, with how many do."""
        holdings = self._origin.holdings
        return None if holdings is None else holdings.in_common(vertices)

    def _in_input_units(self, millionths: NDArray[np.int32]) -> NDArray[np.float64]:
        step = self._full_weight / FULL_WEIGHT
        if max(step.numerator, step.denominator) < 2**53:  # one division gives 0.7 its own float
            return millionths.astype(np.float64) * step.numerator / step.denominator
        return millionths.astype(np.float64) * float(step)

    def _degrees_of(self, vertices: NDArray[np.int64]) -> NDArray[np.int32]:
        return (self._offsets[vertices + 1] - self._offsets[vertices]).astype(np.int32)

    def _neighbours_of(self, vertex: int) -> Ends:
        return self._targets[self._offsets[vertex] : self._offsets[vertex + 1]]

    def _locate(self, labels: Collection[Hashable]) -> dict[Hashable, int]:
        """The vertex of each label or name that the graph has. "17" also finds the label 17."""
        found = locate(self._labels, labels)
        named = self._origin.labels_named(label for label in labels if label not in found)
        vertices = locate(self._labels, named.values())
        return found | {name: vertices[label] for name, label in named.items() if label in vertices}

    def _look_up(self, labels: Collection[Hashable]) -> dict[Hashable, int]:
        """As `_locate`, but with an index, so that calls in a loop do not each read all labels."""
        if isinstance(self._labels, range):
            return self._locate(labels)
        if self._vertex_by_label is None:
            self._vertex_by_label = {label: v for v, label in enumerate(self._labels)}
        index = self._vertex_by_label
        found = {label: index[label] for label in labels if label in index}
        return found | self._locate([label for label in labels if label not in found])

    def _vertex_of(self, label: Hashable) -> int:
        found = self._look_up([label]) if isinstance(label, Hashable) else {}
        return found[label] if found else self._vertices_of([label])[0]  # which raises the error

    def _vertices_of(self, labels: Iterable[Hashable]) -> list[int]:
        """The vertex of each label or name. Raises `InputError` for one that the graph lacks."""
        labels = list(labels)
        for label in labels:
            if not isinstance(label, Hashable):
                raise InputError(f"the graph has no vertex {label!r}: a label is hashable")
        found = self._locate(labels)
        for label in labels:
            if label not in found:
                hint = hint_for(self._labels, label, self._origin.names.values())
                raise InputError(f"the graph has no vertex {label!r}. {hint}")
        return [found[label] for label in labels]

    def _induced(self, vertices: NDArray[np.integer]) -> "Graph":
        """The subgraph on `vertices`, which are sorted and distinct, with their labels."""
        vertices = np.asarray(vertices, dtype=np.int64)
        arrays = self._offsets, self._targets, self._weights
        offsets, targets, weights = _core.induced(*arrays, vertices)
        return Graph(
            offsets,
            targets,
            select(self._labels, vertices),
            None if self._weights is None else weights,
            self._full_weight,
            self._guessed_columns,
            self._origin.of_subgraph(vertices),
        )

    def _arcs(
        self, vertices: NDArray[np.int64] | None = None
    ) -> Iterator[tuple[NDArray[np.int64], Ends]]:
        """Batches of the arcs that leave `vertices`, or all: the source's place, and the target."""
        return ((rows, self._targets[arcs]) for rows, arcs in self._arc_places(vertices))

    def _edge_batches(self) -> Iterator[tuple[NDArray[np.int64], Ends, NDArray[np.int64]]]:
        """Batches with each edge once: its lesser end, its greater, and its place in `_targets`."""
        for sources, arcs in self._arc_places():
            once = sources < self._targets[arcs]
            yield sources[once], self._targets[arcs[once]], arcs[once]

    def _arc_places(
        self, vertices: NDArray[np.int64] | None = None
    ) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int64]]]:
        """As `_arcs`, but with each arc's place in `_targets` instead of its target."""
        count = self.vertex_count if vertices is None else len(vertices)
        for base in range(0, count, _BATCH):
            stop = min(base + _BATCH, count)
            sources = np.arange(base, stop) if vertices is None else vertices[base:stop]
            stops = self._offsets[sources + 1]
            degrees = stops - self._offsets[sources]
            ends = degrees.cumsum()
            for start in range(0, ends[-1], _BATCH):
                end = min(start + _BATCH, ends[-1])
                low, high = np.searchsorted(ends, [start, end - 1], side="right")
                shares = np.diff(np.minimum(ends[low : high + 1], end), prepend=start)
                rows = np.repeat(np.arange(low, high + 1), shares)
                yield rows + base, np.arange(start, end) + stops[rows] - ends[rows]


class _EdgeView(Collection[tuple[Hashable, Hashable]]):
    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def __len__(self) -> int:
        return self._graph.edge_count

    def __iter__(self) -> Iterator[tuple[Hashable, Hashable]]:
        labels = self._graph.labels
        label_of = (labels if isinstance(labels, range) else tuple(labels)).__getitem__
        for us, vs, _ in self._graph._edge_batches():
            yield from zip(map(label_of, us.tolist()), map(label_of, vs.tolist()), strict=True)

    def __contains__(self, edge: object) -> bool:
        if not isinstance(edge, tuple | list) or len(edge) != 2:
            return False
        u, v = map(self._graph._look_up(edge).get, edge)
        return u is not None and v is not None and v in self._graph._neighbours_of(u)

    def __repr__(self) -> str:
        return f"<The edges of a {repr(self._graph)[1:]}"


def number_pairs(
    pairs: Iterable[Iterable[Hashable]], vertices: Iterable[Hashable] = ()
) -> tuple[tuple[Hashable, ...], Ends, Ends]:
    """The labels in order of first appearance, and each pair's two places among them."""
    if isinstance(pairs, np.ndarray):
        pairs = pairs.tolist()  # Python's own numbers, not NumPy's
    index = {label: v for v, label in enumerate(dict.fromkeys(vertices))}
    firsts, seconds = array("i"), array("i")
    for pair in pairs:
        try:
            u, v = pair
            firsts.append(index.setdefault(u, len(index)))
            seconds.append(index.setdefault(v, len(index)))
        except (TypeError, ValueError):
            raise InputError(
                f"edge {len(seconds) + 1} is {pair!r:.80}, which is not a pair of hashable labels"
            ) from None
    return tuple(index), np.array(firsts, dtype=np.int32), np.array(seconds, dtype=np.int32)
