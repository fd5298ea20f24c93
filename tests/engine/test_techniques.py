"""Rules that fire only on large sets escape brute force. So on graphs of 40 to 150 vertices, no
choice of techniques may change any rung of the profile."""

from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from support.engine import branch_and_bound, groups
from support.engine import largest as ladder
from support.graphs import graph_of, random_graph, small_cases
from support.tunings import BARE, TUNINGS

from quasiclique import _core
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Workspace
from quasiclique.engine.solve.plain import PlainLadder
from quasiclique.engine.vicinity import missing_among
from quasiclique.model.gamma import allowed_missing

RULES = ("cover", "partition", "colouring", "twins", "rest")
KERNEL = replace(BARE, relaxation_patience=np.inf, wide_patience=np.inf, bisection_after=10**18)
PLAIN = replace(KERNEL, surrogate=False, regrouping=False, **dict.fromkeys(RULES, False))
CHOICES = {
    **{f"only {rule}": replace(PLAIN, **{rule: True}) for rule in RULES},
    **{
        path.name: replace(KERNEL, instructions=path.name)
        for path in _core.supported_instruction_sets()
    },
    "default": TUNINGS["default"],
    "relaxations": TUNINGS["relaxations"],
    "subproblems": replace(BARE, root_patience=5, relaxation_patience=0.02, shortest_slice=100),
    "wide": replace(BARE, wide_patience=0, relaxation_patience=0.1, shortest_slice=100),
    "shared": replace(TUNINGS["shared"], shortest_slice=20, longest_slice=100, root_patience=10),
    "lines": replace(BARE, wide_patience=0, line_patience=0, shortest_slice=100),
    "lines, heuristics": replace(TUNINGS["default"], wide_patience=0, line_patience=0),
    "counting": replace(BARE, counting_patience=0),
    "splitting": replace(BARE, splitting_patience=0),
    "bisection": replace(BARE, bisection_after=0, shortest_slice=100),
}
SEEDS = range(60)


@cache
def case(seed):
    """Planted cores that may overlap, a tail of loosely attached vertices, and twins."""
    rng = np.random.default_rng(seed)
    count = int(rng.integers(40, 151))
    linked = rng.random((count, count)) < rng.uniform(2, 12) / count
    for _ in range(rng.integers(1, 4)):
        core = rng.choice(count, rng.integers(10, 24), replace=False)
        linked[np.ix_(core, core)] = rng.random((len(core),) * 2) < rng.uniform(0.75, 1.05)
        for tail in rng.choice(count, rng.integers(5), replace=False):
            linked[tail, core] = linked[core, tail] = rng.random(len(core)) < rng.uniform(0.2, 0.7)
    linked = np.triu(linked, 1)
    linked |= linked.T | np.diag(rng.random(count) < 0.5)
    kind = np.arange(count)
    twins = rng.choice(count, count // 8 * (seed % 3), replace=False)
    kind[twins] = rng.integers(count, size=len(twins))
    edges = np.argwhere(np.triu(linked[np.ix_(kind, kind)], 1))
    return graph_of(edges, count), Fraction(("0.95", "0.9", "0.85", "0.8")[seed % 4])


def climber_for(seed, tuning, threads=1):
    graph, gamma = case(seed)
    return PlainLadder(graph, partial(allowed_missing, gamma), Context(tuning, threads=threads))


@cache
def profile_of(seed, tuning):
    climber, fewest = climber_for(seed, tuning), []
    while len(fewest) <= climber.profile.upper_bound:
        climber.settle(len(fewest))
        fewest.append(climber.profile.known(len(fewest)))
    return fewest[: climber.profile.upper_bound + 1]


@pytest.mark.parametrize("name", CHOICES)
def test_no_technique_changes_the_profile(name):
    for seed in SEEDS:
        assert profile_of(seed, CHOICES[name]) == profile_of(seed, PLAIN)


@pytest.mark.parametrize("name", CHOICES)
def test_no_technique_changes_the_answer(name):
    for seed in SEEDS:
        climber, fewest = (
            climber_for(seed, CHOICES[name], (1, 2, 5)[seed % 3]),
            profile_of(seed, PLAIN),
        )
        climber.climb()
        assert climber.profile.largest == climber.profile.upper_bound == len(fewest) - 1
        assert all(map(int.__le__, climber.profile.lower_bounds, fewest))


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_fires(rule):
    def nodes(tuning):
        # The bound on the rest of a set matters where sets are loose, and most on the lists.
        cases = small_cases(200, seed=1) if rule == "rest" else map(case, SEEDS)
        tuning = replace(tuning, matrix_limit=0) if rule == "rest" else tuning
        return sum(ladder(*each, Context(tuning, threads=1)).stats["nodes"] for each in cases)

    assert nodes(CHOICES[f"only {rule}"]) < nodes(PLAIN)


@cache
def under_member_rule(**switches):
    """The densest largest set of each case, and the nodes that it all took."""
    run, found = Context(replace(PLAIN, **switches), threads=1), []
    for graph, gamma in map(case, SEEDS[:24]):
        (best,) = groups(graph, "1/2", run, count=1, member_gamma=gamma - Fraction(1, 5))
        found.append((len(best.vertices), missing_among(graph, best.vertices)))
    return found, run.pool.nodes


@pytest.mark.parametrize("rule", ["surrogate", "partition", "twins"])
def test_under_a_member_rule_each_rule_fires_and_changes_no_answer(rule):
    (own, nodes), (plain, more) = under_member_rule(**{rule: True}), under_member_rule()
    assert own == plain
    assert nodes < more


def test_a_relaxation_finds_the_best_set_under_a_budget_far_above_it():
    """Each set that it finds lowers the cap, from one that is more than any member could miss."""
    run = Context(threads=1)
    for seed in range(20):
        ordered, rung = (
            OrderedGraph.of(random_graph(50, 0.1, seed), run.stop),
            Rung(size=8, budget=28),
        )
        report = Workspace(ordered, BARE).work(rung, ((), range(50), 0), 10**9, run.stop)
        assert report.missing == branch_and_bound(ordered, rung, run).missing
