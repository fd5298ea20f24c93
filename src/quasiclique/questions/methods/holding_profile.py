"""What is known of g(size), the fewest edges missed by a set that holds the required vertices."""

from collections.abc import Sequence
from math import comb

import numpy as np

from quasiclique import _core
from quasiclique.engine.profile import Profile
from quasiclique.model.graph import Graph
from quasiclique.questions.methods.vicinity import linked_to, neighbours


class HoldingProfile:
    """For each size that the plain profile leaves open: the best set, and a proven floor on g."""

    def __init__(self, plain: Profile, graph: Graph, required: Sequence[int]) -> None:
        """`graph` is the ranked graph, and `required` are ranks."""
        self.ranked = plain.ranked
        self.allowed = plain.allowed[: plain.upper_bound + 1]
        self.records = _core.Records(self.allowed)
        self._required = count = len(required)
        # No set is smaller than the required vertices: such sizes miss more than there is to miss.
        self.floors = [
            comb(size, 2) + 1 if size < count else 0 for size in range(len(self.allowed))
        ]
        links = np.sort(linked_to(graph, required)[1])[::-1]
        ends = sum(len(neighbours(graph, v)) for v in required)
        self._own = comb(count, 2) - (ends - int(links.sum())) // 2
        self._links = [0, *links[: len(self.allowed)].cumsum().tolist()]
        self.records.offer(required, self._own)
        self.learn_from(plain)

    @property
    def largest(self) -> int:
        return self.records.largest_qualifying

    @property
    def upper_bound(self) -> int:
        return next(filter(self.is_open, reversed(range(len(self.floors)))), 0)

    def is_open(self, size: int) -> bool:
        return size < len(self.floors) and self.floors[size] <= self.allowed[size]

    def known(self, size: int) -> int:
        return self.records.missing(size)

    def best(self, size: int) -> list[int]:
        return self.ranked.to_original(self.records.vertices(size))

    def learn_from(self, plain: Profile) -> None:
        """The free members miss among themselves what any set of their number does."""
        for size in reversed(range(self._required, len(self.floors))):  # so `prove` stops early
            free = size - self._required
            self.prove(size, max(plain.floors[size], plain.floors[free] + self.toll(free)))

    def toll(self, free: int) -> int:
        """The fewest edges that the required vertices miss beside so many free members, who at
        best are the vertices with most links to them."""
        return self._own + free * self._required - self._links[min(free, len(self._links) - 1)]

    def inherit(self, parent: "HoldingProfile", degree: int) -> None:
        """Learn from the sets that need not hold one of these vertices, which has this degree."""
        for size in reversed(range(self._required, min(len(self.floors), len(parent.floors)))):
            without = parent.floors[size - 1] + max(0, size - 1 - degree)
            self.prove(size, max(without, parent.floors[size]))

    def prove(self, size: int, floor: int) -> None:
        """Record that g(size) ≥ floor, and what follows for larger sizes."""
        while size < len(self.floors) and floor > self.floors[size]:
            self.floors[size] = floor
            size += 1
            # Leave out each free member in turn. A missing edge between two of them stays in
            # free − 2 of these sets; one to a required vertex, of which there are at most
            # required · free, in free − 1.
            if (free := size - self._required) > 2:
                total = (floor - self._own) * free
                by_ends = -(-total // (free - 1))
                by_pairs = -(-(total - self._required * free) // (free - 2))
                floor = self._own + max(by_ends, by_pairs)
