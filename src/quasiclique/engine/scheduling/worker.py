"""One slice of one task: the only place that calls the exact searches of the core."""

import threading
from dataclasses import replace

from quasiclique import _core
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.rung import NO_CAP, Rung
from quasiclique.engine.scheduling.tasks import HardRoot, Relaxation, Report, Roots, Task
from quasiclique.engine.tuning import Tuning

_LARGEST_GROWN = 8  # vertices; a connected set this small is cheap to grow along its edges


class Worker:
    """Searches one ranked graph, on any number of threads at once."""

    def __init__(self, ranked: Ranked, tuning: Tuning) -> None:
        self.ranked = ranked
        self.tuning = tuning
        self._techniques = tuning.techniques()
        self._own = threading.local()
        self._relaxations = _core.RelaxationCache()

    def everything(self, size: int) -> Roots:
        """The task of all the sets of this size."""
        ranked = self.ranked
        if not (ranked.weighted and len(ranked)):
            return Roots.all(len(ranked))
        root, strangers = ranked.weighted.core.core_branch(size)
        return Roots([(root, strangers, [], [])], range(len(ranked) - 1, root, -1))

    def work(
        self,
        rung: Rung,
        task: Task,
        effort: int,
        stop: _core.StopFlag,
        team: _core.Team | None = None,
    ) -> Report:
        """Search `task` for about `effort` microseconds. It leaves only hints behind."""
        if isinstance(task, Relaxation):
            return self._relax(rung, task, effort, stop, team)
        return self._branch(rung, task, effort, stop)

    def _relax(
        self,
        rung: Rung,
        task: Relaxation,
        effort: int,
        stop: _core.StopFlag,
        team: _core.Team | None,
    ) -> Report:
        graph, tuning = self.ranked.graph, self.tuning
        answer = _core.search_semidefinite(
            graph._offsets,
            graph._targets,
            task.chosen,
            task.candidates,
            rung.size,
            rung.budget,
            rung.below,
            effort,
            stop,
            tuning.core_path,
            tuning.heuristics,
            task.start if isinstance(task.start, _core.WarmStart) else _core.WarmStart(),
            team,
            rung.member_cap if rung.member_cap < NO_CAP else None,
            rung.connected,
            graph._weights,
            tuning.cuts,
            self._relaxations,
        )
        branches = zip(answer.unfinished, answer.bounds, answer.starts, strict=True)
        rest = [
            Relaxation(chosen, candidates, max(task.bound, bound), start)
            for (chosen, candidates), bound, start in branches
        ]
        return Report(answer.best, answer.missing, rest, 0, answer.effort)

    def _branch(self, rung: Rung, task: Roots, effort: int, stop: _core.StopFlag) -> Report:
        outcome = self._searcher().search(
            _core.Rung(
                rung.size,
                rung.budget,
                rung.below,
                rung.floors,
                rung.required,
                rung.connected,
                rung.member_cap,
                rung.first,
            ),
            task.branches,
            task.roots.start,
            task.roots.step,
            len(task.roots),
            self._techniques_for(rung),
            effort,
            task.patience,
            stop,
        )
        left = Roots(outcome.unfinished, task.roots[outcome.roots_done :], task.patience)
        rest = [left] if left.branches or left.roots else []
        hard = [
            HardRoot(Roots(branches), vertices or range(branches[0][0] + 1))
            for branches, vertices in outcome.hard_roots
        ]
        return Report(outcome.best, outcome.missing, rest, outcome.nodes, outcome.effort, hard)

    def _techniques_for(self, rung: Rung) -> _core.Techniques:
        """Where two hops are not enough, a matrix holds the whole graph, and lists stay local."""
        is_wide = 2 * rung.cap >= rung.size * self.ranked.unit
        if rung.connected and rung.size <= _LARGEST_GROWN and is_wide:
            return replace(self.tuning, matrix_limit=0).techniques()
        return self._techniques

    def _searcher(self) -> _core.Searcher:
        if not hasattr(self._own, "searcher"):
            self._own.searcher = self.ranked.searcher(self.tuning)
        searcher: _core.Searcher = self._own.searcher
        return searcher
