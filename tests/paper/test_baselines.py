import pytest
from support.graphs import clique, graph_of, random_graph, small_cases
from support.oracle import Oracle

import quasiclique as qc

pytestmark = pytest.mark.parametrize("method", ["fpce", "qclique"])


@pytest.mark.parametrize("threads", [1, 3])
def test_agrees_with_brute_force(method, threads):
    for index, (graph, gamma) in enumerate(small_cases(400, seed=threads, max_vertices=14)):
        result = qc.max_quasi_clique(graph, gamma, method=method, threads=threads)
        oracle = Oracle(graph)
        assert result.optimal
        assert result.size == result.upper_bound == oracle.largest(gamma), index
        assert oracle.qualifies(result.vertices, gamma)


def test_finds_two_far_apart_groups(method):
    graph = graph_of(clique(range(5)) + clique(range(5, 10)), 14)
    result = qc.max_quasi_clique(graph, "4/9", method=method)
    assert (result.size, result.connected) == (10, False)


@pytest.mark.parametrize("time_limit", [0, 0.05])
def test_a_time_limit_leaves_a_sound_bound(method, time_limit):
    graph = random_graph(400, 0.5)
    result = qc.max_quasi_clique(graph, 0.7, method=method, time_limit=time_limit)
    assert result.status == "time_limit"
    assert qc.verify(graph, result.vertices, 0.7)
    assert 0 < result.size < result.upper_bound <= 400
