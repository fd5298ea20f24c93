"""The searches of one plan's rungs."""

from collections.abc import Callable

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import RungSearch

Begin = Callable[[Rung, _core.Portfolio], RungSearch]


class Climb:
    """Takes the rungs from the lowest up.

    A thread that the lowest rung cannot use starts on the next, which assumes what the rungs below
    are to prove. Nothing is concluded from it until they have.
    """

    def __init__(
        self, profile: Profile, run: Context, begin: Begin, portfolio: _core.Portfolio
    ) -> None:
        self.rungs: list[Rung] = []  # what is left of the plan
        self.searches: dict[int, RungSearch] = {}  # of the rungs that are begun, by size
        self.portfolio = portfolio
        self.last: RungSearch | None = None  # of the last rung that it proved
        self._profile, self._run, self._begin = profile, run, begin
        self._past_effort = self._proven = 0

    @property
    def effort(self) -> int:
        return self._past_effort + sum(search.effort for search in self.searches.values())

    @property
    def lowest(self) -> RungSearch | None:
        return self.searches.get(self.rungs[0].size) if self.rungs else None

    @property
    def is_blocked(self) -> bool:
        return bool(self.lowest and self.lowest.is_blocked)

    @property
    def effort_left(self) -> int:
        """A forecast: as much again as it has had, or the pace of its latest rung for each left."""
        pace = max((search.effort for search in (self.last, self.lowest) if search), default=0)
        return max(self.effort, pace * len(self.rungs))

    def follow(self, rungs: list[Rung]) -> None:
        """Take a new plan, and keep the work that still counts."""
        self.rungs, old, self.searches = rungs, self.searches, {}
        for rung in rungs if old else ():
            if rung.size in old and old[rung.size].serves(rung):
                self.searches[rung.size] = old.pop(rung.size)
                self.searches[rung.size].go_on_with(rung, self.portfolio)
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
            others.go_on_with(rung, self.portfolio)

    def open_searches(self) -> list[RungSearch]:
        """Of the first rungs that are not done, enough to keep every thread busy."""
        searches, most = list[RungSearch](), self._most_open()
        for rung in self.rungs:
            if len(searches) == most:
                break
            if not self._profile.ordered.holds(rung):
                continue
            if rung.size not in self.searches:
                self.searches[rung.size] = self._begin(rung, self.portfolio)
            if not self.searches[rung.size].done:
                searches.append(self.searches[rung.size])
        return searches

    def conclude(self, found: list[list[int]]) -> list[RungSearch]:
        """Enter in the profile what each search has proven, if its assumption is proven too, and
        its new incumbents, which are also added to `found`. Returns the searches that have thereby
        ended, or have a set where one is enough."""
        profile, ended = self._profile, []
        for size, search in sorted(self.searches.items()):
            search.poll()
            if search.best and search.missing < profile.known(size):
                found.append(search.best_in(profile.ordered))
                profile.incumbents.offer(found[-1], search.missing)
            if is_founded := profile.lower_bounds[size - 1] >= search.rung.below:
                search.enter_in(profile)
            if search.has_answer or (is_founded and search.done):
                ended.append(search)
                self.last = search
                self._run.rungs += 1
                self._proven += 1
        return ended

    def _most_open(self) -> int:
        """A young plan may well be replaced, and a relaxation starts best from the rung just below.
        So the threads first share a few rungs, and spread out only as the climb goes on."""
        earned, width = params.FIRST_OPEN + self._proven // params.PROVEN_AN_OPEN, self._run.width
        return min(earned, params.RUNGS_A_THREAD * width) if width > 1 else 1

    def _retire(self, search: RungSearch) -> None:
        self._past_effort += search.effort
        self._run.end(search)
