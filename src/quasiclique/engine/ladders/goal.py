"""The work towards one rung, by two plans at once."""

import math
from collections.abc import Iterator

from quasiclique.engine.context import Context
from quasiclique.engine.ladders.climb import Begin, Climb
from quasiclique.engine.ladders.plan import cheapest_wide_plan, plan
from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.portfolio import MOST_ODDS, Portfolio
from quasiclique.engine.scheduling.subproblem import relaxation_price

# With a wide cap, a relaxation holds many weak vertices, and takes about this many times its price.
_WIDE_PRICES = 2
_NEAR = 3 / 4  # of the budget. A relaxation that has proven this much seldom needs a deep tree.
_NOTHING = Rung(0, -1)


class Goal:
    """Branch and bound needs tight caps, and so the many rungs of the *narrow* plan. A relaxation
    needs only few vertices, so a *wide* plan has as few rungs as that allows, often one.

    Whichever climb is expected to need less effort goes first. The wide one starts once the narrow
    one is expected to need more than its price, and never gets over eight ninths.
    """

    def __init__(
        self,
        profile: Profile,
        run: Context,
        begin: Begin,
        portfolio: Portfolio,
        wide_patience: float,
    ) -> None:
        self.found: Frontier | None = None  # with a set of the top rung, if one was enough
        self._narrow = Climb(profile, run, begin, portfolio)
        self._wide = Climb(profile, run, begin, Portfolio(favours_relaxation=True))
        self._profile, self._patience = profile, _WIDE_PRICES * wide_patience
        self.top = _NOTHING  # a plan ends below it where averaging does the rest
        self._min_degree: int | None = None  # of the wide plan, once it is begun
        self._priced_at = 0.0  # the worth when it was last found too dear

    @property
    def rungs(self) -> list[Rung]:
        """What is left of the narrow plan; nothing once the top is settled."""
        return self._narrow.rungs

    @property
    def effort(self) -> int:
        return self._narrow.effort + self._wide.effort

    def aim(self, top: Rung) -> None:
        """Plan afresh on what is now known, and keep the work that still counts."""
        if top.size != self.top.size:
            self._min_degree, self._priced_at = None, 0
        self.top = top
        self._follow(plan(self._profile, top))

    def abandon(self) -> None:
        self.aim(_NOTHING)

    def by_urgency(self) -> Iterator[Frontier]:
        """Those that are due a slice, and then those that are better than an idle thread."""
        spare: list[Frontier] = []
        climbs = self._narrow, self._wide
        for climb in reversed(climbs) if self._wide_is_due() else climbs:
            yield from climb.by_urgency(spare)
        yield from spare

    def conclude(self) -> None:
        """Enter in the profile what the searches have proven."""
        if not self.rungs:
            return
        floors, top = self._profile.floors, self.top
        ended = self._narrow.conclude() + self._wide.conclude()
        at_top = [search for search in ended if search.sweep.rung.size == top.size]
        if at_top or floors[top.size] > top.budget:
            self.found = next((search.leader for search in at_top if search.has_answer), None)
            self._follow([])
        elif ended or floors[self.rungs[0].size] > self.rungs[0].budget:
            self._follow([rung for rung in self.rungs if floors[rung.size] <= rung.budget])

    def _follow(self, rungs: list[Rung]) -> None:
        self._narrow.follow(rungs)
        if len(rungs) == 1 and rungs[0].size == self.top.size:  # the two plans have met
            self._narrow.adopt(self._wide)
        if len(rungs) < 2:
            self._min_degree = None
        is_begun = self._min_degree is not None
        self._wide.follow(plan(self._profile, self.top, self._min_degree) if is_begun else [])

    def _wide_is_due(self) -> bool:
        if len(self.rungs) < 2:
            return False
        # A forecast may be far off, so it is kept near what is spent.
        worth = min(self._narrow.effort_left, MOST_ODDS * self._narrow.effort) * self._confidence()
        if self._min_degree is not None:
            return self._wide.effort_left <= worth
        if worth < max(self._patience * relaxation_price(0), 2 * self._priced_at):
            return False
        price, min_degree = cheapest_wide_plan(self._profile, self.top, len(self.rungs) // 2)
        if price == math.inf or worth < self._patience * price:
            self._priced_at = worth
            return False
        self._min_degree = min_degree
        self._follow(self.rungs)
        return True

    def _confidence(self) -> float:
        """That relaxations will do. Losses on low rungs count until wide ones show otherwise."""
        searches = filter(None, (self._wide.last, self._wide.lowest))
        is_near = any(each.floor >= _NEAR * each.rung.budget > 0 for each in searches)
        return 1 if is_near else min(1, self._narrow.portfolio.odds)
