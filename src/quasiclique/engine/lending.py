"""Threads that are lent to a running window. Its first node is long, and cannot be cut up."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from typing import Any

from quasiclique import _core
from quasiclique.engine.agenda import Agenda, Window


@dataclass(eq=False)
class _Opening:
    agenda: Agenda
    team: _core.Team
    places: int
    slice: Future[Any]


class Lending:
    """A lent thread shares the loops of one slice, and is free again when that ends."""

    def __init__(self, threads: Executor, per_thread: int, on_return: Callable[[], None]) -> None:
        self._threads, self._per_thread, self._on_return = threads, per_thread, on_return
        self._openings: list[_Opening] = []
        self._lent: list[Future[None]] = []

    @property
    def count(self) -> int:
        """How many threads are out."""
        self._lent = [each for each in self._lent if not each.done()]
        return len(self._lent)

    def start(
        self, agenda: Agenda, window: Window, work: Callable[[_core.Team], Any]
    ) -> Future[Any]:
        """Start a slice of `window` that other threads may join."""
        team = _core.Team()
        future = self._threads.submit(work, team)
        future.add_done_callback(lambda _: team.disband())
        places = len(window.candidates) // self._per_thread - 1
        self._openings = [each for each in self._openings if not each.slice.done()]
        self._openings.append(_Opening(agenda, team, places, future))
        return future

    def wants(self, agenda: Agenda) -> bool:
        """Whether a running slice of `agenda` is large enough for one more thread."""
        return self._opening(agenda) is not None

    def lend(self, agenda: Agenda) -> None:
        """Lend a thread, unless the slice that wanted it has just ended."""
        if opening := self._opening(agenda):
            opening.places -= 1
            self._lent.append(self._threads.submit(opening.team.help))
            self._lent[-1].add_done_callback(lambda _: self._on_return())

    def _opening(self, agenda: Agenda) -> _Opening | None:
        own = (each for each in self._openings if each.agenda is agenda and each.places > 0)
        return next((each for each in own if not each.slice.done()), None)
