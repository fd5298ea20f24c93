"""Where an enumeration's walk begins, so that it need not come up through all the smaller sets.
See docs/inside/reverse-search.md."""

from collections.abc import Sequence
from functools import cached_property

from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.problem import Problem
from quasiclique.engine.rung import Rung
from quasiclique.engine.solve.plain import PlainLadder


class Listings:
    """Rungs whose sets, with their subtrees, hold each set of some size just once.

    A rung with a member cap leaves out the sets in which some member misses more. Without its
    loosest member, each of those lies in a rung of one vertex fewer, whose budget is lower by more
    than the cap. So the rungs go down, until the ladder refutes one.
    """

    def __init__(self, problem: Problem, budgets: Sequence[int], size: int, run: Context) -> None:
        """`budgets` are those of the sets of this `size`, and of their ancestors."""
        self._problem, self._budgets, self._run = problem, budgets, run
        self._size, self._budget = size, budgets[size]
        # By size: the sets whose loosest member misses less belong to an earlier rung.
        self.least_costs = [0] * (size + 1)
        self._last: Rung | None = None

    def next(self, visits: int) -> Rung | None:
        """The rung to list after the walk has made so many `visits`. None if no set is left, or the
        run is stopped. A rung of one vertex is the last."""
        if last := self._last:
            if last.size == 1:
                return None
            self.least_costs[last.size] = last.cap + 1
            self._size = last.size - 1
            self._budget = min(last.budget - last.cap - 1, self._budgets[self._size])
        self._last = self._rung(self._size, self._budget, visits)
        return self._last

    @cached_property
    def _ladder(self) -> PlainLadder:
        ladder = PlainLadder(self._problem.graph, self._problem.allowed, self._run)
        ladder.gap = None
        return ladder

    def _rung(self, size: int, budget: int, visits: int) -> Rung | None:
        if budget < 0:
            return None
        # Where only cliques qualify, the walk passes over most subsets of a large one.
        if size == 1 or self._budgets[-1] == 0 or (size < params.LEAST_LISTED and not self._last):
            return Rung(1, 0)
        ladder = self._ladder
        if size > ladder.profile.upper_bound or ladder.refute(size, budget, lambda: True):
            return None
        if self._run.stopped:
            return None
        cap = _cap(ladder.profile, size, budget, visits)
        return ladder.rung(size, budget)._replace(member_cap=cap)


def _cap(profile: Profile, size: int, budget: int, visits: int) -> int:
    """A wider cap makes this rung harder. A narrower one leaves more *slack* between the next
    budget and the best set, and so more sets to visit that lead nowhere. Just under one step of the
    profile, the slack stays as it is."""
    slack, step = budget - profile.known(size), profile.known(size) - profile.known(size - 1)
    if visits < params.FEW_VISITS and step > params.SMALL_CAP * size:
        return step - 1
    wanted = max(step + params.SLACK_TAKEN * slack, params.SMALL_CAP * size)
    return max(0, min(step + slack, max(step, int(min(wanted, params.LOCAL_CAP * size)))))
