"""The heuristics: good sets at every size, since a cap is only as tight as the best known sets."""

import random
import weakref
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.tuning import Tuning
from quasiclique.model.run import Run

_FIRST_SURVEY, _WIDE_SURVEY = 0.8, 0.4
_SURVEY_SLICE = 1_000
_SURVEY_SLICES = 3_000  # on a huge graph, the outer roots are left to the exact search
_MOST_ROOTS = 5_000  # that are tried as starts


class Heuristics:
    """Peels every promising ego once, then climbs from the best of them for as long as it may."""

    def __init__(self, profile: Profile, run: Run, tuning: Tuning) -> None:
        ranked = profile.ranked
        self.effort = 0
        self._profile = profile
        self._run = run
        self._scout = ranked.scout(tuning)
        self._random = random.Random(run.seed)
        self._patience = 20
        self._promise = np.zeros(len(ranked), dtype=np.int32)
        for _ in self._survey(_FIRST_SURVEY, ranked.ego_cores):
            pass
        # Through a proxy, so that no cycle keeps the ranked graph in memory after the search.
        self._steps = Heuristics._work_for_ever(weakref.proxy(self))

    def spend(self, effort: float) -> None:
        """Climb until `effort` has gone into it in all."""
        while self.effort < effort and not self._profile.is_settled:
            if self._run.stopped or next(self._steps, None) is None:
                return

    def climb(self, start: Sequence[int], pinned: int = 0) -> list[int]:
        """Tabu search from `start`, whose first `pinned` vertices stay. Returns its best set."""
        pool = 96 + 4 * min(self._patience, 100) + self._profile.largest
        best, effort = self._scout.climb(
            start,
            self._profile.records,
            pinned,
            pool,
            self._patience,
            self._random.getrandbits(31),
            self._run.stop,
        )
        self.effort += effort + 20
        return best

    def _survey(self, share: float, ego_cores: NDArray[np.int32]) -> Iterator[None]:
        """Peel, a slice at a time, the egos that might hold this share of the largest clique."""
        profile, root, clique = self._profile, 0, 0
        for _ in range(_SURVEY_SLICES):
            if root == len(profile.ranked) or self._run.stopped or profile.is_settled:
                break
            while clique < profile.largest and profile.known(clique + 1) == 0:
                clique += 1
            root = self._scout.survey(
                root,
                max(1, int(clique * share) - 2),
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
        profile, count = self._profile, 3
        while profile.largest:
            peaks = []
            for _, start in zip(range(count), Heuristics.diverse_starts(self), strict=False):
                peaks.append(start)
                yield self.climb(start)
            yield self.climb(profile.records.vertices(profile.largest))
            # The best set may be two groups that lie far apart, which no swap leads to.
            for other in peaks[: count // 3 + 1]:
                union = {*profile.records.vertices(profile.largest), *other}
                if len(union) > profile.largest:
                    yield self.climb(sorted(union))
            if count == 9:
                # Searches may be reading the ego cores by now, so this survey gets a copy.
                for _ in Heuristics._survey(self, _WIDE_SURVEY, profile.ranked.ego_cores.copy()):
                    self.effort += _SURVEY_SLICE
                    yield True
            count, self._patience = min(3 * count, 500), min(2 * self._patience, 2_000)

    def diverse_starts(self) -> Iterator[list[int]]:
        """The best sets of the best egos, but for those that earlier ones mostly cover."""
        used: set[int] = set()
        roots = np.flatnonzero(self._promise)
        for root in roots[np.argsort(-self._promise[roots], kind="stable")][:_MOST_ROOTS].tolist():
            if root in used:
                continue
            start = self._scout.peel_ego(root, self._profile.records)
            self.effort += 10
            if 2 * len(used.intersection(start)) <= len(start):
                used.update(start)
                yield start
