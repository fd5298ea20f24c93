"""The ladder over the sets that hold some required vertices.

Its profile is g(size), the fewest edges that such a set misses. Only the other members, the *free*
ones, can be dropped, so only they have a cap. And a size may qualify where a smaller one does not:
an isolated vertex and a triangle have density 1/2, but with a K4 it has 3/5.
"""

import random
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from quasiclique import _core
from quasiclique.engine.agenda import Agenda, Rung
from quasiclique.engine.crew import Crew
from quasiclique.engine.ladder import Ladder
from quasiclique.engine.profile import Allowed
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import Tuning
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.methods.holding_leap import Leap
from quasiclique.questions.methods.holding_profile import HoldingProfile
from quasiclique.questions.methods.relaying import without_size
from quasiclique.questions.methods.vicinity import Vertices, as_graph, linked_to, neighbours

_FIRST_SCOUTING = 3_000  # effort, in units of about a microsecond
_SCOUTING_SHARE = 1 / 8
_CHEAP_RUNG = 1_000


class Ground:
    """What the ladders for different required vertices share. Their vertices are its ranks."""

    def __init__(self, graph: Graph, allowed: Allowed, run: Run, tuning: Tuning) -> None:
        self.allowed, self.run, self.tuning = allowed, run, tuning
        # A required vertex may have any degree, so none can be left unranked.
        whole = replace(tuning, large_graph=sys.maxsize)
        self.plain = Ladder(graph, allowed, without_size(run), whole)
        self.ranked = self.plain.profile.ranked
        self.graph = as_graph(self.ranked)
        self.crew = Crew(self.ranked, run, tuning)
        self.scout = scout_on(self.ranked, tuning)
        self.random = random.Random(run.seed)
        self.counts: Counter[str] = Counter()
        # What a cap may have beyond one step of the profile. Each unit spares rungs below, and
        # makes those that are left harder, so it grows while rungs are cheap.
        self.leeway = 0.0


