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
from quasiclique.engine.ladders.weighted_profile import profile_of
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.model.graph import Graph

_FIRST_SCOUTING = 1_500  # effort; enough for the optimum of most real graphs
# Most of what the heuristics find, they find early, so their share falls.
_EARLY_SHARE, _LATE_SHARE, _EARLY_LEAD = 1 / 16, 1 / 50, 15_000
# A new ranking goes this much further out than it must, so that few are needed.
_RANKING_MARGIN = 3 / 4
_FIRST_RANKED = 1 / 16  # of a large graph's vertices
_DEGREE_SAMPLE = 20_000
_VARIED_DEGREES = 1.5  # high over low; with less, leaving out low degrees would leave out all


class PlainLadder(Ladder):
    """On a large graph, vertices of low degree are ranked only if the ranking must be `whole`, or
    once a rung needs them. `profile` is then replaced.

    A long search also narrows the `gap`, whose bound it would otherwise not move until it ends.
    """

    def __init__(self, graph: Graph, allowed: Allowed, run: Context, whole: bool = False) -> None:
        self._graph, self._allowed, self._run = graph, allowed, run
        min_degree = 0 if whole else _first_min_degree(graph, run.tuning.large_graph)
        if run.journal:  # stored branches are in the numbering that the search had come to
            stored = run.journal.known(run.journal.family(graph)).min_degree
            min_degree = min_degree if stored is None else min(min_degree, stored)
        ranked = self._rank(min_degree)
        while not len(ranked) and ranked.min_degree and not run.stopped:
            ranked = self._rank(int(ranked.min_degree * _RANKING_MARGIN))
        super().__init__(profile_of(graph, ranked, allowed), Worker(ranked, run.tuning), run)

    def climb(self) -> None:
        while self.profile.largest < self.profile.upper_bound and not self._run.stopped:
            size = self.profile.largest + 1
            self._pursue(self.rung(size, self.profile.allowed[size]))
        self._rest()

    def scout(self, effort: float) -> None:
        if self._heuristics:
            self._run.report(phase="heuristics")
            self._heuristics.spend(effort)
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
        if run.journal:
            follow_profile(run.journal, self._graph, profile)
        self._counting = Counting(profile, self._graph.edge_count, run)
        self._bisection = Bisection(profile, self._new_goal, run.tuning)
        run.report(phase="heuristics")
        self._heuristics = Heuristics(profile, run, run.tuning) if run.tuning.heuristics else None
        self.scout(_FIRST_SCOUTING)

    def _prepare(self, rung: Rung) -> bool:
        profile, rungs = self.profile, (self._goal.rungs[-1], rung)
        counted = [each for each in rungs if self._counting.suits(each, self.paced_effort)]
        self.rank_down_to(0 if counted else rung.min_degree(profile.ranked.unit))
        if self.profile is not profile or self._run.stopped:
            return False
        return not any(self._count(each, each is rungs[0]) for each in counted)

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
