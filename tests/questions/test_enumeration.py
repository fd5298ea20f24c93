import csv
import itertools
import tracemalloc
from fractions import Fraction

import networkx as nx
import pytest
from support.graphs import clique, graph_of, random_graph, small_cases
from support.oracle import Oracle
from support.outcomes import with_weights
from support.tunings import TUNINGS, seed_of

import quasiclique as qc
from quasiclique.engine import params, reverse_search
from quasiclique.engine.context import Context
from quasiclique.model.question import Question
from quasiclique.questions.enumeration import Enumeration


@pytest.mark.parametrize("threads", [1, 3])
def test_agrees_with_brute_force(threads):
    for index, (graph, gamma) in enumerate(small_cases(900, seed=threads)):
        min_size = 1 + index % 9
        sets = qc.maximal_quasi_cliques(graph, gamma, min_size=min_size, threads=threads)
        assert sorted(sets) == Oracle(graph).maximal(gamma, min_size), index
        assert sets.complete


def listed(graph, gamma, min_size, name, threads):
    question = Question("enumerate", Fraction(gamma), min_size=min_size)
    sets = Enumeration(graph, question, Context(TUNINGS[name], threads=threads))
    found = sorted(sets)
    assert sets.complete
    return found


@pytest.mark.parametrize("name", ["default", "bare", "sliced", "sliced lists", "mixed"])
def test_listed_rungs_agree_with_brute_force(name, monkeypatch):
    monkeypatch.setattr(params, "LEAST_LISTED", 2)
    monkeypatch.setattr(reverse_search, "_POOL_MEMBERS", 0)  # which would hide a repeat
    for index, (graph, gamma) in enumerate(small_cases(60, seed=seed_of(name))):
        every = Oracle(graph).maximal(gamma, 1)
        min_size = max(1, max(map(len, every), default=0) - index % 3)
        expected = [found for found in every if len(found) >= min_size]
        assert listed(graph, gamma, min_size, name, 1 + index % 2) == expected, index


@pytest.mark.parametrize(("name", "threads"), [("default", 1), ("sliced", 3)])
@pytest.mark.parametrize("gamma", ["0.65", "0.85"])
def test_listed_rungs_agree_with_the_whole_walk_among_twins(gamma, name, threads, monkeypatch):
    pieces = nx.lexicographic_product(nx.gnp_random_graph(25, 0.2, seed=3), nx.complete_graph(2))
    graph = qc.read_graph(nx.disjoint_union(pieces, nx.gnp_random_graph(100, 0.2, seed=4)))
    min_size = qc.max_quasi_clique(graph, gamma).size - 1
    monkeypatch.setattr(reverse_search, "_POOL_MEMBERS", 0)
    monkeypatch.setattr(params, "LEAST_LISTED", 1000)
    expected = listed(graph, gamma, min_size, name, threads)
    monkeypatch.setattr(params, "LEAST_LISTED", 2)
    assert listed(graph, gamma, min_size, name, threads) == expected != []


