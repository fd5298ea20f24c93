"""The rungs that lead to one claim about the profile."""

from quasiclique.engine.agenda import Rung
from quasiclique.engine.profile import Profile


def plan(profile: Profile, size: int, budget: int, for_windows: bool = False) -> list[Rung]:
    """The unproven rungs, lowest first, that show every set of `size` to miss over `budget`.

    A rung needs only so much of the rung below it as gives it a cap. The budget that this asks
    for may lie well under the best known set's, where it is far cheaper to refute.
    """
    rungs, floors = [], tuple(profile.floors)
    while budget >= floors[size]:
        least = max(0, budget - profile.known(size - 1), _free_cap(size, budget))
        cap = max(least, _best_cap(profile, size, for_windows))
        below = max(budget - cap, floors[size - 1])
        if cap > _free_cap(size, budget) or below == floors[size - 1]:
            rungs.append(Rung(size, budget, below, floors))
        size, budget = size - 1, below - 1
    return rungs[::-1]


def _free_cap(size: int, budget: int) -> int:
    """Some member misses at least the average, so this cap refutes a budget with no search."""
    return -(-2 * budget // size) - 1


def _best_cap(profile: Profile, size: int, for_windows: bool) -> int:
    """A cap of one step of the profile, less one, keeps the budgets as far under it as the top one.

    A larger cap moves them further under with each rung down. That pays while caps are small, and
    most with windows. Near half the size, a root's subproblem stops being local.
    """
    sure = min(size, profile.largest + 1)  # the heuristics go no higher
    step = (profile.known(sure) - profile.known(sure - 1)) * size // sure
    if 8 * step > size:
        return min(step - 1, size * 2 // 5)
    return step + 1 + step // 4 if for_windows else step
