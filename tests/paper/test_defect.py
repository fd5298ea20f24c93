"""solve-defect against brute force, at sizes on both sides of k + 2."""

import pytest
from support.graphs import clique, graph_of, small_graphs
from support.oracle import Oracle

from quasiclique.engine.context import Context
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import Tuning
from quasiclique.paper.defect import DefectSolver


def solver_of(graph, heuristics):
    run = Context(Tuning(heuristics=heuristics), threads=1)
    return DefectSolver(Ranked.of(graph, run.stop), run)


@pytest.mark.parametrize("heuristics", [False, True])
def test_size_and_set_match_brute_force(heuristics):
    for graph in small_graphs(120, seed=20 + heuristics, max_vertices=14):
        oracle, solver = Oracle(graph), solver_of(graph, heuristics)
        for k in (0, 1, 3, 8, 20, 100):
            vertices, exact = solver.solve(k)
            assert exact
            assert len(set(vertices)) == oracle.largest_defective(k)
            assert oracle.missing_of(vertices) <= k


def test_the_largest_may_be_disconnected():
    solver = solver_of(graph_of([*clique(range(3)), *clique(range(3, 6))], 9), heuristics=False)
    assert sorted(solver.solve(9).vertices) == list(range(6))


def test_two_hops_suffice_for_an_answer_of_k_plus_one(monkeypatch):
    asked, complete = [], Context.complete

    def watched(run, worker, rung):
        asked.append(rung)
        return complete(run, worker, rung)

    monkeypatch.setattr(Context, "complete", watched)
    solver = solver_of(graph_of(clique(range(7)), 12), heuristics=False)
    assert len(solver.solve(6).vertices) == 7
    assert max(rung.budget - rung.size for rung in asked) == -2
