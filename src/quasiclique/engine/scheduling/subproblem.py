"""Hard roots that lie together, for branch and bound and the semidefinite search alike."""

import math

from quasiclique import _core
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.portfolio import Portfolio
from quasiclique.engine.scheduling.tasks import HardRoot, Part, Relaxation, Roots
from quasiclique.engine.scheduling.worker import Worker

# The effort of a relaxation whose bound is tight, as measured: a fixed part, and one for each pair.
_FIXED_PRICE, _PRICE_A_PAIR = 2_000, 1 / 2


def relaxation_price(vertex_count: int) -> float:
    """The least effort that a relaxation of so many vertices takes. Infinite if too many."""
    if vertex_count > _core.SEMIDEFINITE_MOST_CANDIDATES:
        return math.inf
    return _FIXED_PRICE + _PRICE_A_PAIR * vertex_count**2 / 2


class Subproblem:
    """Branch and bound searches the roots one by one. A relaxation of all their vertices covers
    them in one search, at a price that hardly depends on how hard they are. Either one settles it.
    """

    def __init__(self, worker: Worker, rung: Rung) -> None:
        self.branching = Frontier(worker, rung, [])
        self.relaxation: Frontier | None = None
        self.vertices: set[int] = set()
        self.sunk = 0  # effort that went into the roots before they came here
        self._is_closed = False

    @classmethod
    def resumed(cls, worker: Worker, rung: Rung, part: Part) -> "Subproblem":
        """The subproblem that `remaining` gave this part, with its relaxation begun."""
        own = cls(worker, rung)
        own.branching.pending, own.vertices = [*part.tasks], set(part.among or ())
        own.relaxation = Frontier(worker, rung, part.relaxations)
        own.branching.effort, own.relaxation.effort = part.efforts
        return own

    @property
    def frontiers(self) -> list[Frontier]:
        return [self.branching, self.relaxation] if self.relaxation else [self.branching]

    @property
    def done(self) -> bool:
        return self.branching.done or (self.relaxation is not None and self.relaxation.done)

    @property
    def bound(self) -> int:
        """No set that is left, and within the budget, misses less."""
        tasks = self.relaxation.tasks if self.relaxation else []
        return min((task.bound for task in tasks if isinstance(task, Relaxation)), default=0)

    def remaining(self) -> Part:
        """What is left, if it is not done."""
        tasks = [task for frontier in self.frontiers for task in frontier.tasks]
        return Part(
            [task for task in tasks if isinstance(task, Roots)],
            sorted(self.vertices),
            [task for task in tasks if isinstance(task, Relaxation)],
            (self.branching.effort, self.relaxation.effort if self.relaxation else 0),
        )

    def price_of_adding(self, root: HardRoot) -> float:
        """What it would add to the relaxation's effort to cover this root too."""
        added = len(root.vertices) - len(self.vertices.intersection(root.vertices))
        if added == 0 and self.relaxation is None:
            return 0
        if self.relaxation:
            return math.inf
        count = len(self.vertices)
        return relaxation_price(count + added) - relaxation_price(count)

    def add(self, root: HardRoot, sunk: int) -> None:
        self.branching.pending.append(root.task)
        self.sunk += sunk
        if relaxation_price(len(root.vertices)) < math.inf:
            self.vertices.update(root.vertices)

    def by_urgency(self, portfolio: Portfolio) -> list[Frontier]:
        """The search that is due a slice, and then the other if it is begun."""
        branching = self.branching
        if not (self.vertices and branching.rung.has_tight_budget):
            return [branching]
        price = branching.worker.tuning.relaxation_patience * relaxation_price(len(self.vertices))
        relaxed = self.relaxation.effort if self.relaxation else 0
        if not portfolio.relaxation_is_due(branching.effort + self.sunk, relaxed, price):
            return self.frontiers
        if self.relaxation is None:
            required = branching.rung.required
            whole = Relaxation(required, sorted(self.vertices.difference(required)))
            self.relaxation = Frontier(branching.worker, branching.rung, [whole])
        return [self.relaxation, branching]

    def close(self, portfolio: Portfolio) -> list[Frontier]:
        """Once it is done, tell the portfolio who won. Returns the loser, the first time."""
        if self._is_closed or self.relaxation is None or not self.done:
            return []
        self._is_closed, won = True, self.relaxation.done
        portfolio.record(self.branching.effort + self.sunk, self.relaxation.effort, won)
        return [self.branching if won else self.relaxation]
