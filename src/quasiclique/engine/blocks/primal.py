"""The incumbent block, and the primal heuristics that improve it."""

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.blocks.oriented import OrientedGraph
from quasiclique.engine.blocks.shapes import Shapes
from quasiclique.engine.context import Context
from quasiclique.engine.problem import Problem
from quasiclique.model.links import Links


class Primal:
    """Rows are ranks of their side's graph. The incumbent is in the problem's own vertices."""

    def __init__(
        self, problem: Problem, shapes: Shapes, graphs: dict[int, OrientedGraph], run: Context
    ) -> None:
        self._problem, self._shapes, self._graphs, self._run = problem, shapes, graphs, run
        self._heuristics = {
            side: _core.BlockHeuristics(own.offsets, own.targets, own.layout, run.seed, run.stop)
            for side, own in graphs.items()
        }
        self.best: list[int] = []
        self.value = -1  # a block may have no edges
        self._unpolished: tuple[int, list[int]] | None = None  # the incumbent's side and rows
        self._best_rows = dict.fromkeys(graphs, (self.value, self.best))  # as of a value
        self._starts = self._all_starts()
        self._calls = 0

    @property
    def effort(self) -> int:
        in_core = sum(each.effort for each in self._heuristics.values())
        return in_core + self._calls * params.BLOCK_CALL_EFFORT

    def best_rows(self, side: int) -> list[int]:
        """The incumbent's members on this side."""
        if self._best_rows[side][0] != self.value:
            graph = self._graphs[side]
            self._best_rows[side] = self.value, graph.rows_among(graph.from_original(self.best))
        return self._best_rows[side][1]

    def offer(self, vertices: Sequence[int]) -> None:
        """Keep a block if, by a recount, it qualifies and is better."""
        problem = self._problem
        links = Links(problem.graph, np.array(sorted(vertices), dtype=np.int64), block=True)
        is_admitted = not (
            problem.question.objection(links) or problem.constraints.objection(links)
        )
        if is_admitted and problem.question.value(links) > self.value:
            self.best, self.value = list(vertices), problem.question.value(links)

    def offer_rows(self, side: int, rows: list[int]) -> None:
        """Keep the best block of these rows if it is better, and look for more near it."""
        self._complete(side, rows)
        self._polish()

    def fit(self, side: int, rows: list[int], height: int, width: int) -> tuple[list[int], int]:
        """The rows of a dense block of this shape near these rows, and what that block misses."""
        self._calls += 1
        return self._heuristics[side].fit(rows, height, width, params.BLOCK_PATIENCE)

    def climb(self) -> None:
        """Grow a block from the next start, always at the width that would beat the incumbent."""
        self._calls += 1
        side, rows = next(self._starts)
        height = max(1, self._graphs[side].layout.required_rows)
        while not self._run.stopped and (rows := self._attempt(side, rows, height)):
            least = self._shapes.heights(side, self.value + 1).start
            grown = height + 1 + int(height * params.BLOCK_GROWTH)
            height = min(grown, least) if height < least else grown
        self._polish()

    def _attempt(self, side: int, rows: list[int], height: int) -> list[int]:
        """Returns the rows that it came to, or none if no block of this height can be the best."""
        shapes = self._shapes
        while True:
            target = self.value + 1
            heights = shapes.heights(side, target)
            aim = max(height, heights.start)
            if aim not in heights:
                return []
            if not (demand := shapes.demand(side, aim, target)):
                return rows
            goal = shapes.filter(side, aim, demand)
            rows, missing = self.fit(side, rows, height, goal.width)
            if height < aim or missing > goal.budget or not self._complete(side, rows):
                is_square = height == aim and goal.width <= height + 1
                return [] if is_square and missing > goal.budget else rows

    def _complete(self, side: int, rows: list[int]) -> bool:
        shapes, height, target = self._shapes, len(rows), self.value + 1
        is_wanted = height in shapes.heights(side, target)
        if not (is_wanted and (demand := shapes.demand(side, height, target))):
            return False
        columns, missing = self._heuristics[side].complete(rows, demand)
        if columns:
            self.best = self._graphs[side].to_original(rows + columns)
            self.value = shapes.value(height, height * len(columns) - missing)
            self._unpolished = side, rows
        return bool(columns)

    def _polish(self) -> None:
        """Try the incumbent with a few rows more or fewer, for as long as that gains."""
        while self._unpolished and self._run.tuning.heuristics and not self._run.stopped:
            (side, rows), self._unpolished = self._unpolished, None
            least = self._shapes.heights(side, self.value + 1).start
            for step in params.BLOCK_STEPS:
                if len(rows) + step >= least:
                    self._attempt(side, rows, len(rows) + step)

    def _all_starts(self) -> Iterator[tuple[int, list[int]]]:
        """Single rows, for ever, by degree. Once the search has cost what core numbers do, every
        other start is by those, where a block of quiet vertices comes before the hubs."""
        price = params.CORES_AN_EDGE * max(graph.edge_count for graph in self._graphs.values())
        core_turns = {side: count() for side in self._graphs}
        for turn in count():
            for side, graph in self._graphs.items():
                free = graph.layout.free_rows
                yield side, [turn % max(free, 1)]
                if free and self.effort + self._run.pool.effort > price:
                    yield side, [int(graph.rows_by_core[next(core_turns[side]) % free])]
