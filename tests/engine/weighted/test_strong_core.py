import random
from itertools import combinations

from support.outcomes import with_weights

from quasiclique import _core


def by_definition(graph, count, least):
    offsets, left = graph._offsets, set(range(graph.vertex_count))

    def strength(v):
        arcs = range(offsets[v], offsets[v + 1])
        own = [max(0, int(graph._weights[i])) for i in arcs if graph._targets[i] in left]
        return sum(sorted(own, reverse=True)[:count])

    while weak := {v for v in left if strength(v) < least}:
        left -= weak
    return sorted(left)


def test_it_is_what_removing_weak_vertices_leaves():
    rng, proper = random.Random(1), 0
    for _ in range(150):
        pairs = [pair for pair in combinations(range(16), 2) if rng.random() < 0.7]
        graph = with_weights({pair: rng.choice([-3, 1, 2, 3, 5, 8, 9]) / 10 for pair in pairs})
        count = rng.randrange(6)
        least = count * rng.randrange(500_000, 900_000)
        lists = graph._offsets, graph._targets, graph._weights
        core = _core.strong_core(*lists, count, least, _core.StopFlag())
        assert core == by_definition(graph, count, least)
        proper += 0 < len(core) < 16
    assert proper > 20
