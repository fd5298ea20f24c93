"""The semidefinite search against brute force, on every instruction set."""

from dataclasses import replace
from functools import cache, partial
from itertools import combinations
from math import comb

import numpy as np
import pytest
from support.graphs import clique, graph_of, random_graph, small_graphs
from support.relaxing import PLENTY, first_node, relax, workspace_for

from quasiclique import _core
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.params import DEFAULT
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Lane, Workspace
from quasiclique.engine.tasks import Part, branching

PATHS = pytest.mark.parametrize(
    "path", _core.supported_instruction_sets(), ids=lambda path: path.name
)


def workspace(graph, **switches):
    return workspace_for(graph._offsets, graph._targets, **switches)


def search(graph, branch, size, budget, *, path=None, rounding=True, cuts=True, **terms):
    return relax(
        workspace(graph, path=path, rounding=rounding, cuts=cuts), branch, size, budget, **terms
    )


def everything(graph):
    return [], list(range(len(graph._offsets) - 1))


def non_edges(graph):
    count = len(graph._offsets) - 1
    matrix = 1 - np.eye(count, dtype=np.int16)
    matrix[np.repeat(np.arange(count), np.diff(graph._offsets)), graph._targets] = 0
    return matrix


def missing(graph, vertices):
    return non_edges(graph)[np.ix_(vertices, vertices)].sum() // 2


def fewest(graph, branch, size):
    """The fewest missing edges of any set in the branch, by trying them all."""
    chosen, candidates = branch
    if not 0 <= size - len(chosen) <= len(candidates):
        return PLENTY
    sets = [[*chosen, *rest] for rest in combinations(candidates, size - len(chosen))]
    sets = np.array(sets, dtype=int)
    return int(non_edges(graph)[sets[:, :, None], sets[:, None, :]].sum(axis=(1, 2)).min()) // 2


@cache
def questions(number, seed):
    """Graphs, each with a branch, a size and the optimum. Every instruction set gets the same."""
    rng, made = np.random.default_rng(seed), []
    for graph in small_graphs(number, seed=seed, max_vertices=16):
        vertices = rng.permutation(everything(graph)[1]).tolist()
        if len(vertices) > 3:
            held = int(rng.choice([0, 0, 1, 3]))
            branch = vertices[:held], vertices[held:]
            size = int(rng.integers(max(held, 1), len(vertices) + 1))
            made.append((graph, branch, size, fewest(graph, branch, size)))
    return made


@PATHS
@pytest.mark.parametrize("rounding", [False, True])
def test_finds_the_optimum_and_nothing_below_it(path, rounding):
    for graph, branch, size, optimum in questions(300, seed=1):
        for budget in (optimum, optimum + 5):
            answer = search(graph, branch, size, budget, path=path, rounding=rounding)
            assert not answer.unfinished
            assert answer.missing == missing(graph, answer.best) == optimum
            assert len(set(answer.best)) == size
            assert set(branch[0]) <= set(answer.best)
        answer = search(graph, branch, size, optimum - 1, path=path, rounding=rounding)
        assert (answer.best, answer.unfinished) == ([], [])


def test_the_cap_of_the_rung_below_loses_nothing():
    for graph, branch, size, optimum in questions(300, seed=2):
        below = fewest(graph, everything(graph), size - 1)
        for budget in (optimum, optimum + 2):
            answer = search(graph, branch, size, budget, below=below, rounding=False)
            assert (len(answer.best), answer.missing) == (size, optimum)


@PATHS
def test_unfinished_branches_hold_the_optimum(path):
    handed_back = 0
    for graph, branch, size, optimum in questions(300, seed=3):
        answer = first_node(workspace(graph, path=path, rounding=False), branch, size, optimum + 1)
        left = [fewest(graph, rest, size) for rest in answer.unfinished]
        assert min(left + [answer.missing] * bool(answer.best)) == optimum
        assert all(bound <= value for bound, value in zip(answer.bounds, left, strict=True))
        assert all(len(rest[1]) < len(branch[1]) for rest in answer.unfinished)
        handed_back += len(left)
    assert handed_back > 50


