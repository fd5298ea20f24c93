"""The searches of one plan's rungs."""

from collections.abc import Callable, Iterator

from quasiclique.engine.context import Context
from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.portfolio import Portfolio
from quasiclique.engine.scheduling.rung_search import RungSearch

Begin = Callable[[Rung], RungSearch]


class Climb:
    """Takes the rungs from the lowest up.

    A thread that the lowest rung cannot use starts on a higher one, which assumes what the rungs
    below are to prove. Nothing is concluded from it until they have.
    """

    def __init__(self, profile: Profile, run: Context, begin: Begin, portfolio: Portfolio) -> None:
        self.rungs: list[Rung] = []  # what is left of the plan
        self.searches: dict[int, RungSearch] = {}  # of the rungs that are begun, by size
        self.portfolio = portfolio
        self.last: RungSearch | None = None  # of the last rung that it proved
        self._profile, self._run, self._begin = profile, run, begin
        self._past_effort = 0

    @property
    def effort(self) -> int:
        return self._past_effort + sum(search.effort for search in self.searches.values())

    @property
    def lowest(self) -> RungSearch | None:
        return self.searches.get(self.rungs[0].size) if self.rungs else None

    @property
    def effort_left(self) -> int:
        """A forecast: as much again as it has had, or the pace of its latest rung for each left."""
        pace = max((search.effort for search in (self.last, self.lowest) if search), default=0)
        return max(self.effort, pace * len(self.rungs))

    def follow(self, rungs: list[Rung]) -> None:
        """Take a new plan, and keep the work that still counts."""
        self.rungs, old, self.searches = rungs, self.searches, {}
        for rung in rungs:
            if rung.size in old and old[rung.size].serves(rung):
                self.searches[rung.size] = old.pop(rung.size)
                self.searches[rung.size].tighten(rung)
        for search in old.values():
            self._retire(search)

    def adopt(self, other: "Climb") -> None:
        """Go on with the other's search of the one rung that is left, if that is the further."""
        (rung,) = self.rungs
        own, others = self.searches.get(rung.size), other.searches.get(rung.size)
        if others and others.serves(rung) and (own is None or own.effort < others.effort):
            if own:
                self._retire(own)
            self.searches[rung.size] = other.searches.pop(rung.size)
            others.tighten(rung)

    def by_urgency(self, spare: list[Frontier]) -> Iterator[Frontier]:
        """Those that are due a slice. Others that are better than an idle thread go to `spare`."""
        # High rungs take longest, so they come next after the lowest.
        for rung in self.rungs[:1] + self.rungs[:0:-1]:
            if not self._profile.ranked.holds(rung):
                continue
            if rung.size not in self.searches:
                self.searches[rung.size] = self._begin(rung)
            if not (search := self.searches[rung.size]).done:
                for due, *others in search.by_urgency(self.portfolio):
                    yield due
                    spare += others

    def conclude(self) -> list[RungSearch]:
        """Enter in the profile what each search has proven, if its assumption is proven too.
        Returns those that have thereby ended, or have found a set where one is enough."""
        floors, ended = self._profile.floors, []
        for size, search in sorted(self.searches.items()):
            self._run.scheduler.abandon(*search.close_subproblems(self.portfolio))
            rung = search.sweep.rung
            is_founded = floors[size - 1] >= rung.below
            if is_founded and not rung.has_side_constraint:
                self._profile.prove(size, search.floor)
            if search.has_answer or (is_founded and search.done):
                ended.append(search)
                self.last = search
                self._run.rungs += 1
        return ended

    def _retire(self, search: RungSearch) -> None:
        self._past_effort += search.effort
        self._run.end(search)
        self._run.scheduler.abandon(*search.frontiers)
