"""The threads, here or on a cluster, that work through agendas."""

from collections import Counter
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial
from queue import Empty, SimpleQueue
from typing import NamedTuple

from quasiclique import _core
from quasiclique.engine.agenda import Agenda, Report, Rung, Window
from quasiclique.engine.checkpoint.rungs import Rungs
from quasiclique.engine.lending import Lending
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import Tuning
from quasiclique.engine.worker import Worker
from quasiclique.model.run import TICK_SECONDS, Run

_QUEUED = 2  # slices for each of a cluster's threads, so that the next is there when one ends
_MOST_STRETCH = 250  # five seconds: a slice that is given up must be a small loss


class _Job(NamedTuple):
    agenda: Agenda
    ticket: int
    stop: _core.StopFlag
    threads: int  # that were at work when it began
    advance: int = 0  # effort that the agenda is charged until the slice reports


class Crew:
    """Tasks run in slices, and what a slice leaves is cut up for whoever is idle.

    Slices are measured in effort and not in time, so one thread always takes the same steps.
    Only the thread that drives the crew touches an agenda.
    """

    def __init__(self, ranked: Ranked, run: Run, tuning: Tuning) -> None:
        self.effort = self.nodes = 0
        self.paced_effort = 0.0  # as if on two threads at most, so the driver can keep a share
        self.stored = Rungs(run.journal, ranked) if run.journal else None
        self._ranked = ranked
        self._run = run
        self._tuning = tuning
        self._worker = Worker(ranked, tuning)
        self._threads = ThreadPoolExecutor(run.threads, "quasiclique")  # they start when needed
        self._jobs: dict[Future[Report], _Job] = {}
        self._finished: SimpleQueue[Future[Report] | None] = SimpleQueue()
        self.lending = Lending(
            self._threads, tuning.lending_from, partial(self._finished.put, None)
        )
        self._spent: Counter[int] = Counter()  # effort, by the size of the rung
        self._is_away = False  # whether the last slice went to the cluster

    def search(self, rung: Rung) -> Agenda:
        """Search a whole rung with the kernel, until it is done or the run is stopped."""
        agenda = Agenda.whole(rung, len(self._ranked))
        self._spent.clear()
        with self.stored.following(agenda) if self.stored else nullcontext():
            while not agenda.done and not self._run.stopped:
                while agenda.pending and self.has_room:
                    self.start(agenda)
                self.collect()
            self.rest()
        return agenda

    @property
    def has_room(self) -> bool:
        width = _QUEUED * self._cluster_threads() if self._is_away else self._threads_here
        return len(self._jobs) + self.lending.count < max(1, width)

    @property
    def has_idle_thread(self) -> bool:
        """Where there is room, whether it is more than a place in a worker's queue."""
        return not self._is_away or len(self._jobs) < self._cluster_threads()

    def start(self, agenda: Agenda) -> None:
        """Set a thread to a slice of a task of `agenda`. If none is pending, lend it to one."""
        if not agenda.pending:
            self.lending.lend(agenda)
            return
        # A rung that may end in less time than a message takes stays here.
        is_long = self._spent[agenda.rung.size] >= self._tuning.shortest_trip
        self._is_away = bool(self._cluster_threads()) and (is_long or bool(self._jobs))
        future, job = self._send(agenda) if self._is_away else self._run_here(agenda)
        self._jobs[future] = job
        future.add_done_callback(self._finished.put)

    def collect(self) -> Agenda | None:
        """Wait a little for a slice to end, and settle it with its agenda. None if none ends."""
        self._run.keep_up()
        if not self._jobs:
            return None
        try:
            future = self._finished.get(timeout=TICK_SECONDS)
        except Empty:
            if self._run.cluster and not self._cluster_threads():
                self._call_off(self._jobs)
            return None
        if future is None:  # a lent thread is back
            return None
        agenda, ticket, _, threads, advance = self._jobs.pop(future)
        agenda.effort -= advance
        report = Report.untouched(agenda.running[ticket]) if future.cancelled() else future.result()
        agenda.settle(ticket, report)
        self.effort += report.effort
        self.paced_effort += report.effort * min(1, 2 / threads)
        self.nodes += report.nodes
        self._spent[agenda.rung.size] += report.effort
        return agenda

    def recall(self, *agendas: Agenda) -> None:
        """Cut short the running slices of agendas that no longer matter."""
        if any(agenda.running for agenda in agendas):
            self._call_off(future for future, job in self._jobs.items() if job.agenda in agendas)

    def rest(self) -> list[Agenda]:
        """Cut short every running slice, and settle it. Returns their agendas."""
        agendas = [job.agenda for job in self._jobs.values()]
        self._call_off(self._jobs)
        while self._jobs:
            self.collect()
        return agendas

    def _call_off(self, futures: Iterable[Future[Report]]) -> None:
        """A thread hands back what is left. A slice on a cluster is given up as if never sent."""
        for future in futures:
            self._jobs[future].stop.set()
            future.cancel()

    def _run_here(self, agenda: Agenda) -> tuple[Future[Report], _Job]:
        threads, tuning = self._threads_here, self._tuning
        ticket, task = agenda.take(2 * threads - 1)
        if isinstance(task, Window) and task.start is None:
            task = task._replace(start=_core.WarmStart())
        effort = _slice(
            agenda.effort, self._run.threads, tuning.shortest_slice, tuning.longest_slice
        )
        job = _Job(agenda, ticket, _core.StopFlag(self._run.stop), threads)
        work = partial(self._worker.work, agenda.rung, task, effort, job.stop)
        if threads > 1 and isinstance(task, Window):
            return self.lending.start(agenda, task, work), job
        if threads > 1:
            return self._threads.submit(work), job
        future: Future[Report] = Future()
        future.set_result(work())
        return future, job

    def _send(self, agenda: Agenda) -> tuple[Future[Report], _Job]:
        cluster, threads, tuning = self._run.cluster, max(1, self._cluster_threads()), self._tuning
        assert cluster
        ticket, task = agenda.take(_QUEUED * threads - len(self._jobs) + 3)
        spent = self._spent[agenda.rung.size]
        # Dask handles one slice at a time, so the more are out, the longer each must last.
        shortest = tuning.shortest_trip * min(max(1, len(self._jobs) // 4), _MOST_STRETCH)
        effort = _slice(spent, threads, shortest, tuning.longest_trip)
        future = cluster.send(self._ranked, tuning, agenda.rung, task, effort)
        agenda.effort += effort  # or an agenda that is due one slice would get every idle thread
        return future, _Job(agenda, ticket, _core.StopFlag(), threads, effort)

    def _cluster_threads(self) -> int:
        return self._run.cluster.threads() if self._run.cluster else 0

    @property
    def _threads_here(self) -> int:
        """Many searches end in less time than waking a thread is worth."""
        is_long = self.effort >= self._tuning.shortest_slice
        return self._run.threads if is_long and not self._run.cluster else 1


def _slice(spent: int, threads: int, shortest: int, longest: int) -> int:
    """Short while the rung is young, so that no thread waits long for its share."""
    return max(shortest, min(spent // (8 * threads), longest))
