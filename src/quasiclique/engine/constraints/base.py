"""What the engine asks of a constraint."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Self

from quasiclique.engine.rung import Rung
from quasiclique.engine.vicinity import Vertices
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.question import Question
from quasiclique.model.run import Run

if TYPE_CHECKING:
    from quasiclique.engine.problem import Problem

# The most that a set of each size may miss and still qualify. Where a size has a qualifying set,
# so must every smaller size.
Allowed = Callable[[int], int]


class Constraint(ABC):
    """A condition on a set other than its density. A subclass overrides only the methods it needs.

    A *hereditary* constraint still holds when a member that is not required is dropped, and
    `restrict` or `limit` must enforce it. Under any other, each size is searched on its own, with a
    rung that `tighten` has narrowed.
    """

    term: str  # its name, for messages
    is_hereditary = True
    most_hops: int | None = None  # the greatest distance that it allows between two members

    @classmethod
    @abstractmethod
    def of(cls, question: Question, unit: int) -> Self | None:
        """The question's constraint of this kind, or None. A pair with no edge misses `unit`."""

    @abstractmethod
    def objection(self, links: Links) -> str | None:
        """Why the set with these links breaks the constraint, or None if it does not."""

    def restrict(self, problem: "Problem", run: Run) -> Vertices | None:
        """The vertices that may be members, in rising order, or None for all."""
        return None

    def limit(self, allowed: Allowed, graph: Graph, run: Run) -> Allowed:
        """`allowed`, lowered wherever no set that meets the constraint misses so much. An allowance
        of −1 rules a size out."""
        return allowed

    def tighten(self, rung: Rung) -> Rung:
        """The rung, narrowed to the sets that meet the constraint."""
        return rung


def up_to(allowed: Allowed, most: int) -> Allowed:
    """`allowed`, with every size above `most` ruled out."""
    return lambda size: allowed(size) if size <= most else -1
