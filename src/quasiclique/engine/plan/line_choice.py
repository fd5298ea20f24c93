"""Which line to prove, and on which part of the graph.

A steep line leaves a small part. A flat one runs further above the profile, and needs fewer rungs.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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


class LineChoice:
    """It is asked again as a search grows dearer, and goes on from the parts that it has found."""

    def __init__(self, profile: Profile, run: Context) -> None:
        self._profile, self._run = profile, run
        self._dense_parts: dict[int, NDArray[np.int32]] = {}  # by slope
        self._sifted_parts: dict[Line, NDArray[np.int32]] = {}
        self._most_price = self._until = 0.0  # of the call in hand

    def to_one_of(self, ends: Sequence[tuple[Rung, float]], effort: float) -> LinePlan | None:
        """A line that refutes the first of these rungs for which a small enough part is left. None
        if about `effort` finds no such line under the price that is given with its rung."""
        self._until = self._run.pool.effort + effort
        for end, most_price in ends:
            if self._price_on(0, 1) >= most_price:
                break
            self._most_price = most_price
            if self._profile.known(end.size) <= end.budget:  # only a constraint refutes it
                continue
            if not (plans := self._on_dense_parts(list(self._on_cores(end)))):
                break
            plans = [self._as_sifted_before(plan) for plan in plans]
            # The sieve gains most on a small part. If none fits a relaxation, take the steepest.
            plan = min(plans, key=lambda each: self._price(each) * len(each.part))
            if self._price(plan) >= self._most_price:
                plan = self._sifted(plan, self._effort_left)
            if self._price(plan) < self._most_price:
                return self._sifted(plan, params.SIFTING_SHARE * self._price(plan))
            if self._price(plan) < math.inf or self._effort_left <= 0 or self._run.stopped:
                break
        return None

    @property
    def _effort_left(self) -> float:
        return self._until - self._run.pool.effort

    def _price(self, plan: LinePlan) -> float:
        return self._price_on(len(plan.part), plan.rung_count)

    def _price_on(self, vertices: int, rung_count: int) -> float:
        """Infinite if they are too many for a relaxation. All rungs but the first start warm."""
        prices = params.COLD_PRICES + params.WARM_PRICES * (rung_count - 1)
        return prices * self._run.tuning.core.relaxation_price(vertices)

    def _on_cores(self, end: Rung) -> Iterator[LinePlan]:
        """Each member of a smallest set above a line has more neighbours than its slope. Leaves out
        the lines that would be too dear even if their cores shrank as far as any do."""
        profile = self._profile
        most, likely = most_edges(profile, end.size), likely_edges(profile, end.size)
        for line in _lines_to(end, most, likely, known_edges(profile, end.size)):
            core = profile.ordered.core_size(line.slope + 1)
            least = int(params.LEAST_SIFTED * min(core, _core.SEMIDEFINITE_MOST_CANDIDATES))
            is_ordered = line.slope + 1 >= profile.ordered.min_degree
            if not is_ordered or core > params.MOST_SIFTED:
                break
            if self._price_on(least, 1) >= self._most_price:
                break
            count = len(line.rungs(most, likely, params.LINE_EASE))
            if self._price_on(least, count) < self._most_price:
                yield LinePlan(line, range(core), count)

    def _on_dense_parts(self, plans: list[LinePlan]) -> list[LinePlan]:
        """If a line holds from the empty set on, no member is outside its dense part."""
        ordered, parts, run = self._profile.ordered, self._dense_parts, self._run
        lists = ordered.offsets, ordered.targets, ordered.inner_degrees
        slopes = [line.slope for line, *_ in plans if line.first == 0 and line.slope not in parts]
        while slopes and self._effort_left >= 0:
            now, slopes = slopes[: run.pool.threads], slopes[run.pool.threads :]
            parts |= _core.dense_parts(*lists, now, run.pool, run.stop)
        return [
            plan._replace(part=parts[plan.line.slope].tolist())
            if plan.line.first == 0 and plan.line.slope in parts
            else plan
            for plan in plans
        ]

    def _as_sifted_before(self, plan: LinePlan) -> LinePlan:
        """A part serves any line that has the same sets above it."""
        most = most_edges(self._profile, plan.line.last)
        for line, part in self._sifted_parts.items():
            if len(part) < len(plan.part) and line.claims_the_same(plan.line, most):
                plan = plan._replace(part=part.tolist())
        return plan

    def _sifted(self, plan: LinePlan, effort: float) -> LinePlan:
        """Without the vertices whose neighbourhoods cannot bring a set above the line."""
        line, ordered, run = plan.line, self._profile.ordered, self._run
        if effort <= 0:
            return plan
        ceiling = most_edges(self._profile, line.last)
        first = next((size for size in line.sizes if ceiling[size] > line.at(size)), line.last)
        ceiling[first:] = map(line.at, range(first, line.last + 1))
        lists = ordered.offsets, ordered.targets
        part, spent = _core.sift(*lists, plan.part, ceiling, first, int(effort), run.pool, run.stop)
        run.pool.add_work(spent)
        self._sifted_parts[line] = np.array(part, dtype=np.int32)
        return plan._replace(part=part)


def _lines_to(
    end: Rung, most: Sequence[int], likely: Sequence[int], known: Sequence[int]
) -> Iterator[Line]:
    """Some that refute this rung, the steepest first. The lists give each size's edges: the
    `most` not ruled out, those that the best set is `likely` to have, and those `known`."""
    last, edges = end.size, edges_refuted_by(end)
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
        if line.clears(known):
            yield line
