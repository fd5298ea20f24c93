"""How many relaxations may be open at once. Their matrices are most of a search's memory."""

from weakref import WeakSet

from quasiclique import _core
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.tasks import Relaxation

# With Python's own and the graph's, this keeps within 150 MB plus 60 bytes an edge.
_BYTES_A_THREAD, _LEAST_BYTES = 40 << 20, 80 << 20
_BYTES_A_PAIR = 10  # at the peak of a node: two matrices of floats, and some narrow ones
_NEGLIGIBLE = 2 << 20


class MemoryBudget:
    """A relaxation that does not fit waits, while branch and bound goes on. One alone always fits,
    and one that has begun is never held up."""

    def __init__(self, threads: int) -> None:
        self._bytes = max(_LEAST_BYTES, threads * _BYTES_A_THREAD)
        self._open: WeakSet[Frontier] = WeakSet()

    def admits(self, frontier: Frontier) -> bool:
        """Whether `frontier` may have a slice. If so, it counts from now on."""
        if frontier in self._open or not (needed := _peak(frontier)):
            return True
        used = sum(map(_peak, self._open))
        if needed > _NEGLIGIBLE and used > _NEGLIGIBLE and used + needed > self._bytes:
            return False
        self._open.add(frontier)
        return True


def _peak(frontier: Frontier) -> int:
    tasks = [task for task in frontier.tasks if isinstance(task, Relaxation)]
    largest = max((len(task.candidates) for task in tasks), default=0)
    waiting = (task.start.nbytes for task in tasks[:-1] if isinstance(task.start, _core.WarmStart))
    return _BYTES_A_PAIR * largest**2 + sum(waiting)
