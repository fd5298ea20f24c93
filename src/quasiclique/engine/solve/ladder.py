"""The ladder: heuristics and rungs side by side, until a question about the profile is settled."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from quasiclique.engine.bounds.heuristics import Heuristics
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.plan.bisection import Gap, SizeGap
from quasiclique.engine.plan.climb import Begin
from quasiclique.engine.plan.goal import Goal
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Lane, Workspace
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer


class Ladder(ABC):
    """Learns a profile, from above by heuristics and from below by search."""

    def __init__(self, graph: Graph, run: Context) -> None:
        self.graph, self._run = graph, run
        self.gap: Gap | None = SizeGap()  # that a long search narrows, if this ladder can
        self.effort = 0  # of its searches

    @abstractmethod
    def climb(self) -> None:
        """Go on until the largest qualifying set is proven, or the run is stopped."""

    def guess(self, effort: float, start: Sequence[int] = ()) -> None:
        """Let the heuristics climb from `start`, which is of ranks, and have `effort` in all."""
        self._run.report(phase="heuristics")
        if start:
            self.heuristics.suggest(start)
        self.heuristics.spend(effort)

    def settle(self, size: int) -> None:
        """Go on until f(size) is known, or known not to qualify, or the run is stopped."""
        while size < len(self.profile.lower_bounds) and self.profile.is_open(size):
            budget = min(self.profile.known(size) - 1, self.profile.allowed[size])
            if self.profile.lower_bounds[size] > budget or self._run.stopped:
                break
            self._pursue(self.rung(size, budget))
        self._rest()

    def refute(self, size: int, budget: int, is_wanted: Callable[[], bool]) -> bool:
        """Try, while that is wanted, to prove that any `size` vertices miss more than `budget`."""
        while self.profile.lower_bounds[size] <= budget < self.profile.known(size):
            if self._run.stopped or not is_wanted():
                break
            self._pursue(self.rung(size, budget), is_wanted)
        self._rest()
        return self.profile.lower_bounds[size] > budget

    def find(self, rung: Rung, is_wanted: Callable[[], bool] = lambda: True) -> list[int]:
        """Any set of a rung that asks for the `first`, as the graph's own vertices. Empty if there
        is none, if the run is stopped, or once it is no longer wanted."""
        while is_wanted() and not (self._run.stopped or self._pursue(rung, is_wanted)):
            pass
        self._rest()
        found, self._goal.answer = self._goal.answer, []
        return self.profile.ordered.to_original(found)

    def rung(self, size: int, budget: int) -> Rung:
        """With the cap that what is proven so far gives it."""
        profile = self.profile
        below = profile.lower_bounds[size - 1]
        return Rung(size, budget, below, profile.shared_lower_bounds(size), profile.required)

    def answer(self) -> Answer:
        """The largest qualifying set that is known, and the bound that is proven."""
        profile = self.profile
        return Answer(profile.best(profile.largest), profile.upper_bound, self._run.stats())

    def report(self) -> None:
        """A watcher for a question whose progress is the ladder's own."""
        if self._run.is_watched:
            best = self.graph, self.profile.best(self.profile.largest)
            self._run.report(best=best, upper_bound=self.profile.upper_bound)

    def _start(self, profile: Profile, workspace: Workspace, begin: Begin) -> None:
        run = self._run
        self.profile, self.workspace = profile, workspace
        self.heuristics = Heuristics(
            workspace, profile.incumbents, profile.enough, run, profile.required
        )
        self._goal = Goal(
            profile, run, begin, run.portfolio, run.tuning.wide_patience, self._has_lines
        )

    @property
    def _has_lines(self) -> bool:
        """Whether its plans may take a line's short cut."""
        return False

    def _pursue(self, top: Rung, is_wanted: Callable[[], bool] = lambda: True) -> bool:
        """Work on a rung until it is settled, which returns True, or its plan is out of date."""
        run, goal, incumbents = self._run, self._goal, self.profile.incumbents
        goal.aim(top)
        changes = incumbents.changes
        while goal.rungs and incumbents.changes == changes and is_wanted() and not run.stopped:
            if not self._prepare(goal.rungs[0]):
                return False
            run.report(phase=f"ruling out size {top.size}")
            self.effort += run.advance(self._lanes())
            self._conclude()
            run.watch()
        return not goal.rungs

    def _rest(self) -> None:
        self._run.rest()
        self._conclude()
        self._run.watch()

    def _prepare(self, rung: Rung) -> bool:
        """Get ready to search the lowest rung. False if that has put the plan out of date."""
        return True

    def _lanes(self) -> list[Lane]:
        return [Lane(self.heuristics.jobs), *self._goal.lanes()]

    def _conclude(self) -> None:
        """A set that the heuristics missed shows them a place to look."""
        for found in self._goal.conclude():
            self.heuristics.suggest(found)
        self.heuristics.keep_up(self._heuristics_share())

    @abstractmethod
    def _heuristics_share(self) -> float:
        """The effort that they may have had by now."""
