"""All the groups of one size, the densest first, from one pass over the roots."""

import heapq
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Workspace
from quasiclique.engine.tasks import Branch, Branching, Report, branching


class _Best(NamedTuple):
    """The densest set of a root, among those without the `dropped` vertices."""

    missing: int
    root: int
    vertices: list[int]
    dropped: list[int]


class Series:
    """Weights seldom tie, so a ladder for each level would be one for each group.

    Taking a group away makes no root's best set denser. So the best of those is the best that is
    left, unless it has lost a member, and then only its own root need be searched again. That holds
    only while every search ends, so the series breaks off at the first that does not.
    """

    def __init__(self, workspace: Workspace, rung: Rung, patience: float, stop: _core.StopFlag):
        """`rung` asks for any one group. Vertices are ranks."""
        self._workspace, self._rung, self.patience, self._stop = workspace, rung, patience, stop
        self._queue: list[_Best] = []
        self.is_exact = workspace.ordered.holds(rung)
        met, reach = set[int](), workspace.ordered.reach(rung)
        while (found := self._first(rung, self._task([], range(reach)[::-1]))) is not None:
            reach = max(found.best)
            if met.isdisjoint(found.best):  # it is likely to spare a ladder
                self.patience += params.SERIES_A_GROUP
            met.update(found.best)
            self._enqueue(reach, [], found)

    def groups(self, first: Sequence[int]) -> Iterator[list[int]]:
        """Those that follow the `first`."""
        taken = set(first)
        while self._queue and self.is_exact:
            _, root, vertices, dropped = heapq.heappop(self._queue)
            if taken.isdisjoint(vertices):
                taken.update(vertices)
                self.patience += params.SERIES_A_GROUP
                yield vertices
            elif root not in taken:
                self._enqueue(root, sorted([*dropped, *taken.intersection(vertices)]))

    def _enqueue(self, root: int, dropped: list[int], best: Report | None = None) -> None:
        rung, task = self._rung, self._task([(root, -1, [], dropped)], range(0))
        while better := self._first(rung._replace(budget=best.missing - 1) if best else rung, task):
            best = better
        if best:
            heapq.heappush(self._queue, _Best(best.missing, root, best.best, dropped))

    def _task(self, branches: Sequence[Branch], roots: range) -> Branching:
        return branching(branches, roots, self._workspace.tuning.root_patience)

    def _first(self, rung: Rung, task: Branching) -> Report | None:
        """The report of a set, from the outermost root that has one."""
        self.is_exact &= self.patience >= 1
        if not self.is_exact or rung.budget < rung.below:
            return None
        report = self._workspace.work(rung, task, int(self.patience), self._stop)
        self.patience -= report.effort + params.CALL_EFFORT
        if report.hard_roots or (report.rest and not report.best) or self._stop.is_set():
            self.is_exact = False
        return report if report.best else None
