"""The ladder over all the sets of a graph."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.bounds.weighted import profile_of
from quasiclique.engine.constraints.base import Allowed
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.persistence.checkpoint.profiles import follow_profile
from quasiclique.engine.plan.bisection import Bisection
from quasiclique.engine.plan.climb import Begin
from quasiclique.engine.presolve.counting import Counting
from quasiclique.engine.presolve.splitting import Splitting
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Lane, Workspace
from quasiclique.engine.solve.ladder import Ladder
from quasiclique.model.graph import Graph


class OpenLadder(Ladder):
    """A ladder with no required vertices, where a size that fails rules out all larger ones.

    A long search also narrows the `gap`, whose bound it would otherwise not move until it ends.
    """

    def climb(self) -> None:
        while self.profile.largest < self.profile.upper_bound and not self._run.stopped:
            size = self.profile.largest + 1
            self._pursue(self.rung(size, self.profile.allowed[size]))
        self._rest()

    def _start(self, profile: Profile, workspace: Workspace, begin: Begin) -> None:
        super()._start(profile, workspace, begin)
        self._bisection = Bisection(profile, self._run, begin, self._has_lines)

    def _guess_first(self, start: Sequence[int]) -> None:
        """`start` has the graph's own vertices."""
        effort = min(params.FIRST_HEURISTICS, params.HEURISTICS_AN_EDGE * self.graph.edge_count)
        self.guess(effort, self.profile.offer_start(start))

    def _lanes(self) -> list[Lane]:
        """A line that is on pace runs alone, as the memory may hold only its relaxation. But in a
        long search, a bound that is too far off to be of use keeps its share."""
        may_wait = self.effort < params.FAR_AFTER or not self._bisection.is_far_off(self.gap)
        is_alone = may_wait and self._goal.is_on_pace
        bound = [] if is_alone else self._bisection.lanes(self.gap, self.effort)
        own = [] if bound and self._bisection.goal.is_on_pace else self._goal.lanes()
        is_alone = may_wait and self._goal.is_on_pace  # its line may just have begun
        return [Lane(self.heuristics.jobs), *([] if is_alone else bound), *own]

    def _rest(self) -> None:
        super()._rest()
        if not self._run.stopped:  # or a checkpoint would lose them
            self._bisection.pause()

    def _conclude(self) -> None:
        for found in self._bisection.goal.conclude():
            self.heuristics.suggest(found)
        super()._conclude()

    def _heuristics_share(self) -> float:
        return min(
            params.EARLY_SHARE * self.effort, params.EARLY_LEAD + params.LATE_SHARE * self.effort
        )


class PlainLadder(OpenLadder):
    """It also tries counts and splits, where a cap would be too wide to help.

    On a large graph, vertices of low degree are ordered only if the order must be `whole`, or once
    a rung needs them. `profile` is then replaced. `sizes` is how many its profile must hold. With a
    `depth`, it is on what so many splits have left, and a checkpoint keeps only its rungs.
    """

    def __init__(
        self,
        graph: Graph,
        allowed: Allowed,
        run: Context,
        whole: bool = False,
        sizes: int = 0,
        depth: int = 0,
        start: Sequence[int] = (),
    ) -> None:
        super().__init__(graph, run)
        self._allowed, self._depth = allowed, depth
        min_degree = 0 if whole else _first_min_degree(graph, run.tuning.large_graph)
        if run.journal and not depth:  # stored branches are in the numbering that it had come to
            stored = run.journal.known(run.journal.family(graph)).min_degree
            min_degree = min_degree if stored is None else min(min_degree, stored)
        ordered = self._order(min_degree)
        while not len(ordered) and ordered.min_degree and not run.stopped:
            ordered = self._order(int(ordered.min_degree * params.ORDER_MARGIN))
        self._take_up(profile_of(graph, ordered, allowed, sizes), start)

    def order_down_to(self, min_degree: int) -> None:
        """Order the vertices of at least this degree, if they are not, and keep what is known."""
        if min_degree >= self.profile.ordered.min_degree:
            return
        self._rest()
        ordered = self._order(int(min_degree * params.ORDER_MARGIN))
        if not self._run.stopped:
            profile = profile_of(self.graph, ordered, self._allowed, len(self.profile.lower_bounds))
            profile.adopt(self.profile)
            self._goal.abandon()
            self._take_up(profile)

    @property
    def _has_lines(self) -> bool:
        return not self.profile.ordered.weighted

    def _order(self, min_degree: int) -> OrderedGraph:
        self._run.report(phase="ranking")
        return OrderedGraph.of(self.graph, self._run.stop, min_degree)

    def _take_up(self, profile: Profile, start: Sequence[int] = ()) -> None:
        run, workspace = self._run, Workspace(profile.ordered, self._run.tuning)
        if run.journal and not self._depth:
            follow_profile(run.journal, self.graph, profile)
        self._start(profile, workspace, partial(run.begin, workspace))
        self._counting = Counting(profile, workspace, self.graph.edge_count, run)
        self._splitting = Splitting(profile, self.graph.edge_count, run)
        self._guess_first(start)

    def _on_part(self, part: Graph) -> Ladder:
        sizes = len(self.profile.lower_bounds)
        ladder = PlainLadder(part, self._allowed, self._run, True, sizes, self._depth + 1)
        ladder.gap = None
        return ladder

    def _prepare(self, rung: Rung) -> bool:
        profile, counting, plan = self.profile, self._counting, self._goal.rungs
        proofs = profile.proofs
        if obstacle := counting.conclude(self.effort):  # it may be a better group
            self.heuristics.suggest(obstacle)
        if profile.proofs != proofs:
            return False
        counted = next(
            (each for each in (plan[-1], rung) if counting.suits(each, self.effort)), None
        )
        is_split = self._depth < params.MOST_SPLITS and self._splitting.is_due(plan, self.effort)
        self.order_down_to(0 if counted or is_split else rung.min_degree(profile.ordered.unit))
        if self.profile is not profile or self._run.stopped:
            return False
        if counted:
            counting.begin(counted, self.gap if counted is plan[-1] else None, self.effort)
        elif is_split:
            self._run.rest()
            if better := self._splitting.attempt(self._goal.top, plan, self.effort, self._on_part):
                self.guess(0, better)
            self._conclude()
            return False
        return profile.proofs == proofs

    def _lanes(self) -> list[Lane]:
        heuristics, *searches = super()._lanes()
        return [heuristics, *self._counting.ahead_of(searches, self.effort)]


def _first_min_degree(graph: Graph, large_graph: int) -> int:
    if graph.vertex_count <= large_graph:
        return 0
    step = max(1, graph.vertex_count // params.DEGREE_SAMPLE)
    sample = graph._offsets[1::step] - graph._offsets[:-1:step]
    low, high = np.quantile(sample, [params.FIRST_ORDERED, 1 - params.FIRST_ORDERED])
    return int(high) if high > low * params.VARIED_DEGREES else 0
