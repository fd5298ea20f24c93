"""The largest set that is connected or obeys a member rule, under a ladder that ignores both.

That ladder's profile bounds the size, and gives every cap. A profile of these sets would give none:
a cut vertex cannot be dropped, and a member rule's cap falls with the size. Nor does a size that
fails rule out a larger one.
"""

import random
import weakref
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from quasiclique import _core
from quasiclique.engine.checkpoint.notes import Notes
from quasiclique.engine.constraints.member_rule import MemberRule
from quasiclique.engine.context import Context
from quasiclique.engine.ladders.ladder import Ladder
from quasiclique.engine.ladders.profile import Allowed
from quasiclique.engine.rung import NO_CAP, Rung
from quasiclique.engine.vicinity import linked_to, links_among, missing_of, piece
from quasiclique.engine.weakly import weakly
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer

_FIRST_SCOUTING = 2_000  # effort
_SCOUTING_SHARE = 1 / 8
_CALL = 50  # the effort of a climb beyond its own count
_POOL = 300  # vertices that may join a start
# Swaps without a gain at one size. Each round of starts has twice those of the last.
_LEAST_PATIENCE, _MOST_PATIENCE = 30, 4_000
_FIRST_STARTS = 3


@dataclass(frozen=True)
class SideConstraints:
    """What a set must be beyond dense. False if there is nothing."""

    connected: bool = False
    member_gamma: Fraction | None = None

    @classmethod
    def of(cls, connected: bool, member_gamma: Fraction | None) -> "SideConstraints":
        """Members that are each linked to half of the others are connected anyway."""
        return cls(connected and not (member_gamma and 2 * member_gamma >= 1), member_gamma)

    def __bool__(self) -> bool:
        return self.connected or self.member_gamma is not None

    def allowed(self, gamma: Fraction, unit: int) -> Allowed:
        """What a set may miss. Its density is at least that of its weakest member."""
        return partial(allowed_missing, max(gamma, self.member_gamma or gamma), unit=unit)

    def most_hops(self, vertex_count: int) -> int | None:
        """Between two members, if that is limited. Two that are each linked to half of the others
        are linked or share a neighbour."""
        if self.member_gamma and 2 * self.member_gamma >= 1:
            return 2
        return vertex_count if self.connected else None

    def on(self, rung: Rung, unit: int) -> Rung:
        """The same rung for the sets that meet these."""
        size, budget, cap = rung.size, rung.budget, NO_CAP
        if self.member_gamma:
            rule = MemberRule(self.member_gamma, unit)
            budget, cap = min(budget, rule.budget(size)), rule.cap(size)
        if self.connected and unit == 1 and size > 1:  # every member has a neighbour
            cap = min(cap, size - 2)
        return replace(rung, budget=budget, connected=self.connected, member_cap=cap, first=True)


NO_CONSTRAINTS = SideConstraints()


