"""The rule that every member is linked to a share of the others."""

import math
from dataclasses import dataclass
from fractions import Fraction

from quasiclique.engine.ladders.profile import Profile


@dataclass(frozen=True)
class MemberRule:
    """A cap that rises with the size. For one cap it is hereditary: leaving out a member makes no
    other miss more."""

    gamma: Fraction
    unit: int

    def cap(self, size: int) -> int:
        """The most that a member of a set of this size may miss."""
        share, whole = self.gamma.as_integer_ratio()
        return (whole - share) * max(0, size - 1) * self.unit // whole

    def budget(self, size: int) -> int:
        """The most that the whole set can then miss: each pair is missed by both its ends."""
        return size * self.cap(size) // 2

    def upper_bound(self, profile: Profile) -> int:
        """A set of least degree d lies in the d-core, and so do the required vertices."""
        ranked = profile.ranked
        outermost = max(profile.required, default=0)
        core = int(ranked.core_numbers[outermost]) if len(ranked) else ranked.min_degree
        return min(profile.upper_bound, 1 + math.floor(core / self.gamma))
