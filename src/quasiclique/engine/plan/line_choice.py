"""Which line to prove, and on which part of the graph.

A steep line leaves a small part. A flat one runs further above the profile, and needs fewer rungs.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.plan.line import (
    Line,
    edges_refuted_by,
    known_edges,
    likely_edges,
    most_edges,
)
from quasiclique.engine.rung import Rung


class LinePlan(NamedTuple):
    line: Line
    part: Sequence[int]  # ranks, in rising order, that hold every smallest set above the line
    rung_count: int

    def price(self, run: Context, shrunk: float = 1) -> float:
        """Infinite if the part, or that share of it, is too large for a relaxation."""
        return self.prices * run.tuning.core.relaxation_price(int(shrunk * len(self.part)))

    @property
    def prices(self) -> float:
        """How many prices of a relaxation its rungs take. All but the first start warm."""
        return params.COLD_PRICES + params.WARM_PRICES * (self.rung_count - 1)


def cheapest_line(
    profile: Profile, ends: Sequence[Rung], most_price: float, effort_so_far: int, run: Context
) -> LinePlan | None:
    """A line that refutes the first of these rungs for which a small enough part is left. None if
    there is no such line, or it is too dear."""
    until = run.pool.effort + params.SIFTING_SHARE * effort_so_far
    for end in ends if most_price > 0 else ():
        if not (plans := [_unsifted(profile, line, run) for line in _lines_to(profile, end)]):
            continue
        plan = min(plans, key=lambda each: each.price(run))  # if none fits, the steepest
        if most_price < plan.price(run, params.LEAST_SIFTED) < math.inf:
            return None
        allowed = until - run.pool.effort
        if plan.price(run) < most_price:  # it will be taken, so it is sifted to the end
            allowed = params.SIFTING_SHARE * plan.price(run)
        plan = _sifted(profile, plan, allowed, run)
        if plan.price(run) < math.inf:
            return plan if plan.price(run) < most_price else None
        if run.pool.effort >= until or run.stopped:
            break
    return None


def _sifted(profile: Profile, plan: LinePlan, effort: float, run: Context) -> LinePlan:
    """Without the vertices whose neighbourhoods cannot bring a set above the line."""
    line, ordered = plan.line, profile.ordered
    if effort <= 0 or len(plan.part) > params.MOST_SIFTED:
        return plan
    ceiling = most_edges(profile, line.last)
    first = next((size for size in line.sizes if ceiling[size] > line.at(size)), line.last)
    ceiling[first:] = map(line.at, range(first, line.last + 1))
    lists = ordered.offsets, ordered.targets
    part, spent = _core.sift(*lists, plan.part, ceiling, first, int(effort), run.pool, run.stop)
    run.pool.add_work(spent)
    return plan._replace(part=part)


def _lines_to(profile: Profile, end: Rung) -> Iterator[Line]:
    """That refute this rung, and that no known set is above. The steepest comes first."""
    last, edges = end.size, edges_refuted_by(end)
    likely, most = likely_edges(profile, last), most_edges(profile, last)
    if known_edges(profile, last)[last] > edges:
        return
    # A line may begin after any size where it is proven. It must clear the sizes from there on.
    clearing, steepest = last, 0
    for size in reversed(range(last)):
        clearing = min(clearing, (edges - likely[size]) // (last - size))
        steepest = max(steepest, min(clearing, (edges - most[size]) // (last - size)))
    slopes = {int(share * each) for share in params.LINE_SLOPES for each in (steepest, clearing)}
    for slope in sorted((each for each in slopes if each > 0), reverse=True):
        line = Line(0, last, edges, slope)
        if slope > clearing:
            proven = max(size for size in range(last) if most[size] <= line.at(size))
            line = Line(proven + 1, last, edges, slope)
        if slope + 1 >= profile.ordered.min_degree and line.clears(known_edges(profile, last)):
            yield line


def _unsifted(profile: Profile, line: Line, run: Context) -> LinePlan:
    """Each member of a smallest set above the line has more neighbours than the slope. If the line
    holds from the empty set on, no members at all can be outside the dense part."""
    ordered, last = profile.ordered, line.last
    part: Sequence[int] = range(ordered.core_size(line.slope + 1))
    if line.first == 0 and len(part) <= params.MOST_SIFTED:
        lists = ordered.offsets, ordered.targets, ordered.inner_degrees
        part, spent = _core.dense_part(*lists, line.slope, run.stop)
        run.pool.add_work(spent)
    rungs = line.rungs(most_edges(profile, last), likely_edges(profile, last), params.LINE_EASE)
    return LinePlan(line, part, len(rungs))
