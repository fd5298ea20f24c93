"""Every member is linked to a share of the others."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from quasiclique.engine.constraints.base import Allowed, Constraint
from quasiclique.engine.rung import Rung
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.question import Question
from quasiclique.model.run import Run


@dataclass(frozen=True)
class MemberRule(Constraint):
    """Enforced as a cap on what each member misses. The cap rises with the size."""

    gamma: Fraction
    unit: int
    most_hops: int | None
    term = "member_gamma"
    is_hereditary = False  # dropping a member can lower the cap of those that are left

    @classmethod
    def of(cls, question: Question, unit: int) -> Self | None:
        """Two members that are each linked to half of the others are within two hops, unless
        they are on the two sides of a block."""
        gamma = question.member_gamma
        return (
            cls(gamma, unit, 2 if 2 * gamma >= 1 and not question.blocks else None)
            if gamma
            else None
        )

    def objection(self, links: Links) -> str | None:
        if links.least_share >= self.gamma:
            return None
        return f"has a member with {links.least_share} of its links, under {self.gamma}"

    def limit(self, allowed: Allowed, graph: Graph, run: Run) -> Allowed:
        """A set is at least as dense as its weakest member."""
        return lambda size: min(allowed(size), allowed_missing(self.gamma, size, self.unit))

    def tighten(self, rung: Rung) -> Rung:
        budget, cap = min(rung.budget, self.budget(rung.size)), self.cap(rung.size)
        return rung._replace(budget=budget, member_cap=min(cap, rung.member_cap))

    def cap(self, size: int) -> int:
        """The most that a member of a set of this size may miss."""
        share, whole = self.gamma.as_integer_ratio()
        return (whole - share) * max(0, size - 1) * self.unit // whole

    def budget(self, size: int) -> int:
        """The most that the whole set can then miss: each pair is missed by both its ends."""
        return size * self.cap(size) // 2
