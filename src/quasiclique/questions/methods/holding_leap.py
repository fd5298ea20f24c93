"""A semidefinite window on the top rung of a holding ladder, in turn with the climb below it."""

import math
from contextlib import nullcontext
from dataclasses import replace

from quasiclique.engine.agenda import Agenda, Rung, Window
from quasiclique.engine.crew import Crew
from quasiclique.engine.knot import window_effort
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import Tuning
from quasiclique.model.run import Run

_ODDS = 2  # the open window's effort, against the kernel's


class Leap:
    """A window needs no cap, so it may settle the rung long before the climb arrives. It opens
    once the climb has cost as much as a window would."""

    def __init__(self, rung: Rung, crew: Crew, ranked: Ranked, run: Run, tuning: Tuning) -> None:
        self.window: Agenda | None = None
        self._rung, self._crew, self._ranked = rung, crew, ranked
        self._run, self._tuning = run, tuning
        self._climbed = 0  # effort

    @property
    def has_news(self) -> bool:
        """Whether the window has found a set, or has refuted the rung."""
        return self.window is not None and (self.window.done or bool(self.window.best))

    def retarget(self, rung: Rung) -> bool:
        """Go on with `rung` if it is the same one, with more proven below it."""
        if self.has_news or (rung.size, rung.budget) != (self._rung.size, self._rung.budget):
            return False
        self._rung = rung
        if self.window:
            self.window.rung = replace(self.window.rung, below=rung.below)
        return True

    def search(self, crew: Crew, agenda: Agenda) -> None:
        """Search a lower rung with the kernel, until it is done, stopped, or overtaken by news."""
        with crew.stored.following(agenda) if crew.stored else nullcontext():
            while not (agenda.done or self.has_news or self._run.stopped):
                before = agenda.effort
                self._advance(
                    crew, agenda, before + self._tuning.shortest_slice + self._climbed / 4
                )
                self._climbed += agenda.effort - before
                if window := self._opened():
                    self._advance(self._crew, window, _ODDS * self._climbed)

    def _opened(self) -> Agenda | None:
        if self.window is None:
            rung = self._rung
            # A free member has `min_degree` neighbours in the set, of which the rest are free.
            core = self._ranked.core_size(rung.min_degree - len(rung.required))
            price = window_effort(core)
            if price < math.inf and self._climbed >= self._tuning.leap_patience * price:
                candidates = sorted(set(range(core)).difference(rung.required))
                self.window = Agenda(rung, [Window(rung.required, candidates)])
        return self.window

    def _advance(self, crew: Crew, agenda: Agenda, effort: float) -> None:
        """Work on an agenda until it has had `effort` in all, and leave the crew idle."""
        while not (agenda.done or self._run.stopped):
            while agenda.pending and agenda.effort < effort and crew.has_room:
                crew.start(agenda)
            if not crew.collect():
                break
        crew.rest()
