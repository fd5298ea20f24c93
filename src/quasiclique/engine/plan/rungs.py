"""The rungs that lead to one rung at the top."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.params import Tuning
from quasiclique.engine.plan.line import edges_refuted_by, likely_edges
from quasiclique.engine.rung import NO_CAP, Rung


def plan(profile: Profile, top: Rung, min_degree: int | None = None) -> list[Rung]:
    """The unproven rungs, lowest first, each of which gives the next its cap.

    A rung needs only so much of the rung below it as gives it a cap. The budget that this asks
    for may lie well under the best known set's, where it is far cheaper to refute. Side
    constraints bind only the top: a lower bound without them holds with them.

    With a `min_degree` the plan is *wide*: a cap need only keep the members in that core.
    """
    # No lower bound can pass the best known set.
    rungs = [*_rungs_down(profile.known, profile, top, min_degree)]
    is_plain = not (profile.required or profile.ordered.weighted)
    if is_plain and min_degree is None and len(rungs) > 1 and any(map(is_loose, rungs)):
        rungs = [*_rungs_down(_evened(profile, top), profile, top, min_degree)]
    return rungs[::-1]


def is_loose(rung: Rung, unit: int = 1) -> bool:
    """Whether its cap is over half its size, so that two members need share no neighbour."""
    return 2 * rung.cap > rung.size * unit


def _evened(profile: Profile, top: Rung) -> Callable[[int], int]:
    """For each size, the most that a plan should prove.

    Tight caps at the top bring a plan down onto the profile. Where that then has a flat stretch,
    its rungs can ask next to nothing of a member. So the plan keeps far enough from the profile
    that every rung can ask for as many neighbours as can be, or has a local cap.
    """
    edges, sizes = np.array(likely_edges(profile, top.size - 1)), np.arange(top.size + 1)
    local = ((1 - params.LOCAL_CAP) * sizes).astype(np.int64)

    def most_edges(slope: int) -> NDArray[np.int64]:
        steps = np.minimum(local, slope).cumsum()
        return np.asarray(np.maximum.accumulate(np.append(edges, 0) - steps) + steps, np.int64)

    too_steep = bisect_left(sizes, True, key=lambda s: most_edges(s)[-1] > edges_refuted_by(top))
    if not too_steep:
        return profile.known
    least: list[int] = (sizes * (sizes - 1) // 2 - most_edges(too_steep - 1)).tolist()
    return least.__getitem__


def _rungs_down(
    most_proven: Callable[[int], int], profile: Profile, top: Rung, min_degree: int | None
) -> Iterator[Rung]:
    lower_bounds, shared = profile.lower_bounds, profile.shared_lower_bounds(top.size)
    rung = top._replace(lower_bounds=shared)
    while rung.budget >= lower_bounds[rung.size]:
        size, budget = rung.size, rung.budget
        cap = max(0, budget - most_proven(size - 1), profile.wanted_cap(size, budget))
        if min_degree is not None:
            cap = max(cap, (size - min_degree) * profile.ordered.unit - 1) if min_degree else NO_CAP
        below = (
            lower_bounds[size - 1]
            if cap >= rung.member_cap
            else max(budget - cap, lower_bounds[size - 1])
        )
        if below == lower_bounds[size - 1] or profile.averaged(size, below) <= budget:
            yield rung._replace(below=below)
        rung = Rung(size - 1, below - 1, 0, shared, top.required)


def price_of(rungs: list[Rung], profile: Profile, tuning: Tuning) -> float:
    """Of a relaxation for each. Infinite if some rung's core is too large for one."""
    ordered = profile.ordered
    reaches = (ordered.reach(rung) if ordered.holds(rung) else NO_CAP for rung in rungs)
    return sum(map(tuning.core.relaxation_price, reaches))


def cheapest_wide_plan(
    profile: Profile, top: Rung, most_rungs: int, tuning: Tuning
) -> tuple[float, int]:
    """The price of its relaxations, which may be infinite, and its `min_degree`.

    A relaxation takes about its price whatever the cap, so the fewer rungs the better, as long as
    their core stays small. With a `min_degree` of 0 there is only the top rung.
    """
    ordered, degrees = profile.ordered, {0}
    count = _core.SEMIDEFINITE_MOST_CANDIDATES
    while count > top.size:
        if count < len(ordered):
            degrees.add(int(ordered.core_numbers[count]) + 1)
        count = int(params.WIDE_CORE_STEP * count)

    least_cost, cheapest = math.inf, (math.inf, 0)
    for min_degree in sorted(degrees):
        price = cost = 0.0
        for count, rung in enumerate(_rungs_down(profile.known, profile, top, min_degree), 1):
            price += price_of([rung], profile, tuning) if count <= most_rungs else math.inf
            if (cost := price + params.WIDE_RISK * count) >= least_cost:
                break
        if cost < least_cost:
            least_cost, cheapest = cost, (price, min_degree)
    return cheapest
