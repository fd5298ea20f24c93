"""Weighted lists of groups against brute force."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from support.engine import groups as top
from support.weighted import FULL, WeightedOracle, graph_of, mask_of, random_matrix

from quasiclique.engine import params
from quasiclique.engine.context import Context
from quasiclique.engine.groups import remainder
from quasiclique.engine.groups.greedy import greedy_groups
from quasiclique.engine.problem import Problem
from quasiclique.model.question import Question

TERMS = [
    {},
    {"connected": True},
    {"member_gamma": Fraction(1, 2)},
    {"member_gamma": Fraction(1, 5), "connected": True},
]


@pytest.mark.parametrize(("patience", "a_root"), [(10**6, 10**6), (150, 500), (10**6, 1)])
@pytest.mark.parametrize("terms", TERMS)
def test_each_group_is_the_heaviest_of_the_largest_left(terms, patience, a_root, monkeypatch):
    monkeypatch.setattr(params, "LEAST_LADDER", patience)
    monkeypatch.setattr(params, "SERIES_A_GROUP", 30)
    rng = np.random.default_rng([patience, a_root, TERMS.index(terms)])
    tuning = replace(params.DEFAULT, heuristics=False, root_patience=a_root)
    for _ in range(25):
        matrix, gamma = random_matrix(rng, 12), Fraction(int(rng.integers(3, 9)), 10)
        oracle, most = WeightedOracle(matrix), int(rng.integers(2, 6))
        left = oracle.sets(gamma, **terms) & (oracle.size >= 2) & (oracle.size <= most)
        run = Context(tuning, threads=1)
        for answer in top(graph_of(matrix), gamma, run, min_size=2, max_size=most, **terms):
            mask, size = mask_of(answer.vertices), oracle.size[left].max()
            assert left[mask]
            assert len(answer.vertices) == answer.upper_bound == size
            assert oracle.missing[mask] == oracle.missing[left & (oracle.size == size)].min()
            left &= oracle.masks & mask == 0
        assert not left.any()


def test_many_groups_of_one_size_share_a_ladder(monkeypatch):
    ladders, ladder = [], remainder.PlainLadder
    monkeypatch.setattr(remainder, "PlainLadder", lambda *a: ladders.append(1) or ladder(*a))
    blocks = np.kron(np.eye(60, dtype=int), np.ones((5, 5), dtype=int))
    upper = np.triu(blocks * np.random.default_rng(0).integers(FULL * 0.8, FULL, blocks.shape), 1)
    groups = top(graph_of(matrix := upper + upper.T), "0.8", Context(threads=1))
    weights = [matrix[np.ix_(each.vertices, each.vertices)].sum() for each in groups]
    assert (len(weights), weights) == (60, sorted(weights, reverse=True))
    assert len(ladders) < 6


@pytest.mark.parametrize("overlap", [False, True])
@pytest.mark.parametrize("terms", TERMS)
def test_greedy_groups_qualify_in_what_is_left_and_leave_no_pair(terms, overlap):
    rng, run = np.random.default_rng(overlap), Context(threads=1)
    for _ in range(20):
        matrix, gamma = random_matrix(rng, 9), Fraction(int(rng.integers(2, 9)), 10)
        problem = Problem.of(graph_of(matrix), Question("top", gamma, **terms))
        left = remainder.Remainder.of(problem, overlap)
        for group in greedy_groups(left, problem.allowance(run), 2, run.stop):
            assert WeightedOracle(matrix).sets(gamma, **terms)[mask_of(group)]
            if overlap:
                matrix[np.ix_(group, group)] = np.minimum(matrix[np.ix_(group, group)], 0)
            else:
                assert np.abs(matrix[group]).sum(axis=1).all()
                matrix[group] = matrix[:, group] = 0
        assert int(matrix.max()) < max(gamma, terms.get("member_gamma", 0)) * FULL
