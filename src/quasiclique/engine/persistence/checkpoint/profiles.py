"""Profiles in a checkpoint. Their sets are stored as the prefixes of lists of vertices."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from quasiclique.engine import params
from quasiclique.engine.bounds.profile import NO_SET, Profile
from quasiclique.engine.persistence.checkpoint.journal import Journal
from quasiclique.engine.persistence.checkpoint.rungs import drop_refuted
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links


def follow_profile(journal: Journal, graph: Graph, profile: Profile) -> None:
    """Load the stored bounds and sets into `profile`, and have each save store what it learns."""
    required = profile.ordered.to_original(profile.required)
    family = journal.family(graph)._replace(required=tuple(sorted(required)))
    journal.follow(family, None)
    known, ordered = journal.known(family), profile.ordered
    for size, lower_bound in sorted(known.lower_bounds.items()):
        profile.prove(size, lower_bound)

    ranks = np.full(graph.vertex_count, -1, dtype=np.int32)
    ranks[ordered.original] = np.arange(len(ordered))
    beyond = []  # orders that do not fit this profile, kept since another γ may use them
    for order in known.orders:
        missing = recount(journal, graph, order)
        if set(order[: len(required)]) != set(required):
            raise journal.damaged()
        missing[: len(required)] = NO_SET
        inside = int(np.argmax(np.append(ranks[order], -1) < 0))
        profile.incumbents.offer_beginnings(ranks[order].tolist(), missing[: inside + 1].tolist())
        if inside < len(order) or len(order) >= len(profile.lower_bounds):
            beyond.append(order)

    def bring_up_to_date() -> None:
        for size, lower_bound in enumerate(profile.lower_bounds):
            known.prove(size, lower_bound)
        known.orders = beyond + [o for o in _orders(profile, required) if o not in beyond]
        if len(ordered):
            known.min_degree = ordered.min_degree
        drop_refuted(journal, profile)

    journal.follow(family, bring_up_to_date)


def recount(journal: Journal, graph: Graph, order: Sequence[int]) -> NDArray[np.int64]:
    """How many edges each prefix of a stored order misses, from the empty one up."""
    if len(set(order)) < len(order) or max(order, default=-1) >= graph.vertex_count:
        raise journal.damaged()
    vertices = np.array(order, dtype=np.int64)
    places, counts = vertices.argsort(), np.arange(len(order) + 1)
    links = Links(graph, vertices[places])
    gains = np.zeros_like(counts)
    weights = 1 if links.weights is None else links.weights
    np.add.at(gains, places[links.edges()].max(axis=1) + 1, weights)
    return np.asarray(counts * (counts - 1) // 2 * links.unit - gains.cumsum(), dtype=np.int64)


def _orders(profile: Profile, required: Sequence[int]) -> list[list[int]]:
    """Lists whose prefixes are the best sets."""
    orders = map(profile.ordered.to_original, profile.incumbents.orders(params.MOST_STORED))
    return [list(dict.fromkeys([*required, *order])) for order in orders if order]
