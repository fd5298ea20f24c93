"""Rungs in a checkpoint: the parts that are left of those that were begun.

Parts are never mixed between two searches of a rung: each may have left to its own other parts the
sets that tie with those it skipped.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from quasiclique.engine.checkpoint.facts import Begun
from quasiclique.engine.checkpoint.journal import Journal
from quasiclique.engine.ladders.profile import Profile
from quasiclique.engine.scheduling.rung_search import RungSearch
from quasiclique.engine.scheduling.tasks import Part
from quasiclique.engine.vicinity import missing_among

_WORTH_KEEPING = 2_000  # effort; a finished rung that took less is searched again
_MOST_KEPT = 1_000  # rungs; those that took the least effort go first


def follow_search(journal: Journal, search: RungSearch) -> None:
    """Leave to a new search only what is left of a stored one that covers it, and save it."""
    rung, ranked = search.rung, search.worker.ranked
    # Most rungs have no stored one of their size, and need no fingerprint.
    sized = (begun for begun in journal.facts.rungs if begun.rung.size == rung.size)
    stored = [begun for begun in sized if begun.is_about(ranked.fingerprint, rung)]
    if any(v >= len(ranked) for begun in stored for v in _vertices(begun)):
        raise journal.damaged()
    covering = [begun for begun in stored if begun.rung.covers(rung)]
    if begun := max(covering, key=lambda b: (not b.parts, b.rung.below, b.effort), default=None):
        search.resume(begun.parts)
        search.earlier_effort = begun.effort - search.effort
    for best in (begun.best for begun in stored if begun.best and rung.first):
        if len(set(best)) != rung.size or not set(rung.required) <= set(best):
            raise journal.damaged()
        search.sweep.offer(best, missing_among(ranked.graph, best))
    journal.follow(search, partial(_note, journal, search))


def leave_search(journal: Journal, search: RungSearch) -> None:
    """Stop following a search that is done, or no longer wanted."""
    journal.forget(search)
    if search.done and search.effort + search.earlier_effort >= _WORTH_KEEPING:
        _note(journal, search)


def drop_refuted(journal: Journal, profile: Profile) -> None:
    """Forget the rungs that the profile's floors refute."""
    floors, required = profile.floors, set(profile.required)

    def is_refuted(begun: Begun) -> bool:
        rung = begun.rung
        is_below = rung.size < len(floors) and floors[rung.size] > rung.budget
        is_among = is_below and required <= set(rung.required)
        return is_among and begun.ranking == profile.ranked.fingerprint

    journal.facts.rungs = [begun for begun in journal.facts.rungs if not is_refuted(begun)]


def _note(journal: Journal, search: RungSearch) -> None:
    """Store what is left of `search`, in place of its earlier states."""
    if not search.effort:
        return
    facts, ranking, rung = journal.facts, search.worker.ranked.fingerprint, search.rung
    best = search.leader.best if rung.first else []

    def is_earlier(begun: Begun) -> bool:
        alike = begun.is_about(ranking, rung) and begun.rung.below == rung.below
        same_budget = begun.rung.budget == rung.budget
        return alike and (same_budget or (bool(best) and begun.rung.budget > rung.budget))

    facts.rungs = [begun for begun in facts.rungs if not is_earlier(begun)]
    effort = search.effort + search.earlier_effort
    facts.rungs.append(Begun(ranking, replace(rung, floors=()), search.remaining(), best, effort))
    if len(facts.rungs) > _MOST_KEPT:
        facts.rungs.remove(min(facts.rungs[:-1], key=lambda begun: begun.effort))


def _vertices(begun: Begun) -> Iterator[int]:
    yield from begun.best
    for part in begun.parts:
        yield from _vertices_of(part)


def _vertices_of(part: Part) -> Iterator[int]:
    yield from part.among or ()
    for task in part.tasks:
        yield from task.roots[:1]
        for root, _, taken, dropped in task.branches:
            yield from (root, *taken, *dropped)
    for relaxation in part.relaxations:
        yield from (*relaxation.chosen, *relaxation.candidates)
