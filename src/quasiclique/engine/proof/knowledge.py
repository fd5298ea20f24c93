"""What the certifying search knows of each size: the floor that it has written, and a best set."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import comb

import numpy as np

from quasiclique import _core
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.vector_path import widest_path
from quasiclique.model.run import Run

_SURVEY_SHARE = 0.7  # egos are peeled if they may hold this share of the largest clique
_SURVEY_EFFORT = 3_000_000  # on a huge graph, the outer roots are left to the exact search
_LEAST_PATIENCE, _MOST_PATIENCE = 20, 1_000  # swaps without a gain; it grows with each round


@dataclass(frozen=True)
class Rung:
    """No `size` vertices miss at most `budget`. No member of such a set passes `cap`."""

    size: int
    budget: int
    cap: int
    floors: tuple[int, ...]  # for the sizes up to `cap`


class Knowledge:
    """Sizes go up to the first whose floor from the cores is more than is `allowed`."""

    def __init__(self, ranked: Ranked, allowed: Callable[[int], int], run: Run) -> None:
        self.ranked = ranked
        self.floors, self.allowed = [0], [0]
        for core in ranked.core_numbers:
            size = len(self.floors)
            self.floors.append(self.floors[-1] + max(0, size - 1 - int(core)))
            self.allowed.append(min(allowed(size), comb(size, 2)))
            if self.floors[-1] > self.allowed[-1]:
                break
        self.records = _core.Records(self.allowed)
        self.scouted = 0  # effort
        self._run = run
        self._random = random.Random(run.seed)
        self._scout = _core.Scout(
            ranked.offsets, ranked.targets, ranked.inner_degrees, widest_path()
        )
        self._promise = np.zeros(len(ranked), dtype=np.int32)
        self._patience = _LEAST_PATIENCE
        self._starts: Iterator[Sequence[int]] = iter(())

    @property
    def largest(self) -> int:
        """The size of the largest qualifying set that is known."""
        return self.records.largest_qualifying

    @property
    def upper_bound(self) -> int:
        """The largest size that the floors leave open."""
        pairs = enumerate(zip(self.floors, self.allowed, strict=True))
        return next((size - 1 for size, (floor, most) in pairs if floor > most), len(self.ranked))

    def prove(self, size: int, floor: int) -> None:
        """Record that any `size` vertices miss `floor`, and what follows by averaging."""
        while size < len(self.floors) and floor > self.floors[size]:
            self.floors[size] = floor
            floor -= -2 * floor // (size - 1)
            size += 1

    def rung(self, size: int, budget: int) -> Rung:
        """The rung with the cap that the floors give now."""
        cap = min(budget - self.floors[size - 1], size - 1)
        return Rung(size, budget, cap, tuple(self.floors[: cap + 1]))

    def next_rung(self, size: int, budget: int, for_lemmas: bool) -> Rung:
        """The lowest rung on the way to this one that needs a search.

        Each asks of the one below what gives it a cap of about one step between the best sets.
        The relaxation of a lemma hardly minds a cap, and with a looser one the budgets fall faster.
        """
        lowest = size, budget
        while budget >= self.floors[size]:
            sure = min(size, self.largest + 1)
            step = self.records.missing(sure) - self.records.missing(sure - 1)
            step = min(max(step, 0) * size // sure, size)
            if 8 * step > size:  # near half the size, a root's subproblem stops being local
                cap = min(step - 1, size * 2 // 5)
            else:
                cap = step + 1 + step // 4 if for_lemmas else step
            by_averaging = -(-2 * budget // size) - 1
            cap = max(cap, by_averaging, budget - self.records.missing(size - 1), 0)
            if cap > by_averaging or budget - cap <= self.floors[size - 1]:
                lowest = size, budget
            size, budget = size - 1, budget - cap - 1
        return self.rung(*lowest)

    def offer(self, vertices: list[int]) -> None:
        """Record a set, in rising order, and then each beginning of it and of the ranking.

        A later set is kept only if it is better, so the first one stays the answer in a tie.
        """
        ranked = self.ranked
        for order in np.array(vertices, dtype=np.int32), np.arange(len(self.floors) - 1):
            inside = np.zeros(len(ranked), dtype=bool)
            inside[order] = True
            starts, degrees = ranked.offsets[order], ranked.inner_degrees[order]
            missed = [
                place - np.count_nonzero(inside[ranked.targets[start : start + degree]])
                for place, (start, degree) in enumerate(zip(starts, degrees, strict=True))
            ]
            self.records.offer_beginnings(order.astype(np.int32), np.cumsum([0, *missed]))

    def survey(self, answer: Sequence[int]) -> None:
        """Start from the ordinary search's set, and bound the cores of the promising egos."""
        self.climb(answer)
        clique = max(s for s in range(self.largest + 1) if self.records.missing(s) == 0)
        degree = max(1, int(clique * _SURVEY_SHARE) - 2)
        cores, stop = self.ranked.ego_cores, self._run.stop
        self._scout.survey(0, degree, self.records, cores, self._promise, _SURVEY_EFFORT, stop)

    def climb(self, start: Sequence[int]) -> None:
        """Tabu search from `start`, through the sizes above and below it."""
        if not start:
            return
        pool = 96 + 4 * min(self._patience, 100) + self.largest
        seed = self._random.getrandbits(31)
        stop = self._run.stop
        _, effort = self._scout.climb(start, self.records, 0, pool, self._patience, seed, stop)
        self.scouted += effort + 20

    def scout(self, effort: float) -> None:
        """Climb until `effort` has gone into it in all."""
        while self.scouted < effort and self.largest and not self._run.stopped:
            if (start := next(self._starts, None)) is None:
                self._starts = iter(self._round_of_starts())
                self._patience = min(2 * self._patience, _MOST_PATIENCE)
            else:
                self.climb(start)

    def _round_of_starts(self) -> list[list[int]]:
        """The best set, and the best egos' sets that overlap little: more of them each round."""
        starts = [self.records.vertices(self.largest)]
        used, wanted = set(starts[0]), self._patience // 4
        roots = np.flatnonzero(self._promise)
        for root in roots[np.argsort(-self._promise[roots], kind="stable")][: 50 * wanted].tolist():
            if root in used or len(starts) == wanted:
                continue
            start = self._scout.peel_ego(root, self.records)
            self.scouted += 10
            if 2 * len(used.intersection(start)) <= len(start):
                used.update(start)
                starts.append(start)
        return starts
