"""The local search with vertex penalties."""

from support.graphs import small_cases
from support.oracle import Oracle

import quasiclique as qc
from quasiclique import _core
from quasiclique.model.gamma import allowed_missing


def test_its_sets_are_counted_rightly_and_nearly_always_largest():
    largest = 0
    for seed, (graph, gamma) in enumerate(small_cases(50, seed=2300, max_vertices=12)):
        oracle, count = Oracle(graph), graph.vertex_count
        found = _core.Incumbents([allowed_missing(gamma, size) for size in range(count + 1)])
        lists = graph._offsets, graph._targets
        _core.search_with_penalties(*lists, count, found, 200, seed, _core.StopFlag())
        size = found.largest_qualifying
        if size:
            assert oracle.missing_of(found.vertices(size)) == found.missing(size)
        largest += max(size, min(count, 1)) == (oracle.largest(gamma) or 0)
    assert largest >= 45


def test_the_heuristic_method_finds_a_clique_of_low_degrees(shared, monkeypatch):
    monkeypatch.setattr("quasiclique.engine.params.MOST_HEURISTIC", 10_000)
    monkeypatch.setattr("quasiclique.engine.params.MOST_PENALTY", 400_000)
    path = shared / "graphs/brock400_2.mtx.gz"
    assert qc.max_quasi_clique(path, 0.999, method="heuristic", threads=1).size == 29
