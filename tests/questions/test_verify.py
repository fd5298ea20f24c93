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
