import dataclasses
import json
import pickle
from fractions import Fraction

import numpy as np
import pytest
from support.graphs import clique, graph_of, small_graphs
from support.oracle import Oracle
from support.outcomes import result_of, results_of

from quasiclique import Graph
from quasiclique.model.question import Question
from quasiclique.model.result import Answer, conclude
from quasiclique.model.run import Run

GRAPH = graph_of([*clique(range(4)), (3, 4)], 6)
SOLVE = Question("solve", Fraction(9, 10))


def concluded(answer, question=SOLVE, cause=None):
    run = Run()
    if cause:
        run.halt(cause)
    return conclude(GRAPH, question, answer, "given", run)


@pytest.mark.parametrize("size", [9, 60])  # held as a matrix, and as a list
@pytest.mark.parametrize("gap", [None, 0, 4, 7])
def test_the_links_of_part_of_a_path(size, gap):
    path = [(v, v + 1) for v in range(size + 1) if v - 1 != gap]
    result = result_of(graph_of(path, size + 2), range(1, size + 1))
    edges = [(v, v + 1) for v in range(size - 1) if v != gap]
    assert (result.connected, result.edges) == (gap is None, len(edges))
    assert list(map(tuple, result._links.edges())) == edges
    assert list(map(tuple, result._links.missing())) == sorted({*clique(range(size))} - {*edges})


def test_the_recount_agrees_with_brute_force():
    rng = np.random.default_rng(0)
    for graph in small_graphs(300, max_vertices=10):
        members = np.flatnonzero(rng.random(graph.vertex_count) < 0.7).tolist()
        result, oracle = result_of(graph, members), Oracle(graph)
        assert result.vertices == tuple(members)
        assert result.missing_edges == oracle.missing_of(members) == len(result._links.missing())
        assert result.edges == len(clique(members)) - result.missing_edges
        assert result.connected == oracle.is_connected(members)
        assert all(oracle.missing_of(np.take(members, e)) == 0 for e in result._links.edges())


@pytest.mark.parametrize(
    ("answer", "question", "cause", "status"),
    [
        (Answer(range(4), 4), SOLVE, None, "optimal"),
        (Answer(range(4), 4, heuristic=True), SOLVE, "time_limit", "optimal"),
        (Answer(range(4), 5), SOLVE, "time_limit", "time_limit"),
        (Answer(range(4), 5), SOLVE, "interrupted", "interrupted"),
        (Answer(range(4), 5, heuristic=True), SOLVE, None, "heuristic"),
        (Answer((), 0), dataclasses.replace(SOLVE, contains=(0, 5)), None, "infeasible"),
        (Answer((), 4), dataclasses.replace(SOLVE, contains=(0, 5)), "time_limit", "time_limit"),
        (Answer(range(5), 7), Question("densest", size=5), None, "optimal"),
        (Answer(range(5), 8), Question("densest", size=5), "time_limit", "time_limit"),
        (Answer((), 0), Question("densest", size=1), "time_limit", "time_limit"),
        (Answer((), 0), Question("densest", size=7), None, "infeasible"),
    ],
)
def test_status(answer, question, cause, status):
    result = concluded(answer, question, cause)
    assert (result.status, result.optimal) == (status, status == "optimal")


@pytest.mark.parametrize(
    ("answer", "question", "fault"),
    [
        (Answer(range(5), 5), SOLVE, "too many for gamma"),
        (Answer([0, 0], 2), SOLVE, "repeats"),
        (Answer([-1], 1), SOLVE, "leaves the graph"),
        (Answer([6], 1), SOLVE, "leaves the graph"),
        (Answer(range(4), 3), SOLVE, "beats its own bound"),
        (Answer(range(4), 5), SOLVE, "nothing stopped"),
        (Answer(range(5), 5), Question("defective", k=2), "more than k"),
        (Answer(range(4), 6), Question("densest", size=5), "not 5"),
        (Answer(range(4), 4), Question("solve", contains=(4,)), "required"),
        (Answer([0, 5], 2), Question("solve", connected=True), "not connected"),
    ],
)
def test_a_wrong_answer_is_refused(answer, question, fault):
    with pytest.raises(RuntimeError, match=fault):
        concluded(answer, question)


def test_a_result_is_immutable_and_survives_pickling():
    stats = {"calls": [{"k": np.int64(1)}]}
    result = concluded(Answer(np.arange(4), np.int32(4), stats))
    stats["calls"].clear()
    for each in (result, pickle.loads(pickle.dumps(result))):
        assert (each, hash(each)) == (result, hash(result))
        with pytest.raises(AttributeError):
            each.size = 5
        with pytest.raises(TypeError):
            each.stats["calls"][0]["k"] = 2
        assert json.loads(json.dumps(each.to_dict()))["stats"] == {"calls": [{"k": 1}]}


def test_json_has_the_promised_fields():
    graph = Graph.from_edges([("a", (1, 2)), ("a", np.int64(7))])
    record = result_of(graph, graph.labels, Question("solve", Fraction(2, 3))).to_dict()
    assert record.pop("seconds") >= 0
    assert sorted(record.pop("vertices"), key=str) == ["(1, 2)", 7, "a"]
    assert record == {
        **{"status": "optimal", "size": 3, "gamma": "2/3", "upper_bound": 3, "edges": 2},
        **{"missing_edges": 1, "density": 2 / 3, "connected": True, "method": "given", "stats": {}},
    }


def test_a_list_says_whether_it_is_whole():
    top = Question("top", Fraction(1))
    assert results_of(GRAPH, [], top).complete
    assert results_of(GRAPH, [range(4)], top).complete
    cut = pickle.loads(pickle.dumps(results_of(GRAPH, [range(4), []], top, last_bound=2)))
    assert (cut.complete, cut.status, [each.size for each in cut]) == (False, "time_limit", [4, 0])
