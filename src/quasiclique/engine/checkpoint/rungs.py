"""Rungs in a checkpoint: the parts that are left of those that were begun on one ranking."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Protocol
from weakref import WeakKeyDictionary

from quasiclique.engine.agenda import Agenda, Part, Rung
from quasiclique.engine.checkpoint.facts import Begun
from quasiclique.engine.checkpoint.journal import Journal
from quasiclique.engine.checkpoint.profiles import recount
from quasiclique.engine.ranked import Ranked
from quasiclique.model.graph import Graph

_WORTH_KEEPING = 2_000  # effort; a finished rung that took less is searched again
_MOST_KEPT = 1_000  # rungs; those that took the least effort go first


class Search(Protocol):
    """The work on one rung."""

    @property
    def rung(self) -> Rung: ...
    @property
    def effort(self) -> int: ...
    def remaining(self) -> list[Part]: ...
    def resume(self, parts: Sequence[Part]) -> None: ...


class Rungs:
    """Parts are never mixed between two searches of a rung: each may have left to its own other
    parts the sets that tie with those it skipped."""

    def __init__(self, journal: Journal, ranked: Ranked) -> None:
        self._journal, self._ranked = journal, ranked
        self._earlier_effort: WeakKeyDictionary[Search, int] = WeakKeyDictionary()

    def resume(self, search: Search) -> None:
        """Leave to a new search only what is left of a stored one that serves its rung."""
        serving = [begun for begun in self._about(search.rung) if begun.serves(search.rung)]
        if begun := max(serving, key=lambda b: (not b.parts, b.rung.below, b.effort), default=None):
            if any(v >= len(self._ranked) for part in begun.parts for v in _vertices(part)):
                raise self._journal.damaged()
            search.resume(begun.parts)
            self._earlier_effort[search] = begun.effort

    @contextmanager
    def following(self, agenda: Agenda) -> Iterator[None]:
        """Resume an agenda that stands alone, with its best set, and save it as it goes."""
        for begun in self._about(agenda.rung):
            if begun.best:
                agenda.offer(begun.best, self._missing(begun))
        self.resume(agenda)

        def bring_up_to_date() -> None:
            if not agenda.done or agenda.effort >= _WORTH_KEEPING or agenda in self._earlier_effort:
                self.note(agenda, agenda.best)

        self._journal.follow(agenda, bring_up_to_date)
        yield
        self._journal.follow(agenda, None)

    def drop_overtaken(self, floors: Sequence[int]) -> None:
        """Forget the rungs that the graph's proven floors have refuted."""

        def is_overtaken(begun: Begun) -> bool:
            rung = begun.rung
            is_refuted = rung.size < len(floors) and floors[rung.size] > rung.budget
            return is_refuted and begun.ranking == self._ranked.fingerprint

        facts = self._journal.facts
        facts.rungs = [begun for begun in facts.rungs if not is_overtaken(begun)]

    def note(self, search: Search, best: Sequence[int] = ()) -> None:
        """Store what is left of `search`, in place of its earlier states."""
        if not search.effort:
            return
        facts, ranking, rung = self._journal.facts, self._ranked.fingerprint, search.rung
        effort = search.effort + self._earlier_effort.get(search, 0)

        def is_earlier(begun: Begun) -> bool:
            alike = begun.is_about(ranking, rung) and begun.rung.below == rung.below
            same_budget = begun.rung.budget == rung.budget
            return alike and (same_budget or (bool(best) and begun.rung.budget > rung.budget))

        facts.rungs = [begun for begun in facts.rungs if not is_earlier(begun)]
        rung = replace(rung, floors=())
        facts.rungs.append(Begun(ranking, rung, search.remaining(), list(best), effort))
        if len(facts.rungs) > _MOST_KEPT:
            facts.rungs.remove(min(facts.rungs[:-1], key=lambda begun: begun.effort))

    def _about(self, rung: Rung) -> list[Begun]:
        # Most rungs have no stored one of their size, and need no fingerprint.
        sized = (begun for begun in self._journal.facts.rungs if begun.rung.size == rung.size)
        return [begun for begun in sized if begun.is_about(self._ranked.fingerprint, rung)]

    def _missing(self, begun: Begun) -> int:
        ranked, rung = self._ranked, begun.rung
        if len(begun.best) != rung.size or not set(rung.required) <= set(begun.best):
            raise self._journal.damaged()
        graph = Graph(ranked.offsets, ranked.targets, range(len(ranked)))
        return int(recount(self._journal, graph, begun.best)[-1])


def _vertices(part: Part) -> Iterator[int]:
    yield from part.among or ()
    for task in part.tasks:
        yield from task.roots[:1]
        for root, _, taken, dropped in task.branches:
            yield from (root, *taken, *dropped)
    for window in part.windows:
        yield from (*window.chosen, *window.candidates)
