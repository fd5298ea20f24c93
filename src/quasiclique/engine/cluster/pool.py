"""The threads of a cluster, as a place where slices run."""

from collections import Counter
from typing import TYPE_CHECKING

from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.pool import Pool, Slice, slice_effort
from quasiclique.engine.scheduling.subproblem import relaxation_price
from quasiclique.engine.scheduling.tasks import Relaxation, RemoteStart, Task
from quasiclique.engine.tuning import Tuning

if TYPE_CHECKING:
    from quasiclique.engine.cluster.dispatch import Cluster

# Dask handles one slice at a time, so the more are out, the longer each must last.
_OUT_AT_ONCE = 8
_MOST_STRETCH = 100  # five seconds: a slice that is given up must be a small loss
_DRIVER_SHARE = 1 / 2  # of the shortest trip's effort: about what Dask takes to send and fetch it


class ClusterPool:
    """Each thread has one slice at a time. A relaxation goes back to the worker that holds its warm
    start, unless it is one of several and another worker would be idle.

    A trip takes as long as most frontiers do. So each begins on the `driver`'s own thread, and one
    that outlasts that is cut into only as many tasks as there are threads to take them.
    """

    def __init__(self, cluster: "Cluster", driver: Pool, tuning: Tuning) -> None:
        self._cluster, self._driver, self._tuning = cluster, driver, tuning
        self._threads: dict[str, int] = {}
        self._busy: Counter[str] = Counter()
        self._places: dict[Slice, str] = {}

    def is_available(self) -> bool:
        """Count the workers again, and say whether any takes tasks."""
        self._threads = self._cluster.workers()
        return bool(self._threads)

    @property
    def has_room(self) -> bool:
        return bool(self._idle())

    def start(self, frontier: Frontier) -> Slice | bool:
        tuning, threads = self._tuning, sum(self._threads.values())
        if _least_effort(frontier) < _DRIVER_SHARE * tuning.shortest_trip:
            return self._driver.has_room and self._driver.start(frontier)
        frontier.merge(threads - len(frontier.running))
        frontier.divide(threads - len(self._places))
        if not (match := self._match(frontier)):
            return False
        place, address = match
        ticket, task = frontier.take(place)
        stretch = min(1 + len(self._places) // _OUT_AT_ONCE, _MOST_STRETCH)
        shortest = stretch * tuning.shortest_trip
        effort = slice_effort(frontier.effort, threads, shortest, tuning.longest_trip)
        future = self._cluster.send(address, frontier.worker, frontier.rung, task, effort)
        self._places[started := Slice(frontier, ticket, effort, future)] = address
        self._busy[address] += 1
        return started

    def finish(self, ended: Slice) -> None:
        if ended in self._places:
            self._busy[self._places.pop(ended)] -= 1
        else:
            self._driver.finish(ended)

    def _idle(self) -> list[str]:
        return [each for each, threads in self._threads.items() if self._busy[each] < threads]

    def _match(self, frontier: Frontier) -> tuple[int, str] | None:
        """The place of a pending task, and an idle worker for it."""
        idle = self._idle()
        for place in frontier.by_urgency():
            home = _home(frontier.pending[place])
            if home in idle:
                return place, home
            if home not in self._threads:
                return place, idle[0]
        # The oldest has the most below it, and so best repays a cold start.
        return (0, idle[0]) if frontier.pending and len(frontier.tasks) > 1 else None


def _least_effort(frontier: Frontier) -> float:
    """What it has had, or is sure to need."""
    counts = (len(task.candidates) for task in frontier.tasks if isinstance(task, Relaxation))
    return max([frontier.effort, *map(relaxation_price, counts)])


def _home(task: Task) -> str:
    is_warm = isinstance(task, Relaxation) and isinstance(task.start, RemoteStart)
    return task.start.worker if is_warm else ""  # type: ignore[union-attr]
