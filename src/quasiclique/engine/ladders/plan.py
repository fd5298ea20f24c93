"""The rungs that lead to one rung at the top."""

from dataclasses import replace

from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.rung import Rung


def plan(profile: Profile, top: Rung) -> list[Rung]:
    """The unproven rungs, lowest first, each of which gives the next its cap.

    A rung needs only so much of the rung below it as gives it a cap. The budget that this asks
    for may lie well under the best known set's, where it is far cheaper to refute. Side
    constraints bind only the top: a floor without them holds with them.
    """
    rungs, floors, shared = [], profile.floors, profile.shared_floors(top.size)
    rung = replace(top, floors=shared)
    while rung.budget >= floors[rung.size]:
        size, budget = rung.size, rung.budget
        # No floor can pass the best known set, nor need it once that size is refuted.
        cap = max(0, budget - profile.known(size - 1), profile.wanted_cap(size, budget))
        below = floors[size - 1] if cap >= rung.member_cap else max(budget - cap, floors[size - 1])
        if below == floors[size - 1] or profile.averaged(size, below) <= budget:
            rungs.append(replace(rung, below=below))
        rung = Rung(size - 1, below - 1, 0, shared, top.required)
    return rungs[::-1]
