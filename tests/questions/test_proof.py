"""Searches that are asked for a certificate."""

from fractions import Fraction

import numpy as np
import pytest
from support.graphs import clique, graph_of, random_graph
from support.proofs import planted_graph

import quasiclique as qc

HARD = random_graph(200, 0.5)


@pytest.mark.parametrize("seed", range(24))
def test_graphs_beyond_brute_force(seed, tmp_path):
    """The checker confirms the ordinary search, whose own bound is in the stats."""
    graph, proof = planted_graph(seed), tmp_path / "proof"
    ask, term = [
        (qc.max_quasi_clique, Fraction(19 - seed // 3 % 4, 20)),
        (qc.max_defective_clique, seed),
        (qc.densest_k_subgraph, 6 + seed // 2),
    ][seed % 3]
    result = ask(graph, term, proof=proof, threads=1 + seed % 2)
    assert result.optimal
    assert qc.check_proof(graph, proof).upper_bound == result.upper_bound
    assert result.stats["search_bound"] == result.upper_bound


@pytest.mark.parametrize("limit", [0, 0.3])
@pytest.mark.parametrize(("ask", "term"), [(qc.max_quasi_clique, 0.8), (qc.densest_k_subgraph, 40)])
def test_a_time_limit_leaves_a_proof_of_the_bound_shown(ask, term, limit, tmp_path):
    result = ask(HARD, term, proof=tmp_path / "proof", time_limit=limit, threads=1)
    assert result.status == "time_limit"
    assert qc.check_proof(HARD, tmp_path / "proof").upper_bound == result.upper_bound


def test_so_does_ctrl_c(tmp_path):
    def interrupt(progress):
        if progress.seconds > 0.05:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        qc.max_quasi_clique(HARD, 0.8, proof=tmp_path / "proof", progress=interrupt, threads=1)
    assert qc.check_proof(HARD, tmp_path / "proof").upper_bound == caught.value.result.upper_bound


def test_a_size_that_the_graph_does_not_have(tmp_path):
    graph = graph_of(clique(range(3)))
    assert qc.densest_k_subgraph(graph, 10**12, proof=tmp_path / "p").status == "infeasible"
    assert qc.check_proof(graph, tmp_path / "p").upper_bound == 0


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"contains": [0]}, "contains"),
        ({"connected": True}, "connected"),
        ({"method": "heuristic"}, "ladder"),
        ({"client": object()}, "cluster"),
        ({"proof": 3}, "path"),
        ({"proof": "absent/proof"}, "cannot write"),
        ({"checkpoint": "proof"}, "checkpoint"),
    ],
)
def test_what_is_refused_writes_nothing(terms, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(qc.InputError, match=cause):
        qc.max_quasi_clique(HARD, 0.8, **{"proof": "proof"} | terms)
    assert not list(tmp_path.iterdir())


def test_weights_are_refused(tmp_path):
    graph = qc.Graph(HARD._offsets, HARD._targets, HARD.labels, np.ones_like(HARD._targets))
    with pytest.raises(qc.InputError, match="weight"):
        qc.densest_k_subgraph(graph, 5, proof=tmp_path / "proof")
    with pytest.raises(qc.InputError, match="weight"):
        qc.check_proof(graph, tmp_path / "proof")
