"""The best block: heuristics find it, and each height is proven to have none better."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from contextlib import closing
from heapq import merge
from operator import attrgetter

import numpy as np

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.blocks.ladder import Ladder, Step, Steps
from quasiclique.engine.blocks.oriented import OrientedGraph
from quasiclique.engine.blocks.primal import Primal
from quasiclique.engine.blocks.shapes import LEFT, RIGHT, Goal, Shapes, least_links
from quasiclique.engine.context import Context
from quasiclique.engine.persistence.checkpoint.notes import stored_blocks
from quasiclique.engine.problem import Problem
from quasiclique.engine.rung_search import Lane
from quasiclique.model.result import Answer


def best_block(problem: Problem, run: Context) -> Answer:
    """The bound is on the question's value. With no block, it is 0 only if there is none."""
    search = _BlockSearch(problem, run)
    search.solve()
    best, bound = search.primal.best, search.upper_bound()
    return Answer(best, bound if best else 0 if bound < 0 else max(bound, 1), run.stats())


class _BlockSearch:
    def __init__(self, problem: Problem, run: Context) -> None:
        graph = problem.graph
        assert graph._origin.sides
        is_right, required = graph._origin.sides.is_right, list(problem.required)
        # A checkpoint's bounds serve other questions too, so they must hold for the whole graph.
        least = (0, 0) if run.journal else least_links(problem.question)
        degrees = _core.core_degrees(graph._offsets, graph._targets, is_right, *least)
        if (degrees[required] < 0).any():
            degrees = np.full_like(degrees, -1)
        core = np.flatnonzero(degrees >= 0)
        left, right = (-np.sort(-degrees[core[is_right[core] == side]]) for side in (LEFT, RIGHT))
        held = [
            [int(degrees[v]) for v in required if is_right[v] == side] for side in (LEFT, RIGHT)
        ]
        self._shapes = shapes = Shapes(problem.question, (len(left), len(right)), held)
        self._bounds = bounds = _core.BlockBounds(left, right, shapes.required)
        self._tallest, self._edge_count = min(len(left), len(right)), int(left.sum())
        self._rule_out_tall_blocks()
        graphs: dict[int, OrientedGraph] = {}
        for side in filter(self._heights, shapes.sides):
            graphs[side] = (
                graphs[1 - side].transposed()
                if graphs
                else OrientedGraph.with_rows(graph, is_right == side, required, degrees)
            )
        known, self._standing = stored_blocks(run.journal, graph, problem.question)
        self._graph, self._run = graph, run
        self.primal = Primal(problem, shapes, graphs, run)
        self._ladder = Ladder(graphs, bounds, known, self.primal, run)
        self._rule_out_tall_blocks()  # by the bounds of a checkpoint too
        if self._standing.best:
            self.primal.offer(self._standing.best)

    def upper_bound(self) -> int:
        """It is −1 if there is no block."""
        proven, value = self._standing.upper_bounds, self._shapes.value
        bounds = (
            proven.get((side, height), value(height, self._edge_count))
            for side in self._shapes.sides
            for height in self._heights(side)
        )
        return max(self.primal.value, max(bounds, default=-1))

    def _heights(self, side: int) -> range:
        """Those that a block may have."""
        heights = self._shapes.heights(side, 0)
        return range(heights.start, min(heights.stop, self._tallest + 1))

    def _rule_out_tall_blocks(self) -> None:
        """A block is no denser than its best square, if that need hold no required vertex."""
        shapes, bounds = self._shapes, self._bounds
        lower_bound = bounds.by_degrees if any(shapes.required) else bounds.at

        def is_too_sparse(height: int) -> bool:
            return lower_bound((height, height)) > shapes.allowed(height * height)

        if is_too_sparse(self._tallest):
            self._tallest = bisect_left(range(1, self._tallest), True, key=is_too_sparse)

    def solve(self) -> None:
        """A long search gives half of its effort to easier targets, so that its bound falls."""
        run, tuning = self._run, self._run.tuning
        if not any(map(self._heights, self._shapes.sides)):
            return
        first = params.FIRST_BLOCK_HEURISTICS + params.BLOCKS_AN_EDGE * self._edge_count
        lead = tuning.bisection_after + params.BLOCK_LEAD_AN_EDGE * self._edge_count
        proving = lowering = 0
        with closing(self._prove(0)) as proof, closing(self._lower_bound()) as bisection:
            while not run.stopped:
                allowance = first + params.BLOCK_HEURISTICS_SHARE * (proving + lowering)
                if tuning.heuristics and self.primal.effort < allowance:
                    self.primal.climb()
                elif lowering < proving - lead and (step := next(bisection, None)):
                    lowering += self._work_on(step)
                elif step := next(proof, None):
                    proving += self._work_on(step)
                else:
                    break
                self._report()
        self._report()

    def _work_on(self, step: Step) -> int:
        """Returns the effort. A relaxation takes this thread, while the others search on."""
        if isinstance(step, _core.BlockRelaxation):
            before = step.effort
            step.advance(self._run.tuning.longest_slice)
            return step.effort - before
        effort = self._run.advance([Lane([step])])
        step.poll()
        return effort

    def _report(self) -> None:
        primal, run = self.primal, self._run
        self._standing.best = primal.best
        if run.is_watched:
            edges = f"the best block has {primal.value} edges"
            phase = edges if primal.best and not self._shapes.is_balanced else "looking for blocks"
            run.report(phase=phase, upper_bound=max(self.upper_bound(), 0))
        run.report(best=(self._graph, primal.best))
        run.watch()

    def _lower_bound(self) -> Steps:
        """Prove targets between the bound and the incumbent. The effort grows steeply as they
        fall, so one that resists is given up for one nearer the bound, with more patience."""
        step, patience = params.FIRST_BISECTION, params.FIRST_BLOCK_PATIENCE
        while not self._run.stopped and (bound := self.upper_bound()) > self.primal.value + 1:
            target = min(bound, math.ceil(bound * ((self.primal.value + 2) / bound) ** step))
            left = patience
            with closing(self._prove(target)) as steps:
                for search in steps:
                    before = search.effort
                    yield search
                    if (left := left - (search.effort - before)) < 0 and target < bound:
                        step, patience = (
                            step * params.BLOCK_RETREAT,
                            patience * params.PATIENCE_GROWTH,
                        )
                        break

    def _prove(self, least: int) -> Steps:
        """Prove that no block reaches `least`, or beats the incumbent if that reaches it."""
        proven, is_done = self._standing.upper_bounds, False
        while not is_done:
            target, is_done = max(least, self.primal.value + 1), True
            for goal in self._open_filters(target):
                if self._run.stopped:
                    return
                with closing(self._refute(goal, target)) as steps:
                    for step in steps:
                        if self.primal.value >= target:
                            break
                        yield step
                key = goal.side, goal.height
                if self.primal.value >= target or proven.get(key, target) >= target:
                    is_done = False
                    break

    def _open_filters(self, target: int) -> Iterator[Goal]:
        """For each height that may reach the target. The best block is most often of the least
        height, so that comes first. Then the narrowest, whose ladder bounds all greater widths.

        They are made as they are needed, since a refuted square rules out all that are taller.
        """
        least, others, square = [], [], self._shapes.square(target)
        for side in self._shapes.sides:
            heights = self._heights(side)
            middle = max(1, square - heights.start)
            least.append(self._filters(side, heights[:1], target))
            others.append(self._filters(side, heights[middle:], target))
            others.append(self._filters(side, heights[1:middle][::-1], target))
        yield from merge(*least, key=attrgetter("width"))
        yield from merge(*others, key=attrgetter("width"))

    def _filters(self, side: int, heights: Iterable[int], target: int) -> Iterator[Goal]:
        proven = self._standing.upper_bounds
        for height in heights:
            if height > self._tallest or proven.get((side, height), target) < target:
                continue
            if demand := self._shapes.demand(side, height, target):
                yield self._shapes.filter(side, height, demand)
            else:
                proven[side, height] = target - 1

    def _refute(self, filter: Goal, target: int) -> Steps:
        """Bound one height by the target, or else raise the incumbent to it."""
        key = side, height = filter.side, filter.height
        demand = self._shapes.demand(side, height, target)
        assert demand
        goals, ladder = self._shapes.goals(filter, demand), self._ladder
        leeway = self._shapes.leeway(target, self.primal.value + 1)
        if len(goals) > 1:  # one search will most likely do for both
            yield from ladder.decide(filter, leeway)
        for goal in goals:
            if not (yield from ladder.decide(goal, leeway)):
                return
        proven = self._standing.upper_bounds
        proven[key] = min(target - 1, proven.get(key, target))
        self._rule_out_tall_blocks()
