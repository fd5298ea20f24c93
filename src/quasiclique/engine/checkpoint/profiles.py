"""Profiles in a checkpoint: floors as they are, and sets as orders that are recounted."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.engine.checkpoint.journal import Journal
from quasiclique.engine.ranked import Ranked
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links

_NO_SET = 2**62  # more than any record


class AnyProfile(Protocol):
    ranked: Ranked
    floors: list[int]
    records: _core.Records

    def prove(self, size: int, floor: int) -> None: ...


def follow_profile(
    journal: Journal, graph: Graph, profile: AnyProfile, required: Sequence[int] = ()
) -> None:
    """Tell `profile` what is known of the sets that hold `required`, and save what it learns."""
    family = journal.family(graph, tuple(sorted(required)))
    journal.follow(family, None)
    known, ranked = journal.known(family), profile.ranked
    for size, floor in sorted(known.floors.items()):
        profile.prove(size, floor)

    ranks = np.full(graph.vertex_count, -1, dtype=np.int32)
    ranks[ranked.original] = np.arange(len(ranked))
    beyond = []  # the profile has no room for these, and another γ may want them
    for order in known.orders:
        missing = recount(journal, graph, order)
        if set(order[: len(required)]) != set(required):
            raise journal.damaged()
        missing[: len(required)] = _NO_SET
        inside = int(np.argmax(np.append(ranks[order], -1) < 0))
        profile.records.offer_beginnings(ranks[order], missing[: inside + 1])
        if inside < len(order) or len(order) >= len(profile.floors):
            beyond.append(order)

    def bring_up_to_date() -> None:
        for size, floor in enumerate(profile.floors):
            known.prove(size, floor)
        known.orders = beyond + [o for o in _orders(profile, required) if o not in beyond]
        if len(ranked):
            known.min_degree = ranked.min_degree

    journal.follow(family, bring_up_to_date)


def recount(journal: Journal, graph: Graph, order: Sequence[int]) -> NDArray[np.int64]:
    """How many edges each beginning of a stored order misses, from the empty one up."""
    if len(set(order)) < len(order) or max(order, default=-1) >= graph.vertex_count:
        raise journal.damaged()
    vertices = np.array(order, dtype=np.int64)
    places = vertices.argsort()
    later_ends = places[Links(graph, vertices[places]).missing()].max(axis=1)
    return np.bincount(later_ends + 1, minlength=len(order) + 1).cumsum()


def _orders(profile: AnyProfile, required: Sequence[int]) -> list[list[int]]:
    """The best sets, but for those that begin a larger one."""
    orders: list[list[int]] = []
    last: list[int] = []
    for size in reversed(range(len(profile.floors))):
        ranks = profile.records.vertices(size)
        if ranks and (required or ranks != last[:size]):
            orders.append(list(dict.fromkeys([*required, *profile.ranked.to_original(ranks)])))
            last = ranks
    return orders