@PATHS
def test_paused_branches_go_on_from_their_warm_starts(path):
    pauses = 0
    for graph, branch, size, optimum in questions(200, seed=4):
        budget, pending, own = optimum + 2, [branch], workspace(graph, path=path, rounding=False)
        while pending:
            answer = relax(own, rest := pending.pop(), size, budget, effort=0)
            budget = answer.missing - 1 if answer.best else budget
            pending += answer.unfinished
            pauses += answer.unfinished == [rest]
        assert budget == optimum - 1
    assert pauses > 50


@PATHS
def test_cuts_lose_no_optimum_and_save_effort(path):
    efforts = {False: 0, True: 0}
    for seed, size in enumerate([10, 14, 20, 25, 30]):
        graph = random_graph(50, 0.3 + 0.1 * seed, seed)
        ask = partial(search, graph, everything(graph), size, path=path)
        optimum = ask(PLENTY, cuts=False).missing
        answer = ask(optimum, rounding=False)
        assert (len(answer.best), answer.missing) == (size, optimum)
        for cuts in efforts:
            efforts[cuts] += ask(optimum - 1, cuts=cuts).effort
    assert efforts[True] < 0.8 * efforts[False]


def test_the_starts_of_other_questions_do_no_harm():
    for seed in range(20):
        graph = random_graph(14, 0.4, seed)
        own, branch = workspace(graph, rounding=False), everything(graph)
        for size in (6, 7, 5, 8):
            relax(own, branch, size + 3, 30, effort=0)  # it pauses, and its start is kept
            optimum = fewest(graph, branch, size)
            answer = relax(own, branch, size, optimum)
            assert (len(answer.best), answer.missing) == (size, optimum)


@PATHS
def test_a_certified_dual_serves_other_sizes_and_candidates(path):
    rng, free = np.random.default_rng(5), 0
    for seed in range(30):
        graph = random_graph(16, rng.uniform(0.2, 0.8), seed)
        for size in range(4, 11):
            own = workspace(graph, path=path, rounding=False)
            first = [], sorted(rng.permutation(16)[:15].tolist())
            stepped = relax(own, first, 7, fewest(graph, first, 7) - 1).effort
            branch = [first, ([], first[1][2:]), everything(graph)][size % 3]
            optimum = fewest(graph, branch, size)
            free += relax(own, branch, size, optimum - 2).effort < stepped / 10
            answer = relax(own, branch, size, optimum)
            assert (len(answer.best), answer.missing) == (size, optimum)
    assert free > 50


def test_a_cache_speeds_up_the_next_size():
    graph = random_graph(80, 0.5)
    warm, efforts = workspace(graph), np.zeros(2)
    for size in range(40, 46):
        branch = [], list(range(size + 35))
        optimum = search(graph, branch, size, PLENTY).missing
        answers = [relax(each, branch, size, optimum - 4) for each in (warm, workspace(graph))]
        assert not any(answer.best or answer.unfinished for answer in answers)
        efforts += [answer.effort for answer in answers]
    assert efforts[0] < efforts[1]


def test_the_first_node_gives_a_bound_far_below_the_budget():
    graph = random_graph(60, 0.5)
    optimum = search(graph, everything(graph), 30, PLENTY, cuts=False).missing
    bounds = first_node(workspace(graph, rounding=False), everything(graph), 30, PLENTY).bounds
    assert 0.9 * optimum < min(bounds) <= optimum


