"""Edges of positive weight join all the members."""

from dataclasses import dataclass
from typing import Self

from quasiclique import _core
from quasiclique.engine.constraints.base import Allowed, Constraint, up_to
from quasiclique.engine.rung import Rung
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.question import Question
from quasiclique.model.run import Run

ANY_HOPS = 2**31 - 1


@dataclass(frozen=True)
class Connected(Constraint):
    unit: int
    term = "connected"
    is_hereditary = False  # a cut vertex cannot be dropped
    most_hops = ANY_HOPS

    @classmethod
    def of(cls, question: Question, unit: int) -> Self | None:
        """It is not needed if each member is linked to half of the others: that connects them."""
        return cls(unit) if question.connected and 2 * (question.member_gamma or 0) < 1 else None

    def objection(self, links: Links) -> str | None:
        return None if links.is_connected() else "is not connected"

    def limit(self, allowed: Allowed, graph: Graph, run: Run) -> Allowed:
        """No connected set outgrows its component."""
        return up_to(allowed, _core.largest_component(graph._offsets, graph._targets, run.stop))

    def tighten(self, rung: Rung) -> Rung:
        """Every member of a connected set has a neighbour, so it misses at most size − 2 others."""
        cap = rung.size - 2 if self.unit == 1 and rung.size > 1 else rung.member_cap
        return rung._replace(connected=True, member_cap=min(cap, rung.member_cap))
