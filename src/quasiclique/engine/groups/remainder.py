"""What earlier groups have left of a graph, and what is proven of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.constraints.base import up_to
from quasiclique.engine.constraints.member_rule import MemberRule
from quasiclique.engine.context import Context
from quasiclique.engine.problem import Problem
from quasiclique.engine.solve.descent import Descent
from quasiclique.engine.solve.plain import PlainLadder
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
    whole: Problem
    overlap: bool
    level: Level  # no group is larger, and none of that size misses less
    lower_bounds: Sequence[int] = field(default=(), repr=False)

    @classmethod
    def of(cls, whole: Problem, overlap: bool) -> "Remainder":
        graph = whole.graph
        names = np.arange(graph.vertex_count)
        bare = Graph(graph._offsets, graph._targets, Integers(names), graph._weights)
        return cls(bare, names, whole, overlap, Level(graph.vertex_count, 0))

    def without(self, groups: Sequence[Sequence[int]]) -> "Remainder":
        """`groups` are in the whole graph's numbers."""
        if not groups:
            return self
        if self.overlap:
            return replace(self, graph=_without_edges(self.graph, groups))
        left = np.flatnonzero(~np.isin(self.names, np.concatenate(groups)))
        return replace(self, graph=self.graph._induced(left), names=self.names[left])

    def holding(self, size: int, stop: _core.StopFlag) -> "Remainder":
        """A part that holds every group of at least this size. Its lower bounds are its own.

        Under a member rule, a member's edges in the group have a least mean. Its heaviest
        `size − 1` of them have no less, so it lies in the core of the vertices that have such.
        """
        graph, rule = self.graph, self.whole.constraints.get(MemberRule)
        if rule is None:
            return self
        weights = np.empty(0, np.int32) if graph._weights is None else graph._weights
        least = (size - 1) * rule.unit - rule.cap(size)
        core = _core.strong_core(graph._offsets, graph._targets, weights, size - 1, least, stop)
        if len(core) > params.WORTH_NARROWING * graph.vertex_count:
            return self
        return replace(self, graph=graph._induced(np.array(core, np.int64)), names=self.names[core])

    def search(self, run: Context) -> Descent:
        """For a largest group, from what is proven."""
        (size, least), problem = self.level, replace(self.whole, graph=self.graph)
        allowed = problem.allowance(run)
        ladder = PlainLadder(self.graph, up_to(allowed, size - (least > allowed(size))), run)
        ladder.profile.prove_all(self.lower_bounds)
        if problem.constraints.are_hereditary:
            ladder.profile.prove(size, least)
        return Descent(ladder, problem, run)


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