@PATHS
@pytest.mark.parametrize(("count", "size", "density"), [(33, 5, 0.2), (47, 4, 0.1), (70, 67, 0.6)])
def test_rows_longer_than_a_vector(path, count, size, density):
    graph = random_graph(count, density, seed=count)
    branch = everything(graph)
    if 2 * size < count:
        optimum = fewest(graph, branch, size)
    else:
        matrix, whole = non_edges(graph), missing(graph, branch[1])
        dropped = np.array(list(combinations(range(count), count - size)))
        among = matrix[dropped[:, :, None], dropped[:, None, :]].sum(axis=(1, 2)) // 2
        optimum = int((whole - matrix.sum(axis=1)[dropped].sum(axis=1) + among).min())
    answer = search(graph, branch, size, optimum, path=path, rounding=False)
    assert (len(answer.best), answer.missing) == (size, optimum)


@PATHS
def test_a_planted_clique_is_found_without_rounding(path):
    rng = np.random.default_rng(4)
    planted = sorted(rng.choice(200, size=25, replace=False).tolist())
    noise = np.argwhere(np.triu(rng.random((200, 200)) < 0.3, 1)).tolist()
    graph = graph_of(noise + clique(planted))
    answer = search(graph, everything(graph), 25, 20, path=path, rounding=False)
    assert (sorted(answer.best), answer.missing, answer.unfinished) == (planted, 0, [])


def test_links_among_outsiders_count():
    graph = graph_of([*clique(range(5)), (5, 6)], count=40)
    assert search(graph, everything(graph), 7, comb(7, 2), rounding=False).missing == 10


def test_runs_repeat_exactly():
    graph = random_graph(60, 0.5)
    first, second = (search(graph, everything(graph), 15, 25, effort=30_000) for _ in range(2))
    assert (first.best, first.unfinished) == (second.best, second.unfinished)
    assert first.effort == second.effort


def test_a_stopped_search_hands_everything_back():
    graph, stop = random_graph(60, 0.5), _core.StopFlag()
    stop.set()
    assert search(graph, everything(graph), 15, 20, stop=stop).unfinished == [everything(graph)]


@pytest.mark.parametrize(("chosen", "size"), [([0, 1, 2], 2), ([], 3)])
def test_an_impossible_size_has_no_set(chosen, size):
    answer = search(graph_of(clique(range(5))), (chosen, [3, 4]), size, 10)
    assert (answer.best, answer.unfinished) == ([], [])


def relaxation_of(count, run):
    """A search whose branch and bound has had so much effort that the relaxation's turn is next."""
    ordered = OrderedGraph.of(random_graph(count, 0.3), run.stop)
    own = run.begin(Workspace(ordered, run.tuning), Rung(30, 140), run.portfolio)
    own.resume(
        [
            Part(
                [branching((), range(count)[::-1])],
                range(count),
                [((), range(count), 0)],
                (10**9, 0),
            )
        ]
    )
    return own


def one_slice(own, run):
    """Returns what is then left, the state, and the nodes of branch and bound that it took."""
    before, nodes = run.pool.effort, run.pool.nodes
    run.pool.run([Lane([own], 1)], 1)
    while run.pool.effort == before:
        run.pool.run([], 1)
    return own.remaining(), own.state(), run.pool.nodes - nodes


@PATHS
def test_threads_that_help_change_nothing(path):
    slices = {"shortest_slice": 300_000, "longest_slice": 300_000, "solo_effort": 0}
    tuning = replace(DEFAULT, instructions=path.name, candidates_a_thread=50, **slices)
    runs = [Context(tuning, threads=threads) for threads in (1, 3)]
    alone, helped = (one_slice(relaxation_of(330, run), run) for run in runs)
    assert helped == alone
    assert all(len(each[1]) < 330 for part in helped[0] for each in part[2]), "it got somewhere"


def test_a_second_large_relaxation_waits_for_the_memory_of_the_first():
    run = Context(replace(DEFAULT, least_bytes=1, bytes_a_thread=1), threads=1)
    first, second, small = (relaxation_of(count, run) for count in (600, 550, 100))
    assert [one_slice(each, run)[2] == 0 for each in (first, second, small)] == [1, 0, 1]
    first.abandon()
    assert one_slice(second, run)[2] == 0
