"""Lower bounds on what blocks miss, and the rungs that prove them."""

from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import product
from operator import itemgetter

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.blocks.oriented import OrientedGraph
from quasiclique.engine.blocks.relaxations import Relaxations
from quasiclique.engine.blocks.shapes import Goal, without_worst
from quasiclique.engine.context import Context
from quasiclique.engine.rung import BlockTerms, Rung
from quasiclique.engine.rung_search import RungSearch, Workspace

# A proof in the making yields what is to be worked on next.
Step = RungSearch | _core.BlockRelaxation | _core.BlockScreening
Steps = Generator[Step, None, None]


class Ladder:
    """Let f(a, b) be the fewest edges that a rows and b columns miss, with the required ones.

    Without one of its rows a block still misses f(a − 1, b), which caps what that row may miss.
    So the exact f of each smaller shape makes the next one cheap.
    """

    def __init__(
        self,
        graphs: dict[int, OrientedGraph],
        workspaces: dict[int, Workspace],
        bounds: _core.BlockBounds,
        reached: dict[tuple[int, int], int],
        primal: _core.BlockPrimal,
        run: Context,
    ) -> None:
        """For some shapes, `reached` has what a good block misses."""
        self._graphs, self._workspaces = graphs, workspaces
        self._bounds, self._reached, self._primal, self._run = bounds, reached, primal, run
        self._relaxations = Relaxations(graphs, run)
        self._leap, self._last_effort = params.FIRST_LEAP, 0
        self._rows = {side: [0] for side in graphs}  # the latest good ones, to start the next from
        # By side and shape. A proof that is given up leaves its rung to the next that needs it.
        self._open: dict[tuple[int, int, int], list[RungSearch]] = {}

    def refutes(self, goal: Goal) -> bool:
        return self._bounds.at(goal.shape) > goal.budget

    def leap(self, goal: Goal) -> Steps:
        """Try a shorter goal first, since refuting it settles all the heights between.

        That pays where the budget is tight, as the ladder then gets little effort. A leap may take
        a few times what the last goal did, and one that fails makes the later ones shorter.
        """
        required = self._graphs[goal.side].layout.required_rows
        rows, budget = int((goal.height - required) * self._leap), goal.budget
        left = params.LEAP_ODDS * self._last_effort
        if not (rows and left) or budget > params.TIGHT_GOAL * goal.width or self.refutes(goal):
            return
        for height in range(goal.height, goal.height - rows, -1):
            budget = without_worst(budget, height, goal.width, required)
        shorter = Goal(goal.side, goal.height - rows, goal.width, budget)
        with closing(self.decide(shorter, 1)) as steps:
            for step in steps:
                before = step.effort
                yield step
                if (left := left - (step.effort - before)) < 0:
                    break
        if not self.refutes(shorter):
            self._leap /= 2

    def decide(self, goal: Goal, leeway: float) -> Generator[Step, None, bool]:
        """Returns whether the goal is out of reach. If not, the heuristics get a block in reach.

        A goal far from any block is soon refuted with loose caps. So its own search takes turns
        with the rungs below, which tighten its caps and may refute it themselves. If neither
        ends soon, it gets a relaxation. The `leeway` is the goal's target over the lowest one.
        """
        if self.refutes(goal):
            return True
        own, rungs = self._begin(goal, first=True), self._climb(goal)
        try:
            is_tight = goal.budget <= params.TIGHT_GOAL * goal.width
            climbed, odds, is_relaxed = 0, params.GOAL_ODDS[is_tight], False
            while not own.done:
                if not is_relaxed and self._relaxations.is_due(own.effort + climbed, leeway):
                    is_relaxed = True
                    if refuted := (yield from self._relaxations.refute(goal, leeway)):
                        self._bounds.prove(refuted.shape, refuted.budget + 1)
                    if self.refutes(goal):
                        return True
                rung = self._rung(goal, first=True)  # there may be tighter caps by now
                price = _core.block_entry_price(rung, len(self._graphs[goal.side].targets))
                is_due = own.effort + price <= params.FIRST_GOAL + odds * climbed
                if not is_due and (below := next(rungs, None)):
                    before = below.effort
                    yield below
                    climbed += below.effort - before
                elif self.refutes(goal):
                    return True
                else:
                    if own.effort or climbed:
                        own.go_on_with(rung, self._run.portfolio)
                    yield own
            self._last_effort = own.effort + climbed
            if own.best:
                self._rows[goal.side] = self._graphs[goal.side].rows_among(own.best)
                self._primal.offer_found(goal, own.best)
            elif not goal.demand:
                self._bounds.prove(goal.shape, goal.budget + 1)
            return not own.best
        finally:
            self._end(own)

    def _climb(self, goal: Goal) -> Steps:
        """The first pass keeps each cap under half of the width, so that a root's candidates are
        near it. That is enough where the rows beyond some dense block have hardly any links."""
        steps = list(self._below(goal))[::-1]
        for is_local, step in product((True, False), steps):
            if self.refutes(goal):
                return
            if is_local:
                below = self._bounds.at(step._replace(height=step.height - 1).shape)
                most = below + int(params.LOCAL_CAP * step.width)
                step = step._replace(budget=min(step.budget, most))
            yield from self._minimise(step)

    def _below(self, goal: Goal) -> Iterator[Goal]:
        """Ever smaller goals, each of which a block that reaches this one reaches too.

        Near a square, a column's cap matters as much as a row's, so both sides shrink.
        """
        layout = self._graphs[goal.side].layout
        goal, is_square = goal._replace(demand=None), goal.width <= params.NEAR_SQUARE * goal.height

        def shorter(goal: Goal) -> Goal:
            budget = without_worst(goal.budget, goal.height, goal.width, layout.required_rows)
            return goal._replace(height=goal.height - 1, budget=budget)

        while goal.height > max(1, layout.required_rows):
            yield shorter(goal)
            if is_square and goal.width > max(1, layout.required_columns):
                budget = without_worst(
                    goal.budget, goal.width, goal.height, layout.required_columns
                )
                yield (goal := goal._replace(width=goal.width - 1, budget=budget))
                yield shorter(goal)
            goal = shorter(goal)

    def _minimise(self, goal: Goal) -> Steps:
        """Find f at the goal's shape, or prove that it is over the budget."""
        side, shape, reached = goal.side, goal.shape, self._reached
        if self.refutes(goal):
            return
        if shape not in reached and self._run.tuning.heuristics:
            reached[shape] = self._guess(goal)
        goal = goal._replace(budget=min(goal.budget, reached.get(shape, goal.budget + 1) - 1))
        if self.refutes(goal):
            return
        alike = self._open.setdefault(goal[:3], [])
        search = next((each for each in alike if each.rung.budget == goal.budget), None)
        if not search:
            alike.append(search := self._begin(goal, first=False))
        while not search.done:
            yield search
            if search.best:
                reached[shape] = min(search.missing, reached.get(shape, search.missing))
        if search in alike:
            alike.remove(search)
            self._end(search)
            self._bounds.prove(shape, search.rung.budget + 1)
            if search.best:
                self._take_rows(side, search.best)

    def _guess(self, goal: Goal) -> int:
        """What a good block of this shape misses, near the incumbent or the last rung."""
        side, height, width = goal[:3]
        fits = []
        for start in filter(None, (self._primal.best_rows(side), self._rows[side])):
            fits.append(self._primal.fit(side, start, height, width))
            if fits[-1][1] == self._bounds.at(goal.shape):
                break
        rows, missing = min(fits, key=itemgetter(1))
        self._take_rows(side, rows)
        return missing

    def _take_rows(self, side: int, block: list[int]) -> None:
        self._rows[side] = self._graphs[side].rows_among(block)
        self._primal.offer_rows(side, self._rows[side])

    def _begin(self, goal: Goal, first: bool) -> RungSearch:
        workspace = self._workspaces[goal.side]
        return self._run.begin(workspace, self._rung(goal, first), self._run.portfolio)

    def _end(self, search: RungSearch) -> None:
        """A search that a stop cuts short stays open, so that a checkpoint holds what is left."""
        self._run.rungs += search.done
        if not self._run.stopped:
            self._run.end(search)

    def _rung(self, goal: Goal, first: bool) -> Rung:
        layout = self._graphs[goal.side].layout
        block = BlockTerms(layout, goal.height, goal.width, goal.demand)
        return Rung(*self._bounds.rung(goal, layout)[:4], first=first, block=block)
