"""How many relaxations may be open at once. Their matrices are most of a search's memory."""

from weakref import WeakSet

from quasiclique import _core
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.tasks import Relaxation

# Beside Python's own and the heap's gaps, this keeps within 150 MB plus 60 bytes an edge.
_BYTES_A_THREAD, _LEAST_BYTES = 26 << 20, 52 << 20
_BYTES_A_PAIR = 10  # at the peak of a node: two matrices of floats, and some narrow ones
_NEGLIGIBLE = 2 << 20
_KEPT_STARTS = 2  # a node and its sibling, which is often next


class MemoryBudget:
    """A relaxation that does not fit waits, while branch and bound goes on. One alone always fits,
    and one that has begun always gets one thread, at the cost of its oldest warm starts."""

    def __init__(self, threads: int) -> None:
        self._bytes = max(_LEAST_BYTES, threads * _BYTES_A_THREAD)
        self._open: WeakSet[Frontier] = WeakSet()

    def admits(self, frontier: Frontier) -> bool:
        """Whether `frontier` may have one more slice. If so, it counts from now on."""
        needed = _peak(frontier, len(frontier.running) + 1)
        if needed > _NEGLIGIBLE:
            others = (each for each in self._open if each is not frontier)
            used = sum(_peak(each, max(1, len(each.running))) for each in others)
            if (excess := used + needed - self._bytes) > 0:
                if frontier.running or (frontier not in self._open and used > _NEGLIGIBLE):
                    return False
                _forget_starts(frontier, excess)
        if needed:
            self._open.add(frontier)
        return True


def _forget_starts(frontier: Frontier, excess: int) -> None:
    """Those of the branches that will wait longest, until so many bytes are free."""
    for place, task in enumerate(frontier.pending[:-_KEPT_STARTS]):
        if excess > 0 and isinstance(task, Relaxation) and isinstance(task.start, _core.WarmStart):
            excess -= task.start.nbytes
            frontier.pending[place] = task._replace(start=None)


def _peak(frontier: Frontier, running: int) -> int:
    """With so many of its tasks running, and the others waiting."""
    tasks = [task for task in frontier.tasks if isinstance(task, Relaxation)]
    largest = max((len(task.candidates) for task in tasks), default=0)
    starts = (task.start for task in tasks[:-running])
    waiting = sum(start.nbytes for start in starts if isinstance(start, _core.WarmStart))
    return running * _BYTES_A_PAIR * largest**2 + waiting
