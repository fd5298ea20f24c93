"""`discover_groups`, and the score that leads it, against the definitions."""

import math
import pickle
import random
from itertools import combinations, product

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import poisson
from support.graphs import clique, random_graph
from support.outcomes import result_of, with_weights
from support.planted import ACCOUNTS, MERCHANTS, network_with_clubs, payments

import quasiclique as qc
from quasiclique.model.question import Question
from quasiclique.questions.verify import Recount


def by_definition(graph, members, block):
    """`edges_out`, `expected_edges` and `surprise`, one pair at a time."""
    pools = graph.sides if block else [graph.labels]
    parts = [[v for v in pool if v in members] for pool in pools]
    pairs = list(product(*parts) if block else combinations(*parts, 2))
    scale, degree = graph.edge_count * (1 if block else 2), {v: graph.degree(v) for v in members}
    expected = sum(min(1, degree[u] * degree[v] / scale) for u, v in pairs)
    near = {v: set(graph.neighbors(v)) for v in members}
    edges = sum(v in near[u] for u, v in pairs)
    tail = logsumexp(poisson.logpmf(np.arange(edges, 2 * len(pairs) + 200), expected))
    choices = math.prod(map(math.comb, map(len, pools), map(len, parts)))
    return sum(degree.values()) - 2 * edges, expected, -tail / math.log(10) - math.log10(choices)


@pytest.mark.parametrize("block", [False, True])
def test_the_score_is_as_defined_for_any_set(block):
    rng = random.Random(1)
    hubs = [(0, v) for v in range(1, 40)] + [(1, v) for v in range(2, 30)]
    uneven = qc.Graph.from_edges([*hubs, *clique(range(30, 60))])
    for graph in [payments(rows=600)] if block else [random_graph(50, 0.3), uneven]:
        busiest = sorted(graph.labels, key=graph.degree)[-50:]
        for size in (0, 1, 2, 5, 12, 30, 50):
            members = set(rng.sample(busiest, size))
            result = result_of(graph, members, Question("solve", blocks=block))
            wanted = pytest.approx(by_definition(graph, members, block), abs=1e-8)
            assert (result.edges_out, result.expected_edges, result.surprise) == wanted
            recount = Recount(graph, graph._vertices_of(members), block=block)
            assert (recount.edges_out(), recount.expected_edges(), recount.surprise()) == wanted


def test_a_tail_too_small_for_a_float_is_still_scored():
    graph = qc.Graph.from_edges([*clique(range(60)), *((v, v + 1) for v in range(59, 9000))])
    wanted = by_definition(graph, set(range(60)), block=False)[2]
    assert result_of(graph, range(60)).surprise == pytest.approx(wanted)
    assert wanted > 400


def test_weights_have_no_score_and_are_refused_with_the_remedy():
    graph = with_weights({("a", "b"): 1, ("b", "c"): 0.5})
    result = result_of(graph, "ab")
    assert (result.edges_out, result.expected_edges, result.surprise) == (1, None, None)
    with pytest.raises(qc.InputError, match="--min-weight"):
        qc.discover_groups(graph)


def test_a_ring_is_found_with_both_its_sides():
    ring = qc.discover_groups(payments())[0]
    assert (set(ring.left), set(ring.right)) == (set(ACCOUNTS), set(MERCHANTS))
    assert (ring.status, ring.optimal, ring.size) == ("heuristic", False, 18)
    assert (ring.edges, ring.missing_edges, ring.density) == (60, 12, 60 / 72)


@pytest.mark.parametrize("seed", range(4))
def test_groups_are_surprising_distinct_and_free_of_hangers_on(seed):
    graph, clubs = network_with_clubs(seed)
    groups = qc.discover_groups(graph)
    scores, sets = [group.surprise for group in groups], [set(group.vertices) for group in groups]
    assert scores == sorted(scores, reverse=True)
    assert min(scores) > 0
    assert all(any(len(club ^ members) <= 2 for members in sets) for club in clubs)
    assert all(2 * len(a & b) <= min(len(a), len(b)) for a, b in combinations(sets, 2))
    for members, score in zip(sets, scores, strict=True):
        rests = (Recount(graph, graph._vertices_of(members - {v})) for v in members)
        assert max(rest.surprise() for rest in rests) <= score
    for threads in (1, 3):
        again = qc.discover_groups(graph, threads=threads, count=3)
        assert [set(group.vertices) for group in again] == sets[:3]


