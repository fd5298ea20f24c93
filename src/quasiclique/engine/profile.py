"""What is known of f(size), the fewest edges that any set of that size misses."""

from collections.abc import Callable
from math import comb

import numpy as np

from quasiclique import _core
from quasiclique.engine.ranked import Ranked
from quasiclique.model.graph import Graph

# The most that a set of each size may miss and still qualify. Where a size has a qualifying set,
# so must every smaller size.
Allowed = Callable[[int], int]


class Profile:
    """For each size up to the first that surely fails: the best set, and a proven floor on f."""

    def __init__(self, graph: Graph, ranked: Ranked, allowed: Allowed) -> None:
        self.ranked = ranked
        self.floors = _core_floors(graph, ranked, allowed)
        self.allowed = [min(allowed(size), comb(size, 2)) for size in range(len(self.floors))]
        self.records = _core.Records(self.allowed)
        self.upper_bound = len(self.floors) - 1
        if self.floors[-1] > self.allowed[-1]:
            self.upper_bound -= 1
        # Each beginning of the ranked order is a set, and all that peeling the graph would find.
        sizes = np.arange(min(len(self.floors), len(ranked) + 1))
        edges = np.concatenate([[0], ranked.inner_degrees[: sizes[-1]].cumsum()])
        self.records.offer_beginnings(sizes[:-1].astype(np.int32), sizes * (sizes - 1) // 2 - edges)

    @property
    def largest(self) -> int:
        """The size of the largest qualifying set that is known."""
        return self.records.largest_qualifying

    @property
    def is_settled(self) -> bool:
        """Whether the largest qualifying size is proven, and the best set of that size too."""
        size = self.largest
        return size == self.upper_bound and self.floors[size] == self.known(size)

    def known(self, size: int) -> int:
        """What the best known set of this size misses; a huge number if there is none."""
        return self.records.missing(size)

    def best(self, size: int) -> list[int]:
        """The best known set of this size, as vertices of the graph itself."""
        return self.ranked.to_original(self.records.vertices(size))

    def prove(self, size: int, floor: int) -> None:
        """Record that f(size) ≥ floor, and what follows for larger sizes."""
        while size < len(self.floors) and floor > self.floors[size]:
            self.floors[size] = floor
            if floor > self.allowed[size]:
                self.upper_bound = min(self.upper_bound, size - 1)
            # Leave out each member of a set in turn: each missing edge stays in size − 2 of these.
            size += 1
            floor = -(-floor * size // (size - 2)) if size > 2 else 0

    def adopt(self, other: "Profile") -> None:
        """Take over what `other` knows of the same graph, ranked with a higher `min_degree`."""
        for size in range(min(len(self.floors), len(other.floors))):
            self.prove(size, other.floors[size])
        best = self.ranked.from_original(other.best(other.largest))
        self.records.offer(best, other.known(other.largest))


def _core_floors(graph: Graph, ranked: Ranked, allowed: Allowed) -> list[int]:
    """Floors from size 0 up to the first that fails, or the whole graph.

    A set's i-th innermost member has rank i or more, so at most min(i, core number of i) edges to
    those before it. A vertex that was left unranked has a core number below `min_degree`.
    """
    cores, floors = ranked.core_numbers, [0]
    for size in range(1, graph.vertex_count + 1):
        core = int(cores[size - 1]) if size <= len(cores) else ranked.min_degree - 1
        floors.append(floors[-1] + max(0, size - 1 - core))
        if floors[-1] > allowed(size):
            break
    return floors
