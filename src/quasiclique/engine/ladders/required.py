"""The ladder over the sets that hold some required vertices."""

import random
import weakref
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from quasiclique.engine.context import Context
from quasiclique.engine.ladders.ladder import Ladder
from quasiclique.engine.ladders.plain import PlainLadder
from quasiclique.engine.ladders.required_profile import RequiredProfile
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.rung_search import RungSearch
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.engine.vicinity import Vertices, linked_to, neighbours
from quasiclique.engine.weakly import weakly

FIRST_SCOUTING = 3_000  # effort
_SCOUTING_SHARE = 1 / 8  # more than a plain ladder's, since no survey of egos gives it a start
_CALL = 50  # the effort of a climb beyond its own count
# A climb's patience and pool grow with the effort that the heuristics have had.
_LEAST_PATIENCE, _MOST_PATIENCE, _EFFORT_A_STEP = 30, 1_000, 1_000
_LEAST_POOL, _MOST_POOL = 200, 500
_DENSE_END = 40  # times the largest set: the innermost vertices whose egos are tried
_WIDE = 4  # two hops from a vertex that is linked to one in so many reach nearly all


class RequiredLadder(Ladder):
    """Learns g as `plain` learns f, and looks past the first size that fails.

    `plain` must have ranked the whole graph, since a required vertex may have any degree.
    A `parent` is the ladder for all the required vertices but the last.
    """

    profile: RequiredProfile

    def __init__(
        self,
        plain: PlainLadder,
        required: Sequence[int],
        run: Context,
        parent: "RequiredLadder | None" = None,
    ) -> None:
        super().__init__(RequiredProfile(plain.profile, required), plain.worker, run)
        self.plain, self.required, self._parent = plain, required, parent
        self._graph = plain.profile.ranked.positive
        self._random: random.Random = parent._random if parent else random.Random(run.seed)
        self._scouted = 0
        self._starts: Iterator[Sequence[int]] | None = None

    def climb(self) -> None:
        profile, plain = self.profile, self.plain
        plain.watch = weakly(self._watch_plain)
        self.scout(FIRST_SCOUTING)
        for size in range(len(profile.floors)):
            while size > profile.largest and profile.is_open(size) and not self._run.stopped:
                if plain.profile.largest < plain.profile.upper_bound and self._leans_on_plain():
                    self._rest()
                    plain.climb()
                    profile.learn_from_plain()
                    self._scout_from(plain.profile.records.vertices(plain.profile.largest))
                elif not self._refute_plainly(size):
                    self._pursue(self.rung(size, profile.allowed[size]))
        self._rest()

    def reaches(self, size: int) -> bool:
        """Whether a set of this size qualifies. False if the run is stopped before one is found."""
        profile = self.profile
        if self._parent:
            profile.inherit(self._parent.profile, len(neighbours(self._graph, self.required[-1])))
            if profile.is_open(size) and not self._scouted:
                self._scout_from(self._parent.profile.records.vertices(size))
        while profile.is_open(size) and profile.known(size) > profile.allowed[size]:
            if self._run.stopped:
                break
            self._pursue(self.rung(size, profile.allowed[size]))
        self._rest()
        return profile.is_open(size) and profile.known(size) <= profile.allowed[size]

    def scout(self, effort: float) -> None:
        profile, run = self.profile, self._run
        if not run.tuning.heuristics or self._scouted >= effort:
            return
        self.plain.scout(effort / 2)
        self._starts = self._starts or RequiredLadder.starts(weakref.proxy(self))
        while self._scouted < effort and profile.largest < profile.upper_bound and not run.stopped:
            self._scout_from(next(self._starts))
        self.watch()

    def starts(self) -> Iterator[Sequence[int]]:
        """In turn: the best sets so far, a neighbour's ego, and an ego from the dense end."""
        plain, scout = self.plain.profile, self.worker.ranked.scout(self._run.tuning)
        near = linked_to(self._graph, self.required)[0]
        yield ()
        for turn in count():
            yield plain.records.vertices(plain.largest)
            if len(near):
                yield scout.peel_ego(int(near[turn % len(near)]), plain.records)
            yield self.profile.records.vertices(self.profile.largest)
            root = self._random.randrange(min(len(plain.ranked), _DENSE_END * plain.largest))
            yield scout.peel_ego(root, plain.records)

    def _watch_plain(self) -> None:
        self.profile.prove_above(self.plain.profile.upper_bound)
        self.watch()

    def _leans_on_plain(self) -> bool:
        """Whether the best set is as large as the plain one, or is mostly the same. The proofs
        are then much alike, and the plain ladder is the faster."""
        own, plain = self.profile, self.plain.profile
        shared = set(own.best(own.largest)).intersection(plain.best(plain.largest))
        return own.largest >= plain.largest or 2 * len(shared) > plain.largest

    def _refute_plainly(self, size: int) -> bool:
        """Try to refute a size by the plain floor of its free members, if that looks enough."""
        profile, plain = self.profile, self.plain
        free = size - len(self.required)
        known = plain.profile.known(free)
        hopeful = plain.profile.floors[free] < known > profile.allowed[size] - profile.toll(free)
        if hopeful and self._leans_on_plain():
            self._rest()
            plain.settle(free)
            profile.learn_from_plain()
        return not profile.is_open(size)

    def _begin(self, rung: Rung) -> RungSearch:
        graph, run = self._graph, self._run
        region = self._region(rung) if graph.edge_count >= run.tuning.region_from else None
        if region is None or 2 * len(region) > graph.vertex_count:
            return super()._begin(rung)
        ranked = Ranked.of(self.profile.ranked.graph._induced(region), run.stop)
        if run.stopped:
            return super()._begin(rung)
        ranked = replace(ranked, original=region[ranked.original].astype(np.int32))
        rung = replace(rung, required=ranked.from_original(self.required))
        return run.begin(Worker(ranked, run.tuning), rung)

    def _region(self, rung: Rung) -> Vertices | None:
        """Where the rung's sets lie, if that is within two hops of the last required vertex.

        That vertex misses at most what the budget leaves beside the other members, so its
        neighbours fill the other places. A free member that misses it can miss only cap − 1 of
        those.
        """
        others, unit = (self._parent or self.plain).profile, self.profile.ranked.unit
        near = neighbours(self._graph, self.required[-1]).astype(np.int64)
        missed = min(rung.budget - others.floors[rung.size - 1], rung.member_cap) // unit
        if min(missed, rung.cap // unit) <= 0:
            return np.union1d(near, self.required)
        shared = rung.size - 1 - missed - (rung.cap // unit - 1)
        if shared <= 0 or _WIDE * len(near) > self._graph.vertex_count:
            return None
        far, links = linked_to(self._graph, near)
        return np.unique(np.concatenate([near, far[links >= shared], self.required]))

    def _scout_meanwhile(self) -> None:
        self.scout(self.paced_effort * _SCOUTING_SHARE)

    def _scout_from(self, start: Sequence[int]) -> None:
        profile, run = self.profile, self._run
        if not run.tuning.heuristics or run.stopped:
            return
        patience = min(_LEAST_PATIENCE + self._scouted // _EFFORT_A_STEP, _MOST_PATIENCE)
        _, effort = profile.ranked.scout(run.tuning).climb(
            list(dict.fromkeys([*self.required, *start])),
            profile.records,
            len(self.required),
            min(_LEAST_POOL + patience, _MOST_POOL) + profile.largest,
            patience,
            self._random.getrandbits(31),
            run.stop,
        )
        self._scouted += effort + _CALL
