"""Conditions on a set other than its density. See docs/inside/adding-a-constraint.md."""

from typing import Self, TypeVar

from quasiclique.engine.constraints.base import Constraint
from quasiclique.engine.constraints.connected import Connected
from quasiclique.engine.constraints.contains import Contains
from quasiclique.engine.constraints.max_size import MaxSize
from quasiclique.engine.constraints.member_rule import MemberRule
from quasiclique.engine.constraints.within import Within
from quasiclique.engine.rung import Rung
from quasiclique.model.links import Links
from quasiclique.model.question import Question

KINDS: tuple[type[Constraint], ...] = Within, Contains, MemberRule, Connected, MaxSize
C = TypeVar("C", bound=Constraint)


class Constraints(tuple[Constraint, ...]):
    """The constraints of one question."""

    @classmethod
    def of(cls, question: Question, unit: int) -> Self:
        return cls(filter(None, (kind.of(question, unit) for kind in KINDS)))

    @property
    def are_hereditary(self) -> bool:
        return all(each.is_hereditary for each in self)

    def get(self, kind: type[C]) -> C | None:
        return next((each for each in self if isinstance(each, kind)), None)

    def objection(self, links: Links) -> str | None:
        return next(filter(None, (each.objection(links) for each in self)), None)

    def first_set_of(self, rung: Rung) -> Rung:
        """The rung, narrowed to the sets that meet every constraint. Any one of them ends it."""
        for each in self:
            rung = each.tighten(rung)
        return rung._replace(first=True)
