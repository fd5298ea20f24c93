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


@pytest.mark.parametrize("patience", [10**6, 12])
@pytest.mark.parametrize("overlap", [False, True])
@pytest.mark.parametrize("terms", TERMS)
def test_each_group_is_the_heaviest_of_the_largest_left(terms, overlap, patience, monkeypatch):
    monkeypatch.setattr(params, "LEAST_LADDER", patience)
    monkeypatch.setattr(params, "SERIES_A_SEARCH", 0)
    monkeypatch.setattr(params, "SERIES_A_GROUP", 3)
    rng = np.random.default_rng([patience, overlap, TERMS.index(terms)])
    tuning = replace(params.DEFAULT, heuristics=False)
    for _ in range(10):
        matrix, gamma = random_matrix(rng, 10), Fraction(int(rng.integers(2, 9)), 10)
        most, taken = int(rng.integers(2, 7)), 0
        limits = {"min_size": 2, "max_size": most, "overlap": overlap}
        answers = top(graph_of(matrix), gamma, Context(tuning, threads=1), **limits, **terms)
        for answer in [*answers, None]:
            oracle = WeightedOracle(matrix)
            left = oracle.sets(gamma, **terms) & (oracle.size >= 2) & (oracle.size <= most)
            left &= oracle.masks & taken == 0
            if answer is None:
                assert not left.any()
                break
            mask, size = mask_of(answer.vertices), oracle.size[left].max()
            assert left[mask]
            assert len(answer.vertices) == answer.upper_bound == size
            assert oracle.missing[mask] == oracle.missing[left & (oracle.size == size)].min()
            cells = np.ix_(answer.vertices, answer.vertices)
            matrix[cells] = np.minimum(matrix[cells], 0)
            taken |= 0 if overlap else mask


@pytest.mark.parametrize(
    ("gamma", "size", "terms"),
    [
        ("0.8", 5, {"member_gamma": Fraction(1, 2)}),
        ("0.52", 6, {}),  # each block, and a vertex with no link to it
        ("0.52", 6, {"overlap": True}),
    ],
)
def test_many_groups_share_a_ladder(gamma, size, terms, monkeypatch):
    ladders, ladder = [], remainder.PlainLadder
    monkeypatch.setattr(remainder, "PlainLadder", lambda *a: ladders.append(1) or ladder(*a))
    blocks = np.pad(np.kron(np.eye(60, dtype=int), np.ones((5, 5), dtype=int)), (0, 60))
    upper = np.triu(blocks * np.random.default_rng(0).integers(FULL * 0.8, FULL, blocks.shape), 1)
    groups = top(graph_of(matrix := upper + upper.T), gamma, Context(threads=1), **terms)
    weights = [matrix[np.ix_(each.vertices, each.vertices)].sum() for each in groups]
    assert [len(each.vertices) for each in groups] == [size] * 60
    assert weights == sorted(weights, reverse=True)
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
