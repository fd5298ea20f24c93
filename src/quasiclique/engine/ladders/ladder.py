"""The ladder: heuristics and rungs in turn, until a question about the profile is settled."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from quasiclique.engine.context import Context
from quasiclique.engine.ladders.bisection import Gap, SizeGap
from quasiclique.engine.ladders.goal import Goal
from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.portfolio import Portfolio
from quasiclique.engine.scheduling.rung_search import RungSearch
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.engine.weakly import weakly
from quasiclique.model.result import Answer


class Ladder(ABC):
    """Learns a profile, from above by heuristics and from below by search.

    `watch` is called after each step, for whoever asked to report progress or do work of its own.
    """

    def __init__(self, profile: Profile, worker: Worker, run: Context) -> None:
        self.watch: Callable[[], None] = lambda: None
        self.gap: Gap | None = SizeGap()  # that a long search narrows, if this ladder can
        self.paced_effort = 0.0
        self._run = run
        self._start(profile, worker)

    @abstractmethod
    def climb(self) -> None:
        """Go on until the largest qualifying set is proven, or the run is stopped."""

    @abstractmethod
    def scout(self, effort: float) -> None:
        """Let the heuristics run until they have had `effort` in all."""

    @abstractmethod
    def starts(self) -> Iterator[Sequence[int]]:
        """Good and varied sets of ranks, for a local search to begin from."""

    def settle(self, size: int) -> None:
        """Go on until f(size) is known, or known not to qualify, or the run is stopped."""
        while size < len(self.profile.floors) and self.profile.is_open(size):
            budget = min(self.profile.known(size) - 1, self.profile.allowed[size])
            if self.profile.floors[size] > budget or self._run.stopped:
                break
            self._pursue(self.rung(size, budget))
        self._rest()

    def refute(self, size: int, budget: int, is_wanted: Callable[[], bool]) -> bool:
        """Try, while that is wanted, to prove that any `size` vertices miss more than `budget`."""
        while self.profile.floors[size] <= budget < self.profile.known(size):
            if self._run.stopped or not is_wanted():
                break
            self._pursue(self.rung(size, budget), is_wanted)
        self._rest()
        return self.profile.floors[size] > budget

    def find(self, rung: Rung, is_wanted: Callable[[], bool] = lambda: True) -> list[int]:
        """Any set of a rung with side constraints, as the graph's own vertices. Empty if there is
        none, if the run is stopped, or once it is no longer wanted."""
        rung = replace(rung, first=True)
        while is_wanted() and not (self._run.stopped or self._pursue(rung, is_wanted)):
            pass
        self._rest()
        found, self._goal.found = self._goal.found, None
        return self.profile.ranked.to_original(self._best_of(found)) if found else []

    def rung(self, size: int, budget: int) -> Rung:
        """With the cap that what is proven so far gives it."""
        profile = self.profile
        floors = profile.shared_floors(size)
        return Rung(size, budget, profile.floors[size - 1], floors, profile.required)

    def answer(self) -> Answer:
        """The largest qualifying set that is known, and the bound that is proven."""
        profile = self.profile
        return Answer(profile.best(profile.largest), profile.upper_bound, self._run.stats())

    def report(self) -> None:
        """A `watch` for a question whose progress is the ladder's own."""
        self._run.report(size=self.profile.largest, upper_bound=self.profile.upper_bound)

    def _start(self, profile: Profile, worker: Worker) -> None:
        self.profile, self.worker = profile, worker
        self._goal = self._new_goal(self._run.portfolio, self._run.tuning.wide_patience)

    def _new_goal(self, portfolio: Portfolio, wide_patience: float) -> Goal:
        return Goal(self.profile, self._run, weakly(self._begin), portfolio, wide_patience)

    def _pursue(self, top: Rung, is_wanted: Callable[[], bool] = lambda: True) -> bool:
        """Work on a rung until it is settled, which returns True, or its plan is out of date."""
        run, goal, records = self._run, self._goal, self.profile.records
        goal.aim(top)
        changes = records.changes
        while goal.rungs and records.changes == changes and is_wanted() and not run.stopped:
            if not self._prepare(goal.rungs[0]):
                return False
            run.report(phase=f"ruling out size {top.size}")
            before = run.scheduler.paced_effort
            run.scheduler.dispatch(self._by_urgency)
            self._scout_meanwhile()
            if frontier := run.scheduler.collect():
                self._record(frontier)
            self.paced_effort += run.scheduler.paced_effort - before
            self._conclude()
            self.watch()
            run.keep_up()
        return not goal.rungs

    def _rest(self) -> None:
        for frontier in self._run.scheduler.rest():
            self._record(frontier)
        self.watch()

    def _record(self, frontier: Frontier) -> None:
        """A set that the heuristics missed shows them a place to look."""
        if frontier.best and frontier.missing < self.profile.known(frontier.rung.size):
            self.profile.records.offer(best := self._best_of(frontier), frontier.missing)
            self._scout_from(best)

    def _best_of(self, frontier: Frontier) -> list[int]:
        """A search may have had a region of the ranked graph, with ranks of its own."""
        is_whole = frontier.worker is self.worker
        return frontier.best if is_whole else frontier.worker.ranked.to_original(frontier.best)

    def _prepare(self, rung: Rung) -> bool:
        """Get ready to search the lowest rung. False if that has put the plan out of date."""
        return True

    def _by_urgency(self) -> Iterator[Frontier]:
        return self._goal.by_urgency()

    def _conclude(self) -> None:
        self._goal.conclude()

    def _begin(self, rung: Rung) -> RungSearch:
        return self._run.begin(self.worker, rung)

    @abstractmethod
    def _scout_meanwhile(self) -> None:
        """Give the heuristics their share, while the threads are busy."""

    @abstractmethod
    def _scout_from(self, start: Sequence[int]) -> None: ...
