"""The open tasks of one search."""

from collections.abc import Sequence
from dataclasses import replace

from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.tasks import HardRoot, Report, Roots, Task
from quasiclique.engine.scheduling.worker import Worker


class Frontier:
    """Outside its tasks, pending, running or set aside, no set is within the rung's budget.

    That stays true as the budget falls, which it does whenever a set is found.
    """

    def __init__(self, worker: Worker, rung: Rung, tasks: Sequence[Task]) -> None:
        self.worker = worker
        self.rung = rung
        self.pending = list(tasks)
        self.running: dict[int, Task] = {}
        self.set_aside: list[HardRoot] = []
        self.best: list[int] = []
        self.missing = 0
        self.effort = 0  # with what running slices are allowed, so that one due does not get all
        self._tickets = 0
        self._is_abandoned = False

    @property
    def done(self) -> bool:
        """Whether no set is within the budget as it now stands, or one was all that was wanted."""
        enough = self.rung.first and bool(self.best)
        is_open = self.pending or self.running or self.set_aside or self._is_abandoned
        return enough or self.rung.cap < 0 or not is_open

    @property
    def tasks(self) -> list[Task]:
        """Pending or running."""
        return [*self.pending, *self.running.values()]

    @property
    def reach(self) -> int:
        """How many of the innermost vertices the remaining roots' sets lie among."""
        return max((task.reach for task in self.tasks), default=0)

    def abandon(self) -> None:
        """Drop the tasks. If there were any, it will never be done."""
        self._is_abandoned, self.pending = not self.done, []

    def divide(self, count: int) -> None:
        """Cut the pending work into so many tasks, if it can be."""
        while len(self.pending) < count:
            before = len(self.pending)
            self.pending = [part for task in self.pending for part in task.parts()]
            if len(self.pending) == before:
                break

    def merge(self, count: int) -> None:
        """Join the pending tasks that hold only branches into so many, if they are more."""
        stacks = [task for task in self.pending if isinstance(task, Roots) and not task.roots]
        if 0 < count < len(stacks):
            stacks.sort(key=lambda task: task.reach)  # the last branch is searched first
            self.pending = [
                task for task in self.pending if not isinstance(task, Roots) or task.roots
            ]
            for first in range(count):
                branches = [branch for task in stacks[first::count] for branch in task.branches]
                self.pending.append(Roots(branches, patience=stacks[first].patience))

    def by_urgency(self) -> list[int]:
        """The places of the pending tasks: the outermost first, and of equals the latest."""
        pending = self.pending
        return sorted(range(len(pending)), key=lambda place: pending[place].reach)[::-1]

    def take(self, place: int) -> tuple[int, Task]:
        """Hand out a pending task, with its ticket."""
        self._tickets += 1
        task = self.running[self._tickets] = self.pending.pop(place)
        return self._tickets, task

    def settle(self, ticket: int, report: Report) -> None:
        """Replace a running task with what is left of it."""
        self.pending += () if self._is_abandoned else report.rest
        self.set_aside += report.hard_roots
        del self.running[ticket]
        self.effort += report.effort
        self.offer(report.best, report.missing)

    def offer(self, vertices: list[int], missing: int) -> None:
        """Keep one of the rung's sets if it is within the budget, and look only for better ones."""
        if vertices and missing <= self.rung.budget:
            self.best, self.missing = vertices, missing
            self.rung = replace(self.rung, budget=missing - 1)
