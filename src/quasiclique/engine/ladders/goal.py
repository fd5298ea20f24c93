"""The work towards one rung: the ladder below it, and a direct search."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from quasiclique.engine.context import Context
from quasiclique.engine.ladders.plan import plan
from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.portfolio import MOST_ODDS
from quasiclique.engine.scheduling.rung_search import RungSearch
from quasiclique.engine.scheduling.subproblem import relaxation_price

# With no cap, a relaxation holds many weak vertices, and takes about this many times its price.
_DIRECT_PRICES = 2


class Goal:
    """Climbs the rungs of a plan, the lowest first.

    A thread that the lowest rung cannot use starts on a higher one, which assumes what the rungs
    below are to prove. Nothing is concluded from it until they have.

    A relaxation needs no cap. So the top rung is also searched *directly*, from what is proven so
    far, and the portfolio shares effort between that and the climb.
    """

    def __init__(
        self,
        profile: Profile,
        run: Context,
        begin: Callable[[Rung], RungSearch],
        end: Callable[[RungSearch], None],
        direct_patience: float,
    ) -> None:
        self.rungs: list[Rung] = []  # what is left of the plan; nothing once the top is settled
        self.found: Frontier | None = None  # with a set of the top rung, if one was enough
        self._top = Rung(0, -1)
        self._searches: dict[int, RungSearch] = {}  # of the rungs that are begun, by size
        self._direct: RungSearch | None = None
        self._profile, self._run, self._begin, self._end = profile, run, begin, end
        self._direct_patience = direct_patience
        self._past_effort = 0
        self._pace = 0  # the effort of the last rung that was climbed

    @property
    def effort(self) -> int:
        return self._past_effort + sum(search.effort for search in self.searches)

    @property
    def searches(self) -> list[RungSearch]:
        climb = [self._searches[size] for size in sorted(self._searches)]
        return [*climb, self._direct] if self._direct else climb

    def aim(self, top: Rung) -> None:
        """Plan afresh on what is now known, and keep the work that still counts."""
        self._top, self.rungs = top, plan(self._profile, top)
        old, self._searches = self._searches, {}
        for rung in self.rungs:
            if rung.size in old and _goes_on(old[rung.size], rung):
                self._searches[rung.size] = old.pop(rung.size)
                self._searches[rung.size].tighten(rung)
        for search in old.values():
            self._retire(search)
        self._aim_direct()

    def by_urgency(self) -> Iterator[Frontier]:
        """Those that are due a slice, and then those that are better than an idle thread."""
        spare: list[Frontier] = []
        if self._direct_is_due():
            self._direct = self._direct or self._begin(self._direct_rung())
            yield from self._due(self._direct, spare)
        # High rungs take longest, so they come next after the lowest.
        for rung in self.rungs[:1] + self.rungs[:0:-1]:
            if self._profile.ranked.holds(rung):
                if rung.size not in self._searches:
                    self._searches[rung.size] = self._begin(rung)
                yield from self._due(self._searches[rung.size], spare)
        if self._direct:
            yield from self._due(self._direct, spare)
        yield from spare

    def conclude(self) -> None:
        """Enter in the profile what each search has proven, if its assumption is proven too."""
        if not self.rungs:
            return
        floors, progressed = self._profile.floors, False
        for search in self.searches:
            self._run.scheduler.abandon(*search.close_subproblems(self._run.portfolio))
            size, below = search.sweep.rung.size, search.sweep.rung.below
            if search.sweep.rung.first and search.leader.best:
                self.found, self.rungs = search.leader, []
            if floors[size - 1] < below:
                continue
            if not search.sweep.rung.has_side_constraint:
                self._profile.prove(size, search.floor)
            if search.done:
                self._run.rungs += 1
                progressed, self._pace = True, search.effort
                if size == self._top.size:
                    self.rungs = []
        if floors[self._top.size] > self._top.budget:
            self.rungs = []
        if progressed or not self.rungs or floors[self.rungs[0].size] > self.rungs[0].budget:
            self.rungs = [rung for rung in self.rungs if floors[rung.size] <= rung.budget]
            for size in self._searches.keys() - {rung.size for rung in self.rungs}:
                self._retire(self._searches.pop(size))
            self._aim_direct()

    def abandon(self) -> None:
        self.aim(Rung(0, -1))

    def _due(self, search: RungSearch, spare: list[Frontier]) -> Iterator[Frontier]:
        if not search.done:
            for due, *others in search.by_urgency(self._run.portfolio):
                yield due
                spare += others

    def _direct_rung(self) -> Rung:
        below = self._profile.floors[self._top.size - 1]
        return replace(self._top, below=below, floors=self.rungs[-1].floors)

    def _direct_is_due(self) -> bool:
        """It may have what the rest of the climb is expected to take, for that is what it would
        save. It must be able to pay its price from that, and relaxations must not be losing."""
        if len(self.rungs) < 2:
            return False
        spent = self._direct.effort if self._direct else 0
        climbed, lowest = self.effort - spent, self._searches.get(self.rungs[0].size)
        pace = max(self._pace, lowest.effort if lowest else 0)
        expected = min(max(climbed, pace * (len(self.rungs) - 1)), MOST_ODDS * climbed)
        worth = expected * min(1, self._run.portfolio.odds)
        patience, ranked = _DIRECT_PRICES * self._direct_patience, self._profile.ranked
        if self._direct or worth < patience * relaxation_price(0):
            return self._direct is not None and spent <= worth
        rung = self._direct_rung()
        return ranked.holds(rung) and worth >= patience * relaxation_price(ranked.reach(rung))

    def _aim_direct(self) -> None:
        direct = self._direct
        if direct is None:
            return
        if not (self.rungs and _goes_on(direct, self._direct_rung())):
            self._retire(direct)
            self._direct = None
            return
        direct.tighten(self._direct_rung())
        if len(self.rungs) == 1 and self.rungs[0].size == self._top.size:
            # The climb has arrived, and the two are one search. The further one goes on.
            other = self._searches.get(self._top.size)
            if other and other.effort > direct.effort:
                direct, other = other, direct
            if other:
                self._retire(other)
            self._searches[self._top.size], self._direct = direct, None

    def _retire(self, search: RungSearch) -> None:
        self._past_effort += search.effort
        self._end(search)
        self._run.scheduler.abandon(*search.frontiers)


def _goes_on(search: RungSearch, rung: Rung) -> bool:
    """A search that broke off at its first set has proven nothing."""
    own = search.rung
    return own.covers(rung) and own.first == rung.first and not (own.first and search.leader.best)
