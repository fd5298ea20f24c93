"""What is known of f(size), the least that any set of that size misses."""

from collections.abc import Callable, Sequence
from math import comb

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.engine.ranked import Ranked
from quasiclique.model.graph import Graph

# The most that a set of each size may miss and still qualify. Where a size has a qualifying set,
# so must every smaller size.
Allowed = Callable[[int], int]

_MOST_SHARED = 256  # floors that a rung carries; they are copied for each slice
LOCAL_CAP = 2 / 5  # of the size. Near a half, a root's subproblem stops being local.
_SMALL_CAP = 0.15  # of the size. Beyond it, subproblems grow fast with the cap.


class Profile:
    """For each size up to the first that surely fails: the best set, and a proven floor on f."""

    required: Sequence[int] = ()  # ranks that every set holds

    def __init__(self, ranked: Ranked, floors: list[int], allowed: list[int]) -> None:
        self.ranked, self.floors, self.allowed = ranked, floors, allowed
        self.records = _core.Records(allowed)
        self.proofs = 0  # how often a floor has risen
        self._upper_bound = len(floors) - 1

    @classmethod
    def of(cls, graph: Graph, ranked: Ranked, allowed: Allowed, sizes: int = 0) -> "Profile":
        """What peeling the graph shows, for at least so many `sizes`."""
        floors = _degree_floors(ranked, _core_floors(graph, ranked, allowed, sizes))
        own = cls(ranked, floors, [min(allowed(s), comb(s, 2)) for s in range(len(floors))])
        own._refute(
            next((s for s, floor in enumerate(floors) if floor > own.allowed[s]), len(floors))
        )
        # Each beginning of the ranked order is a set.
        counts = np.arange(min(len(floors), len(ranked) + 1))
        edges = np.concatenate([[0], ranked.inner_degrees[: counts[-1]].cumsum()])
        own.records.offer_beginnings(
            counts[:-1].astype(np.int32), counts * (counts - 1) // 2 - edges
        )
        return own

    @property
    def largest(self) -> int:
        """The size of the largest qualifying set that is known."""
        return self.records.largest_qualifying

    @property
    def upper_bound(self) -> int:
        """No larger set qualifies."""
        return self._upper_bound

    @property
    def is_settled(self) -> bool:
        """Whether the largest qualifying size is proven, and the best set of that size too."""
        size = self.largest
        return size == self.upper_bound and self.floors[size] == self.known(size)

    def is_open(self, size: int) -> bool:
        """Whether a set of this size may qualify."""
        return size <= self._upper_bound and self.floors[size] <= self.allowed[size]

    def known(self, size: int) -> int:
        """What the best known set of this size misses; a huge number if there is none."""
        return self.records.missing(size)

    def best(self, size: int) -> list[int]:
        """The best known set of this size, as vertices of the graph itself."""
        return self.ranked.to_original(self.records.vertices(size))

    def shared_floors(self, size: int) -> Sequence[int]:
        """Floors for a rung of this size, which hold for any vertices."""
        return tuple(self.floors[: min(size, _MOST_SHARED)])

    def prove(self, size: int, floor: int) -> None:
        """Record that f(size) ≥ floor, and what follows for larger sizes."""
        while size < len(self.floors) and floor > self.floors[size]:
            self.floors[size] = floor
            self.proofs += 1
            if floor > self.allowed[size]:
                self._refute(size)
            size += 1
            floor = self.averaged(size, floor)

    def averaged(self, size: int, below: int) -> int:
        """The floor that follows from the floor `below`, for one vertex fewer.

        Leave out each member of a set in turn: each missing edge stays in size − 2 of these sets.
        """
        return -(-below * size // (size - 2)) if size > 2 else 0

    def step(self, size: int) -> int:
        """About how much more a best set of this size misses than one of a vertex fewer."""
        sure = min(size, self.largest + 1)  # the heuristics go no higher
        return (self.known(sure) - self.known(sure - 1)) * size // sure

    def wanted_cap(self, size: int, budget: int) -> int:
        """The cap that a plan should give this rung.

        One step of the profile, less one, keeps the budgets below as far under the profile as this
        one. A larger cap moves them further under with each rung down, which pays while caps are
        small. Some member misses at least the average, so a smaller cap than that is of no use.
        """
        step = self.step(size)
        tight = min(step - 1, int(LOCAL_CAP * size))
        wide = min(step, int(_SMALL_CAP * size))
        return max(tight, wide, -(-2 * budget // size) - 1)

    def adopt(self, other: "Profile") -> None:
        """Take over what `other` knows of the same graph, ranked with a higher `min_degree`."""
        for size in range(min(len(self.floors), len(other.floors))):
            self.prove(size, other.floors[size])
        best = self.ranked.from_original(other.best(other.largest))
        self.records.offer(best, other.known(other.largest))

    def _refute(self, size: int) -> None:
        """Dropping the member that misses most never lowers the density, so no larger size can."""
        self._upper_bound = min(self._upper_bound, size - 1)


def _core_floors(graph: Graph, ranked: Ranked, allowed: Allowed, sizes: int) -> list[int]:
    """Floors from size 0 up to the first that fails, or the whole graph.

    A set's i-th innermost member has rank i or more, so at most min(i, core number of i) edges to
    those before it. A vertex that was left unranked has a core number below `min_degree`.
    """
    cores, floors = ranked.core_numbers, [0]
    for size in range(1, graph.vertex_count + 1):
        core = int(cores[size - 1]) if size <= len(cores) else ranked.min_degree - 1
        floors.append(floors[-1] + max(0, size - 1 - core))
        if floors[-1] > allowed(size) and len(floors) >= sizes:
            break
    return floors


def _degree_floors(ranked: Ranked, floors: list[int]) -> list[int]:
    """Raise the floors where degrees say more than cores, as in a graph that is nearly regular.

    A set has at most half as many edges as the degrees of its members sum to.
    """
    count = len(floors) - 1
    if ranked.min_degree or not 0 < count <= len(ranked):
        return floors

    def given(degree_sums: NDArray[np.int64]) -> list[int]:
        return [max(floors[s], comb(s, 2) - own // 2) for s, own in enumerate(degree_sums.tolist())]

    # The greatest degrees take a pass over the graph, and give no more than any others do.
    if given(ranked.offsets[: count + 1]) == floors:
        return floors
    greatest = np.sort(np.partition(np.diff(ranked.offsets), -count)[-count:])[::-1]
    return given(np.concatenate([[0], greatest.cumsum()]))
