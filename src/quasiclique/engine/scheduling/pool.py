"""The threads of this process, as a place where slices run."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Protocol

from quasiclique import _core
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.memory import MemoryBudget
from quasiclique.engine.scheduling.tasks import Relaxation, Report
from quasiclique.engine.tuning import Tuning

# A young search gets short slices, so that no thread waits long for a part of it.
_SLICES_A_THREAD = 8


@dataclass(eq=False)
class Slice:
    """A task that is running, with the effort that it is allowed."""

    frontier: Frontier
    ticket: int
    effort: int
    future: Future[Report]
    stop: _core.StopFlag = field(default_factory=_core.StopFlag)

    def call_off(self) -> None:
        """A thread hands back what is left. A slice on a cluster is given up as if never sent."""
        self.stop.set()
        self.future.cancel()


class Pool(Protocol):
    """Threads or a cluster. Only the thread that runs the scheduler uses one."""

    @property
    def has_room(self) -> bool:
        """Whether a thread is idle."""

    def start(self, frontier: Frontier) -> Slice | bool:
        """Set an idle thread to `frontier`: to a new slice, or to help one. False if it cannot."""

    def finish(self, ended: Slice) -> None:
        """Take back the threads of a slice."""


def slice_effort(spent: int, threads: int, shortest: int, longest: int) -> int:
    return max(shortest, min(spent // (_SLICES_A_THREAD * threads), longest))


@dataclass
class _Team:
    """The first node of a relaxation is long and cannot be cut up, but its loops can be shared."""

    core: _core.Team
    places: int
    helpers: int = 0


class ThreadPool:
    """One thread runs its slices on the caller's own, and so always takes the same steps."""

    def __init__(
        self, threads: int, stop: _core.StopFlag, tuning: Tuning, memory: MemoryBudget
    ) -> None:
        self._memory = memory
        self._threads, self._stop, self._tuning = threads, stop, tuning
        self._executor = ThreadPoolExecutor(threads, "quasiclique")  # they start when needed
        self._busy = 0
        self._teams: dict[Slice, _Team] = {}

    @property
    def has_room(self) -> bool:
        return self._busy < self._threads

    def start(self, frontier: Frontier) -> Slice | bool:
        if not (frontier.pending and self._memory.admits(frontier)):
            return self._help(frontier)
        threads, tuning = self._threads, self._tuning
        frontier.divide(2 * threads - 1)
        ticket, task = frontier.take(frontier.by_urgency()[0])
        effort = slice_effort(frontier.effort, threads, tuning.shortest_slice, tuning.longest_slice)
        stop = _core.StopFlag(self._stop)
        work = partial(frontier.worker.work, frontier.rung, task, effort, stop)
        self._busy += 1
        if threads == 1 or not isinstance(task, Relaxation):
            return Slice(frontier, ticket, effort, self._run(work), stop)
        team = _Team(_core.Team(), len(task.candidates) // tuning.lending_from - 1)
        started = Slice(frontier, ticket, effort, self._run(partial(work, team.core)), stop)
        started.future.add_done_callback(lambda _: team.core.disband())
        self._teams[started] = team
        return started

    def finish(self, ended: Slice) -> None:
        team = self._teams.pop(ended, None)
        self._busy -= 1 + (team.helpers if team else 0)

    def _run(self, work: Callable[[], Report]) -> Future[Report]:
        if self._threads > 1:
            return self._executor.submit(work)
        future: Future[Report] = Future()
        future.set_result(work())
        return future

    def _help(self, frontier: Frontier) -> bool:
        for running, team in self._teams.items():
            if running.frontier is frontier and team.helpers < team.places:
                team.helpers += 1
                self._busy += 1
                self._executor.submit(team.core.help)
                return True
        return False
