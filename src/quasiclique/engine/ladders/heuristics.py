"""The heuristics: good sets at every size, since a cap is only as tight as the best known sets."""

import random
import weakref
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.tuning import Tuning
from quasiclique.model.run import Run

# Egos are peeled if they might hold this share of the largest clique: at first, and later.
_FIRST_SURVEY, _WIDE_SURVEY = 0.8, 0.4
_SURVEY_SLICE = 1_000  # effort
_SURVEY_SLICES = 3_000  # on a huge graph, the outer roots are left to the exact search
_MOST_ROOTS = 5_000  # that are tried as starts
# The starts of a round, and the steps without a gain that end a climb, grow from round to round.
_FIRST_STARTS, _STARTS_GROWTH, _MOST_STARTS = 3, 3, 500
_FIRST_PATIENCE, _PATIENCE_GROWTH, _MOST_PATIENCE = 20, 2, 2_000
# The outsiders that a climb looks at, beyond the size of its set. A longer climb strays further.
_LEAST_POOL, _POOL_A_STEP, _MOST_POOL = 96, 4, 496
_CLIMB_CALL, _PEEL_CALL = 20, 10  # effort that goes to Python, and that the core does not count


class Heuristics:
    """Peels every promising ego once, then climbs from the best of them for as long as it may."""

    def __init__(self, profile: Profile, run: Run, tuning: Tuning) -> None:
        ranked = profile.ranked
        self.effort = 0
        self._profile = profile
        self._run = run
        self._scout = ranked.scout(tuning)
        self._random = random.Random(run.seed)
        self._patience = _FIRST_PATIENCE
        self._promise = np.zeros(len(ranked), dtype=np.int32)
        for _ in self._survey(_FIRST_SURVEY, ranked.ego_cores):
            pass
        # Through a proxy, so that no cycle keeps the ranked graph in memory after the search.
        self._steps = Heuristics._work_for_ever(weakref.proxy(self))

    def spend(self, effort: float, watch: Callable[[], None] = lambda: None) -> None:
        """Climb until `effort` has gone into it in all. `watch` is called after each gain."""
        while self.effort < effort and not self._profile.is_settled:
            before = self._profile.largest
            if self._run.stopped or next(self._steps, None) is None:
                return
            if self._profile.largest > before:
                watch()

    def climb(self, start: Sequence[int], pinned: int = 0) -> list[int]:
        """Tabu search from `start`, whose first `pinned` vertices stay. Returns its best set."""
        pool = min(_LEAST_POOL + _POOL_A_STEP * self._patience, _MOST_POOL) + self._profile.largest
        best, effort = self._scout.climb(
            start,
            self._profile.records,
            pinned,
            pool,
            self._patience,
            self._random.getrandbits(31),
            self._run.stop,
        )
        self.effort += effort + _CLIMB_CALL
        return best

    def _survey(self, share: float, ego_cores: NDArray[np.int32]) -> Iterator[None]:
        """Peel, a slice at a time, the egos that might hold this share of the largest clique."""
        profile, root, clique = self._profile, 0, 0
        for _ in range(_SURVEY_SLICES):
            if root == len(profile.ranked) or self._run.stopped or profile.is_settled:
                break
            while clique < profile.largest and profile.known(clique + 1) == 0:
                clique += 1
            # A larger set that qualifies is a clique, less one end of each edge that it misses.
            larger = min(profile.largest + 1, len(profile.allowed) - 1)
            least = max(int(clique * share), larger - max(0, profile.allowed[larger]))
            root = self._scout.survey(
                root,
                max(1, least - 2),
                profile.records,
                ego_cores,
                self._promise,
                _SURVEY_SLICE,
                self._run.stop,
            )
            yield

    def _work_for_ever(self) -> Iterator[object]:
        """Rounds of climbs, each with more starts and more patience than the last.

        `self` is a proxy, which a bound generator would see through.
        """
        profile, count = self._profile, _FIRST_STARTS
        while profile.largest:
            peaks = []
            for _, start in zip(range(count), Heuristics.diverse_starts(self), strict=False):
                peaks.append(start)
                yield self.climb(start)
            yield self.climb(profile.records.vertices(profile.largest))
            # The best set may be two groups that lie far apart, which no swap leads to.
            for other in peaks[: count // _STARTS_GROWTH + 1]:
                union = {*profile.records.vertices(profile.largest), *other}
                if len(union) > profile.largest:
                    yield self.climb(sorted(union))
            if count == _FIRST_STARTS * _STARTS_GROWTH:  # the second round
                # Searches may be reading the ego cores by now, so this survey gets a copy.
                for _ in Heuristics._survey(self, _WIDE_SURVEY, profile.ranked.ego_cores.copy()):
                    self.effort += _SURVEY_SLICE
                    yield True
            count = min(_STARTS_GROWTH * count, _MOST_STARTS)
            self._patience = min(_PATIENCE_GROWTH * self._patience, _MOST_PATIENCE)

    def diverse_starts(self) -> Iterator[list[int]]:
        """The best sets of the best egos, but for those that earlier ones mostly cover."""
        used: set[int] = set()
        roots = np.flatnonzero(self._promise)
        for root in roots[np.argsort(-self._promise[roots], kind="stable")][:_MOST_ROOTS].tolist():
            if root in used:
                continue
            start = self._scout.peel_ego(root, self._profile.records)
            self.effort += _PEEL_CALL
            if 2 * len(used.intersection(start)) <= len(start):
                used.update(start)
                yield start
