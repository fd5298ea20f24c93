"""Floors by counting, for a dense group with a loose tail.

There each further vertex misses nearly all the others, so a cap says nothing, and a root is some
vertex of the tail. But few vertices have many links to such a group, and a count of those often
refutes the rung at once. See cpp/counting/.
"""

from math import comb

from quasiclique import _core
from quasiclique.engine.context import Context
from quasiclique.engine.ladders.bisection import Gap
from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.rung import Rung

# Efforts for each edge: that a search has had before a count is tried; the same where the whole
# graph must first be ranked; and that one count may take.
_FIRST_AFTER, _RANKING_AFTER, _MOST_EFFORT = 1 / 500, 1 / 20, 1 / 4
_LEAST_EFFORT = 5_000  # beside those, so that a search of a few milliseconds makes no count
_WASTE_SHARE = 1 / 8  # of the search's effort, beyond that of one count


class Counting:
    """Tries a rung again only once more is proven, and wastes only a share of the search."""

    def __init__(self, profile: Profile, edge_count: int, run: Context) -> None:
        self._profile, self._run = profile, run
        after = _RANKING_AFTER if profile.ranked.min_degree else _FIRST_AFTER
        self._after = run.tuning.counting_patience * (_LEAST_EFFORT + after * edge_count)
        self._effort = int(_LEAST_EFFORT + _MOST_EFFORT * edge_count)
        self._tried: dict[tuple[int, int], int] = {}  # with how much was proven then
        self._wasted = 0

    def suits(self, rung: Rung, search_effort: float) -> bool:
        """Whether a count is due, of a rung whose cap would be over half its size."""
        profile = self._profile
        is_wide = 2 * min(profile.step(rung.size), rung.member_cap) >= rung.size
        is_due = search_effort >= self._after and self._may_try(rung, search_effort)
        return is_wide and is_due and not profile.ranked.weighted

    def attempt(self, rung: Rung, search_effort: float) -> list[int]:
        """Refute the rung in the profile, or return the group that stands in the way, if any."""
        profile, ranked = self._profile, self._profile.ranked
        if ranked.min_degree or not self._may_try(rung, search_effort):
            return []
        if not self._tried:
            self._count_components()
        self._tried[rung.size, rung.budget] = profile.proofs
        refuted, obstacle, effort = _core.refute_by_counting(
            ranked.offsets,
            ranked.targets,
            ranked.inner_degrees,
            rung.size,
            rung.budget,
            profile.floors[: rung.size + 1],
            self._effort + int(_WASTE_SHARE * search_effort),
            self._run.stop,
        )
        self._run.scheduler.effort += effort
        if refuted:
            profile.prove(rung.size, rung.budget + 1)
        self._wasted += 0 if refuted else effort
        return [] if refuted else obstacle

    def narrow(self, gap: Gap, search_effort: float) -> None:
        """Bisect for the least value of the gap that a count refutes."""
        low, high = gap.ends(self._profile)
        while low < high and not self._run.stopped:
            value = (low + high + 1) // 2
            self.attempt(gap.rung(self._profile, value), search_effort)
            high = gap.ends(self._profile)[1]
            low = value if value <= high else low

    def _count_components(self) -> None:
        """No edge joins two components. Pairs grow faster than members, so a set has the most edges
        if it fills components of the largest size one after another."""
        profile, ranked = self._profile, self._profile.ranked
        most = _core.largest_component(ranked.offsets, ranked.targets, self._run.stop)
        for size in range(most + 1, len(profile.floors)):
            full, left = divmod(size, most)
            profile.prove(size, comb(size, 2) - full * comb(most, 2) - comb(left, 2))

    def _may_try(self, rung: Rung, search_effort: float) -> bool:
        is_new = self._tried.get((rung.size, rung.budget)) != self._profile.proofs
        return is_new and self._wasted <= self._effort + _WASTE_SHARE * search_effort
