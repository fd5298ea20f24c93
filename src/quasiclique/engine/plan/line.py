"""A line that bounds the edges of a set by its size, and the few rungs that prove it.

Take a smallest set that is above a line of slope s. Without any j of its members it is not, so they
bring it over s·j edges. That confines it to a small part of the graph, and only that part needs a
search. There one rung serves many sizes: no set has more edges than a larger one can, and averaging
bounds the larger sets. See docs/inside/ladder.md.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, count
from math import comb
from operator import le, sub

from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.rung import Rung

NO_SUCH_SET = -(1 << 60)  # the edges of a set with more vertices than its graph


def edges_refuted_by(rung: Rung) -> int:
    """The most edges that a set of its size has, once the rung is refuted."""
    return comb(rung.size, 2) - rung.budget - 1


def rung_above(size: int, edges: int) -> Rung:
    """Is there a set of this size with more edges than these?"""
    return Rung(size, comb(size, 2) - edges - 1)


def most_edges(profile: Profile, last: int) -> list[int]:
    """For each size up to the `last`, the most edges that the profile does not rule out."""
    most: list[int] = [*map(sub, _pairs(last), profile.lower_bounds)]
    most = [*accumulate(reversed(most), min)][::-1]
    return most + [NO_SUCH_SET] * (last + 1 - len(most))


def known_edges(profile: Profile, last: int) -> list[int]:
    """For each size up to the `last`, the edges of the best known set."""
    missing = map(profile.incumbents.missing, range(last + 1))
    return [edges if edges > 0 else 0 for edges in map(sub, _pairs(last), missing)]


def _pairs(last: int) -> Iterator[int]:
    """Of a set of each size up to the `last`."""
    return accumulate(range(last), initial=0)


def likely_edges(profile: Profile, last: int) -> list[int]:
    """The same, but continued at its last slope beyond the sizes that the heuristics try."""
    edges, sure = known_edges(profile, last), min(last, profile.largest + 1)
    span = max(1, int(params.LAST_SLOPE_SPAN * sure))
    gain = edges[sure] - edges[sure - span]
    for size in range(sure + 1, last + 1):
        edges[size] = max(edges[size], edges[sure] + gain * (size - sure) // span)
    return edges


@dataclass(frozen=True)
class Line:
    """To be proven: no set of a size from the `first` to the `last` has more edges than the line.
    That must be proven already of the size before the first, if there is one."""

    first: int
    last: int
    edges: int  # at the last size
    slope: int

    def at(self, size: int) -> int:
        return self.edges - self.slope * (self.last - size)

    @property
    def sizes(self) -> range:
        return range(self.first, self.last + 1)

    def clears(self, edges: Sequence[int]) -> bool:
        """Whether these edges, by size, are nowhere above it."""
        heights = count(self.at(self.first), self.slope)
        return all(map(le, map(edges.__getitem__, self.sizes), heights))

    def claims_the_same(self, other: "Line", most: Sequence[int]) -> bool:
        """Whether they differ only by first sizes where the proven `most` edges are under both."""
        between = range(*sorted((self.first, other.first)))
        is_same_line = replace(self, first=other.first) == other
        return is_same_line and all(most[size] <= self.at(size) for size in between)

    def rungs(self, most: Sequence[int], likely: Sequence[int], ease: float) -> list[Rung]:
        """From the top down, rungs whose refutation brings the proven `most` edges under the line.

        A rung serves the more sizes, the nearer it is to the edges that the best set is `likely` to
        have. It stays above those by at least the share `ease` of their distance to the line.
        """

        def lowest(size: int) -> int:
            return self.at(size) - int((1 - ease) * max(0, self.at(size) - likely[size]))

        def highest(size: int, served: int) -> int:
            """Averaging keeps the density. That bound is convex, so its two ends decide."""
            return min(self.at(size), self.at(served) * comb(size, 2) // max(1, comb(served, 2)))

        rungs: list[Rung] = []
        open_sizes = [each for each in self.sizes if most[each] > self.at(each)]
        while open_sizes:
            size = served = open_sizes.pop()
            while size > max(2, self.first) and lowest(size - 1) <= highest(size - 1, served):
                size -= 1
            edges = highest(size, served) if size < served else self.at(size)
            while open_sizes and self.at(open_sizes[-1]) >= lowest(size):
                edges = min(edges, self.at(open_sizes.pop()))
            rungs.append(rung_above(size, edges))
        return rungs
