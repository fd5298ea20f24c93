"""Places for discs, with linked ones near each other. A point of the plane is a complex number."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]

_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
_HOLE = 1.6  # in unit discs: room for a number
# These were set by eye, on pages of 3 to 500 groups.
_STEPS, _SETTLING_STEPS = 160, 60  # under all forces, and then only to part discs that overlap
_PULL = 0.5  # of a link
_GRAVITY = 0.45  # which lets the discs fill about that share of their area
_WIDER = 1.35  # gravity is this much stronger from above and below, for a wide picture
_GAP = 0.6  # between two discs, where a member's dot takes a radius of 1


def sunflower(count: int) -> Points:
    """Points around a hole at 0, the first innermost, each with the area of a unit disc."""
    places = np.arange(count)
    return np.asarray(np.sqrt(places + _HOLE) * np.exp(1j * _GOLDEN_ANGLE * places))


def arranged(radii: NDArray[np.float64], pull: NDArray[np.float64]) -> Points:
    """The centres of discs that do not overlap. `pull` is symmetric, with entries from 0 to 1.

    This is Fruchterman and Reingold's method, with each disc's area as its charge and its mass.
    """
    reach = (radii[:, None] + radii + _GAP).astype(np.float32)
    np.fill_diagonal(reach, 0)
    mass = ((radii + _GAP) ** 2).astype(np.float32)
    yielding = mass / (mass[:, None] + mass)  # of two discs, the lighter moves more
    springs = (_PULL * pull * yielding).astype(np.float32)
    stiffness = 1 + springs.sum(axis=1)
    at = np.sqrt(2 * mass.cumsum()) * np.exp(1j * _GOLDEN_ANGLE * np.arange(len(radii)))
    longest_step = np.sqrt(mass.sum()) / 4

    for step in range(_STEPS + _SETTLING_STEPS):
        x, y = at.real.astype(np.float32), at.imag.astype(np.float32)
        distance = np.hypot(x[:, None] - x, y[:, None] - y) + np.float32(1e-3)
        slack = 1 - reach / distance  # below 0 where two discs overlap
        heat = max(0, 1 - step / _STEPS)
        at = at + _summed(yielding * -np.minimum(slack, 0), at) * (1 - heat)
        if heat:
            push = mass / np.maximum(distance, np.maximum(reach, 1)) ** 2
            force = _summed(push - springs * np.maximum(slack, 0), x + 1j * y)
            force = (force - _GRAVITY * (x + 1j * _WIDER * y) / _WIDER**0.5) / stiffness
            at += force * heat / np.maximum(1, np.abs(force) / longest_step)
    return np.asarray(at, dtype=np.complex128)


def _summed(factors: NDArray[np.floating], at: NDArray[np.complexfloating]) -> Points:
    """For each disc, the sum of its offsets from the others, each times its factor."""
    np.fill_diagonal(factors, 0)
    return np.asarray(at * factors.sum(axis=1) - factors @ at, dtype=np.complex128)
