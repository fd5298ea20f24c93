"""How much effort the kernel has ahead of it, from its pace so far."""

from collections.abc import Iterable
from operator import itemgetter

from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.tasks import Roots, Task

_EASING = 8  # roots further in have fewer candidates, and take about this many times less


class Forecast:
    """A rough guess, for sharing out effort."""

    def __init__(self, frontier: Frontier) -> None:
        self._frontier = frontier
        self._roots = 0
        # The effort and the roots done, at its last two doublings.
        self._marks = [(frontier.effort, 0)] * 2

    def add(self, task: Roots) -> None:
        self._roots += _root_count([task])

    def effort_left(self) -> float:
        effort, left = self._frontier.effort, min(self._roots, _root_count(self._frontier.tasks))
        done = self._roots - left
        if effort >= 2 * self._marks[1][0]:
            self._marks = [self._marks[1], (effort, done)]
        effort_then, done_then = self._marks[0]
        return (effort - effort_then) / (max(0, done - done_then) + 0.5) * left / _EASING


def _root_count(tasks: Iterable[Task]) -> int:
    """Those that are untouched or begun. On many threads they end in no order."""
    untouched, begun = 0, set[int]()
    for task in tasks:
        assert isinstance(task, Roots)
        untouched += len(task.roots)
        begun.update(map(itemgetter(0), task.branches))
    return untouched + len(begun)
