"""The lower bounds that a profile begins with, against brute force."""

import random
from itertools import combinations

from quasiclique import Graph, _core
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.ordered import OrderedGraph


def first_bounds(graph, **terms):
    ordered = OrderedGraph.of(graph, _core.StopFlag())
    return Profile.of(graph, ordered, lambda size: size**2, **terms).lower_bounds


def test_degrees_raise_the_bounds_of_a_nearly_regular_graph_and_keep_them_true():
    rng, raised = random.Random(0), 0
    for _ in range(20):
        steps = rng.sample(range(1, 5), 2)
        edges = {frozenset((v, (v + step) % 9)) for v in range(9) for step in steps}
        edges ^= {frozenset(rng.sample(range(9), 2))}
        graph = Graph.from_edges(map(sorted, edges), vertices=range(9))
        bounds, degrees = first_bounds(graph), sorted(map(graph.degree, range(9)), reverse=True)
        for size, bound in enumerate(bounds):
            fewest = min(
                sum(frozenset(pair) not in edges for pair in combinations(members, 2))
                for members in combinations(range(9), size)
            )
            assert size * (size - 1) // 2 - sum(degrees[:size]) // 2 <= bound <= fewest
        raised += bounds[:8] != first_bounds(graph, by_cores_alone=True)[:8]
    assert raised