@pytest.mark.parametrize(
    "graph",
    [
        lambda: random_graph(300, 0.05),
        lambda: payments(ring=False),
        lambda: qc.Graph.from_edges(clique(range(8))),
        lambda: qc.Graph.from_edges([], vertices="ab"),
        lambda: qc.Graph.from_edges([]),
    ],
)
def test_where_chance_explains_all_the_list_is_empty_and_unproven(graph):
    groups = qc.discover_groups(graph())
    assert (groups, groups.status, groups.complete) == ([], "heuristic", False)


def test_seeds_pick_their_own_group_and_absent_ones_are_counted(caplog):
    graph, clubs = network_with_clubs(0)
    own = sorted(clubs[1])[:5]
    (group,) = qc.discover_groups(graph, seeds=[*own, 7, "nobody", "nobody"])
    assert len(clubs[1] ^ set(group.vertices)) <= 2
    assert sorted(group.to_dict()["seeds"]) == own
    assert "lacks 1 of the 7 seeds" in caplog.text
    assert qc.discover_groups(graph, seeds=["nobody"]) == []


def test_barred_vertices_join_no_group_and_still_count_in_degrees():
    graph, left_out = payments(), [ACCOUNTS[0], MERCHANTS[0]]
    rest = {*ACCOUNTS, *MERCHANTS}.difference(left_out)
    for terms in (
        {"exclude": left_out},
        {"within": rest},
        {"exclude": left_out, "seeds": ACCOUNTS},
    ):
        (ring,) = qc.discover_groups(graph, **terms)
        assert (set(ring.vertices), ring.status) == (rest, "heuristic")
        assert ring.surprise == pytest.approx(by_definition(graph, rest, block=True)[2])
    assert qc.discover_groups(graph, seeds=ACCOUNTS, exclude=ACCOUNTS) == []


def test_known_accounts_lead_to_their_ring():
    (ring,) = qc.discover_groups(payments(), seeds=ACCOUNTS[:3])
    assert set(ring.vertices) == {*ACCOUNTS, *MERCHANTS}


def test_a_long_list_gets_each_of_its_large_groups():
    clubs = [range(first, first + 30) for first in range(0, 3000, 100)]
    circle = [(v, (v + 1) % 3000) for v in range(3000)]
    graph = qc.Graph.from_edges(circle + [pair for club in clubs for pair in clique(club)])
    groups = qc.discover_groups(graph, seeds=[v for club in clubs[:5] for v in club[:16]])
    assert sorted(sorted(group.vertices) for group in groups) == [list(club) for club in clubs[:5]]


def test_random_seeds_seldom_get_a_group():
    graph, rng = network_with_clubs(0)[0], random.Random(0)
    lists = [rng.sample(list(graph.labels), 60) for _ in range(60)]
    assert sum(bool(qc.discover_groups(graph, seeds=each)) for each in lists) <= 6


def test_threads_do_not_change_what_seeds_find():
    (graph, clubs), rng, counts = network_with_clubs(0), random.Random(0), set()
    for own in range(6):
        seeds = [*sorted(clubs[1])[:own], *rng.sample(list(graph.labels), 40)]
        one, three = (qc.discover_groups(graph, seeds=seeds, threads=each) for each in (1, 3))
        assert [group.vertices for group in one] == [group.vertices for group in three]
        counts.add(len(one))
    assert counts >= {0, 1}


@pytest.mark.parametrize("seeds", [(), ACCOUNTS])
def test_a_list_that_is_cut_short_says_so(seeds):
    groups = qc.discover_groups(payments(), seeds=seeds, time_limit=0)
    assert (groups.status, [group.size for group in groups]) == ("time_limit", [0])
    assert "cut short: time limit reached" in " ".join(str(groups).split())


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"seeds": "A1"}, "labels in a list"),
        ({"seeds": [["A1"]]}, "labels in a list"),
        ({"count": -1}, "whole number"),
        ({"checkpoint": "file"}, "cannot use a checkpoint"),
    ],
)
def test_bad_arguments_are_refused(terms, cause):
    with pytest.raises(qc.InputError, match=cause):
        qc.discover_groups([(1, 2)], **terms)


def test_a_two_sided_graph_without_sides_gets_a_note(caplog):
    qc.discover_groups(qc.Graph.from_edges(payments(rows=50).edges()))
    assert "--bipartite" in caplog.text


def test_blocks_pickle_whole():
    groups = qc.discover_groups(payments(), seeds=ACCOUNTS[:3])
    copy = pickle.loads(pickle.dumps(groups))
    assert (copy, str(copy)) == (groups, str(groups))
