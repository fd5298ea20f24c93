"""The bound, while the search runs.

A climb from below says nothing of the top until it arrives. So a share of a long search goes to
refuting values well beyond the best known, which are far from any set and cheap.
"""

import math
from dataclasses import dataclass
from typing import Protocol

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.plan.climb import Begin
from quasiclique.engine.plan.goal import Goal
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Lane


class Gap(Protocol):
    """The values of an objective that are neither reached nor refuted."""

    def ends(self, profile: Profile) -> tuple[int, int]:
        """The least and the greatest."""

    def rung(self, profile: Profile, value: int) -> Rung:
        """Whose refutation takes the bound below `value`."""


class SizeGap:
    """Of the largest qualifying set."""

    def ends(self, profile: Profile) -> tuple[int, int]:
        return profile.largest + 1, profile.upper_bound

    def rung(self, profile: Profile, value: int) -> Rung:
        return Rung(value, profile.allowed[value])


@dataclass(frozen=True)
class MissingGap:
    """Of the best set of one size. A value is what it misses, negated."""

    size: int

    def ends(self, profile: Profile) -> tuple[int, int]:
        known = min(profile.known(self.size), profile.allowed[self.size] + 1)
        return 1 - known, -profile.lower_bounds[self.size]

    def rung(self, profile: Profile, value: int) -> Rung:
        return Rung(self.size, -value)


class Bisection:
    """Bisects between the bound and the greatest value that has resisted. When they meet, it starts
    again with more patience."""

    def __init__(self, profile: Profile, run: Context, begin: Begin, has_lines: bool) -> None:
        self._profile, self._tuning = profile, (tuning := run.tuning)
        # Its own portfolio, since who wins far from any set says little of who wins near one.
        wide_patience = tuning.wide_patience * params.BISECTION_WIDE_PATIENCE
        self.goal = Goal(
            profile, run, begin, _core.Portfolio(tuning.core), wide_patience, has_lines
        )
        self._after = tuning.bisection_after
        self._patience = 2 * tuning.bisection_after + 1
        self._value: int | None = None
        self._resisted = self._deadline = -math.inf
        self._planned: tuple[int, ...] = ()  # the value, and how much was known

    def lanes(self, gap: Gap | None, total_effort: int) -> list[Lane]:
        """With the effort by which the bound is behind its share, if it is."""
        if gap is None or total_effort <= self._after:
            return []
        profile, effort = self._profile, self.goal.effort
        low, high = gap.ends(profile)
        least_odds, most_odds = params.BISECTION_ODDS
        odds = min(max((high - low) / max(1, abs(low)), least_odds), most_odds)
        behind = (total_effort - effort - self._after) * odds - effort
        is_on_pace = self.goal.is_on_pace  # it then runs ahead of its share, and waits afterwards
        is_close = high - low < max(2, params.CLOSE_GAP * abs(low))
        if is_close and self._planned:
            self.pause()
        if is_close or (behind < 0 and not is_on_pace):
            return []
        value = self._value
        if (
            value is None
            or not low < value <= high
            or (effort > self._deadline and not is_on_pace)
            or self.goal.is_blocked
        ):
            if value is not None and low < value <= high:
                self._resisted = value
            value = self._value = self._next_value(low, high)
            self._deadline = effort + self._patience + self._extra_time(gap.rung(profile, value))
        if self._planned != (state := (value, profile.incumbents.changes, profile.proofs)):
            self._planned = state
            self.goal.aim(gap.rung(profile, value))
        return self.goal.lanes(max(int(behind), self._tuning.longest_slice), total_effort)

    def is_far_off(self, gap: Gap | None) -> bool:
        """Whether the bound is so far above the best known value that it says little."""
        low, high = gap.ends(self._profile) if gap else (0, 0)
        return high - low > params.FAR_GAP * abs(low)

    def pause(self) -> None:
        """Free the searches that it has begun."""
        self.goal.abandon()
        self._planned = ()

    def _next_value(self, low: int, high: int) -> int:
        if high - self._resisted <= int((high - low) * params.NEAR_BOUND):
            self._resisted, self._patience = -math.inf, params.PATIENCE_GROWTH * self._patience
        if self._resisted > low:
            return (int(self._resisted) + high + 1) // 2
        return low + max(1, int((high - low) * params.FIRST_BISECTION))

    def _extra_time(self, rung: Rung) -> float:
        price = self._tuning.core.relaxation_price(self._profile.ordered.core_size(rung.size // 2))
        return 0 if price == math.inf else params.BISECTION_PRICES * price
