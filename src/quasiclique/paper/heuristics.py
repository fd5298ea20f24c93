"""Degen, Degen-Opt, EQC-Heu and EQC-Heu-Pro.

A set qualifies if it misses at most `get_k(size)` edges. With a `get_k` that is constant, these
find defective cliques.
"""

from bisect import bisect_left
from math import comb

import numpy as np

from quasiclique import _core
from quasiclique.engine.constraints.base import Allowed
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.model.graph import Graph
from quasiclique.model.run import Run


def degen(ordered: OrderedGraph, get_k: Allowed) -> list[int]:
    """The longest suffix of the degeneracy order that qualifies."""
    edges = ordered.inner_degrees.cumsum(dtype=np.int64)

    def fails(size: int) -> bool:
        return comb(size, 2) - int(edges[size - 1]) > get_k(size)

    # A set that qualifies still does without a vertex of least degree, so the suffixes bisect.
    return ordered.to_original(range(bisect_left(range(1, len(ordered) + 1), True, key=fails)))


def degen_opt(ordered: OrderedGraph, get_k: Allowed, run: Run) -> list[int]:
    """The best of Degen on the graph, and on each vertex with its later neighbours."""
    g = degen(ordered, get_k)
    sizes = range(int(ordered.inner_degrees.max(initial=0)) + 2)
    allowed = [min(get_k(size), comb(size, 2)) for size in sizes]
    larger = _core.degen_neighbourhoods(
        ordered.offsets, ordered.targets, ordered.inner_degrees, allowed, len(g), run.stop
    )
    return ordered.to_original(larger) or g


def eqc_heu(graph: Graph, get_k: Allowed, g: list[int], run: Run) -> list[int]:
    """From each vertex of `g`, grow a set by adding two vertices and removing one."""
    best, k = g, get_k(len(g) + 1)
    chosen = _core.ScoredSet(graph._offsets, graph._targets, run.seed)
    for u in g:
        if run.stopped:
            break
        chosen.restart(u)
        while chosen.missing <= k and not run.stopped:
            if chosen.size > len(best):
                best, k = chosen.members, get_k(chosen.size + 1)
            # Corrected: candidates can run out. If only one was left, it stays.
            if not chosen.add_best_vertex():
                break
            if chosen.add_best_vertex():
                chosen.remove_worst_vertex()
            chosen.update_scores()
    return best


def eqc_heu_pro(graph: Graph, get_k: Allowed, g: list[int], run: Run) -> list[int]:
    """EQC-Heu within the closed neighbourhood of `g`, for as long as that makes it larger."""
    while not run.stopped:
        is_near = np.zeros(graph.vertex_count, dtype=bool)
        is_near[g] = True
        for _, neighbours in graph._arcs(np.array(g, dtype=np.int64)):
            is_near[neighbours] = True
        near = np.flatnonzero(is_near)
        found = eqc_heu(graph._induced(near), get_k, np.searchsorted(near, g).tolist(), run)
        if len(found) == len(g):
            break
        g = near[found].tolist()
    return g
