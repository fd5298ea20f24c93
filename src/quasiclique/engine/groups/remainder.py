"""What earlier groups have left of a graph, and what is proven of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique.engine.constraints.search import ConstrainedSearch, SideConstraints
from quasiclique.engine.context import Context
from quasiclique.engine.ladders.plain import PlainLadder
from quasiclique.engine.ladders.profile import Allowed
from quasiclique.engine.largest import within_components
from quasiclique.model.graph import Graph
from quasiclique.model.labels import Integers


class Level(NamedTuple):
    """All the groups of one size that miss equally much."""

    size: int
    missing: int


@dataclass(frozen=True)
class Remainder:
    """The vertices that no group has taken, or with `overlap` the edges.

    Taking either away makes no set denser, so what is proven stays so.
    """

    graph: Graph
    names: NDArray[np.int64]  # each vertex's number in the whole graph
    allowed: Allowed
    constraints: SideConstraints
    overlap: bool
    level: Level  # no group is larger, and none of that size misses less
    floors: Sequence[int] = field(default=(), repr=False)

    @classmethod
    def whole(
        cls, graph: Graph, allowed: Allowed, constraints: SideConstraints, overlap: bool
    ) -> "Remainder":
        names = np.arange(graph.vertex_count)
        bare = Graph(graph._offsets, graph._targets, Integers(names), graph._weights)
        return cls(bare, names, allowed, constraints, overlap, Level(graph.vertex_count, 0))

    def without(self, groups: Sequence[Sequence[int]]) -> "Remainder":
        """`groups` are in the whole graph's numbers."""
        if not groups:
            return self
        if self.overlap:
            return replace(self, graph=_without_edges(self.graph, groups))
        left = np.flatnonzero(~np.isin(self.names, np.concatenate(groups)))
        return replace(self, graph=self.graph._induced(left), names=self.names[left])

    def search(self, run: Context) -> ConstrainedSearch:
        """For a largest group, from what is proven."""
        size, least = self.level
        most = size - (least > self.allowed(size))

        def allowed(size: int) -> int:
            return self.allowed(size) if size <= most else -1

        ladder = PlainLadder(
            self.graph, within_components(self.graph, allowed, self.constraints, run), run
        )
        for each, floor in enumerate(self.floors):
            ladder.profile.prove(each, floor)
        if not self.constraints:
            ladder.profile.prove(size, least)
        return ConstrainedSearch(ladder, self.graph, self.constraints, run)


def _without_edges(graph: Graph, groups: Sequence[Sequence[int]]) -> Graph:
    """An edge of negative weight stays: without it, a set would seem denser than it is."""
    kept = np.ones(len(graph._targets), dtype=bool)
    lost = np.zeros(graph.vertex_count + 1, dtype=np.int64)
    for group in groups:
        members = np.array(sorted(group), dtype=np.int64)
        for rows, arcs in graph._arc_places(members):
            inside = kept[arcs] & np.isin(graph._targets[arcs], members)
            if graph._weights is not None:
                inside &= graph._weights[arcs] > 0
            kept[arcs[inside]] = False
            np.add.at(lost, members[rows[inside]] + 1, 1)
    weights = None if graph._weights is None else graph._weights[kept]
    return Graph(graph._offsets - lost.cumsum(), graph._targets[kept], graph.labels, weights)
