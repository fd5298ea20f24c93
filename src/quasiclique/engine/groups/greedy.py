"""A whole list of groups with no ladder or bound. See cpp/heuristics/greedy_groups.hpp."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from quasiclique import _core
from quasiclique.engine.constraints.base import Allowed
from quasiclique.engine.groups.remainder import Remainder
from quasiclique.engine.rung import Rung


def greedy_groups(
    left: Remainder,
    allowed: Allowed,
    min_size: int,
    stop: _core.StopFlag,
    taken: Iterable[Sequence[int]] = (),
) -> Iterator[list[int]]:
    """In no order of size. `taken` are groups that `left` still holds. Vertices are the whole
    graph's."""
    graph, constraints = left.graph, left.whole.constraints

    def limits(size: int) -> tuple[int, int, int]:
        rung = constraints.first_set_of(Rung(size, allowed(size)))
        return allowed(size), rung.budget, rung.member_cap

    weights = np.empty(0, np.int32) if graph._weights is None else graph._weights
    strong = max(1, graph._unit - left.whole.allowed(2))
    connected = constraints.first_set_of(Rung(2, 0)).connected
    terms = graph._unit, strong, min(min_size, graph.vertex_count + 1), left.overlap, connected
    greedy = _core.GreedyGroups(graph._offsets, graph._targets, weights, *terms, limits)
    for group in taken:
        greedy.take(left.names.searchsorted(group).tolist())
    while group := greedy.next(stop):
        yield left.names[group].tolist()
