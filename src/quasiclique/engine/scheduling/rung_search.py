"""One rung: a sweep of branch and bound over its roots, and the subproblems that it leaves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.portfolio import Portfolio
from quasiclique.engine.scheduling.subproblem import Subproblem, relaxation_price
from quasiclique.engine.scheduling.tasks import HardRoot, Part, Roots
from quasiclique.engine.scheduling.worker import Worker

# Past these the graph is hard all over, and the sweep sets no more roots aside.
_MOST_SUBPROBLEMS, _MOST_HARD_ROOTS = 64, 6_000
# The sweep ends once it has cost this share of one relaxation of all that it has left.
_SWEEP_SHARE = 1 / 4


class RungSearch:
    """The sweep takes the roots from the outside in, and sets aside each that resists. Those that
    share most of their vertices form a subproblem. So do all that are left, once they are few.
    """

    def __init__(self, worker: Worker, rung: Rung) -> None:
        self.worker = worker
        everything = worker.everything(rung.size)._replace(patience=worker.tuning.root_patience)
        self.sweep = Frontier(worker, rung, [everything])
        self.subproblems: list[Subproblem] = []
        self.earlier_effort = 0  # of earlier runs, beyond what its frontiers remember
        self._hard_roots = 0
        self._final_effort: int | None = None

    @property
    def frontiers(self) -> list[Frontier]:
        return [self.sweep, *(each for part in self.subproblems for each in part.frontiers)]

    @property
    def leader(self) -> Frontier:
        """The frontier with the best set, if one was found, and so with the lowest budget."""
        return min(self.frontiers, key=lambda each: (each.rung.budget, not each.best))

    @property
    def rung(self) -> Rung:
        return self.leader.rung

    @property
    def has_answer(self) -> bool:
        """Whether it broke off at its first set, as the rung asked. It then proves nothing."""
        return self.sweep.rung.first and bool(self.leader.best)

    @property
    def done(self) -> bool:
        # Remembered, since a search that waits for the rungs below is asked at every slice.
        if self._final_effort is None and (
            self.has_answer or (self.sweep.done and all(e.done for e in self.subproblems))
        ):
            self._final_effort = self.effort
        return self._final_effort is not None

    @property
    def floor(self) -> int:
        """No set of the rung misses less, if what it assumes of the rung below holds."""
        if self.has_answer or not self.sweep.done:
            return 0
        return min([self.rung.budget + 1, *(e.bound for e in self.subproblems if not e.done)])

    @property
    def effort(self) -> int:
        if self._final_effort is not None:
            return self._final_effort
        return sum(frontier.effort for frontier in self.frontiers)

    def serves(self, rung: Rung) -> bool:
        """Whether the work so far counts for `rung`."""
        own = self.rung
        return own.covers(rung) and own.first == rung.first and not self.has_answer

    def tighten(self, rung: Rung) -> None:
        """Go on with a rung that this one covers."""
        for each in self.frontiers:
            each.rung = replace(rung, required=each.rung.required)

    def by_urgency(self, portfolio: Portfolio) -> Iterator[list[Frontier]]:
        """For each open part, the frontier that is due a slice, and then any that could use one."""
        self._form_subproblems()
        if not self.sweep.done:  # until then, the subproblems are still growing
            yield [self.sweep]
        else:
            yield from (each.by_urgency(portfolio) for each in self.subproblems if not each.done)

    def close_subproblems(self, portfolio: Portfolio) -> list[Frontier]:
        """Returns the frontiers that have just ceased to matter."""
        return [loser for each in self.subproblems for loser in each.close(portfolio)]

    def remaining(self) -> list[Part]:
        """All that is left, for a checkpoint."""
        sweep = self.sweep
        if self.has_answer:
            return [Part([self.worker.everything(sweep.rung.size)])]
        tasks = [task for task in sweep.tasks if isinstance(task, Roots)]
        return [
            *([Part(tasks)] if tasks else []),
            *(Part([t], () if isinstance(among, range) else among) for t, among in sweep.set_aside),
            *(each.remaining() for each in self.subproblems if not each.done),
        ]

    def resume(self, parts: Sequence[Part]) -> None:
        """Search only what an earlier search left, whose rung must cover this one."""
        sweep, patience = self.sweep, self.worker.tuning.root_patience
        sweep.pending = []
        for part in parts:
            if part.relaxations:
                self.subproblems.append(Subproblem.resumed(self.worker, sweep.rung, part))
            elif part.among is None:
                sweep.pending += [task._replace(patience=patience) for task in part.tasks]
            else:
                sweep.set_aside += [HardRoot(t, part.among or range(t.reach)) for t in part.tasks]

    def _form_subproblems(self) -> None:
        sweep, tuning = self.sweep, self.worker.tuning
        for root in sweep.set_aside:
            self._place(root, tuning.root_patience)
        self._hard_roots += len(sweep.set_aside)
        sweep.set_aside = []
        if not sweep.pending:
            return
        to_the_end = [t._replace(patience=0) for t in sweep.pending if isinstance(t, Roots)]
        price = tuning.relaxation_patience * relaxation_price(sweep.reach)
        if sweep.effort >= _SWEEP_SHARE * price:
            for task in to_the_end:
                self._place(HardRoot(task, range(task.reach)), sweep.effort // len(to_the_end))
            sweep.pending = []
        elif len(self.subproblems) >= _MOST_SUBPROBLEMS or self._hard_roots >= _MOST_HARD_ROOTS:
            sweep.pending = [*to_the_end]

    def _place(self, root: HardRoot, sunk: int) -> None:
        """Put a root in the subproblem where it adds least, if that is less than one of its own."""
        alone = relaxation_price(len(root.vertices))
        if alone == math.inf:
            home = next((each for each in self.subproblems if not each.vertices), None)
        else:
            prices = {e: e.price_of_adding(root) for e in self.subproblems if e.vertices}
            home = min(prices, key=prices.__getitem__, default=None)
            if home and prices[home] > alone:
                home = None
        if home is None:
            self.subproblems.append(home := Subproblem(self.worker, self.rung))
        home.add(root, sunk)
