"""The profile of a weighted graph, where a pair misses the full weight less its own."""

from math import comb

import numpy as np

from quasiclique.engine.ladders.profile import Allowed, Profile
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.weights import coarse_cap
from quasiclique.model.graph import FULL_WEIGHT, Graph

# A cap above this share of what a member can miss is that of a tail of loosely linked members.
_TAIL = 3 / 5
_LOOSE_TAIL = 3 / 4  # and above this share, it leaves most vertices of a sparse graph in play


class WeightedProfile(Profile):
    """Its amounts are in millionths of the full weight."""

    @classmethod
    def of(cls, graph: Graph, ranked: Ranked, allowed: Allowed, sizes: int = 0) -> Profile:
        assert ranked.weighted
        floors = _floors(graph, ranked, allowed, sizes)
        most = [min(allowed(s), comb(s, 2) * ranked.dearest) for s in range(len(floors))]
        own = cls(ranked, floors, most)
        own._refute(next((s for s, floor in enumerate(floors) if floor > most[s]), len(floors)))
        # Each beginning of the ranked order is a set.
        counts = np.arange(min(len(floors), len(ranked) + 1))
        weights = np.concatenate([[0], ranked.weighted.gains(counts[-1]).cumsum()])
        missing = counts * (counts - 1) // 2 * FULL_WEIGHT - weights
        own.records.offer_beginnings(counts[:-1].astype(np.int32), missing)
        return own

    def wanted_cap(self, size: int, budget: int) -> int:
        """One step of the profile. Rounding it up lets the budgets below fall away from the
        profile, until averaging gives them.

        In a tail, each member adds little weight, and the rung that asks least of a member is by
        far the hardest. So the tail's rungs share out evenly what they must gain between them.
        Where that is more than a step, and a step is very little, they ask for half the difference.
        """
        sure = min(size, self.largest + 1)  # the heuristics go no higher
        step = self.known(sure) - self.known(sure - 1)
        cap, most = max(step * size // sure, 2 * budget // size), (size - 1) * FULL_WEIGHT
        if cap > _TAIL * most and (smaller := range(size // 2, min(size - 1, sure) + 1)):
            even = most - min(self._gain(each, size, budget) // (size - each) for each in smaller)
            cap = max(even, min(cap, max((cap + even) // 2, int(_LOOSE_TAIL * most))))
        return coarse_cap(budget, cap, FULL_WEIGHT)

    def _gain(self, smaller: int, size: int, budget: int) -> int:
        """How much more a set within the budget weighs than the best known of a smaller size."""
        return (comb(size, 2) - comb(smaller, 2)) * FULL_WEIGHT - budget + self.known(smaller)


def profile_of(graph: Graph, ranked: Ranked, allowed: Allowed, sizes: int = 0) -> Profile:
    """What peeling a graph of either kind shows, for at least so many `sizes`."""
    return (WeightedProfile if ranked.weighted else Profile).of(graph, ranked, allowed, sizes)


def _floors(graph: Graph, ranked: Ranked, allowed: Allowed, sizes: int) -> list[int]:
    """Floors from size 0 up to the first that fails, or the whole graph.

    Core numbers bound a set's edges of positive weight, as they do a plain graph's. Nor does a
    member weigh more to the others than the heaviest edges of any one vertex do.
    """
    assert ranked.weighted
    assert graph._weights is not None
    cores, heaviest = ranked.core_numbers, int(graph._weights.max(initial=0))
    floors, edges = [0], 0
    for size in range(1, graph.vertex_count + 1):
        core = int(cores[size - 1]) if size <= len(cores) else ranked.min_degree - 1
        edges += min(size - 1, core)
        weight = edges * heaviest
        if ranked.min_degree == 0:
            weight = min(weight, size * ranked.weighted.core.greatest_strength(size - 1) // 2)
        floors.append(comb(size, 2) * FULL_WEIGHT - weight)
        if floors[-1] > allowed(size) and len(floors) >= sizes:
            break
    return floors
