"""The vertices just outside a set, which a result keeps to show where the set lies."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.model.graph import Graph

# Enough for a picture, and little enough that thousands of results can be kept.
_MOST_OUTSIDERS = 250
_MOST_LINKS = 8000


class Surroundings(NamedTuple):
    """The outsiders that have the most weight to the members, each with its positive links."""

    labels: tuple[Hashable, ...]
    links: NDArray[np.int32]  # rows (outsider, member), that count each from 0
    weights: NDArray[np.int32] | None  # of the links, on a weighted graph
    names: tuple[str | None, ...] | None = None

    @classmethod
    def of(cls, graph: Graph, members: NDArray[np.int64]) -> "Surroundings":
        outsiders, links, weights = _core.outer_links(
            graph._offsets, graph._targets, graph._weights, members, _MOST_OUTSIDERS, _MOST_LINKS
        )
        labels, names = graph._labels_of(outsiders), graph._names_of(outsiders)
        return cls(labels, links.reshape(-1, 2), weights, names)
