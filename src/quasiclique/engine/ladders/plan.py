"""The rungs that lead to one rung at the top."""

import math
from dataclasses import replace

from quasiclique import _core
from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.rung import NO_CAP, Rung
from quasiclique.engine.scheduling.subproblem import relaxation_price

_CORE_STEP = 0.6  # the cores that a wide plan is tried with, each this share of the last
_RISK = 200_000  # effort that each rung counts for beyond its price, since its bound may be weak


def plan(profile: Profile, top: Rung, min_degree: int | None = None) -> list[Rung]:
    """The unproven rungs, lowest first, each of which gives the next its cap.

    A rung needs only so much of the rung below it as gives it a cap. The budget that this asks
    for may lie well under the best known set's, where it is far cheaper to refute. Side
    constraints bind only the top: a floor without them holds with them.

    With a `min_degree` the plan is *wide*: a cap need only keep the members in that core.
    """
    rungs, floors, shared = [], profile.floors, profile.shared_floors(top.size)
    rung = replace(top, floors=shared)
    while rung.budget >= floors[rung.size]:
        size, budget = rung.size, rung.budget
        # No floor can pass the best known set.
        cap = max(0, budget - profile.known(size - 1), profile.wanted_cap(size, budget))
        if min_degree is not None:
            cap = max(cap, (size - min_degree) * profile.ranked.unit - 1) if min_degree else NO_CAP
        below = floors[size - 1] if cap >= rung.member_cap else max(budget - cap, floors[size - 1])
        if below == floors[size - 1] or profile.averaged(size, below) <= budget:
            rungs.append(replace(rung, below=below))
        rung = Rung(size - 1, below - 1, 0, shared, top.required)
    return rungs[::-1]


def cheapest_wide_plan(profile: Profile, top: Rung, most_rungs: int) -> tuple[float, int]:
    """The price of its relaxations, which may be infinite, and its `min_degree`.

    A relaxation takes about its price whatever the cap, so the fewer rungs the better, as long as
    their core stays small. With a `min_degree` of 0 there is only the top rung.
    """
    ranked, degrees = profile.ranked, {0}
    count = _core.SEMIDEFINITE_MOST_CANDIDATES
    while count > top.size:
        if count < len(ranked):
            degrees.add(int(ranked.core_numbers[count]) + 1)
        count = int(_CORE_STEP * count)

    def priced(min_degree: int) -> tuple[float, float, int]:
        rungs = plan(profile, top, min_degree)
        reaches = (ranked.reach(rung) if ranked.holds(rung) else NO_CAP for rung in rungs)
        price = sum(map(relaxation_price, reaches)) if len(rungs) <= most_rungs else math.inf
        return price + _RISK * len(rungs), price, min_degree

    return min(map(priced, degrees))[1:]
