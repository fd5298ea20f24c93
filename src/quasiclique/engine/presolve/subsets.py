"""A tiny graph has so few subsets that trying them all is quicker than setting up a ladder."""

from math import comb

from quasiclique import _core
from quasiclique.engine.constraints.base import Allowed
from quasiclique.model.graph import Graph


def largest_subset(graph: Graph, allowed: Allowed) -> list[int]:
    """The densest of the largest qualifying sets. The graph must have no weights."""
    densest, size = _core.densest_subsets(graph._offsets, graph._targets), graph.vertex_count
    while size and comb(size, 2) - densest[size][1] > allowed(size):
        size -= 1
    return [vertex for vertex in range(graph.vertex_count) if densest[size][0] >> vertex & 1]
