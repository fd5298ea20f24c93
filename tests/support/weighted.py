"""Small weighted graphs, and every answer on them by trying all subsets."""

from fractions import Fraction
from functools import cached_property
from math import comb, floor

import numpy as np

from quasiclique import Graph

FULL = 1_000_000
# How weights are drawn, in millionths.
KINDS = {
    "fine": lambda rng, shape: rng.integers(1, FULL + 1, shape),
    "signed": lambda rng, shape: rng.integers(-FULL, FULL + 1, shape),
    "extreme": lambda rng, shape: rng.choice([-FULL, FULL, FULL, FULL], shape),
    "ties": lambda rng, shape: rng.choice([-200_000, 200_000, 400_000, 600_000, FULL], shape),
    "sixth place": lambda rng, shape: (
        rng.choice([500_000, 700_000], shape) + rng.integers(-1, 2, shape)
    ),
    "nearly full": lambda rng, shape: FULL - (rng.random(shape) < 0.1),
}


def graph_of(matrix):
    """Of a symmetric matrix of millionths."""
    rows, columns = np.nonzero(matrix)
    offsets = np.searchsorted(rows, np.arange(len(matrix) + 1))
    weights = matrix[rows, columns].astype(np.int32)
    return Graph(offsets, columns.astype(np.int32), range(len(matrix)), weights)


def random_matrix(rng, count):
    """Sparse or dense, and half the time with modules that stand out."""
    draw = KINDS[rng.choice(list(KINDS))]
    shape = count, count
    weights = draw(rng, shape) * (rng.random(shape) < rng.choice([0.15, 0.3, 0.6, 0.9, 1]))
    if rng.random() < 0.5:
        modules = rng.integers(0, rng.integers(2, 5), count)
        inside = modules[:, None] == modules
        weights = np.where(inside, abs(draw(rng, shape)) // 2 + FULL // 2, weights // 3)
    upper = np.triu(weights, 1)
    return upper + upper.T


class WeightedOracle:
    """Tables over all subsets, indexed by bit mask. Shares no code with the package."""

    def __init__(self, matrix):
        self.matrix, self.count = matrix, len(matrix)
        self.masks = np.arange(1 << self.count)
        self.holds = (self.masks[:, None] >> np.arange(self.count) & 1).astype(bool)
        self.size = self.holds.sum(axis=1)
        strengths = self.holds.astype(np.int64) @ matrix
        self.weight = (strengths * self.holds).sum(axis=1) // 2
        self.missing = self.size * (self.size - 1) // 2 * FULL - self.weight
        self.member_missing = ((self.size[:, None] - 1) * FULL - strengths) * self.holds

    def fewest_missing(self):
        return [int(self.missing[self.size == size].min()) for size in range(self.count + 1)]

    def sets(self, gamma=None, contains=(), connected=False, member_gamma=None):
        """Which subsets meet all that is given."""
        wanted = self.masks & mask_of(contains) == mask_of(contains)
        if gamma:
            wanted &= self.missing <= self._allowed(gamma, lambda size: comb(size, 2))
        if member_gamma:
            most = self._allowed(member_gamma, lambda size: max(0, size - 1))
            wanted &= self.member_missing.max(axis=1) <= most
        return wanted & self._connected if connected else wanted

    def _allowed(self, share, pairs):
        slack = (1 - Fraction(share)) * FULL
        return np.array([floor(slack * pairs(size)) for size in range(self.count + 1)])[self.size]

    @cached_property
    def _connected(self):
        beside = np.zeros_like(self.masks)
        for v, row in enumerate(self.matrix):
            beside[1 << v : 2 << v] = beside[: 1 << v] | mask_of(np.flatnonzero(row > 0))
        reached = self.masks & -self.masks
        for _ in range(self.count):
            reached |= beside[reached] & self.masks
        return reached == self.masks


def mask_of(vertices):
    return sum({1 << int(v) for v in vertices})
