"""The immutable graph that every reader makes and every method takes."""

from array import array
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.model.adjacency import Ends, build_adjacency
from quasiclique.model.errors import InputError
from quasiclique.model.labels import hint_for, locate, select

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
        "_targets",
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
    ) -> None:
        # Vertex v, counted from 0, has the sorted neighbours _targets[_offsets[v]:_offsets[v + 1]].
        self._offsets = offsets.view()
        self._targets = targets.view()
        self._offsets.flags.writeable = self._targets.flags.writeable = False
        self._labels = tuple(labels) if isinstance(labels, list) else labels
        # One for each target, within ±FULL_WEIGHT, which stands for `full_weight` of the input.
        self._weights = None if weights is None else weights.view()
        if self._weights is not None:
            self._weights.flags.writeable = False
        self._full_weight = full_weight
        self._guessed_columns = guessed_columns  # the ends of a table, if the reader chose them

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

    def __repr__(self) -> str:
        vertices = "1 vertex" if self.vertex_count == 1 else f"{self.vertex_count:,} vertices"
        edges = "1 edge" if self.edge_count == 1 else f"{self.edge_count:,} edges"
        return f"<Graph with {vertices} and {edges}>"

    def __reduce__(self) -> tuple[Any, ...]:
        rest = self._weights, self._full_weight, self._guessed_columns
        return Graph, (self._offsets, self._targets, self._labels, *rest)

    @property
    def _unit(self) -> int:
        """What a pair with no edge misses, in the integers that searches count."""
        return 1 if self._weights is None else FULL_WEIGHT

    def _labels_of(self, vertices: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(self._labels[int(v)] for v in vertices)

    def _vertices_of(self, labels: Iterable[Hashable]) -> list[int]:
        """The vertex of each label. Text such as "17" also finds the label 17."""
        labels = list(labels)
        for label in labels:
            if not isinstance(label, Hashable):
                raise InputError(f"the graph has no vertex {label!r}: a label is hashable")
        found = locate(self._labels, labels)
        for label in labels:
            if label not in found:
                hint = hint_for(self._labels, label)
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
        )

    def _arcs(
        self, vertices: NDArray[np.int64] | None = None
    ) -> Iterator[tuple[NDArray[np.int64], Ends]]:
        """Batches of the arcs that leave `vertices`, or all: the source's place, and the target."""
        return ((rows, self._targets[arcs]) for rows, arcs in self._arc_places(vertices))

    def _arc_places(
        self, vertices: NDArray[np.int64] | None = None
    ) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int64]]]:
        """The same batches, with each arc's place in `_targets` for its target."""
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
