"""The ladder over all the sets of a graph."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from quasiclique.engine.checkpoint.profiles import follow_profile
from quasiclique.engine.context import Context
from quasiclique.engine.ladders.bisection import Bisection
from quasiclique.engine.ladders.counting import Counting
from quasiclique.engine.ladders.heuristics import Heuristics
from quasiclique.engine.ladders.ladder import Ladder
from quasiclique.engine.ladders.profile import Allowed, Profile
from quasiclique.engine.ladders.splitting import Splitting
from quasiclique.engine.ladders.weighted_profile import profile_of
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.engine.weakly import weakly
from quasiclique.model.graph import Graph

_FIRST_SCOUTING = 1_500  # effort; enough for the optimum of most real graphs
_SCOUTING_AN_EDGE = 1 / 8  # a small graph is sooner searched than scouted for that long
# Most of what the heuristics find, they find early, so their share falls.
_EARLY_SHARE, _LATE_SHARE, _EARLY_LEAD = 1 / 16, 1 / 50, 15_000
# A new ranking goes this much further out than it must, so that few are needed.
_RANKING_MARGIN = 3 / 4
_FIRST_RANKED = 1 / 16  # of a large graph's vertices
_DEGREE_SAMPLE = 20_000
_MOST_SPLITS = 2  # one within another; each holds a copy of the graph
_VARIED_DEGREES = 1.5  # high over low; with less, leaving out low degrees would leave out all


class PlainLadder(Ladder):
    """On a large graph, vertices of low degree are ranked only if the ranking must be `whole`, or
    once a rung needs them. `profile` is then replaced.

    A long search also narrows the `gap`, whose bound it would otherwise not move until it ends.
    `sizes` is how many its profile must hold. With a `depth`, it is on what so many splits have
    left, and a checkpoint keeps only its rungs.
    """

    def __init__(
        self,
        graph: Graph,
        allowed: Allowed,
        run: Context,
        whole: bool = False,
        sizes: int = 0,
        depth: int = 0,
    ) -> None:
        self._graph, self._allowed, self._run, self._depth = graph, allowed, run, depth
        min_degree = 0 if whole else _first_min_degree(graph, run.tuning.large_graph)
        if run.journal and not depth:  # stored branches are in the numbering that it had come to
            stored = run.journal.known(run.journal.family(graph)).min_degree
            min_degree = min_degree if stored is None else min(min_degree, stored)
        ranked = self._rank(min_degree)
        while not len(ranked) and ranked.min_degree and not run.stopped:
            ranked = self._rank(int(ranked.min_degree * _RANKING_MARGIN))
        super().__init__(profile_of(graph, ranked, allowed, sizes), Worker(ranked, run.tuning), run)

    def climb(self) -> None:
        while self.profile.largest < self.profile.upper_bound and not self._run.stopped:
            size = self.profile.largest + 1
            self._pursue(self.rung(size, self.profile.allowed[size]))
        self._rest()

    def scout(self, effort: float) -> None:
        if self._heuristics:
            self._run.report(phase="heuristics")
            self._heuristics.spend(effort, self.watch)
            self.watch()

    def starts(self) -> Iterator[Sequence[int]]:
        best = self.profile.records.vertices(self.profile.largest)
        return chain([best], self._heuristics.diverse_starts() if self._heuristics else ())

    def rank_down_to(self, min_degree: int) -> None:
        """Rank the vertices of at least this degree, if they are not, and keep what is known."""
        if min_degree >= self.profile.ranked.min_degree:
            return
        self._rest()
        ranked = self._rank(int(min_degree * _RANKING_MARGIN))
        if not self._run.stopped:
            profile = profile_of(self._graph, ranked, self._allowed, len(self.profile.floors))
            profile.adopt(self.profile)
            self._goal.abandon()
            self._start(profile, Worker(ranked, self._run.tuning))

    def _rank(self, min_degree: int) -> Ranked:
        self._run.report(phase="ranking")
        return Ranked.of(self._graph, self._run.stop, min_degree)

    def _start(self, profile: Profile, worker: Worker) -> None:
        super()._start(profile, worker)
        run = self._run
        if run.journal and not self._depth:
            follow_profile(run.journal, self._graph, profile)
        self._counting = Counting(profile, self._graph.edge_count, run)
        self._splitting = Splitting(profile, self._graph.edge_count, run, weakly(self._on_part))
        self._bisection = Bisection(profile, self._new_goal, run.tuning)
        run.report(phase="heuristics")
        self._heuristics = Heuristics(profile, run, run.tuning) if run.tuning.heuristics else None
        self.scout(min(_FIRST_SCOUTING, _SCOUTING_AN_EDGE * self._graph.edge_count))

    def _on_part(self, part: Graph) -> Ladder:
        sizes = len(self.profile.floors)
        ladder = PlainLadder(part, self._allowed, self._run, True, sizes, self._depth + 1)
        ladder.gap = None
        return ladder

    def _prepare(self, rung: Rung) -> bool:
        profile, top, effort = self.profile, self._goal.rungs[-1], self.paced_effort
        counted = [each for each in (top, rung) if self._counting.suits(each, effort)]
        is_split = self._depth < _MOST_SPLITS and self._splitting.is_due(self._goal.rungs, effort)
        self.rank_down_to(0 if counted or is_split else rung.min_degree(profile.ranked.unit))
        if self.profile is not profile or self._run.stopped:
            return False
        if any(self._count(each, each is top) for each in counted):
            return False
        if is_split:
            plan = self._goal.rungs
            super()._rest()
            if better := self._splitting.attempt(self._goal.top, plan, effort):
                self._scout_from(better)
            self._conclude()
        return not is_split

    def _count(self, rung: Rung, is_top: bool) -> bool:
        """Whether a count has changed the profile. A group that defeats it may be a better one."""
        profile, counting = self.profile, self._counting
        proofs, changes = profile.proofs, profile.records.changes
        if obstacle := counting.attempt(rung, self.paced_effort):
            self._scout_from(obstacle[: rung.size])
        if is_top and self.gap and changes == profile.records.changes:
            counting.narrow(self.gap, self.paced_effort)
        return (proofs, changes) != (profile.proofs, profile.records.changes)

    def _by_urgency(self) -> Iterator[Frontier]:
        if self.gap and self._bisection.is_due(self.gap, self._goal.effort):
            yield from self._bisection.goal.by_urgency()
        yield from self._goal.by_urgency()

    def _rest(self) -> None:
        super()._rest()
        if not self._run.stopped:  # or a checkpoint would lose them
            self._bisection.pause()

    def _conclude(self) -> None:
        self._bisection.goal.conclude()
        self._goal.conclude()

    def _scout_meanwhile(self) -> None:
        if self._heuristics:
            effort = self.paced_effort
            self._heuristics.spend(min(_EARLY_SHARE * effort, _EARLY_LEAD + _LATE_SHARE * effort))

    def _scout_from(self, start: Sequence[int]) -> None:
        if self._heuristics:
            self._heuristics.climb(start)


def _first_min_degree(graph: Graph, large_graph: int) -> int:
    if graph.vertex_count <= large_graph:
        return 0
    step = max(1, graph.vertex_count // _DEGREE_SAMPLE)
    sample = graph._offsets[1::step] - graph._offsets[:-1:step]
    low, high = np.quantile(sample, [_FIRST_RANKED, 1 - _FIRST_RANKED])
    return int(high) if high > low * _VARIED_DEGREES else 0
