"""The order in which rungs are attempted, up to the one that the answer needs."""

from collections.abc import Callable
from dataclasses import dataclass

from quasiclique import _core
from quasiclique.engine.proof.attempt import FIRST_TRUST, MOST_TRUST, Attempt, lemma_price
from quasiclique.engine.proof.knowledge import Knowledge
from quasiclique.engine.proof.workers import Workers

Goal = tuple[int, int]  # a size, and a budget that no set of it is within

_FIRST_SCOUTING = 1_500  # effort, in units of about a microsecond
_SCOUTING_SHARE = 1 / 25
_FALLBACK_PATIENCE = 100_000  # a weaker goal gets this, beyond what the earlier ones took together


@dataclass
class _Route:
    """One way to spend effort, and the rung that it is on."""

    attempt: Attempt | None = None
    effort: int = 0
    blocked: bool = False  # by a rung that is too large for the format

    def leave(self) -> None:
        if self.attempt:
            self.attempt.close()
        self.attempt = None


class Climb:
    """Writes rungs until `goal` is proven. Three routes share the effort.

    The *ladder* goes up rung by rung. The *direct* route tries the goal at once, since a lemma
    needs no cap. The *fallback* proves weaker goals, which are cheap, in case time runs out:
    `goal(ease)` lies that share of the way from the true goal to what is proven already.
    """

    def __init__(
        self,
        known: Knowledge,
        workers: Workers,
        goal: Callable[[float], Goal | None],
        write: Callable[[bytes], object],
    ) -> None:
        self._known, self._workers, self._goal, self._write = known, workers, goal, write
        self._ladder, self._direct, self._fallback = _Route(), _Route(), _Route()
        self._trust = FIRST_TRUST
        self._ease = 1 / 2
        self._weaker: Goal | None = None
        self._weaker_until = 0  # the fallback's effort at which it tries an easier goal

    def close(self) -> None:
        for route in self._ladder, self._direct, self._fallback:
            route.leave()

    def advance(self, fallback_share: float) -> bool:
        """Work for a moment. False if the goal is proven, or cannot be.

        The fallback gets `fallback_share` units of effort for each of the ladder's.
        """
        if self._workers.settings.heuristics:
            self._known.scout(_FIRST_SCOUTING + _SCOUTING_SHARE * self._ladder.effort)
        if (goal := self._goal(0)) is None:
            return False
        effort, stuck = self._ladder.effort, self._ladder.blocked
        fallback_due = self._fallback.effort < fallback_share * effort
        if (stuck or fallback_due) and (weaker := self._weaker_goal()):
            self._work(self._fallback, weaker)
        elif stuck:
            return False
        else:
            self._work(self._direct if self._direct_is_due(*goal) else self._ladder, goal)
        return True

    def _direct_is_due(self, size: int, budget: int) -> bool:
        """Once the ladder has cost as much as a lemma on the whole core, and is not at the top."""
        ladder, cap = self._ladder, self._known.rung(size, budget).cap
        if self._direct.blocked or not ladder.attempt:
            return False
        if ladder.attempt.rung.size == size and not self._direct.attempt:
            return False
        price = lemma_price(self._known.ranked.core_size(size - 1 - cap))
        lead = min(2, 4 * self._trust)
        return ladder.effort >= price and self._direct.effort <= lead * ladder.effort

    def _weaker_goal(self) -> Goal | None:
        """Half way to the true goal, and each time that resists, half as far."""
        route, weaker, known = self._fallback, self._weaker, self._known
        if weaker and known.floors[weaker[0]] <= weaker[1] < known.records.missing(weaker[0]):
            if not route.blocked and route.effort <= self._weaker_until:
                return weaker
            if self._goal(1) == weaker:  # there is no easier one
                return None if route.blocked else weaker
            self._ease = (1 + self._ease) / 2
        else:
            self._ease = max(1 / 2, 2 * self._ease - 1)
        route.leave()
        route.blocked, self._weaker_until = False, 2 * route.effort + _FALLBACK_PATIENCE
        self._weaker = self._goal(self._ease)
        return self._weaker

    def _work(self, route: _Route, goal: Goal) -> None:
        known = self._known
        if route.attempt:
            size, budget = route.attempt.rung.size, route.attempt.rung.budget
            if not known.floors[size] <= budget < known.records.missing(size):
                route.leave()
        if route.attempt is None:
            if route is self._direct:
                rung = known.rung(*goal)
            else:
                rung = known.next_rung(*goal, for_lemmas=self._trust == MOST_TRUST)
            route.attempt = Attempt(rung, self._workers, self._trust)
        attempt, before = route.attempt, route.attempt.effort
        if attempt.rung.size > _core.PROOF_MOST_VERTICES:
            attempt.too_large = True
        else:
            attempt.advance()
        route.effort += attempt.effort - before + 1
        if attempt.found:
            known.records.offer(attempt.found.found, attempt.found.missing)
            if self._workers.settings.heuristics:
                known.climb(attempt.found.found)
        elif attempt.too_large:
            route.blocked = True
        elif attempt.done:
            attempt.steps.pour(self._write)
            known.prove(attempt.rung.size, attempt.rung.budget + 1)
            self._trust = attempt.trust
        else:
            return
        route.leave()
