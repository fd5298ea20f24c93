"""Which members of a set are linked, recounted from the graph."""

import math
from collections.abc import Hashable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.model.bit_matrix import BitMatrix
from quasiclique.model.graph import FULL_WEIGHT, Graph
from quasiclique.model.surroundings import Surroundings

Pairs = NDArray[np.int32]  # rows (i, j) with i < j, sorted, that count members from 0

# The last large, dense set that was counted in each plain graph. A profile's next one differs in a
# few members, and counting each afresh would take time cubic in the largest size. Whoever moves
# one takes it out first, so no two threads do.
_last_counted: WeakKeyDictionary[Graph, BitMatrix] = WeakKeyDictionary()
_LEAST_REMEMBERED = 64  # members


class GraphSummary(NamedTuple):
    """What a result remembers of the graph that it is from."""

    vertex_count: int
    edge_count: int
    guessed_columns: tuple[str, ...]
    reading: Mapping[str, Any] = {}  # the options that it was read with, as JSON
    side_titles: tuple[str, str] | None = None  # the columns of a two-sided table
    shared_title: str | None = None  # after `shared`, the column of the values that are shared

    @classmethod
    def of(cls, graph: Graph) -> "GraphSummary":
        origin = graph._origin
        titles = origin.sides and origin.sides.titles, origin.holdings and origin.holdings.title
        counts = graph.vertex_count, graph.edge_count
        return cls(*counts, graph._guessed_columns, origin.options, *titles)