@pytest.mark.parametrize("name", ["bare", "relaxations", "subproblems"])
def test_rungs_that_are_gathered_midway_agree_with_brute_force(name, monkeypatch):
    gathered, begin_again = [], reverse_search.Walk.begin_again

    def noting(walk, sets):
        gathered.append(len(sets))
        begin_again(walk, sets)

    monkeypatch.setattr(reverse_search.Walk, "begin_again", noting)
    monkeypatch.setattr(reverse_search, "_GREEDY_TURN", 0)  # which would hide a lost set
    monkeypatch.setattr(params, "LEAST_LISTED", 2)
    for index, (graph, gamma) in enumerate(small_cases(60, seed=seed_of(name))):
        monkeypatch.setattr(reverse_search, "_PATIENCE", 1 << index % 10)
        every = Oracle(graph).maximal(gamma, 1)
        size = max(map(len, every), default=1)
        expected = [found for found in every if len(found) == size]
        assert listed(graph, gamma, size, name, 1 + index % 3 // 2) == expected, index
    assert sum(count > 1 for count in gathered) >= 10


def test_every_optimum_is_listed_though_a_clique_has_too_many_subsets_to_walk():
    # The clique of 40 qualifies with any two of the five others, which have no link to it.
    graph = graph_of([*clique(range(40)), *clique(range(40, 45))])
    sets = qc.maximal_quasi_cliques(graph, Fraction(861 - 80, 861), min_size=42, time_limit=60)
    assert sorted(sets) == [(*range(40), *pair) for pair in clique(range(40, 45))]
    assert sets.complete


@pytest.mark.parametrize("gamma", ["0.5", "0.7", "0.85"])
def test_threads_that_share_branches_over_many_rounds_agree_with_brute_force(gamma):
    graph = random_graph(19, float(gamma) - 0.1)
    sets = qc.maximal_quasi_cliques(graph, gamma, min_size=5, threads=8)
    assert sorted(sets) == Oracle(graph).maximal(gamma, 5)


def test_a_graph_too_large_for_the_bit_matrix_agrees_with_brute_force_on_its_pieces():
    # At 0.8, no set can span pieces as small as these.
    edges, expected = [], []
    for index in range(700):
        oracle, first = Oracle(random_graph(8, 0.65, seed=index)), 8 * index
        pairs = [pair for pair in clique(range(8)) if not oracle.missing_of(pair)]
        edges += [(first + u, first + v) for u, v in pairs]
        expected += [tuple(first + v for v in found) for found in oracle.maximal(0.8, 5)]
    assert sorted(qc.maximal_quasi_cliques(graph_of(edges), 0.8, min_size=5)) == expected


def test_cliques_agree_with_networkx_though_one_has_too_many_subsets_to_visit():
    graph = nx.gnp_random_graph(120, 0.1, seed=1)
    graph.add_edges_from(clique(range(70)))
    expected = sorted(sorted(each) for each in nx.find_cliques(graph))
    assert sorted(map(sorted, qc.maximal_quasi_cliques(graph, 1, min_size=1))) == expected


def test_matches_every_reference_count(shared):
    with (shared / "reference/maximal.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        path = shared / f"graphs/{row['graph']}.mtx.gz"
        sets = list(qc.maximal_quasi_cliques(path, row["gamma"], min_size=int(row["min_size"])))
        assert len(sets) == len(set(sets)) == int(row["count"]), row


@pytest.fixture
def endless():
    return random_graph(300, 0.3)


def test_is_lazy_and_keeps_nothing(endless):
    sets = qc.maximal_quasi_cliques(endless, 0.9, min_size=4, threads=1)
    tracemalloc.start()
    assert all(len(found) >= 4 for found in itertools.islice(sets, 20_000))
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 2_000_000
    assert (sets.count, sets.status, sets.complete) == (20_000, "running", False)
    sets.close()
    assert (list(sets), sets.status) == ([], "interrupted")


@pytest.mark.parametrize("time_limit", [0, 0.1])
def test_says_when_the_time_limit_cuts_it_short(endless, time_limit, caplog):
    seen = []
    sets = qc.maximal_quasi_cliques(
        endless, 0.6, min_size=12, time_limit=time_limit, progress=seen.append
    )
    assert len(list(sets)) == sets.count
    assert (sets.status, sets.complete) == ("time_limit", False)
    assert "cut the list short" in caplog.text
    assert seen[-1].seconds >= time_limit


def test_an_interrupted_enumeration_never_claims_to_be_complete(endless):
    def interrupt(progress):
        if progress.size:
            raise KeyboardInterrupt

    sets = qc.maximal_quasi_cliques(endless, 0.9, min_size=4, progress=interrupt)
    with pytest.raises(KeyboardInterrupt):
        list(sets)
    assert (list(sets), sets.status) == ([], "interrupted")


def test_a_size_beyond_any_graph_gives_nothing():
    sets = qc.maximal_quasi_cliques(graph_of(clique(range(4))), 0.5, min_size=10**30)
    assert (list(sets), sets.complete) == ([], True)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"min_size": 0}, "min_size"),
        ({"min_size": 3, "count": -1}, "count"),
        ({"min_size": 3, "checkpoint": "saved"}, "checkpoint"),
    ],
)
def test_bad_arguments_are_refused_before_the_first_set_is_asked_for(keywords, cause):
    with pytest.raises(qc.InputError, match=cause):
        qc.maximal_quasi_cliques(graph_of([(0, 1)]), 0.9, **keywords)


@pytest.mark.parametrize(("threads", "room"), [(1, 1 << 20), (1, 100), (3, 300)])
def test_grown_sets_are_maximal_and_never_given_again(threads, room, monkeypatch):
    monkeypatch.setattr(reverse_search, "_PATIENCE", 100)
    monkeypatch.setattr(reverse_search, "_GREEDY_TURN", 1000)
    monkeypatch.setattr(reverse_search, "_POOL_MEMBERS", room)
    for index, (graph, gamma) in enumerate(small_cases(130, seed=room, max_vertices=10)):
        oracle, min_size, connected = Oracle(graph), 1 + index % 6, index % 4 == 0
        expected = oracle.maximal(gamma, min_size)
        expected = [found for found in expected if not connected or oracle.is_connected(found)]
        sets = qc.maximal_quasi_cliques(
            graph, gamma, min_size=min_size, connected=connected, threads=threads
        )
        assert (sorted(sets), sets.complete) == (expected, True), index


def test_sets_come_at_once_and_in_one_order_from_a_group_with_too_many_subsets():
    graph = random_graph(80, 0.85)
    first, again = (
        list(
            qc.maximal_quasi_cliques(graph, 0.9, min_size=10, count=2000, threads=1, time_limit=60)
        )
        for _ in range(2)
    )
    assert (len(set(first)), first) == (2000, again)
    assert qc.verify(graph, first[-1], 0.9)
    assert not any(qc.verify(graph, [*first[-1], v], 0.9) for v in {*range(80)} - {*first[-1]})


@pytest.mark.parametrize(
    ("count", "given", "status"), [(0, 0, "count_limit"), (2, 2, "count_limit"), (4, 3, "complete")]
)
def test_count_ends_the_list(count, given, status):
    sets = qc.maximal_quasi_cliques(
        graph_of([(0, 1), (1, 2), (0, 2), (2, 3), (4, 5)]), 1, min_size=2, count=count
    )
    assert (len(list(sets)), sets.count, sets.status) == (given, given, status)


def test_a_weighted_graph_is_refused():
    with pytest.raises(qc.InputError, match="weighted graph"):
        qc.maximal_quasi_cliques(with_weights({(0, 1): 0.5}), 0.5, min_size=2)
