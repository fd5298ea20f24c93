"""Tiny graphs, whose subsets are all tried."""

from math import comb

import pytest
from support.graphs import clique, graph_of, random_graph, small_cases
from support.oracle import Oracle

import quasiclique as qc
from quasiclique import _core

pytestmark = pytest.mark.default_tuning


def test_every_question_that_they_serve_matches_brute_force():
    for index, (graph, gamma) in enumerate(small_cases(200, max_vertices=13)):
        oracle, k, most = Oracle(graph), index % 7, 1 + index % 5
        fewest = oracle.fewest_missing()
        result = qc.max_quasi_clique(graph, gamma)
        assert (result.size, result.optimal) == (oracle.largest(gamma), True)
        assert (result.missing_edges, result.stats["effort"]) == (fewest[result.size], 0)
        assert qc.max_quasi_clique(graph, gamma, max_size=most).size == min(most, result.size)
        assert qc.max_defective_clique(graph, k).size == sum(each <= k for each in fewest) - 1


def test_the_largest_graph_that_the_core_takes_is_counted_rightly():
    graph = graph_of(clique(range(20)))
    densest = _core.densest_subsets(graph._offsets, graph._targets)
    assert densest == [(2**size - 1, comb(size, 2)) for size in range(21)]
    graph = random_graph(21, 0.5)
    with pytest.raises(ValueError, match="too many vertices"):
        _core.densest_subsets(graph._offsets, graph._targets)