class ConstrainedSearch:
    """Refutes each size from the `relaxed` ladder's bound down, until a set has it."""

    def __init__(
        self, relaxed: Ladder, graph: Graph, constraints: SideConstraints, run: Context
    ) -> None:
        self.best: list[int] = []  # as vertices of the graph itself
        self.missing = 0
        self.watch: Callable[[], None] = lambda: None
        self.relaxed, self._graph, self._constraints, self._run = relaxed, graph, constraints, run
        share = constraints.member_gamma
        self._rule = MemberRule(share, graph._unit) if share else None
        profile = relaxed.profile
        self._bound = self._rule.upper_bound(profile) if self._rule else profile.upper_bound
        self._required = profile.ranked.to_original(profile.required)
        self._notes = Notes(
            run.journal if constraints else None, graph, constraints.connected, share
        )
        self._random = random.Random(run.seed)
        self._scouted = 0
        self._climbs = ConstrainedSearch._climb_for_ever(weakref.proxy(self))
        for vertices in [self._required, *self._notes.best(self._required)]:
            self.consider(vertices)

    @property
    def upper_bound(self) -> int:
        return min(self._bound, self.relaxed.profile.upper_bound)

    @property
    def is_settled(self) -> bool:
        """Whether `best` is proven largest, and the densest of its size."""
        size = len(self.best)
        return size == self.upper_bound and self.missing == self.relaxed.profile.floors[size]

    def solve(self, least: int = 1) -> None:
        """Go on until `best` is proven largest, no set can have the `least` size that is of use, or
        the run is stopped."""
        relaxed, run = self.relaxed, self._run
        relaxed.watch = weakly(self._meanwhile)
        self.guess()  # in case the relaxed ladder takes all the time
        if len(self.best) < self.upper_bound and self._relaxed_is_easier():
            relaxed.climb()
            self.guess()
        relaxed.gap = None  # from here on, each size that is refuted lowers the bound
        while max(len(self.best), least - 1) < (last := self.upper_bound) and not run.stopped:
            size = max(least, self._least_alike(last))
            budget = relaxed.profile.allowed[size]
            if not self._notes.is_refuted(self._required, size, budget):
                self._seek(size)
            if len(self.best) < size and not run.stopped:
                for each in range(size, last + 1):
                    self._notes.refute(self._required, each, relaxed.profile.allowed[each])
                self._bound = size - 1
            self.watch()

    def improve(self, floor: int) -> None:
        """Make `best` the densest set of its size. None misses less than `floor`."""
        before = None
        if not self._constraints:
            self.relaxed.settle(len(self.best))
            self.guess()
        while floor < self.missing != before and not self._run.stopped:
            before = self.missing
            self._search(len(self.best), self.missing - 1)

    def reach(self, size: int, missing: int) -> None:
        """Make `best` a set of this size that misses no more than this. There must be one."""
        while (len(self.best), -self.missing) < (size, -missing) and not self._run.stopped:
            self._search(size, missing) if size > 1 else self._seek(size)

    def exact_floor(self, size: int) -> int:
        """A floor that is a fact of the graph, and not of how far the search has come."""
        if self._rule:  # the relaxed profile may be far harder than the question
            return 0
        self.relaxed.settle(size)
        return self.relaxed.profile.floors[size]

    def guess(self, effort: float = _FIRST_SCOUTING) -> None:
        """Take what the relaxed ladder has found, and let the heuristics have `effort` in all."""
        profile, run = self.relaxed.profile, self._run
        for size in range(min(profile.largest, self.upper_bound), 0, -1):
            if size < len(self.best):
                break
            self.consider(profile.best(size))
            if run.stopped:
                self.consider(profile.best(1))
                break
        if run.tuning.heuristics and len(self.best) < profile.largest and not run.stopped:
            run.report(phase="heuristics")
            ranks = profile.records.vertices(profile.largest)
            if self._constraints.connected:
                degrees = links_among(profile.ranked.graph, ranks).degrees
                self._mend(piece(profile.ranked.graph, ranks, sorted(ranks)[int(degrees.argmax())]))
            self._scout(effort)
        self.watch()

    def consider(self, vertices: list[int]) -> None:
        """Keep a set that holds the required vertices, if it is an answer and the best so far."""
        size, allowed = len(vertices), self.relaxed.profile.allowed
        if not max(1, len(self.best)) <= size < len(allowed):
            return
        links = links_among(self._graph, vertices)
        bar = self.missing - 1 if size == len(self.best) else allowed[size]
        if missing_of(links) > bar or (self._rule and links.least_share < self._rule.gamma):
            return
        if not self._constraints.connected or links.is_connected():
            self.best, self.missing = vertices, missing_of(links)
            self._notes.keep(self._required, vertices)

    def answer(self) -> Answer:
        return Answer(self.best, self.upper_bound, self._run.stats())

    def report(self) -> None:
        """A `watch` for a question whose progress is this search's own."""
        self._run.report(size=len(self.best), upper_bound=self.upper_bound)

    def _relaxed_is_easier(self) -> bool:
        """A ladder's caps are about one step of its profile. If the member rule's is no more than
        that, the ladder has nothing to give it."""
        profile = self.relaxed.profile
        size = profile.largest
        if self._rule is None or size < 2:
            return True
        step = (profile.allowed[size] + profile.known(size)) // size  # twice an average member's
        return step + self._rule.unit < self._rule.cap(size + 1)

    def _least_alike(self, size: int) -> int:
        """The least open size whose refutation is also that of every size up to this one.

        That takes one cap for them all, and a member that can be dropped: the one that misses most,
        or any free one if the cap alone keeps a set within its budget.
        """
        rule, allowed = self._rule, self.relaxed.profile.allowed
        while rule and not self._constraints.connected and size - 1 > len(self.best):
            is_implied = rule.budget(size - 1) <= allowed[size - 1]
            can_drop = not self._required or (is_implied and size - 1 > len(self._required))
            if rule.cap(size - 1) < rule.cap(size) or not can_drop:
                break
            size -= 1
        return size

    def _seek(self, size: int) -> None:
        """Make `best` a set of this size or more, if one has it and the run is not stopped."""
        if size == 1 and not self._required:
            self.consider([0])
        elif size > len(self._required):  # the required vertices alone have been considered
            self._search(size, self.relaxed.profile.allowed[size])

    def _search(self, size: int, budget: int) -> None:
        relaxed, before = self.relaxed, (len(self.best), self.missing)
        rung = self._constraints.on(relaxed.rung(size, budget), self._graph._unit)

        def is_wanted() -> bool:
            return len(self.best) < size or (len(self.best), self.missing) == before

        self.consider(found := relaxed.find(rung, is_wanted))
        assert len(self.best) >= len(found)
        if found and self._run.tuning.heuristics:
            self._climb_from(relaxed.profile.ranked.from_original(found), _LEAST_PATIENCE)

    def _meanwhile(self) -> None:
        if self._run.tuning.heuristics:
            self._scout(self.relaxed.paced_effort * _SCOUTING_SHARE)
        self.watch()

    def _scout(self, effort: float) -> None:
        while self._rule and self._scouted < effort and not self._run.stopped:
            if len(self.best) >= min(self.upper_bound, self.relaxed.profile.largest):
                return
            next(self._climbs)

    def _climb_for_ever(self) -> Iterator[None]:
        """Rounds of climbs, each with more starts and more patience than the last."""
        count, patience = _FIRST_STARTS, _LEAST_PATIENCE
        while True:
            for _, start in zip(range(count), self.relaxed.starts(), strict=False):
                self._climb_from(start, patience)
                yield
            self._climb_from(self.relaxed.profile.ranked.from_original(self.best), patience)
            yield
            count, patience = 2 * count, min(2 * patience, _MOST_PATIENCE)

    def _climb_from(self, start: Sequence[int], patience: int) -> None:
        if self._rule is None:
            return
        profile, sizes = self.relaxed.profile, self.upper_bound + 1
        found, effort = profile.ranked.scout(self._run.tuning).climb_under_rule(
            list(dict.fromkeys([*profile.required, *start])),
            profile.allowed[:sizes],
            [self._rule.cap(size) for size in range(sizes)],
            len(profile.required),
            _POOL,
            patience,
            self._random.getrandbits(31),
            self._run.stop,
        )
        self._scouted += effort + _CALL
        self.consider(profile.ranked.to_original(found))

    def _mend(self, core: list[int]) -> None:
        """Look for connected sets around the main piece of the relaxed ladder's best."""
        self._grow(self.relaxed.profile.required, core)

    def _grow(self, pinned: Sequence[int], others: Sequence[int]) -> None:
        """Tabu search among a set's own neighbours, which seldom breaks it, while that gains."""
        profile, run, reached = self.relaxed.profile, self._run, 0
        graph, scout = profile.ranked.graph, profile.ranked.scout(run.tuning)
        while True:
            start = list(dict.fromkeys([*pinned, *others]))
            records = _core.Records(profile.allowed)
            pool = min(len(linked_to(graph, start)[0]), _POOL + len(start))
            seed = self._random.getrandbits(31)
            scout.climb(start, records, len(pinned), pool, _LEAST_PATIENCE, seed, run.stop)
            for size in range(records.largest_qualifying, reached, -1):
                others = records.vertices(size)
                if run.stopped:
                    return
                if others and links_among(graph, others).is_connected():
                    self.consider(profile.ranked.to_original(others))
                    reached = size
                    break
            else:
                return
