"""The work towards one claim: that every set of some size misses more than some budget."""

from collections.abc import Iterator
from dataclasses import replace

from quasiclique.engine.agenda import Agenda, Rung
from quasiclique.engine.crew import Crew
from quasiclique.engine.knot import window_effort
from quasiclique.engine.plan import plan
from quasiclique.engine.profile import Profile
from quasiclique.engine.race import Race
from quasiclique.engine.tuning import Tuning

# How far windows are trusted to beat the kernel: see `Knot.turn`.
_FIRST_TRUST, _LEAST_TRUST, _MOST_TRUST = 1 / 4, 1 / 16, 4
_LONG_RUNG = 100_000


class Claim:
    """Climbs the rungs of a plan, the lowest first.

    A thread that the lowest rung cannot use starts on a higher one, which assumes what the rungs
    below are to prove. Nothing is concluded from it until they have.

    A window needs no cap. So once the climb has cost as much as one window on the whole graph
    would, the top rung is also tried in a *leap*, from what is proven so far.
    """

    def __init__(self, profile: Profile, crew: Crew, tuning: Tuning) -> None:
        self.rungs: list[Rung] = []  # what is left of the plan
        self.races: dict[int, Race] = {}  # for the rungs that are begun, by size
        self.leap: Race | None = None
        self._profile = profile
        self._crew = crew
        self._tuning = tuning
        self._trust = _FIRST_TRUST
        self._past_effort = 0

    def aim(self, size: int, budget: int) -> None:
        """Plan afresh on what is now known, and keep the work that still counts."""
        self.rungs = plan(self._profile, size, budget, self._windows_win)
        old, self.races = self.races, {}
        for rung in self.rungs:
            if rung.size in old and old[rung.size].serves(rung):
                self.races[rung.size] = old.pop(rung.size)
                self.races[rung.size].tighten(rung)
        for race in old.values():
            self._retire(race)
        self._aim_leap()

    @property
    def effort(self) -> int:
        return self._past_effort + sum(race.effort for race in self.all_races())

    @property
    def trust(self) -> float:
        """What the rungs so far have taught. The plan depends on it, so a checkpoint keeps it."""
        return self._trust

    @trust.setter
    def trust(self, value: float) -> None:
        self._trust = min(max(value, _LEAST_TRUST), _MOST_TRUST)

    def turn(self) -> Agenda | None:
        """The agenda that should get the next idle thread, if any can use it."""
        for race in self._by_urgency():
            if race.done:
                continue
            if agenda := race.turn(self._trust):
                return agenda
            if race is self.leap and (agenda := self._short_handed([race])):
                return agenda
        return None

    def spare_turn(self) -> Agenda | None:
        """An agenda that is not due a slice, but is better than leaving a thread idle."""
        knots = (knot for race in self.all_races() for knot in race.knots if not knot.done)
        waiting = next((each for knot in knots for each in knot.agendas if each.pending), None)
        window = self._short_handed(self.all_races())
        return (window or waiting) if self._trust >= _FIRST_TRUST else (waiting or window)

    def conclude(self) -> int:
        """Enter in the profile each finished rung whose assumption is proven. Returns how many."""
        floors, count, windows_won = self._profile.floors, 0, self._windows_win
        for race in self.all_races():
            for knot in race.knots:
                if knot.window and (knot.window.running or knot.kernel.running) and knot.done:
                    self._crew.recall(*knot.agendas)
            if race.done and floors[race.sweep.rung.size - 1] >= race.sweep.rung.below:
                rung = race.rung
                self._profile.prove(rung.size, rung.budget + 1)
                self._learn_trust(race)
                if race is not self.leap:
                    self._retire(self.races.pop(rung.size))
                count += 1
        if self.rungs and floors[self.rungs[-1].size] > self.rungs[-1].budget:
            self.rungs = []
        self.rungs = [rung for rung in self.rungs if floors[rung.size] <= rung.budget]
        if self.rungs and self._windows_win != windows_won:
            self.aim(self.rungs[-1].size, self.rungs[-1].budget)
        elif count:
            self._aim_leap()
        return count

    @property
    def _windows_win(self) -> bool:
        return self._trust == _MOST_TRUST

    def all_races(self) -> list[Race]:
        races = [self.races[size] for size in sorted(self.races)]
        return [*races, self.leap] if self.leap else races

    def _by_urgency(self) -> Iterator[Race]:
        """High rungs take longest, so they come next after the lowest."""
        leap = self._leap_if_worthwhile()
        if leap and leap.effort <= min(4, 8 * self._trust) * (self.effort - leap.effort):
            yield leap
        for rung in self.rungs[:1] + self.rungs[:0:-1]:
            if rung.min_degree < self._profile.ranked.min_degree:
                continue
            if rung.size not in self.races:
                self.races[rung.size] = self._begin(rung)
            yield self.races[rung.size]

    def _short_handed(self, races: list[Race]) -> Agenda | None:
        """A running window that another thread would speed up."""
        windows = (knot.window for race in races for knot in race.knots if not knot.done)
        return next((each for each in windows if each and self._crew.lending.wants(each)), None)

    def _begin(self, rung: Rung) -> Race:
        race = Race(rung, len(self._profile.ranked), self._tuning)
        if self._crew.stored:
            self._crew.stored.resume(race)
        return race

    def _leap_rung(self) -> Rung:
        top = self.rungs[-1]
        return replace(top, below=self._profile.floors[top.size - 1])

    def _leap_if_worthwhile(self) -> Race | None:
        patience = self._tuning.leap_patience
        if self.leap is None and len(self.rungs) > 1 and self.effort >= patience * window_effort(0):
            rung, ranked = self._leap_rung(), self._profile.ranked
            price = patience * window_effort(ranked.core_size(rung.min_degree))
            if self.effort >= price and rung.min_degree >= ranked.min_degree:
                self.leap = self._begin(rung)
        return self.leap

    def _aim_leap(self) -> None:
        leap, arrived = self.leap, len(self.rungs) == 1
        if leap is None:
            return
        # With the climb at the top, only a leap's windows can be worth a second search of it.
        lost = arrived and self._trust != _FIRST_TRUST and not self._windows_win
        if lost or not (self.rungs and leap.serves(self._leap_rung())):
            self._retire(leap)
            self.leap = None
            return
        leap.tighten(self._leap_rung())
        size = self.rungs[-1].size
        if arrived and size not in self.races and any(knot.window for knot in leap.knots):
            self.races[size], self.leap = leap, None

    def _learn_trust(self, race: Race) -> None:
        contests = [(knot.window, knot.kernel) for knot in race.knots if knot.window]
        if not contests:
            return
        window, kernel = max(contests, key=lambda sides: sides[0].effort)
        if window.done:
            self.trust = _MOST_TRUST
        elif window.effort >= 0.8 * kernel.effort:
            self.trust = min(self._trust, 1) / 3
        elif self._trust == _FIRST_TRUST and kernel.effort >= _LONG_RUNG:
            self.trust = 1  # it lost on a small share, so it gets one fair trial

    def _retire(self, race: Race) -> None:
        self._past_effort += race.effort
        self._crew.recall(*race.agendas)
