"""One slice of one task: the only place that calls the searches of the core."""

import threading
from itertools import zip_longest

from quasiclique import _core
from quasiclique.engine.agenda import HardRoot, Report, Roots, Rung, Task, Window
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import Tuning


class Worker:
    """Searches one ranked graph, on any number of threads at once."""

    def __init__(self, ranked: Ranked, tuning: Tuning) -> None:
        self._ranked = ranked
        self._tuning = tuning
        self._own = threading.local()

    def work(
        self,
        rung: Rung,
        task: Task,
        effort: int,
        stop: _core.StopFlag,
        team: _core.Team | None = None,
    ) -> Report:
        """Search `task` for about `effort` microseconds. It has no side effect."""
        if isinstance(task, Window):
            return self._relax(rung, task, effort, stop, team)
        return self._branch(rung, task, effort, stop)

    def _relax(
        self, rung: Rung, window: Window, effort: int, stop: _core.StopFlag, team: _core.Team | None
    ) -> Report:
        graph, tuning = self._ranked, self._tuning
        answer = _core.search_semidefinite(
            graph.offsets,
            graph.targets,
            window.chosen,
            window.candidates,
            rung.size,
            rung.budget,
            rung.below,
            effort,
            stop,
            tuning.core_path,
            tuning.heuristics,
            window.start,
            team,
        )
        branches = zip_longest(answer.unfinished, answer.starts)
        rest = [Window(chosen, candidates, start) for (chosen, candidates), start in branches]
        return Report(answer.best, answer.missing, rest, 0, answer.effort)

    def _branch(self, rung: Rung, task: Roots, effort: int, stop: _core.StopFlag) -> Report:
        outcome = self._searcher().search(
            _core.Rung(
                rung.size, rung.budget, rung.below, rung.floors, rung.required, rung.connected
            ),
            task.branches,
            task.roots.start,
            task.roots.step,
            len(task.roots),
            self._tuning.techniques(),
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

    def _searcher(self) -> _core.Searcher:
        if not hasattr(self._own, "searcher"):
            graph = self._ranked
            self._own.searcher = _core.Searcher(
                graph.offsets,
                graph.targets,
                graph.inner_degrees,
                graph.ego_cores,
                self._tuning.core_path,
            )
        searcher: _core.Searcher = self._own.searcher
        return searcher
