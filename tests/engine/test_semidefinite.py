"""The semidefinite search against brute force, on every vector path."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import combinations
from math import comb

import numpy as np
import pytest

from quasiclique import _core
from tests.support.graphs import clique, graph_of, random_graph, small_graphs

PLENTY = 10**9
PATHS = pytest.mark.parametrize("path", _core.supported_paths(), ids=lambda path: path.name)
WIDEST = _core.supported_paths()[-1]


def search(graph, branch, size, budget, *, below=0, effort=PLENTY, path=WIDEST, **options):
    stop = options.pop("stop", _core.StopFlag())
    arrays = graph._offsets, graph._targets
    return _core.search_semidefinite(
        *arrays, *branch, size, budget, below, effort, stop, path, **options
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


def questions(number, seed):
    """Yield graphs, each with a branch, a size and the optimum."""
    rng = np.random.default_rng(seed)
    for graph in small_graphs(number, seed=seed, max_vertices=16):
        vertices = rng.permutation(everything(graph)[1]).tolist()
        if len(vertices) > 3:
            held = int(rng.choice([0, 0, 1, 3]))
            branch = vertices[:held], vertices[held:]
            size = int(rng.integers(max(held, 1), len(vertices) + 1))
            yield graph, branch, size, fewest(graph, branch, size)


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
        assert (answer.best, answer.unfinished, answer.bound) == ([], [], optimum)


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
        answer = search(graph, branch, size, optimum + 1, effort=0, path=path, rounding=False)
        left = [fewest(graph, rest, size) for rest in answer.unfinished]
        assert min(left + [answer.missing] * bool(answer.best)) == optimum
        assert all(bound <= value for bound, value in zip(answer.bounds, left, strict=True))
        assert not left or answer.bound == min(answer.bounds)
        assert all(len(rest[1]) < len(branch[1]) for rest in answer.unfinished)
        handed_back += len(left)
    assert handed_back > 50


@PATHS
def test_paused_branches_go_on_from_their_warm_starts(path):
    pauses = 0
    for graph, branch, size, optimum in questions(200, seed=4):
        budget, pending = optimum + 2, [(branch, _core.WarmStart())]
        while pending:
            rest, start = pending.pop()
            answer = search(
                graph, rest, size, budget, effort=0, path=path, rounding=False, start=start
            )
            budget = answer.missing - 1 if answer.best else budget
            pending += zip(answer.unfinished, answer.starts, strict=True)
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


def test_a_cache_of_other_questions_does_no_harm():
    cache = _core.RelaxationCache()
    for graph, branch, size, optimum in questions(200, seed=5):
        answer = search(graph, branch, size, optimum, rounding=False, cache=cache)
        assert (len(answer.best), answer.missing) == (size, optimum)


def test_a_cache_speeds_up_the_next_size():
    graph, cache = random_graph(80, 0.5), _core.RelaxationCache()
    efforts = {None: 0, cache: 0}
    for size in range(40, 46):
        branch = [], list(range(size + 35))
        optimum = search(graph, branch, size, PLENTY).missing
        for hints in efforts:
            answer = search(graph, branch, size, optimum - 4, cache=hints)
            assert (answer.best, answer.unfinished) == ([], [])
            efforts[hints] += answer.effort
    assert efforts[cache] < efforts[None]


def test_the_first_node_gives_a_bound_far_below_the_budget():
    graph = random_graph(60, 0.5)
    ask = partial(search, graph, everything(graph), 30, PLENTY)
    optimum = ask(cuts=False).missing
    assert 0.9 * optimum < ask(effort=0, rounding=False).bound <= optimum


def test_a_warm_start_tells_its_size():
    graph = random_graph(60, 0.5)
    paused = search(graph, everything(graph), 30, PLENTY, effort=0, start=_core.WarmStart())
    assert _core.WarmStart().nbytes == 0
    assert 4 * 60**2 < paused.starts[0].nbytes < 40 * 60**2


@pytest.mark.parametrize("other_count", [14, 30])
def test_a_warm_start_from_another_question_does_no_harm(other_count):
    for seed in range(20):
        graph, other = random_graph(14, 0.4, seed), random_graph(other_count, 0.3, seed + 100)
        paused = search(other, everything(other), 9, 30, effort=0, start=_core.WarmStart())
        optimum = fewest(graph, everything(graph), 6)
        for start in paused.starts * 2:
            answer = search(graph, everything(graph), 6, optimum, rounding=False, start=start)
            assert (len(answer.best), answer.missing) == (6, optimum)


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


@pytest.mark.parametrize(
    ("branch", "cause"),
    [
        (([0], [0, 1]), "twice"),
        (([], [1, 5]), "not in the graph"),
        (([-1], [1]), "not in the graph"),
        (([], list(range(_core.SEMIDEFINITE_MOST_CANDIDATES + 1))), "too many"),
    ],
)
def test_a_bad_branch_is_refused(branch, cause):
    with pytest.raises(ValueError, match=cause):
        search(graph_of(clique(range(5))), branch, 2, 0)


@PATHS
def test_threads_that_help_change_nothing(path):
    graph, team = random_graph(330, 0.3), _core.Team()

    def outcome(**options):
        start = _core.WarmStart()
        answer = search(
            graph, everything(graph), 30, 140, effort=300_000, path=path, start=start, **options
        )
        return answer.best, answer.bound, answer.unfinished, answer.effort

    with ThreadPoolExecutor(2) as threads:
        try:
            for _ in range(2):
                threads.submit(team.help)
            helped = outcome(team=team)
        finally:
            team.disband()
    assert helped == outcome()
    assert helped[2] != [everything(graph)], "it has refuted, fixed or branched"
