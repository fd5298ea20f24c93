"""The vertices just outside a set, which a result keeps to show where the set lies."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique.model.graph import Graph

# Enough for a picture, and little enough that thousands of results can be kept.
_MOST_OUTSIDERS = 250
_MOST_LINKS = 8000


class Surroundings(NamedTuple):
    """The outsiders that have the most weight to the members, each with its positive links."""

    labels: tuple[Hashable, ...]
    links: NDArray[np.int32]  # rows (outsider, member), that count each from 0
    weights: NDArray[np.int32] | None  # of the links, on a weighted graph

    @classmethod
    def of(
        cls, graph: Graph, sources: NDArray[np.int64], arcs: NDArray[np.int64]
    ) -> "Surroundings":
        """`arcs` are those that leave the set, and `sources` the places of their members."""
        weights = None
        if graph._weights is not None:
            positive = graph._weights[arcs] > 0
            sources, arcs = sources[positive], arcs[positive]
            weights = graph._weights[arcs]
        vertices, outsider = np.unique(graph._targets[arcs], return_inverse=True)
        best = np.argsort(-np.bincount(outsider, weights), kind="stable")[:_MOST_OUTSIDERS]
        best = best[np.bincount(outsider)[best].cumsum() <= _MOST_LINKS]
        place = np.full(len(vertices), -1)
        place[best] = np.arange(len(best))
        kept = place[outsider] >= 0
        links = np.column_stack([place[outsider[kept]], sources[kept]]).astype(np.int32)
        return cls(
            graph._labels_of(vertices[best]), links, None if weights is None else weights[kept]
        )
