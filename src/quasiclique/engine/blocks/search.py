"""The best block: heuristics find it, and each height is proven to have none better."""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from functools import cached_property

import numpy as np

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.blocks.ladder import Ladder, Step, Steps
from quasiclique.engine.blocks.oriented import OrientedGraph
from quasiclique.engine.blocks.shapes import LEFT, RIGHT, Goal, Shapes, least_links
from quasiclique.engine.context import Context
from quasiclique.engine.persistence.checkpoint.notes import stored_blocks
from quasiclique.engine.problem import Problem
from quasiclique.engine.rung import Demand
from quasiclique.engine.rung_search import Lane, RungSearch, Workspace
from quasiclique.model.links import Links
from quasiclique.model.result import Answer


def best_block(problem: Problem, run: Context) -> Answer:
    """The bound is on the question's value. With no block, it is 0 only if there is none."""
    search = _BlockSearch(problem, run)
    search.solve()
    best, bound = search.primal.best, search.upper_bound()
    return Answer(best, bound if best else 0 if bound < 0 else max(bound, 1), search.stats())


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
            [max(0, int(degrees[v])) for v in required if is_right[v] == side]  # −1 if peeled
            for side in (LEFT, RIGHT)
        ]
        shapes = Shapes.of(problem.question, (len(left), len(right)), held)
        self._bounds = bounds = _core.BlockBounds(left, right, shapes.required)
        self._heights = heights = _core.BlockHeights(shapes, bounds)
        self.primal = _core.BlockPrimal(shapes, run.tuning.heuristics, run.seed, run.stop)
        graphs: dict[int, OrientedGraph] = {}
        for side in heights.sides():
            own = graphs[side] = (
                graphs[1 - side].transposed()
                if graphs
                else OrientedGraph.with_rows(graph, is_right == side, required, degrees)
            )
            self.primal.add_side(side, own.offsets, own.targets, own.original, own.layout)
        self._graphs, self._problem, self._run = graphs, problem, run
        self._workspaces = {side: Workspace(own, run.tuning) for side, own in graphs.items()}
        self._edge_count, self._screened = int(left.sum()), Counter[str]()
        self._has_resisted = False  # whether some goal has outlasted its screening
        self._known, self._standing = stored_blocks(run.journal, graph, problem.question)
        self._resume()

    def upper_bound(self) -> int:
        """It is −1 if there is no block."""
        return max(self.primal.value, self._heights.upper_bound())

    def stats(self) -> dict[str, int]:
        return {name: count + self._screened[name] for name, count in self._run.stats().items()}

    @cached_property
    def _ladder(self) -> Ladder:
        graphs, reached = self._graphs, self._known.reached
        return Ladder(graphs, self._workspaces, self._bounds, reached, self.primal, self._run)

    def _resume(self) -> None:
        """From what a checkpoint holds. Its block counts only if it qualifies by a recount."""
        for shape, missing in self._known.lower_bounds.items():
            self._bounds.prove(shape, missing)
        for (side, height), most in self._standing.upper_bounds.items():
            self._heights.prove(side, height, most)
        if best := self._standing.best:
            problem = self._problem
            links = Links(problem.graph, np.array(sorted(best), dtype=np.int64), block=True)
            if not (problem.question.objection(links) or problem.constraints.objection(links)):
                self.primal.offer(best, problem.question.value(links))

    def solve(self) -> None:
        """A long search gives half of its effort to easier targets, so that its bound falls."""
        run, tuning = self._run, self._run.tuning
        if not self._graphs:
            return
        first = params.FIRST_BLOCK_HEURISTICS + params.BLOCKS_AN_EDGE * self._edge_count
        lead = tuning.bisection_after + params.BLOCK_LEAD_AN_EDGE * self._edge_count
        proving = lowering = 0
        with closing(self._prove(0)) as proof, closing(self._lower_bound()) as bisection:
            while not run.stopped:
                allowance = first * (1 if self._has_resisted else params.HEURISTICS_WHILE_EASY)
                allowance += params.BLOCK_HEURISTICS_SHARE * (proving + lowering)
                if tuning.heuristics and (due := int(allowance) - self.primal.effort) > 0:
                    self.primal.climb(min(due, tuning.longest_slice), proving + lowering)
                elif lowering < proving - lead and (step := next(bisection, None)):
                    lowering += self._work_on(step)
                elif step := next(proof, None):
                    proving += self._work_on(step)
                else:
                    break
                self._report()
        self._report()

    def _work_on(self, step: Step) -> int:
        """Returns the effort. All but a rung take this thread, while the others search on."""
        if isinstance(step, RungSearch):
            effort = self._run.advance([Lane([step])])
            step.poll()
            return effort
        before = step.effort
        step.advance(self._run.tuning.longest_slice)
        return step.effort - before

    def _report(self) -> None:
        primal, run, best = self.primal, self._run, self.primal.best
        if run.journal:
            self._standing.best, self._standing.upper_bounds = best, self._heights.proven()
            self._known.lower_bounds = {(a, b): f for (a, b), f in self._bounds.facts()}
        if run.is_watched:
            edges = f"the best block has {primal.value} edges"
            phase = edges if best and not self._problem.question.balanced else "looking for blocks"
            run.report(phase=phase, upper_bound=max(self.upper_bound(), 0))
        run.report(best=(self._problem.graph, best))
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
        run, workspaces = self._run, self._workspaces
        while not run.stopped:
            screening = _core.BlockScreening(
                self._heights,
                self.primal,
                lambda side, rung, task, effort: workspaces[side].run(rung, task, effort, run.stop),
                least,
                run.tuning.screening_patience,
                run.stop,
            )
            try:
                while screening.is_open:
                    yield screening
            finally:
                self._screened.update(
                    rungs=screening.rungs, nodes=screening.nodes, effort=screening.effort
                )
            goals = [Goal(*each[:4], each[4] and Demand(*each[4])) for each in screening.goals]
            if not goals:
                return
            self._has_resisted = True
            with closing(self._refute(goals, screening.target)) as steps:
                for step in steps:
                    if self.primal.value >= screening.target:
                        break
                    yield step

    def _refute(self, goals: Sequence[Goal], target: int) -> Steps:
        """Bound the height of these goals by the target, or else raise the incumbent to it."""
        # How many times as many cells a block needs for this target as to beat the incumbent.
        leeway = max(1.0, target / max(self.primal.value + 1, 1))
        leeway **= 2 if self._problem.question.balanced else 1
        first, *others = goals
        yield from self._ladder.leap(first)
        if not (yield from self._ladder.decide(first, leeway)):
            if not others:
                return
            for goal in others:
                if not (yield from self._ladder.decide(goal, leeway)):
                    return
        self._heights.prove(first.side, first.height, target - 1)
