"""The one loop that every exact search runs in."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future
from queue import Empty, SimpleQueue

from quasiclique.engine.cluster.pool import ClusterPool
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.memory import MemoryBudget
from quasiclique.engine.scheduling.pool import Pool, Slice, ThreadPool
from quasiclique.engine.scheduling.tasks import Report
from quasiclique.engine.tuning import Tuning
from quasiclique.model.run import TICK_SECONDS, Run


class Scheduler:
    """Gives each idle thread a slice of the most urgent frontier that can use it.

    A slice hands back what it leaves, to be cut up for whoever is idle. That one step serves load
    balancing, time limits, checkpoints and clusters. Only the thread that calls the scheduler
    touches a frontier.
    """

    def __init__(self, run: Run, tuning: Tuning) -> None:
        self.effort = self.nodes = 0
        self.paced_effort = 0.0  # as if on two threads at most, so that this one can keep a share
        self.cluster: ClusterPool | None = None
        self._tuning = tuning
        memory = MemoryBudget(run.threads)
        self.alone = ThreadPool(1, run.stop, tuning, memory)
        self._threads = ThreadPool(run.threads, run.stop, tuning, memory)
        self._pool: Pool = self.alone
        self._rested_at = 0
        self._running: dict[Future[Report], Slice] = {}
        self._finished: SimpleQueue[Future[Report]] = SimpleQueue()

    def dispatch(self, by_urgency: Callable[[], Iterable[Frontier]]) -> None:
        """Set the idle threads to work."""
        pool = self._choose_pool()
        while pool and pool.has_room:
            started = next(filter(None, map(pool.start, by_urgency())), False)
            if started is False:
                return
            if isinstance(started, Slice):
                started.frontier.effort += started.effort
                self._running[started.future] = started
                started.future.add_done_callback(self._finished.put)

    def collect(self) -> Frontier | None:
        """Wait a little for a slice to end, and settle it with its frontier. None if none ends."""
        if not self._running:
            return None
        try:
            future = self._finished.get(timeout=TICK_SECONDS)
        except Empty:
            return None
        side_by_side, ended = len(self._running), self._running.pop(future)
        self._pool.finish(ended)
        frontier, ticket = ended.frontier, ended.ticket
        frontier.effort -= ended.effort
        lost = future.cancelled()
        report = Report.untouched(frontier.running[ticket]) if lost else future.result()
        frontier.settle(ticket, report)
        self.effort += report.effort
        self.paced_effort += report.effort * min(1, 2 / side_by_side)
        self.nodes += report.nodes
        return frontier

    def abandon(self, *frontiers: Frontier) -> None:
        """Give up frontiers that no longer matter, and free what their tasks hold."""
        self._recall(*frontiers)
        for frontier in frontiers:
            frontier.abandon()

    def rest(self) -> list[Frontier]:
        """Cut short every running slice, and settle it. Returns their frontiers."""
        frontiers = [running.frontier for running in self._running.values()]
        self._recall(*frontiers)
        while self._running:
            self.collect()
        self._rested_at = self.effort
        return frontiers

    def _recall(self, *frontiers: Frontier) -> None:
        if any(frontier.running for frontier in frontiers):
            for running in self._running.values():
                if running.frontier in frontiers:
                    running.call_off()

    def _choose_pool(self) -> Pool | None:
        """None while the slices of another pool are still out.

        Many searches end in less time than it takes to wake a thread, or to send a message.
        """
        spent, tuning, cluster = self.effort - self._rested_at, self._tuning, self.cluster
        wanted: Pool = self.alone
        if cluster is None and spent >= tuning.shortest_slice:
            wanted = self._threads
        elif cluster and spent >= tuning.shortest_trip and cluster.is_available():
            wanted = cluster
        if wanted is not self._pool and self._running:
            self._recall(*(running.frontier for running in self._running.values()))
            return None
        self._pool = wanted
        return wanted
