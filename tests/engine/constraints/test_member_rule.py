"""The member rule against brute force, from one rung up to lists of groups."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from support.engine import largest, searched
from support.graphs import clique, graph_of, small_cases, small_graphs
from support.oracle import Oracle
from support.tunings import TUNINGS, StoppedAfter, seed_of

import quasiclique as qc
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.rung import Rung

SHARES = [Fraction(text) for text in ("1", ".8", ".75", "2/3", ".6", ".5", ".48", "1/3", ".2")]


def cases(number, seed):
    rng = random.Random(seed)
    for graph, gamma in small_cases(number, seed=seed, max_vertices=14):
        count = min(rng.choice([0, 0, 0, 1, 1, 2, 3]), graph.vertex_count)
        contains = sorted(rng.sample(range(graph.vertex_count), count))
        terms = {"member_gamma": rng.choice([gamma, *SHARES]), "connected": rng.random() < 0.3}
        yield graph, gamma, {"contains": contains, **terms}


@pytest.mark.parametrize("name", ["bare", "lists", "mixed", "sliced", "relaxations", "subproblems"])
def test_each_rung_finds_the_best_set_under_its_cap(name):
    rng = random.Random(name)
    for graph in small_graphs(60, seed=1100 + seed_of(name), max_vertices=14):
        oracle, run = Oracle(graph), Context(TUNINGS[name], threads=1)
        contains = rng.sample(range(graph.vertex_count), min(rng.randrange(3), graph.vertex_count))
        ordered, relaxed = (
            OrderedGraph.of(graph, run.stop),
            oracle.fewest_missing(contains=contains),
        )
        for size in range(len(contains) + 1, graph.vertex_count + 1):
            cap, required = rng.randrange(size), ordered.from_original(contains)
            exact = oracle.fewest_missing(contains=contains, member_cap=cap)[size]
            budget = size * cap // 2 - (exact != size * cap // 2)  # tight, for a relaxation
            rung = Rung(size, budget, relaxed[size - 1], required=required, member_cap=cap)
            best = ordered.to_original(searched(ordered, rung, run).best)
            assert (oracle.missing_of(best) if best else None) == exact
            assert oracle.most_missed(best) <= cap


@pytest.mark.parametrize("name", TUNINGS)
def test_size_set_and_bound_match_brute_force(name):
    for index, (graph, gamma, terms) in enumerate(cases(91, 1200 + seed_of(name))):
        oracle = Oracle(graph)
        answer = largest(graph, gamma, Context(TUNINGS[name], threads=1 + index % 2), **terms)
        assert len(answer.vertices) == answer.upper_bound == (oracle.largest(gamma, **terms) or 0)
        assert not answer.vertices or oracle.is_answer(answer.vertices, gamma, **terms)


@pytest.mark.parametrize("name", ["default", "bare", "large"])
def test_the_bound_holds_wherever_the_search_is_stopped(name):
    for index, (graph, gamma, terms) in enumerate(cases(91, 1300 + seed_of(name))):
        oracle, run = Oracle(graph), Context(TUNINGS[name], threads=1)
        StoppedAfter(run, index % 17)
        answer = largest(graph, gamma, run, **terms)
        assert answer.upper_bound >= (oracle.largest(gamma, **terms) or 0)
        assert not answer.vertices or oracle.is_answer(answer.vertices, gamma, **terms)


def two_groups(size, bridges, seed):
    """Two dense groups, and some vertices that are linked to half of each."""
    rng = random.Random(seed)
    pairs = [*clique(range(size)), *clique(range(size, 2 * size))]
    edges = [pair for pair in pairs if rng.random() < 0.97]
    for bridge in range(2 * size, 2 * size + bridges):
        edges += [(v, bridge) for v in rng.sample(range(bridge), size)]
    return graph_of(edges)


def test_regrouping_changes_no_answer_and_spares_nodes_between_two_groups():
    nodes = {True: 0, False: 0}
    for seed in range(12):
        graph, sizes = two_groups(12 + seed, 6, seed), set()
        for regroups in nodes:
            tuning = replace(TUNINGS["bare"], regrouping=regroups, relaxation_patience=math.inf)
            run = Context(tuning, threads=1)
            sizes.add(len(largest(graph, "0.62", run, member_gamma=Fraction(1, 2)).vertices))
            nodes[regroups] += run.pool.nodes
        assert len(sizes) == 1, seed
    assert nodes[True] < nodes[False]


def test_a_size_may_qualify_where_a_smaller_one_fails():
    """Any four of a cycle of five have a member with one link, which is under a half."""
    cycle = graph_of((v, (v + 1) % 5) for v in range(5))
    assert qc.max_quasi_clique(cycle, 0.5, member_gamma=0.5).size == 5


def test_a_required_vertex_gets_its_own_group_and_is_not_exempt():
    graph = graph_of([*clique(range(12)), *clique(range(12, 16)), (0, 12)], 17)
    assert qc.max_quasi_clique(graph, 0.85, contains=[12], connected=True).size == 13
    own = qc.max_quasi_clique(graph, 0.85, contains=[12], member_gamma=0.5)
    assert (own.vertices, own.optimal) == ((12, 13, 14, 15), True)
    assert (
        qc.max_quasi_clique(graph, 0.1, contains=[0, 16], member_gamma=0.1).status == "infeasible"
    )


def test_a_checkpoint_keeps_what_was_proven_under_a_rule_apart(tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda descriptor: None)
    for index, (graph, gamma) in enumerate(small_cases(26, seed=1400)):
        oracle, path = Oracle(graph), tmp_path / str(index)
        for share in (Fraction(4, 5), None, Fraction(1, 2), Fraction(4, 5)):
            result = qc.max_quasi_clique(graph, gamma, member_gamma=share, checkpoint=path)
            assert (result.size, result.optimal) == (
                oracle.largest(gamma, member_gamma=share),
                True,
            )


def test_another_method_refuses_the_rule():
    with pytest.raises(qc.InputError, match="member_gamma need the method 'ladder'"):
        qc.max_quasi_clique(graph_of([(0, 1)]), 1, member_gamma=1, method="eqc-pro")
