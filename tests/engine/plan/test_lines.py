"""A line's part and rungs against brute force, and whole searches that lines decide."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import comb

import numpy as np
import pytest
from support.graphs import clique, graph_of, random_graph, small_graphs
from support.oracle import Oracle
from support.tunings import BARE, TUNINGS

from quasiclique import _core
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.plan import goal
from quasiclique.engine.plan.line import Line, edges_refuted_by
from quasiclique.engine.plan.line_climb import LineClimb
from quasiclique.engine.solve.plain import PlainLadder
from quasiclique.model.gamma import allowed_missing


def all_sets(ordered):
    """Whether each set, as a row, holds each rank; its size; and its edges."""
    count = len(ordered)
    holds = np.arange(1 << count)[:, None] >> np.arange(count) & 1
    linked = ordered.graph.to_scipy().toarray().astype(int) if count else np.zeros((0, 0), int)
    return holds, holds.sum(axis=1), (holds @ linked * holds).sum(axis=1) // 2


def test_the_dense_part_is_the_least_set_that_gains_most_over_the_slope():
    run = Context(threads=3)
    for graph in small_graphs(60, seed=3, max_vertices=11):
        ordered = OrderedGraph.of(graph, run.stop)
        holds, sizes, edges = all_sets(ordered)
        lists = ordered.offsets, ordered.targets, ordered.inner_degrees
        parts = _core.dense_parts(*lists, range(5), run.pool, run.stop)
        for slope in range(5):
            gains = edges - slope * sizes
            least = np.flatnonzero(holds[gains == gains.max()].all(axis=0))
            assert parts[slope].tolist() == least.tolist()
    run.halt("interrupted")  # an empty part would prove a line
    assert _core.dense_parts(*lists, range(5), run.pool, run.stop) == {}


@pytest.mark.parametrize("threads", [1, 3])
def test_the_sieve_keeps_every_smallest_set_that_exceeds(threads):
    rng, run = np.random.default_rng(threads), Context(threads=threads)
    close_calls = 0
    for graph in small_graphs(120, seed=threads, max_vertices=11):
        ordered = OrderedGraph.of(graph, run.stop)
        holds, sizes, edges = all_sets(ordered)
        truth = np.array([edges[sizes == size].max() for size in range(len(ordered) + 1)])
        for size in range(2, len(truth)):
            # Just the densest sets of this size exceed first, and the ceiling is tight below them.
            ceiling = truth[: rng.integers(size, len(truth)) + 1].copy()
            ceiling[:size] += rng.random(size) < 0.2
            ceiling[size:] -= 1
            lists, first = (ordered.offsets, ordered.targets), int(rng.integers(size + 1))
            kept, _ = _core.sift(
                *lists, range(len(ordered)), ceiling.tolist(), first, 10**9, run.pool, run.stop
            )
            needed = holds[(sizes == size) & (edges == truth[size])].any(axis=0)
            assert set(np.flatnonzero(needed)) <= set(kept)
            close_calls += len(kept) < ordered.core_size(ceiling[size] - ceiling[size - 1] + 1)
    assert close_calls > 15  # where it removed more than peeling by degree does


def test_the_sieve_removes_a_random_graph_around_a_planted_group_on_any_number_of_threads():
    noise = random_graph(1200, 0.025, seed=1).edges()
    graph, kept = graph_of([*noise, *clique(range(0, 1200, 40))]), []
    for run in (Context(threads=1), Context(threads=4)):
        ordered = OrderedGraph.of(graph, run.stop)
        assert ordered.core_size(15) > 1100
        lists, ceiling = (ordered.offsets, ordered.targets), [14 * size for size in range(36)]
        part, _ = _core.sift(*lists, range(1200), ceiling, 0, 10**9, run.pool, run.stop)
        kept.append(sorted(ordered.to_original(part)))
    assert kept == [list(range(0, 1200, 40))] * 2


def test_the_rungs_of_a_line_serve_every_size_and_stay_above_the_likely_edges():
    rng, spared = np.random.default_rng(0), 0
    for _ in range(300):
        last = int(rng.integers(3, 60))
        most = [comb(size, 2) for size in range(last + 1)]
        edges = int(rng.uniform(0.3, 1) * most[last])
        line = Line(0, last, edges, int(rng.integers(edges // last + 1)))
        likely = [int(rng.uniform(0.7, 1) * min(line.at(s), most[s])) for s in range(last + 1)]
        rungs = line.rungs(most, likely, rng.random())
        spared += sum(most[size] > line.at(size) for size in line.sizes) - len(rungs)
        for rung in rungs:
            bound, pairs = edges_refuted_by(rung), comb(rung.size, 2)
            assert likely[rung.size] <= bound <= line.at(rung.size)
            most = [min(own, max(bound, bound * comb(s, 2) // pairs)) for s, own in enumerate(most)]
        assert line.clears(most)
    assert spared > 1000


def test_lines_claim_the_same_only_if_the_same_sets_are_above_them():
    rng, alike = np.random.default_rng(0), 0
    for _ in range(2000):
        most = rng.integers(12, size=7).tolist()
        one, other = (Line(rng.integers(7), 6, *rng.integers((11, 1), (13, 3))) for _ in range(2))
        above, others = (
            {(size, edges) for size in line.sizes for edges in range(line.at(size), most[size])}
            for line in (one, other)
        )
        if one.claims_the_same(other, most):
            assert above == others
            assert one.slope == other.slope
            alike += one.first != other.first and bool(above)
    assert alike > 10


@pytest.fixture
def lines(monkeypatch):
    """Those that searches have begun."""
    begun = []

    def noting(whole, plan, run):
        begun.append(plan.line)
        return LineClimb(whole, plan, run)

    monkeypatch.setattr(goal, "LineClimb", noting)
    return begun


@pytest.mark.parametrize("heuristics", [False, True])
def test_lines_prove_no_lower_bound_above_the_truth(lines, heuristics):
    tuning = replace(TUNINGS["lines"], heuristics=heuristics)
    for index, graph in enumerate(small_graphs(200, seed=heuristics, max_vertices=15)):
        gamma, fewest = Fraction(4 + index % 4, 10), Oracle(graph).fewest_missing()
        run = Context(tuning, threads=1 + 2 * (index % 5 == 0))
        ladder = PlainLadder(graph, partial(allowed_missing, gamma), run)
        ladder.climb()
        largest = max(s for s, least in enumerate(fewest) if least <= allowed_missing(gamma, s))
        assert ladder.profile.largest == ladder.profile.upper_bound == largest
        assert all(map(int.__le__, ladder.profile.lower_bounds, fewest))
    assert sum(line.first == 0 for line in lines) > 10
    assert sum(line.first > 0 for line in lines) > 1


@pytest.mark.parametrize("seed", range(4))
def test_lines_find_the_best_union_of_cliques_among_hundreds_of_vertices(lines, seed):
    """With no edge between two cliques, a best set fills the largest ones in turn."""
    rng = np.random.default_rng(seed)
    sizes = sorted([20, *rng.integers(3, 20, size=20)], reverse=True)
    cliques = np.split(rng.permutation(sum(sizes)), np.cumsum(sizes)[:-1])
    graph = graph_of([edge for each in cliques for edge in combinations(each, 2)])
    edges = np.cumsum([0, *(place for size in sizes for place in range(size))])
    largest = max(size for size, own in enumerate(edges) if 2 * own >= comb(size, 2))
    run = Context(replace(BARE, wide_patience=0, line_patience=0), threads=1)
    ladder = PlainLadder(graph, partial(allowed_missing, Fraction(1, 2)), run)
    ladder.climb()
    assert ladder.profile.largest == ladder.profile.upper_bound == largest
    assert lines
