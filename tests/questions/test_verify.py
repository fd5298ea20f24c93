from fractions import Fraction

import numpy as np
import pytest
from support.graphs import graph_of, small_cases
from support.oracle import Oracle

import quasiclique as qc


def test_agrees_with_brute_force():
    rng = np.random.default_rng(0)
    for graph, gamma in small_cases(300, max_vertices=9):
        members = np.flatnonzero(rng.random(graph.vertex_count) < 0.6).tolist()
        report, oracle = qc.verify(graph, members, gamma), Oracle(graph)
        assert bool(report) == oracle.qualifies(members, gamma)
        assert (report.size, report.missing_edges) == (len(members), oracle.missing_of(members))
        assert report.connected == oracle.is_connected(members)


def test_a_repeated_label_counts_once():
    assert qc.verify(graph_of([(0, 1)]), [0, 1, 1, 0], 1).size == 2


@pytest.mark.parametrize(("vertices", "cause"), [([0, 7], "7"), ("01", "labels in a list")])
def test_bad_vertices_are_refused(vertices, cause):
    with pytest.raises(qc.InputError, match=cause):
        qc.verify(graph_of([(0, 1)]), vertices, 1)


def test_the_member_rule_is_exact():
    star = graph_of([(0, 1), (0, 2), (0, 3)])
    assert qc.verify(star, range(4), 0.5, member_gamma="1/3").min_degree == 1
    assert qc.verify(star, range(4), 0.5, member_gamma="1/3")
    assert not qc.verify(star, range(4), 0.5, member_gamma="0.333334")
    assert qc.verify(star, [1], 1, member_gamma=1)
    with pytest.raises(qc.InputError, match="member_gamma"):
        qc.verify(star, [0], 1, member_gamma=0)


def test_weights_count_to_the_sixth_place():
    plain = graph_of([(0, 1), (0, 2), (1, 2), (2, 3)])
    weights = np.array([900_000, 700_001, 900_000, 500_000, 700_001, 500_000, -100_000, -100_000])
    graph = qc.Graph(plain._offsets, plain._targets, plain.labels, np.int32(weights), Fraction(9))
    report = qc.verify(graph, [0, 1, 2], "2100001/3000000", member_gamma="0.6000005")
    assert (report.qualifies, report.weight, report.edges) == (True, 18.900009, 3)
    assert not qc.verify(graph, [0, 1, 2], "2100002/3000000")
    assert not qc.verify(graph, [0, 1, 2], 0.7, member_gamma="0.600001")
    assert not qc.verify(graph, range(4), 0.1).connected
    assert qc.verify(graph, [2, 3], 0.1).weighted_density == -0.1