class HoldingLadder:
    """Learns g as `Ladder` learns the plain profile, and looks past the first size that fails.

    A `parent` is the ladder for all the required vertices but the last.
    """

    def __init__(
        self, ground: Ground, required: Sequence[int], parent: "HoldingLadder | None" = None
    ) -> None:
        self.required = required
        self.profile = HoldingProfile(ground.plain.profile, ground.graph, required)
        self._ground, self._parent, self._run = ground, parent, ground.run
        self._effort = self._scouted = 0
        self._starts = self._choose_starts()
        self._leap: Leap | None = None

    def climb(self) -> None:
        """Go on until the largest qualifying set is proven, or the run is stopped."""
        profile, plain = self.profile, self._ground.plain
        self.scout()
        for size in range(len(profile.floors)):
            while size > profile.largest and profile.is_open(size) and not self._run.stopped:
                self._run.report(size=profile.largest, upper_bound=profile.upper_bound)
                if plain.profile.largest < plain.profile.upper_bound and self._leans_on_plain():
                    plain.climb()
                    profile.learn_from(plain.profile)
                    self._climb_from(plain.profile.records.vertices(plain.profile.largest))
                elif not self._refute_plainly(size):
                    self._step(size, profile.allowed[size])

    def scout(self) -> None:
        """Give the heuristics their first turn."""
        self._scout_until(_FIRST_SCOUTING)

    def reaches(self, size: int) -> bool:
        """Whether a set of this size qualifies. False if the run is stopped before one is found."""
        profile = self.profile
        if self._parent:
            degree = len(neighbours(self._ground.graph, self.required[-1]))
            profile.inherit(self._parent.profile, degree)
            if profile.is_open(size) and not self._scouted:
                self._climb_from(self._parent.profile.records.vertices(size))
        while profile.is_open(size) and not self._run.stopped:
            if profile.known(size) <= profile.allowed[size]:
                return True
            self._step(size, profile.allowed[size])
        return False

    def settle(self, size: int) -> None:
        """Go on until g(size) is known, or known not to qualify, or the run is stopped."""
        profile = self.profile
        while not self._run.stopped:
            budget = min(profile.known(size) - 1, profile.allowed[size])
            if profile.floors[size] > budget:
                return
            self._step(size, budget)

    def answer(self) -> Answer:
        profile = self.profile
        return Answer(profile.best(profile.largest), profile.upper_bound, self.stats())

    def stats(self) -> dict[str, Any]:
        ground = self._ground
        return {name: value + ground.counts[name] for name, value in ground.plain.stats().items()}

    def rung(self, size: int, budget: int) -> Rung:
        floors = self._ground.plain.profile.floors[:size]
        return Rung(size, budget, self.profile.floors[size - 1], floors, self.required)

    def search(self, rung: Rung, leap: Leap | None = None) -> tuple[list[int], Agenda]:
        """The best set found on one of this ladder's rungs, if any, and the agenda as it ended."""
        ground = self._ground
        crew, ranked, ranks = ground.crew, ground.ranked, None
        # On a small graph, cutting a region out costs more than all the roots do.
        small = ground.graph.edge_count < ground.tuning.large_graph // 10
        region = None if small else self._region(rung)
        if region is not None and 2 * len(region) <= ground.graph.vertex_count:
            ranked = Ranked.of(ground.graph._induced(region), self._run.stop)
            required = ranked.from_original(region.searchsorted(self.required).tolist())
            rung, ranks = replace(rung, required=required), region[ranked.original]
            crew = Crew(ranked, self._run, ground.tuning)
        if leap:
            leap.search(crew, agenda := Agenda.whole(rung, len(ranked)))
        else:
            agenda = crew.search(rung)
        ground.counts.update(rungs=1, nodes=agenda.nodes, effort=agenda.effort)
        self._effort += agenda.effort
        return agenda.best if ranks is None else ranks[agenda.best].tolist(), agenda

    def _leans_on_plain(self) -> bool:
        """Whether the best set is as large as the plain one, or is mostly the same. The proofs
        are then much alike, and the plain ladder is the faster."""
        own, plain = self.profile, self._ground.plain.profile
        shared = set(own.best(own.largest)).intersection(plain.best(plain.largest))
        return own.largest >= plain.largest or 2 * len(shared) > plain.largest

    def _refute_plainly(self, size: int) -> bool:
        """Try to refute a size by the plain floor of its free members, if that looks enough."""
        profile, plain = self.profile, self._ground.plain
        free = size - len(self.required)
        hopeful = plain.profile.known(free) + profile.toll(free) > profile.allowed[size]
        if hopeful and self._leans_on_plain():
            plain.settle(free)
        profile.learn_from(plain.profile)
        return not profile.is_open(size)

    def _step(self, size: int, budget: int) -> None:
        """Search the lowest unproven rung beneath the claim that g(size) > budget."""
        profile, ground = self.profile, self._ground
        top = self.rung(size, budget)
        if not (self._leap and self._leap.retarget(top)):
            self._leap = Leap(top, ground.crew, ground.ranked, self._run, ground.tuning)
        while profile.floors[size - 1] < (below := self._wanted_below(size, budget)):
            size, budget = size - 1, below - 1
        self._run.report(phase=f"rung {size}")
        before = self._effort
        best, agenda = self.search(self.rung(size, budget), self._leap)
        if self._parent:
            cheap = self._effort - before < _CHEAP_RUNG
            leeway = ground.leeway + 0.25 if cheap else ground.leeway * 0.8
            ground.leeway = min(leeway, len(profile.floors) / 4)
        self._enter(best, agenda)
        if self._leap.window and self._leap.has_news:
            ground.counts.update(rungs=1, effort=self._leap.window.effort)
            self._enter(self._leap.window.best, self._leap.window)
        self._scout_until(self._effort * _SCOUTING_SHARE)

    def _enter(self, best: list[int], agenda: Agenda) -> None:
        """Enter in the profile what an agenda has found, and what it has proven."""
        if agenda.done and not self._run.stopped:
            self.profile.prove(agenda.rung.size, agenda.rung.budget + 1)
        if best:
            self.profile.records.offer(best, agenda.missing)
            self._climb_from(best)

    def _wanted_below(self, size: int, budget: int) -> int:
        """A floor on g(size − 1) that gives a rung a cap of about one step of the profile."""
        profile = self.profile
        step = min(profile.known(size), budget + 1) - profile.known(size - 1)
        step += int(self._ground.leeway) if self._parent else 0
        cap = max(2 * budget // size - 1, min(step - 1, size * 9 // 20))
        return min(budget - cap, profile.known(size - 1), profile.allowed[size - 1] + 1)

    def _region(self, rung: Rung) -> Vertices | None:
        """Where the rung's sets lie, if that is within two hops of the last required vertex.

        That vertex misses at most what the budget leaves beside the other members, so its
        neighbours fill the other places. A free member that misses it can miss only cap − 1 of
        those.
        """
        graph, others = self._ground.graph, (self._parent or self._ground.plain).profile
        near = neighbours(graph, self.required[-1]).astype(np.int64)
        missed = rung.budget - others.floors[rung.size - 1]
        if min(missed, rung.cap) <= 0:
            return np.union1d(near, self.required)
        shared = rung.size - 1 - missed - (rung.cap - 1)
        if shared <= 0:
            return None
        far, links = linked_to(graph, near)
        return np.unique(np.concatenate([near, far[links >= shared], self.required]))

    def _scout_until(self, effort: float) -> None:
        profile, ground = self.profile, self._ground
        if not ground.tuning.heuristics or self._scouted >= effort:
            return
        ground.plain.scout(effort / 2)
        while self._scouted < effort and not self._run.stopped:
            if profile.largest == profile.upper_bound:
                return
            self._climb_from(next(self._starts))

    def _choose_starts(self) -> Iterator[Sequence[int]]:
        """In turn: the best sets so far, a neighbour's ego, and an ego from the dense end."""
        ground, plain = self._ground, self._ground.plain.profile
        near = linked_to(ground.graph, self.required)[0]
        yield ()
        for turn in count():
            yield plain.records.vertices(plain.largest)
            if len(near):
                yield ground.scout.peel_ego(int(near[turn % len(near)]), plain.records)
            yield self.profile.records.vertices(self.profile.largest)
            root = ground.random.randrange(min(len(plain.ranked), 40 * plain.largest))
            yield ground.scout.peel_ego(root, plain.records)

    def _climb_from(self, others: Sequence[int]) -> None:
        ground, profile = self._ground, self.profile
        if not ground.tuning.heuristics or self._run.stopped:
            return
        start = list(dict.fromkeys([*self.required, *others]))
        patience = min(30 + self._scouted // 1_000, 1_000)
        pool = 200 + min(patience, 300) + profile.largest
        seed = ground.random.getrandbits(31)
        _, effort = ground.scout.climb(
            start, profile.records, len(self.required), pool, patience, seed, self._run.stop
        )
        self._scouted += effort + 50


def scout_on(ranked: Ranked, tuning: Tuning) -> _core.Scout:
    return _core.Scout(ranked.offsets, ranked.targets, ranked.inner_degrees, tuning.core_path)
