"""The largest set that is connected or obeys a member rule, under a ladder that ignores both.

That ladder's profile bounds the size, and gives every cap. A profile of these sets would give none:
a cut vertex cannot be dropped, and a member rule's cap falls with the size. Nor does a size that
fails rule out a larger one.
"""

import math
from collections.abc import Sequence
from random import Random

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.heuristics import Heuristics
from quasiclique.engine.bounds.profile import NO_SET
from quasiclique.engine.constraints import Constraints
from quasiclique.engine.constraints.connected import Connected
from quasiclique.engine.constraints.member_rule import MemberRule
from quasiclique.engine.context import Context
from quasiclique.engine.persistence.checkpoint.notes import Notes
from quasiclique.engine.problem import Problem
from quasiclique.engine.solve.ladder import Ladder
from quasiclique.engine.vicinity import linked_to, links_among, missing_of, piece
from quasiclique.model.result import Answer


class Descent:
    """Refutes each size from the `relaxed` ladder's bound down, until a set has it."""

    def __init__(self, relaxed: Ladder, problem: Problem, run: Context) -> None:
        self.best: list[int] = []  # as vertices of the graph itself
        self.missing = 0
        self.relaxed, self._problem, self._run = relaxed, problem, run
        self._graph, self._required = problem.graph, list(problem.required)
        self._constraints = own = Constraints(c for c in problem.constraints if not c.is_hereditary)
        self._rule, self._is_connected = own.get(MemberRule), bool(own.get(Connected))
        share, profile = self._rule.gamma if self._rule else None, relaxed.profile
        self._bound = profile.upper_bound
        if share:  # a set of least degree d lies in the d-core, and so do the required vertices
            ordered, outermost = profile.ordered, max(profile.required, default=0)
            core = int(ordered.core_numbers[outermost]) if len(ordered) else ordered.min_degree
            self._bound = min(self._bound, 1 + math.floor(core / share))
        self._notes = Notes(run.journal if own else None, self._graph, self._is_connected, share)
        self._random = Random(run.seed)
        self._guesses: _RuleGuesses | None = None
        self._seen: dict[int, int] = {}  # by size, what the last relaxed set considered misses
        self._jobs: list[_core.Job] = []  # of those guesses
        start = sorted({*self._required, *problem.start})
        for vertices in [self._required, start, *self._notes.best(self._required)]:
            self.consider(vertices)

    @property
    def upper_bound(self) -> int:
        return min(self._bound, self.relaxed.profile.upper_bound)

    @property
    def is_settled(self) -> bool:
        """Whether `best` is proven largest, and the densest of its size."""
        size = len(self.best)
        return size == self.upper_bound and self.missing == self.relaxed.profile.lower_bounds[size]

    def solve(self, least: int = 1) -> None:
        """Go on until `best` is proven largest, no set can have the `least` size that is of use, or
        the run is stopped."""
        relaxed, run = self.relaxed, self._run
        with run.watching(self._keep_guessing, self._jobs):
            self.guess()  # in case the relaxed ladder takes all the time
            if len(self.best) < self.upper_bound and self._relaxed_is_easier():
                relaxed.climb()
                self.guess()
            relaxed.gap = None  # from here on, each size that is refuted lowers the bound
            while max(len(self.best), least - 1) < (last := self.upper_bound) and not run.stopped:
                self._refute(max(least, self._least_alike(last)), last)
                run.watch()

    def _refute(self, size: int, last: int) -> None:
        """Rule out the sizes from this one to the `last`, which go together, or find a set."""
        allowed = self.relaxed.profile.allowed
        if not self._notes.is_refuted(self._required, size, allowed[size]):
            self._seek(size)
        if len(self.best) < size and not self._run.stopped:
            for each in range(size, last + 1):
                self._notes.refute(self._required, each, allowed[each])
            self._bound = size - 1

    def improve(self, lower_bound: int) -> None:
        """Make `best` the densest set of its size. None misses less than `lower_bound`."""
        before = None
        if not self._constraints:
            self.relaxed.settle(len(self.best))
            self.guess()
        while lower_bound < self.missing != before and not self._run.stopped:
            before = self.missing
            self._search(len(self.best), self.missing - 1)

    def reach(self, size: int, missing: int, effort: float = math.inf) -> None:
        """Make `best` a set of this size that misses no more than this. There must be one. It
        pauses once the searches have had `effort` in all."""
        while (len(self.best), -self.missing) < (size, -missing) and not self._run.stopped:
            if self.relaxed.effort >= effort:
                break
            self._search(size, missing, effort) if size > 1 else self._seek(size)

    def exact_lower_bound(self, size: int) -> int:
        """A lower bound that is a fact of the graph, and not of how far the search has come."""
        if self._rule:  # the relaxed profile may be far harder than the question
            return 0
        self.relaxed.settle(size)
        return self.relaxed.profile.lower_bounds[size]

    def guess(self, effort: float = params.FIRST_CONSTRAINED) -> None:
        """Take what the relaxed ladder has found, and let the heuristics have `effort` in all."""
        profile, run = self.relaxed.profile, self._run
        for size in range(min(profile.largest, self.upper_bound), 0, -1):
            if size < len(self.best):
                break
            if self._seen.get(size) != profile.known(size):
                self._seen[size] = profile.known(size)
                self.consider(profile.best(size))
            if run.stopped:
                self.consider(profile.best(1))
                break
        if run.tuning.heuristics and len(self.best) < profile.largest and not run.stopped:
            run.report(phase="heuristics")
            ranks = profile.incumbents.vertices(profile.largest)
            if self._is_connected:
                degrees = links_among(profile.ordered.graph, ranks).degrees
                self._mend(
                    piece(profile.ordered.graph, ranks, sorted(ranks)[int(degrees.argmax())])
                )
            self._guess_under_rule(effort, ranks)
        run.watch()

    def consider(self, vertices: list[int]) -> None:
        """Keep a set that holds the required vertices, if it is an answer and the best so far."""
        size, allowed = len(vertices), self.relaxed.profile.allowed
        if not max(1, len(self.best)) <= size < len(allowed):
            return
        links = links_among(self._graph, vertices)
        bar = self.missing - 1 if size == len(self.best) else allowed[size]
        if missing_of(links) <= bar and not self._constraints.objection(links):
            self.best, self.missing = vertices, missing_of(links)
            self._notes.keep(self._required, vertices)

    def answer(self) -> Answer:
        return Answer(self.best, self.upper_bound, self._run.stats())

    def report(self) -> None:
        """A watcher for a question whose progress is this search's own."""
        self._run.report(best=(self._graph, self.best), upper_bound=self.upper_bound)

    def _relaxed_is_easier(self) -> bool:
        """A ladder's caps are about one step of its profile. If the member rule's is no more than
        that, the ladder has nothing to give it."""
        profile = self.relaxed.profile
        size = profile.largest
        if self._rule is None or size < 2:
            return True
        step = (profile.allowed[size] + profile.known(size)) // size  # twice an average member's
        # Where the best sets straddle two groups, a step passes half the size. Under such a cap,
        # each root's subproblem is the whole graph.
        if 2 * profile.step(size) > size * self._rule.unit:
            step = max(step, profile.step(size))
        return step + self._rule.unit < self._rule.cap(size + 1)

    def _least_alike(self, size: int) -> int:
        """The least open size whose refutation is also that of every size up to this one.

        That takes one cap for them all, and a member that can be dropped: the one that misses most,
        or any free one if the cap alone keeps a set within its budget.
        """
        rule, allowed = self._rule, self.relaxed.profile.allowed
        while rule and not self._is_connected and size - 1 > len(self.best):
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

    def _search(self, size: int, budget: int, effort: float = math.inf) -> None:
        relaxed, before = self.relaxed, (len(self.best), self.missing)
        rung = self._constraints.first_set_of(relaxed.rung(size, budget))

        def is_wanted() -> bool:
            is_open = len(self.best) < size or (len(self.best), self.missing) == before
            return is_open and relaxed.effort < effort

        self.consider(found := relaxed.find(rung, is_wanted))
        assert len(self.best) >= len(found)
        if found and self._rule:
            self._guess_under_rule(0, relaxed.profile.ordered.from_original(found))

    def _guess_under_rule(self, effort: float, start: Sequence[int]) -> None:
        """Climb from `start`, which is of ranks, and on until that has had `effort` in all."""
        if not (self._rule and self._run.tuning.heuristics):
            return
        relaxed = self.relaxed
        if self._guesses is None or self._guesses.workspace is not relaxed.workspace:
            self._guesses = _RuleGuesses(relaxed, self._rule, self._is_connected, self._run)
            self._jobs[:] = self._guesses.heuristics.jobs
            if self._problem.start:
                self._guesses.heuristics.suggest(
                    relaxed.profile.ordered.from_original(self._problem.start)
                )
        self._guesses.heuristics.suggest(start)
        self._keep_guessing()
        self._guesses.heuristics.spend(effort)
        self._keep_guessing()

    def _keep_guessing(self) -> None:
        if guesses := self._guesses:
            wanted = min(self.upper_bound, self.relaxed.profile.largest)
            effort = params.CONSTRAINED_SHARE * self.relaxed.effort
            self.consider(guesses.keep_up(effort, wanted if len(self.best) < wanted else 0))

    def _mend(self, core: list[int]) -> None:
        """Look for connected sets around the main piece of the relaxed ladder's best."""
        self._grow(self.relaxed.profile.required, core)

    def _grow(self, pinned: Sequence[int], others: Sequence[int]) -> None:
        """Tabu search among a set's own neighbours, which seldom breaks it, while that gains."""
        profile, run, reached = self.relaxed.profile, self._run, 0
        graph, climb = profile.ordered.graph, self.relaxed.workspace.climb
        while True:
            start = list(dict.fromkeys([*pinned, *others]))
            incumbents = _core.Incumbents(profile.allowed)
            pool = min(len(linked_to(graph, start)[0]), params.GROWING_POOL + len(start))
            seed = self._random.getrandbits(31)
            climb(start, incumbents, len(pinned), pool, params.GROWING_PATIENCE, seed, run.stop)
            for size in range(incumbents.largest_qualifying, reached, -1):
                others = incumbents.vertices(size)
                if run.stopped:
                    return
                if others and links_among(graph, others).is_connected():
                    self.consider(profile.ordered.to_original(others))
                    reached = size
                    break
            else:
                return


class _RuleGuesses:
    """The heuristics under a member rule, with incumbents of their own that obey it."""

    def __init__(self, relaxed: Ladder, rule: MemberRule, connected: bool, run: Context) -> None:
        self.workspace, profile = relaxed.workspace, relaxed.profile
        allowed = profile.allowed[: profile.upper_bound + 1]
        self._incumbents, self._seen = _core.Incumbents(allowed), 0
        self._enough = enough = [(len(allowed), NO_SET)]
        caps = [rule.cap(size) for size in range(len(allowed))]
        terms = profile.required, caps, connected
        self.heuristics = Heuristics(
            self.workspace, self._incumbents, lambda: enough[0], run, *terms
        )

    def keep_up(self, effort: float, wanted: int) -> list[int]:
        """Let them have `effort`, until a set has the `wanted` size. Returns their best set if it
        is new, as the graph's own vertices."""
        self._enough[0], own = (wanted, NO_SET), self._incumbents
        self.heuristics.keep_up(effort)
        seen, self._seen = self._seen, own.changes
        best = own.vertices(own.largest_qualifying) if own.changes > seen else []
        return self.workspace.ordered.to_original(best)
