"""The graph as the searches see it: peeled, and numbered from its densest end."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.engine.persistence.fingerprint import of_structure
from quasiclique.engine.rung import Rung
from quasiclique.engine.weights import Weighted, positive_edges
from quasiclique.model.graph import FULL_WEIGHT, Graph


@dataclass(frozen=True, eq=False)
class OrderedGraph:
    """The largest subgraph of least degree `min_degree`, in the reverse of a degeneracy order.

    A vertex's *inner* neighbours are those of a lower number, and there are few of them. Of a
    weighted graph, these lists hold the edges of positive weight.
    """

    offsets: NDArray[np.int64]
    targets: NDArray[np.int32]
    inner_degrees: NDArray[np.int32]
    original: NDArray[np.int32]
    min_degree: int
    weighted: Weighted | None = None

    @classmethod
    def of(cls, graph: Graph, stop: _core.StopFlag, min_degree: int = 0) -> "OrderedGraph":
        """Rank `graph`. If that is stopped, the result is empty, at a degree that none has."""
        plain = positive_edges(graph)
        offsets, targets, inner, original = _core.rank(
            plain._offsets, plain._targets, min_degree, stop
        )
        weighted = None if graph._weights is None else Weighted.of(graph, original, stop)
        if stop.is_set() and (weighted or not len(original)):
            offsets, targets, inner, original = offsets[:1], targets[:0], inner[:0], original[:0]
            weighted = weighted and Weighted.of(graph, original, stop)
            min_degree = int(np.diff(graph._offsets).max(initial=0)) + 1
        return cls(offsets, targets, inner, original, min_degree, weighted)

    def __len__(self) -> int:
        return len(self.inner_degrees)

    @cached_property
    def positive(self) -> Graph:
        """The plain graph of these lists, with its ranks for vertices."""
        return Graph(self.offsets, self.targets, range(len(self)))

    @property
    def graph(self) -> Graph:
        """The same with all its edges and their weights, if it has any."""
        return self.weighted.graph if self.weighted else self.positive

    @property
    def unit(self) -> int:
        """What a pair with no edge misses."""
        return FULL_WEIGHT if self.weighted else 1

    @property
    def dearest(self) -> int:
        """The most that a pair can miss: a weight may be negative."""
        return 2 * FULL_WEIGHT if self.weighted else 1

    def to_original(self, vertices: Iterable[int]) -> list[int]:
        originals: list[int] = self.original[np.fromiter(vertices, np.intp)].tolist()
        return originals

    def from_original(self, vertices: Iterable[int]) -> list[int]:
        """The ranks of those of the graph's vertices that are here, in rising order."""
        ranks: list[int] = np.flatnonzero(np.isin(self.original, list(vertices))).tolist()
        return ranks

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two rankings just when a branch means the same in both."""
        return of_structure(self.graph)

    @cached_property
    def core_numbers(self) -> NDArray[np.int32]:
        """Each vertex's core number. They never rise with the rank."""
        return np.maximum.accumulate(self.inner_degrees[::-1])[::-1]

    def core_size(self, min_degree: int) -> int:
        """How many vertices, all innermost, lie in a subgraph of this least degree."""
        sizes = self._core_sizes
        return sizes[min(max(0, min_degree), len(sizes) - 1)]

    @cached_property
    def _core_sizes(self) -> list[int]:
        """By least degree, up to the first that leaves no vertex."""
        rising = self.core_numbers[::-1]
        degrees = np.arange(rising.max(initial=0) + 2, dtype=rising.dtype)
        sizes: list[int] = (len(self) - np.searchsorted(rising, degrees)).tolist()
        return sizes

    def holds(self, rung: Rung) -> bool:
        """Whether every set of the rung lies among the vertices that are ranked."""
        return rung.min_degree(self.unit) >= self.min_degree

    def reach(self, rung: Rung) -> int:
        """How many of the innermost vertices the rung's sets lie among, beside the required."""
        return self.core_size(rung.min_degree(self.unit) - len(rung.required))
