"""When a goal gets a semidefinite relaxation, and of which shape."""

import math
from collections.abc import Generator, Iterator

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.blocks.oriented import OrientedGraph
from quasiclique.engine.blocks.shapes import Goal
from quasiclique.engine.context import Context


class Relaxations:
    """They decide a dense core of hundreds of similar rows, and are of no use in a sparse graph.
    So the wait for the next one follows how the last ones fared."""

    def __init__(self, graphs: dict[int, OrientedGraph], run: Context) -> None:
        self._graphs, self._run = graphs, run
        edge_count = max((graph.edge_count for graph in graphs.values()), default=0)
        self._least_wait = params.WAIT_AN_EDGE * edge_count
        # For goals without leeway and with it. The former seldom succeed.
        self._waits = [float(params.FIRST_WAIT)] * 2
        self._failures: list[Goal] = []

    def is_due(self, goal_effort: int, leeway: float) -> bool:
        wait = self._least_wait + self._waits[leeway > 1]
        return goal_effort >= wait * self._run.tuning.relaxation_patience

    def refute(
        self, goal: Goal, leeway: float
    ) -> Generator[_core.BlockRelaxation, None, Goal | None]:
        """Yields a relaxation for as long as it needs work. Returns a goal that is out of reach,
        and so puts this one out of reach, if it finds any."""
        graph, run, is_tried = self._graphs[goal.side], self._run, False
        lists, waits, kind = (graph.offsets, graph.targets), self._waits, leeway > 1
        for smaller in _smaller(goal, leeway):
            if any(_is_no_easier(smaller, failure) for failure in self._failures):
                continue
            shape, is_tried = (smaller.height, smaller.width, smaller.budget), True
            relaxation = _core.BlockRelaxation(
                *lists, graph.layout, *shape, run.tuning.core, run.stop
            )
            while relaxation.is_open:
                yield relaxation
            if relaxation.refutes:
                waits[kind] *= params.WAIT_AFTER_WIN
                return smaller
            self._failures.append(smaller)
        if is_tried:
            waits[kind] = params.WAIT_AFTER_LOSS * max(waits[kind], params.FIRST_WAIT / 4)
        return None


def _smaller(goal: Goal, leeway: float) -> Iterator[Goal]:
    """Goals of the same density. A shorter one also settles the heights between, whose goals are
    wider, and a narrower one serves for a lower target."""
    side, height, width, budget, _ = goal
    for power in params.SHRINKAGES:
        cells = height * width / leeway**power
        rows = math.ceil(cells / width)
        columns = min(math.ceil(cells / rows), width)
        yield Goal(side, rows, columns, -(-budget * rows * columns // (height * width)))


def _is_no_easier(goal: Goal, other: Goal) -> bool:
    is_within = (
        goal.side == other.side and goal.height <= other.height and goal.width <= other.width
    )
    return is_within and (
        (goal.budget + 1) * other.height * other.width > other.budget * goal.height * goal.width
    )
