"""What is known of f(size), the least that any set of that size misses."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, repeat
from math import comb
from typing import Self

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.constraints.base import Allowed
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.vicinity import missing_among
from quasiclique.model.graph import Graph

NO_SET = 1 << 62  # more than any incumbent misses


class Profile:
    """For each size up to the first that surely fails: the best set, and a lower bound on f."""

    required: Sequence[int] = ()  # ranks that every set holds

    def __init__(self, ordered: OrderedGraph, lower_bounds: list[int], allowed: list[int]) -> None:
        self.ordered, self.lower_bounds, self.allowed = ordered, lower_bounds, allowed
        self.incumbents = _core.Incumbents(allowed)
        self.proofs = 0  # how often a lower bound has risen
        self._upper_bound = len(lower_bounds) - 1

    @classmethod
    def of(
        cls,
        graph: Graph,
        ordered: OrderedGraph,
        allowed: Allowed,
        sizes: int = 0,
        by_cores_alone: bool = False,
    ) -> Self:
        """What peeling the graph shows, for at least so many `sizes`. The sizes end with the first
        that surely fails, or with the whole graph."""
        least, most = [0], [min(allowed(0), 0)]
        edges, unit, dearest = graph.edge_count, ordered.unit, ordered.dearest
        for size, bound in enumerate(cls._first_bounds(graph, ordered), 1):
            pairs = comb(size, 2)
            if not by_cores_alone:  # no set has more edges than the graph, even if no core is known
                bound = max(bound, (pairs - edges) * unit)
            least.append(bound)
            most.append(min(allowed(size), pairs * dearest))
            if bound > most[-1] and len(least) >= sizes:
                break
        has_all_degrees = not ordered.min_degree and len(least) - 1 <= len(ordered)
        if has_all_degrees and not (by_cores_alone or ordered.weighted):
            least = _core.raised_by_degrees(ordered.offsets, least)
        own = cls(ordered, least, most)
        own._refute(next((s for s, bound in enumerate(least) if bound > most[s]), len(least)))
        # Each beginning of the order is a set.
        count = min(len(least) - 1, len(ordered))
        gains = ordered.weighted.gains(count) if ordered.weighted else ordered.inner_degrees[:count]
        missed = (place * unit - gain for place, gain in enumerate(gains.tolist()))
        own.incumbents.offer_beginnings(range(count), list(accumulate(missed, initial=0)))
        return own

    @staticmethod
    def _first_bounds(graph: Graph, ordered: OrderedGraph) -> Iterator[int]:
        """Lower bounds for the sizes from 1 up.

        A set's i-th innermost member has rank i or more, so at most min(i, core number of i) edges
        to those before it. A vertex that was left out has a core number below `min_degree`.
        """
        cores = chain(map(int, ordered.core_numbers), repeat(ordered.min_degree - 1))
        places = zip(range(graph.vertex_count), cores, strict=False)
        return accumulate(max(0, place - core) for place, core in places)

    @property
    def largest(self) -> int:
        """The size of the largest qualifying set that is known."""
        return self.incumbents.largest_qualifying

    @property
    def upper_bound(self) -> int:
        """No larger set qualifies."""
        return self._upper_bound

    def enough(self) -> tuple[int, int]:
        """The size, and what it misses, of a set that would leave nothing to look for."""
        return self.upper_bound, self.lower_bounds[self.upper_bound]

    def is_open(self, size: int) -> bool:
        """Whether a set of this size may qualify."""
        return size <= self._upper_bound and self.lower_bounds[size] <= self.allowed[size]

    def known(self, size: int) -> int:
        """What the best known set of this size misses; a huge number if there is none."""
        return self.incumbents.missing(size)

    def best(self, size: int) -> list[int]:
        """The best known set of this size, as vertices of the graph itself."""
        return self.ordered.to_original(self.incumbents.vertices(size))

    def shared_lower_bounds(self, size: int) -> Sequence[int]:
        """Lower bounds for a rung of this size, which hold for any vertices."""
        return tuple(self.lower_bounds[: min(size, params.MOST_SHARED_BOUNDS)])

    def prove(self, size: int, lower_bound: int) -> None:
        """Record that f(size) ≥ lower bound, and what follows for larger sizes."""
        while size < len(self.lower_bounds) and lower_bound > self.lower_bounds[size]:
            self.lower_bounds[size] = lower_bound
            self.proofs += 1
            if lower_bound > self.allowed[size]:
                self._refute(size)
            size += 1
            lower_bound = self.averaged(size, lower_bound)

    def prove_all(self, lower_bounds: Iterable[int]) -> None:
        """The same for each size from 0 up."""
        for size, lower_bound in enumerate(lower_bounds):
            self.prove(size, lower_bound)

    def offer_start(self, vertices: Sequence[int]) -> list[int]:
        """Take a set of the graph's own vertices, with the required ones. Returns it as ranks."""
        if not vertices:
            return []
        ranks = sorted({*self.required, *self.ordered.from_original(vertices)})
        self.incumbents.offer(ranks, missing_among(self.ordered.graph, ranks))
        return ranks

    def averaged(self, size: int, below: int) -> int:
        """The lower bound that follows from the lower bound `below`, for one vertex fewer.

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
        tight = min(step - 1, int(params.LOCAL_CAP * size))
        wide = min(step, int(params.SMALL_CAP * size))
        return max(tight, wide, -(-2 * budget // size) - 1)

    def adopt(self, other: "Profile") -> None:
        """Take over what `other` knows of the same graph, ranked with a higher `min_degree`."""
        self.prove_all(other.lower_bounds)
        best = self.ordered.from_original(other.best(other.largest))
        self.incumbents.offer(best, other.known(other.largest))

    def _refute(self, size: int) -> None:
        """Dropping the member that misses most never lowers the density, so no larger size can."""
        self._upper_bound = min(self._upper_bound, size - 1)
