"""The bound, while the search runs.

A climb from below says nothing of the top until it arrives. So a share of a long search goes to
refuting values well beyond the best known, which are far from any set and cheap.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from quasiclique.engine.ladders.goal import Goal
from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.portfolio import Portfolio
from quasiclique.engine.scheduling.subproblem import relaxation_price
from quasiclique.engine.tuning import Tuning

# Its effort against the search's own is the gap over the value, within these: the wider the gap
# stays, the less likely the search is to end.
_LEAST_ODDS, _MOST_ODDS = 1 / 5, 1
_CLOSE = 1 / 32  # of the value; so small a gap is as hard to narrow as to close
_FIRST_STEP = 1 / 3  # of the gap, from the best known value
_NEAR = 1 / 8  # of the gap. A value that resists so near the bound gets more patience.
_PATIENCE_GROWTH = 4
_WIDE_PATIENCE = 1 / 16  # a value far from any set seldom needs more than a relaxation's start
_RELAXATION_TRIES = 3  # a value gets the price of so many relaxations of its core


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
        return 1 - known, -profile.floors[self.size]

    def rung(self, profile: Profile, value: int) -> Rung:
        return Rung(self.size, -value)


class Bisection:
    """Bisects between the bound and the greatest value that has resisted. When they meet, it starts
    again with more patience."""

    def __init__(
        self, profile: Profile, new_goal: Callable[[Portfolio, float], Goal], tuning: Tuning
    ) -> None:
        # Its own portfolio, since who wins far from any set says little of who wins near one.
        self.goal = new_goal(Portfolio(), tuning.wide_patience * _WIDE_PATIENCE)
        self._profile = profile
        self._after = tuning.bisection_after
        self._patience = 2 * tuning.bisection_after + 1
        self._value: int | None = None
        self._resisted = self._deadline = -math.inf
        self._planned: tuple[int, ...] = ()  # the value, and how much was known

    def is_due(self, gap: Gap, search_effort: int) -> bool:
        """Whether the bound is behind its share. If it is, `goal` is aimed."""
        if search_effort <= self._after:
            return False
        profile, effort = self._profile, self.goal.effort
        low, high = gap.ends(profile)
        odds = min(max((high - low) / max(1, abs(low)), _LEAST_ODDS), _MOST_ODDS)
        if high - low < max(2, _CLOSE * abs(low)) or effort > (search_effort - self._after) * odds:
            return False
        value = self._value
        if value is None or not low < value <= high or effort > self._deadline:
            if value is not None and low < value <= high:
                self._resisted = value
            value = self._value = self._next_value(low, high)
            self._deadline = effort + self._patience + self._extra_time(gap.rung(profile, value))
        if self._planned != (state := (value, profile.records.changes, profile.proofs)):
            self._planned = state
            self.goal.aim(gap.rung(profile, value))
        return True

    def pause(self) -> None:
        """Free the searches that it has begun."""
        self.goal.abandon()
        self._planned = ()

    def _next_value(self, low: int, high: int) -> int:
        if high - self._resisted <= int((high - low) * _NEAR):
            self._resisted, self._patience = -math.inf, _PATIENCE_GROWTH * self._patience
        if self._resisted > low:
            return (int(self._resisted) + high + 1) // 2
        return low + max(1, int((high - low) * _FIRST_STEP))

    def _extra_time(self, rung: Rung) -> float:
        price = relaxation_price(self._profile.ranked.core_size(rung.size // 2))
        return 0 if price == math.inf else _RELAXATION_TRIES * price
