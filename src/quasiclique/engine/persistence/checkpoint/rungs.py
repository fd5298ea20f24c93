"""Rungs in a checkpoint: what is left of each search that was begun.

The parts of two searches of one rung are never mixed. A search skips a set if an equally good one
lies in another of its own parts, so a mixture could lose both.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.persistence.checkpoint.facts import Begun
from quasiclique.engine.persistence.checkpoint.journal import Journal
from quasiclique.engine.rung_search import RungSearch
from quasiclique.engine.tasks import Part
from quasiclique.engine.vicinity import missing_among


def follow_search(journal: Journal, search: RungSearch) -> None:
    """Resume `search` from a stored one that covers its rung, if any, and have each save store
    it."""
    rung, ordered = search.rung, search.workspace.ordered
    # Most rungs have no stored one of their size, and need no fingerprint.
    sized = (begun for begun in journal.facts.rungs if begun.rung.size == rung.size)
    stored = [begun for begun in sized if begun.is_about(ordered.fingerprint, rung)]
    if not all(_fits(begun, len(ordered)) for begun in stored):
        raise journal.damaged()
    covering = [begun for begun in stored if begun.rung.covers(rung)]
    if begun := max(covering, key=lambda b: (not b.parts, b.rung.below, b.effort), default=None):
        search.resume(begun.parts, begun.effort)
    for best in (begun.best for begun in stored if begun.best and rung.first):
        if len(set(best)) != rung.size or not set(rung.required) <= set(best):
            raise journal.damaged()
        search.offer(best, missing_among(ordered.graph, best))
    search.poll()
    journal.follow(search, partial(_note, journal, search))


def leave_search(journal: Journal, search: RungSearch) -> None:
    """Stop following a search that is done, or no longer wanted."""
    journal.forget(search)
    if search.done and search.effort >= params.WORTH_KEEPING:
        _note(journal, search)


def drop_refuted(journal: Journal, profile: Profile) -> None:
    """Forget the rungs that the profile's lower bounds refute."""
    lower_bounds, required = profile.lower_bounds, set(profile.required)

    def is_refuted(begun: Begun) -> bool:
        rung = begun.rung
        is_below = rung.size < len(lower_bounds) and lower_bounds[rung.size] > rung.budget
        is_among = is_below and required <= set(rung.required)
        return is_among and begun.ranking == profile.ordered.fingerprint

    journal.facts.rungs = [begun for begun in journal.facts.rungs if not is_refuted(begun)]


def _note(journal: Journal, search: RungSearch) -> None:
    """Store what is left of `search`, in place of its earlier states."""
    parts = [Part(*each) for each in search.remaining()]
    # The budget only falls, so the parts cover a budget that is read after them.
    search.poll()
    if not search.effort:
        return
    facts, ranking, rung = journal.facts, search.workspace.ordered.fingerprint, search.rung
    best = search.best if rung.first and not rung.block else []  # a block is kept as the incumbent

    def is_earlier(begun: Begun) -> bool:
        alike = begun.is_about(ranking, rung) and begun.rung.below == rung.below
        same_budget = begun.rung.budget == rung.budget
        return alike and (same_budget or (bool(best) and begun.rung.budget > rung.budget))

    facts.rungs = [begun for begun in facts.rungs if not is_earlier(begun)]
    facts.rungs.append(Begun(ranking, rung._replace(lower_bounds=()), parts, best, search.effort))
    if len(facts.rungs) > params.MOST_KEPT_RUNGS:
        facts.rungs.remove(min(facts.rungs[:-1], key=lambda begun: begun.effort))


def _fits(begun: Begun, vertex_count: int) -> bool:
    """Whether the core can search its parts on a graph of this size."""
    lists = [begun.best, *(each for part in begun.parts for each in _lists_of(part))]
    relaxed = (len(each[1]) for part in begun.parts for each in part.relaxations)
    return max(relaxed, default=0) <= _core.SEMIDEFINITE_MOST_CANDIDATES and all(
        len(set(each)) == len(each) and max(each, default=-1) < vertex_count for each in lists
    )


def _lists_of(part: Part) -> Iterator[Sequence[int]]:
    """Lists of vertices, in each of which none may repeat."""
    yield part.among or ()
    for branches, first, _, count, _ in part.tasks:
        yield [first][:count]
        for root, _, taken, dropped in branches:
            yield from ([root, *taken], dropped)
    for chosen, candidates, _ in part.relaxations:
        yield [*chosen, *candidates]