class Links:
    """The subgraph on some vertices: a matrix of bits if that is small beside their degrees, and
    otherwise a list of edges. A profile recounts hundreds of large, dense sets after Ctrl-C.

    Weights are counted in `unit`s, and an edge of a graph without weights has 1. The pairs of a
    *block* are only those with a member on each side of a two-sided graph.
    """

    # Defaults, which also serve the pickles of releases that lacked these attributes.
    weights: NDArray[np.int32] | None = None  # one for each of `edges()`, on a weighted graph
    unit = 1
    full_weight = Fraction(1)
    graph: GraphSummary | None = None
    graph_degrees: NDArray[np.int32] | None = None  # each member's links in the whole graph
    surroundings: Surroundings | None = None
    names: tuple[str | None, ...] | None = None  # each member's name, if the graph has names
    in_common: dict[Hashable, int] | None = None
    is_right: NDArray[np.bool_] | None = None  # each member's side, in a block
    graph_right_count = 0  # for a block, the size of the graph's right side
    _rows: NDArray[np.int32] | slice = slice(None)  # each member's row in the matrix of bits

    def __init__(
        self,
        graph: Graph,
        members: NDArray[np.int64],
        *,
        surroundings: bool = False,
        block: bool = False,
    ) -> None:
        """`members` are sorted and distinct. The cost is their degrees, not the graph's size."""
        self.size = len(members)
        is_remembered = self.size >= _LEAST_REMEMBERED and graph._weights is None
        last = _last_counted.pop(graph, None) if is_remembered and not surroundings else None
        if last and (matrix := last.moved_to(graph, members)):
            self._read(matrix)
            _last_counted[graph] = matrix
        else:
            self._count(graph, members)
            if is_remembered and self._dense:
                _last_counted[graph] = BitMatrix.of(
                    graph, members, self.labels, self._held, self.degrees
                )
        if surroundings:
            self.surroundings = Surroundings.of(graph, members)
        if block:
            assert graph._origin.sides is not None
            self.is_right = graph._origin.sides.is_right[members]
            self.graph_right_count = int(np.count_nonzero(graph._origin.sides.is_right))
        self.missing_count = self.pair_count - self.edge_count
        self.graph = GraphSummary.of(graph)
        self.names, self.in_common = graph._names_of(members), graph._in_common(members)

    def _count(self, graph: Graph, members: NDArray[np.int64]) -> None:
        """Count the links by one pass over the members' edges."""
        counted = _core.inner_links(graph._offsets, graph._targets, graph._weights, members)
        self.degrees, self.graph_degrees, bits, pairs, weights, self.edge_count, joined = counted
        self.labels, self._is_connected = graph._labels_of(members.tolist()), joined
        self._dense = bits is not None
        if bits is not None:
            self._held: NDArray[Any] = bits.reshape(self.size, -1)
        elif pairs is not None:
            self._held = pairs.reshape(-1, 2)
        if weights is not None:
            self.weights, self.unit, self.full_weight = weights, FULL_WEIGHT, graph._full_weight

    def _read(self, matrix: BitMatrix) -> None:
        """Take the links from a cached matrix that was moved to this set."""
        self._dense, self._held, self._rows = True, matrix.bits, matrix.rows
        self.degrees = matrix.degrees.take(matrix.rows)
        self.graph_degrees = matrix.graph_degrees.take(matrix.rows)
        self.edge_count = int(self.degrees.sum()) // 2
        self.labels = tuple(matrix.labels.take(matrix.rows).tolist())
        self._is_connected = matrix.is_connected()

    @property
    def shape(self) -> tuple[int, int] | None:
        """How many members a block has on the left and on the right."""
        if self.is_right is None:
            return None
        right = int(np.count_nonzero(self.is_right))
        return self.size - right, right

    @property
    def pair_count(self) -> int:
        return math.prod(shape) if (shape := self.shape) else math.comb(self.size, 2)

    @cached_property
    def possible_links(self) -> NDArray[np.int64]:
        """How many others each member could be linked to."""
        if self.is_right is None:
            return np.full(self.size, self.size - 1)
        return np.where(self.is_right, np.count_nonzero(~self.is_right), self.is_right.sum())

    @property
    def edges_out(self) -> int | None:
        """How many edges have one end in the set."""
        if self.graph_degrees is None:
            return None
        return int(self.graph_degrees.sum(dtype=np.int64)) - 2 * self.edge_count

    def expected_edges_and_surprise(self) -> tuple[float, float] | tuple[None, None]:
        """As `Result` defines them."""
        if self.graph is None or self.graph_degrees is None or self.weights is not None:
            return None, None
        sides = self.graph.vertex_count - self.graph_right_count, self.graph_right_count
        return _core.expected_edges_and_surprise(
            self.graph_degrees, self.is_right, self.edge_count, self.graph.edge_count, sides
        )

    @property
    def weight(self) -> int:
        """The total weight of the edges."""
        return self.edge_count if self.weights is None else int(self.weights.sum(dtype=np.int64))

    @cached_property
    def strengths(self) -> NDArray[np.int64]:
        """The total weight of each member's edges."""
        if self.weights is None:
            return np.asarray(self.degrees, dtype=np.int64)
        # The sums are floats, but whole and far below 2**53, so they are exact.
        totals = np.bincount(self.edges().ravel(), self.weights.repeat(2), minlength=self.size)
        return totals.astype(np.int64)

    @property
    def density(self) -> Fraction:
        """The weight as a share of the most that it could be: what γ is compared with."""
        pairs = self.pair_count
        return Fraction(self.weight, pairs * self.unit) if pairs else Fraction(1)

    @property
    def least_share(self) -> Fraction:
        """The weakest member's share of its possible weight, to compare with `member_gamma`."""
        if not self.pair_count:
            return Fraction(1)
        if self.is_right is None:
            return Fraction(int(self.strengths.min()), (self.size - 1) * self.unit)
        weakest = (self.strengths / self.possible_links).argmin()
        return Fraction(int(self.strengths[weakest]), int(self.possible_links[weakest]) * self.unit)

    @property
    def has_negative_weight(self) -> bool:
        return self.weights is not None and bool((self.weights < 0).any())

    def in_input_units(self, weight: int) -> float:
        return weight * self.full_weight.numerator / (self.full_weight.denominator * self.unit)

    def edges(self) -> Pairs:
        return _pairs_of(self._matrix()) if self._dense else self._held

    def joining_edges(self) -> Pairs:
        """The edges of positive weight, which alone connect members."""
        return self.edges() if self.weights is None else self.edges()[self.weights > 0]

    def missing(self) -> Pairs:
        is_pair = True if self.is_right is None else self.is_right[:, None] != self.is_right
        return _pairs_of(~self._matrix() & is_pair)

    def is_connected(self) -> bool:
        """Whether edges of positive weight join all the members."""
        return self._is_connected

    def _matrix(self) -> NDArray[np.bool_]:
        if self._dense:
            cells = np.unpackbits(self._held[self._rows], axis=1, count=len(self._held))
            return cells.view(bool)[:, self._rows]
        matrix = np.zeros((self.size, self.size), dtype=bool)
        matrix[self._held[:, 0], self._held[:, 1]] = True
        return matrix | matrix.T


def _pairs_of(matrix: NDArray[np.bool_]) -> Pairs:
    return np.argwhere(np.triu(matrix, 1)).astype(np.int32)
