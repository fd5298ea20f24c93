"""Every answer on a small graph, by trying all its subsets. Shares no code with the package."""

from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np


class Oracle:
    """Tables over all subsets of a graph of up to about 20 vertices, indexed by bit mask.

    Vertices are the graph's own numbers, which the graphs of `support.graphs` use as labels too.
    """

    def __init__(self, graph):
        self.count = graph.vertex_count
        self.neighbours = [
            _mask(graph._targets[start:end]) for start, end in pairwise(graph._offsets)
        ]
        self.masks = np.arange(1 << self.count)
        self.size = np.zeros_like(self.masks)
        self.missing = np.zeros_like(self.masks)
        for v, neighbours in enumerate(self.neighbours):
            without, within = slice(1 << v), slice(1 << v, 2 << v)
            self.size[within] = self.size[without] + 1
            strangers = self.size[self.masks[without] & ~neighbours]
            self.missing[within] = self.missing[without] + strangers

    def missing_of(self, vertices):
        """How many edges this set misses."""
        return int(self.missing[_mask(vertices)])

    def is_connected(self, vertices):
        return bool(self._connected[_mask(vertices)])

    def qualifies(self, vertices, gamma):
        return bool(self._qualifying(gamma)[_mask(vertices)])

    def most_missed(self, vertices):
        """The most others that one member of this set is not linked to."""
        return int(self._most_missed[_mask(vertices)])

    def is_answer(self, vertices, gamma, **terms):
        return bool((self._wanted(**terms) & self._qualifying(gamma))[_mask(vertices)])

    def fewest_missing(self, **terms):
        """The profile: the fewest missing edges at each size from 0, or None with no such set."""
        wanted = self._wanted(**terms)
        by_size = [self.missing[wanted & (self.size == size)] for size in range(self.count + 1)]
        return [int(missing.min()) if len(missing) else None for missing in by_size]

    def largest(self, gamma, *, within=None, **terms):
        """The size of a largest γ-quasi-clique, among the vertices `within`; None if infeasible."""
        wanted = self._wanted(**terms) & self._qualifying(gamma)
        if within is not None:
            wanted &= self.masks & ~_mask(within) == 0
        return int(self.size[wanted].max()) if wanted.any() else None

    def largest_defective(self, k):
        return int(self.size[self.missing <= k].max())

    def maximal(self, gamma, min_size):
        """The γ-quasi-cliques of `min_size` or more that no one vertex extends, sorted."""
        qualifying = self._qualifying(gamma)
        kept = qualifying & (self.size >= min_size)
        for v in range(self.count):
            kept &= (self.masks >> v & 1 == 1) | ~qualifying[self.masks | 1 << v]
        return sorted(
            tuple(v for v in range(self.count) if mask >> v & 1) for mask in self.masks[kept]
        )

    def _qualifying(self, gamma):
        slack = 1 - Fraction(str(gamma))
        allowed = [int(slack * size * (size - 1) / 2) for size in range(self.count + 1)]
        return self.missing <= np.array(allowed)[self.size]

    def _wanted(self, contains=(), connected=False, member_gamma=None, member_cap=None):
        wanted = self.masks & _mask(contains) == _mask(contains)
        if member_gamma is not None:
            caps = [int((1 - member_gamma) * max(0, size - 1)) for size in range(self.count + 1)]
            wanted &= self._most_missed <= np.array(caps)[self.size]
        if member_cap is not None:
            wanted &= self._most_missed <= member_cap
        return wanted & self._connected if connected else wanted

    @cached_property
    def _most_missed(self):
        most = np.zeros_like(self.masks)
        for v, neighbours in enumerate(self.neighbours):
            most = np.maximum(
                most, (self.masks >> v & 1) * (self.size[self.masks & ~neighbours] - 1)
            )
        return most

    @cached_property
    def _connected(self):
        beside = np.zeros_like(self.masks)
        for v, neighbours in enumerate(self.neighbours):
            beside[1 << v : 2 << v] = beside[: 1 << v] | neighbours
        reached = self.masks & -self.masks
        for _ in range(self.count):
            reached |= beside[reached] & self.masks
        return reached == self.masks


def _mask(vertices):
    return sum({1 << int(v) for v in vertices})
