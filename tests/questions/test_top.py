"""Disjoint groups against brute force."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest
from support.graphs import clique, graph_of, random_graph, small_cases
from support.oracle import Oracle
from support.tunings import TUNINGS, StoppedAfter, seed_of

import quasiclique as qc
from quasiclique.model.run import Run
from quasiclique.questions.methods.top import top


def without(graph, groups):
    taken = {v for group in groups for v in group}
    return graph._induced([v for v in range(graph.vertex_count) if v not in taken])


@pytest.mark.parametrize("name", TUNINGS)
@pytest.mark.parametrize("connected", [False, True])
def test_each_group_is_the_densest_of_the_largest_that_were_left(name, connected):
    for index, (graph, gamma) in enumerate(
        small_cases(30, seed=800 + seed_of(name), max_vertices=14)
    ):
        oracle, min_size, groups = Oracle(graph), 1 + index % 4, []
        run = Run(threads=1 + index % 2)
        for answer in top(graph, gamma, run, TUNINGS[name], min_size=min_size, connected=connected):
            left, group = Oracle(without(graph, groups)), answer.vertices
            assert len(group) == answer.upper_bound == left.largest(gamma, connected=connected)
            assert len(group) >= min_size
            assert oracle.missing_of(group) == left.fewest_missing(connected=connected)[len(group)]
            assert not connected or oracle.is_connected(group)
            groups.append(group)
        rest = without(graph, groups)
        assert rest.vertex_count + sum(map(len, groups)) == graph.vertex_count
        assert Oracle(rest).largest(gamma, connected=connected) < min_size


@pytest.mark.parametrize("connected", [False, True])
def test_a_list_that_is_stopped_anywhere_is_sound_and_says_so(connected):
    for index, (graph, gamma) in enumerate(small_cases(82, seed=900)):
        run, groups = Run(threads=1), []
        StoppedAfter(run, index % 41)
        for answer in top(graph, gamma, run, connected=connected):
            largest = Oracle(without(graph, groups)).largest(gamma, connected=connected)
            assert len(answer.vertices) <= largest <= answer.upper_bound
            if len(answer.vertices) < answer.upper_bound:
                break
            groups.append(answer.vertices)
        else:
            assert Oracle(without(graph, groups)).largest(gamma, connected=connected) < 3


@pytest.mark.parametrize("gamma", ["1", "0.8", "0.7"])
@pytest.mark.parametrize("connected", [False, True])
def test_groups_do_not_depend_on_threads_or_seed(gamma, connected):
    graph = random_graph(90, 0.3, seed=1)

    def groups(tuning, **options):
        answers = top(graph, Fraction(gamma), Run(**options), tuning, connected=connected)
        return [sorted(each.vertices) for each in answers]

    first = groups(TUNINGS["default"], threads=1)
    assert len(first) > 5
    assert groups(TUNINGS["default"], threads=3, seed=5) == first
    assert groups(replace(TUNINGS["default"], shortest_slice=50), threads=3, seed=9) == first


@pytest.mark.parametrize(("gamma", "size"), [(1, 3), (0.6, 3), (0.5, 4)])
def test_a_sweep_leaves_no_group_among_many_that_overlap(gamma, size):
    rng = random.Random(size)
    graph = graph_of((v, rng.randrange(1 + v // 4)) for v in range(1, 600) for _ in range(2))
    groups = qc.top_quasi_cliques(graph, gamma, min_size=size, connected=True)
    members = [v for group in groups for v in group.vertices]
    assert len(set(members)) == len(members) > 0
    assert qc.max_quasi_clique(without(graph, [members]), gamma, connected=True).size < size


def test_many_equal_groups_share_one_ladder(monkeypatch):
    from quasiclique.questions.methods import top as module

    ladders, ladder = [], module.Ladder
    monkeypatch.setattr(module, "Ladder", lambda *terms: ladders.append(1) or ladder(*terms))
    graph = graph_of(edge for v in range(0, 2000, 4) for edge in clique(range(v, v + 4)))
    assert [group.size for group in qc.top_quasi_cliques(graph, 0.9)] == [4] * 500
    assert len(ladders) == 2


@pytest.mark.parametrize(("count", "sizes"), [(0, []), (2, [5, 4]), (9, [5, 4, 3])])
def test_count_ends_the_list(count, sizes):
    graph = graph_of([*clique(range(3)), *clique(range(3, 8)), *clique(range(8, 12))])
    groups = qc.top_quasi_cliques(graph, 1, count=count)
    assert ([group.size for group in groups], groups.complete) == (sizes, True)


@pytest.mark.parametrize("terms", [{"count": -1}, {"count": 1.5}, {"min_size": 0}])
def test_bad_terms_are_named(terms):
    with pytest.raises(qc.InputError, match=f"{next(iter(terms))} must be a whole number"):
        qc.top_quasi_cliques(graph_of([(0, 1)]), 1, **terms)


@pytest.mark.parametrize("limit", [0, 0.2])
def test_a_time_limit_cuts_the_list_short(limit):
    groups = qc.top_quasi_cliques(random_graph(400, 0.5), 0.8, time_limit=limit)
    assert (groups.complete, groups.status) == (False, "time_limit")
