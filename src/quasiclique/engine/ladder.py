"""The ladder: heuristics and rungs in turn, until a claim about the profile is settled."""

from typing import Any

import numpy as np

from quasiclique.engine.agenda import Agenda
from quasiclique.engine.ceiling import Ceiling
from quasiclique.engine.checkpoint.journal import Journal
from quasiclique.engine.checkpoint.profiles import follow_profile
from quasiclique.engine.claim import Claim
from quasiclique.engine.crew import Crew
from quasiclique.engine.profile import Allowed, Profile
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.scouting import Scouting
from quasiclique.engine.tuning import DEFAULT, Tuning
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run

_FIRST_SCOUTING = 1_500  # effort, in units of about a microsecond


class Ladder:
    """Learns a graph's profile, from above by heuristics and from below by search.

    `profile`, and the ranking in it, are replaced when a rung needs vertices that were left out.
    """

    profile: Profile

    def __init__(self, graph: Graph, allowed: Allowed, run: Run, tuning: Tuning = DEFAULT) -> None:
        self._graph = graph
        self._allowed = allowed
        self._run = run
        self._tuning = tuning
        self._rungs = 0
        min_degree = _first_min_degree(graph, tuning)
        if run.journal:  # stored branches are in the numbering that the search had come to
            stored = run.journal.known(run.journal.family(graph)).min_degree
            min_degree = min_degree if stored is None else min(min_degree, stored)
        self._rank(min_degree)
        while not (len(self.profile.ranked) or self._is_whole() or run.stopped):
            self._rank(self.profile.ranked.min_degree * 2 // 3)

    def climb(self) -> None:
        """Go on until the largest qualifying set is proven, or the run is stopped."""
        while self.profile.largest < self.profile.upper_bound and not self._run.stopped:
            size = self.profile.largest + 1
            self._pursue(size, self.profile.allowed[size])
        self._rest()

    def settle(self, size: int) -> None:
        """Go on until f(size) is known, or known not to qualify, or the run is stopped."""
        while size <= self.profile.upper_bound and not self._run.stopped:
            budget = min(self.profile.known(size) - 1, self.profile.allowed[size])
            if self.profile.floors[size] > budget:
                break
            self._pursue(size, budget)
        self._rest()

    def scout(self, effort: float) -> None:
        """Let the heuristics run until they have had `effort` in all."""
        if self._scouting:
            self._run.report(phase="heuristics")
            self._scouting.spend(effort)

    def answer(self) -> Answer:
        """The largest qualifying set that is known, and the bound that is proven."""
        profile = self.profile
        return Answer(profile.best(profile.largest), profile.upper_bound, self.stats())

    def stats(self) -> dict[str, Any]:
        return {"rungs": self._rungs, "nodes": self._crew.nodes, "effort": self._crew.effort}

    def _pursue(self, size: int, budget: int) -> None:
        """Work on the claim that every set of `size` misses more than `budget`, until it is proven
        or a better set is found."""
        profile, crew, claim = self.profile, self._crew, self._claim
        claim.aim(size, budget)
        changes = profile.records.changes
        while claim.rungs and profile.records.changes == changes and not self._run.stopped:
            if claim.rungs[0].min_degree < profile.ranked.min_degree:
                self._rest()
                self._rank(claim.rungs[0].min_degree * 3 // 4)
                return
            self._run.report(phase=f"rung {claim.rungs[0].size}")
            while crew.has_room and (agenda := self._turn()):
                crew.start(agenda)
            if self._scouting:  # while the threads are busy
                self._scouting.spend(_scouting_share(crew.paced_effort))
            if agenda := crew.collect():
                self._record(agenda)
            self._rungs += self._ceiling.claim.conclude() + claim.conclude()
            self._run.report(size=profile.largest, upper_bound=profile.upper_bound)

    def _turn(self) -> Agenda | None:
        due = self._ceiling.turn(self._rungs) or self._claim.turn()
        return due or (self._claim.spare_turn() if self._crew.has_idle_thread else None)

    def _rest(self) -> None:
        for agenda in self._crew.rest():
            self._record(agenda)

    def _record(self, agenda: Agenda) -> None:
        """A set that the heuristics missed shows them a place to look."""
        if agenda.best and agenda.missing < self.profile.known(agenda.rung.size):
            self.profile.records.offer(agenda.best, agenda.missing)
            if self._scouting:
                self._scouting.climb(agenda.best)

    def _is_whole(self) -> bool:
        return self.profile.ranked.min_degree == 0

    def _rank(self, min_degree: int) -> None:
        """Start afresh on the vertices of at least this degree, keeping what is known."""
        run, earlier = self._run, getattr(self, "profile", None)
        run.report(phase="ranking")
        ranked = Ranked.of(self._graph, run.stop, min_degree)
        if earlier and run.stopped:
            return
        self.profile = Profile(self._graph, ranked, self._allowed)
        if earlier:
            self.profile.adopt(earlier)
        if run.journal:
            follow_profile(run.journal, self._graph, self.profile)
        run.report(phase="heuristics", upper_bound=self.profile.upper_bound)
        self._crew = Crew(ranked, run, self._tuning)
        self._claim = Claim(self.profile, self._crew, self._tuning)
        self._ceiling = Ceiling(self.profile, self._crew, self._tuning)
        if run.journal:
            self._save_claims(run.journal)
        self._scouting = (
            Scouting(self.profile, run, self._tuning) if self._tuning.heuristics else None
        )
        self.scout(_FIRST_SCOUTING)

    def _save_claims(self, journal: Journal) -> None:
        stored, floors = self._crew.stored, self.profile.floors
        claim, ceiling = self._claim, self._ceiling.claim
        assert stored
        journal.follow("claims", None)
        known = journal.known(journal.family(self._graph))
        claim.trust = known.trust or claim.trust

        def bring_up_to_date() -> None:
            known.trust = claim.trust
            for race in claim.all_races() + ceiling.all_races():
                stored.note(race)
            stored.drop_overtaken(floors)

        journal.follow("claims", bring_up_to_date)


def _scouting_share(effort: float) -> float:
    """Most of what the heuristics find, they find early."""
    return min(effort / 16, 15_000 + effort / 50)


def _first_min_degree(graph: Graph, tuning: Tuning) -> int:
    """On a large graph, the degree that leaves about one vertex in sixteen, if degrees vary."""
    if graph.vertex_count <= tuning.large_graph:
        return 0
    step = max(1, graph.vertex_count // 20_000)
    sample = graph._offsets[1::step] - graph._offsets[:-1:step]
    low, high = np.quantile(sample, [1 / 16, 15 / 16])
    return int(high) if high > low * 1.5 else 0
