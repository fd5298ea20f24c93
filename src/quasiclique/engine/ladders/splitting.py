"""Floors by splitting one dense region off the graph.

One dense group with a loose tail makes the caps wide everywhere, though the rest of the graph holds
nothing near it. A set with many members in that region is refuted by a count. One with few needs
only floors for its other members, and a ladder on the rest proves those with tight caps.
"""

from collections.abc import Callable
from math import comb

import numpy as np

from quasiclique import _core
from quasiclique.engine.context import Context
from quasiclique.engine.ladders.ladder import Ladder
from quasiclique.engine.ladders.profile import LOCAL_CAP, Profile
from quasiclique.engine.rung import Rung
from quasiclique.model.graph import Graph

# The effort that a search has had before its first split: a fixed part, and one for each edge that
# pays for ranking the rest. It is more where the whole graph must first be ranked.
_LEAST_EFFORT, _FIRST_AFTER, _RANKING_AFTER = 20_000, 1 / 10, 1 / 2
_COUNT_SHARE = 1 / 16  # of the search's effort, for the count of one turn
_ODDS = 2  # the split's effort against the search's own, while it may succeed


class Splitting:
    """Takes a turn whenever the search's own effort has doubled."""

    def __init__(
        self,
        profile: Profile,
        edge_count: int,
        run: Context,
        new_ladder: Callable[[Graph], Ladder],
    ) -> None:
        self._profile, self._run, self._new_ladder = profile, run, new_ladder
        an_edge = _RANKING_AFTER if profile.ranked.min_degree else _FIRST_AFTER
        self._due = run.tuning.splitting_patience * (_LEAST_EFFORT + an_edge * edge_count)
        self._region: list[int] = []
        self._others = np.empty(0, dtype=np.int64)
        self._rest: Ladder | None = None

    def is_due(self, plan: list[Rung], search_effort: float) -> bool:
        if search_effort < self._due or self._profile.ranked.weighted:
            return False
        if self._profile.step(size := self._steepest(plan)) > LOCAL_CAP * size:
            return True
        self._due = 2 * search_effort + 1
        return False

    def attempt(self, rung: Rung, plan: list[Rung], search_effort: float) -> list[int]:
        """Refute the rung of a plan in the profile, or go some way to it. No slice may be running.
        Returns a set of the rest that is as large as the best known, if it has met one."""
        self._due, profile, run = 2 * search_effort + 1, self._profile, self._run
        ranked, allowance = profile.ranked, max(search_effort, _LEAST_EFFORT)
        region, wanted, effort = _core.split_off(
            ranked.offsets,
            ranked.targets,
            ranked.inner_degrees,
            profile.records.vertices(min(profile.largest, self._steepest(plan) - 1)),
            int((1 - LOCAL_CAP) * rung.size),
            rung.size,
            rung.budget,
            profile.floors[: rung.size + 1],
            int(_COUNT_SHARE * allowance),
            run.stop,
        )
        run.scheduler.effort += effort
        if not region or run.stopped:
            return []
        count = len(ranked) - len(region)
        floors = {size: floor for size, floor in enumerate(wanted[: count + 1]) if floor}
        if not floors or self._prove(self._ladder_beside(region), floors, _ODDS * allowance):
            profile.prove(rung.size, rung.budget + 1)
            return []
        assert self._rest
        size = min(self._rest.profile.largest, rung.size)
        found: list[int] = self._others[self._rest.profile.best(size)].tolist()
        return found if size >= min(profile.largest, rung.size) else []

    def _steepest(self, plan: list[Rung]) -> int:
        """The size whose best known set has the loosest last member."""
        return max((rung.size for rung in plan), key=lambda size: self._profile.step(size) / size)

    def _ladder_beside(self, region: list[int]) -> Ladder:
        if self._rest is None or region != self._region:
            ranked = self._profile.ranked
            self._region, self._others = region, np.delete(np.arange(len(ranked)), region)
            self._rest = None  # so that two are never in memory
            self._rest = self._new_ladder(ranked.graph._induced(self._others))
        for size, floor in enumerate(self._profile.floors):
            self._rest.profile.prove(size, floor)
        return self._rest

    def _prove(self, rest: Ladder, floors: dict[int, int], effort: float) -> bool:
        """The loosest goes first, since it mostly implies the others."""
        until = rest.paced_effort + effort

        def may_hold() -> bool:
            return all(floor <= rest.profile.known(size) for size, floor in floors.items())

        return all(
            rest.refute(size, floors[size] - 1, lambda: rest.paced_effort < until and may_hold())
            for size in sorted(floors, key=lambda size: comb(size, 2) / floors[size])
        )
