"""Where an enumeration's walk begins, so that it need not come up through all the smaller sets.
See docs/inside/reverse-search.md."""

from collections.abc import Sequence
from functools import cached_property

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.problem import Problem
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Lane, RungSearch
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
        self._search: RungSearch | None = None  # of the last rung
        self.may_gather = False

    def next(self, visits: int) -> Rung | None:
        """The rung to list after the walk has made so many `visits`. None if no set is left, or the
        run is stopped. A rung of one vertex is the last."""
        if self._search:
            self._run.end(self._search)
        self._search, self.may_gather = None, False
        if last := self._last:
            if last.size == 1:
                return None
            self.least_costs[last.size] = last.cap + 1
            self._size = last.size - 1
            self._budget = min(last.budget - last.cap - 1, self._budgets[self._size])
        self._last = self._rung(self._size, self._budget, visits)
        return self._last

    def gather(self) -> list[list[int]] | None:
        """Give a turn to the ladder's own search of the last rung, which has relaxations too. If
        that ends, these are all the rung's sets. The rung may then have another cap."""
        run, search = self._run, self._search or self._begin_search()
        turn = min(
            params.FIRST_GATHERING + search.effort // params.GATHERING_GROWTH, params.MOST_GATHERING
        )
        until = search.effort + turn * run.width
        while not search.done and search.effort < until and not run.stopped:
            run.advance([Lane([search])])
            search.poll()
        run.rest()
        if not search.done or run.stopped:
            self.may_gather = search.listed_count() * search.rung.size < params.MOST_GATHERED
            return None
        self._last, self.may_gather = search.rung, False
        return [search.workspace.ordered.to_original(each) for each in search.listed()]

    def _begin_search(self) -> RungSearch:
        """A relaxation hardly feels the cap. So that is one which leaves the next rung no set, as
        long as roots stay local."""
        assert self._last
        run, ladder, (size, budget) = self._run, self._ladder, self._last[:2]
        cap = min(budget - ladder.profile.known(size - 1), int(params.LOCAL_CAP * size))
        rung = self._last._replace(member_cap=max(0, cap))
        ladder.order_down_to(rung.min_degree(1))
        portfolio = _core.Portfolio(run.tuning.core, favours_relaxation=True)
        self._search = run.begin(ladder.workspace, rung, portfolio)
        self._search.list_all()
        return self._search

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
        seeks_largest = len(self.least_costs) > ladder.profile.largest
        is_slack = budget - ladder.profile.known(size) >= params.MUCH_SLACK
        is_cautious = visits < params.FEW_VISITS and not (seeks_largest and is_slack)
        cap = _cap(ladder.profile, size, budget, is_cautious)
        # Smaller sets are too many to gather, as are those below a tail whose cap is made local.
        self.may_gather = seeks_largest and cap <= params.TAIL_CAP * size
        return ladder.rung(size, budget)._replace(member_cap=cap)


def _cap(profile: Profile, size: int, budget: int, is_cautious: bool) -> int:
    """A wider cap makes this rung harder. A narrower one leaves more *slack* between the next
    budget and the best set, and so more sets to visit that lead nowhere. Just under one step of the
    profile, the slack stays as it is."""
    slack, step = budget - profile.known(size), profile.known(size) - profile.known(size - 1)
    if is_cautious and step > params.SMALL_CAP * size:
        return step - 1
    wanted = max(step + params.SLACK_TAKEN * slack, params.SMALL_CAP * size)
    return max(0, min(step + slack, max(step, int(min(wanted, params.LOCAL_CAP * size)))))
