"""The upper bound, while the search runs.

A climb from below says nothing of the top until it arrives. So a share of a long search goes to
refuting sizes well above the best known, which are far from qualifying and cheap.
"""

import math
from dataclasses import replace

from quasiclique.engine.agenda import Agenda
from quasiclique.engine.claim import Claim
from quasiclique.engine.crew import Crew
from quasiclique.engine.knot import window_effort
from quasiclique.engine.profile import Profile
from quasiclique.engine.tuning import Tuning

_SHARE = 1 / 6


class Ceiling:
    """Bisects between the upper bound and the largest size that has resisted. When they meet, it
    starts again with more patience."""

    def __init__(self, profile: Profile, crew: Crew, tuning: Tuning) -> None:
        self.claim = Claim(profile, crew, replace(tuning, leap_patience=tuning.leap_patience / 16))
        self._profile, self._crew = profile, crew
        self._after = tuning.ceiling_after
        self._patience = 2 * tuning.ceiling_after + 1
        self._size = self._resisted = self._deadline = 0
        self._planned: tuple[int, ...] = ()  # the size, and how much was known

    def turn(self, rungs_proven: int) -> Agenda | None:
        """The agenda that is due a slice, if the bound is behind its share."""
        profile, claim = self._profile, self.claim
        spare = self._crew.effort - self._after
        if spare <= 0 or profile.upper_bound - profile.largest < 3:
            return None
        if (effort := claim.effort) > spare * _SHARE:
            return None
        is_open = profile.largest + 1 < self._size <= profile.upper_bound
        if not is_open or effort > self._deadline:
            self._resisted = self._size if is_open else self._resisted
            self._size = self._next_size()
            self._deadline = effort + self._patience * self._stretch()
        if self._planned != (state := (self._size, profile.records.changes, rungs_proven)):
            self._planned = state
            claim.aim(self._size, profile.allowed[self._size])
        return claim.turn()

    def _next_size(self) -> int:
        low, high = self._profile.largest + 1, self._profile.upper_bound
        if high - self._resisted <= (high - low) // 8:
            self._resisted, self._patience = 0, 4 * self._patience
        if self._resisted > low:
            return (self._resisted + high + 1) // 2
        return low + max(1, (high - low) // 3)

    def _stretch(self) -> int:
        """A size gets time for a window on its core, if there can be one."""
        price = window_effort(self._profile.ranked.core_size(self._size // 2))
        return 1 if price == math.inf else 1 + int(price // 200_000)
