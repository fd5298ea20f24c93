"""The block search against brute force, whole and in pieces."""

import itertools
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from support.blocks import best_value, random_cells, random_question, solved, two_sided, value_of
from support.tunings import SLICED, TUNINGS, StoppedAfter, seed_of

import quasiclique as qc
from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.blocks.oriented import OrientedGraph
from quasiclique.engine.blocks.shapes import _for_core
from quasiclique.engine.context import Context
from quasiclique.questions.biclique import block_question

NAMES = ["default", "bare", "lists", "mixed", "sliced", "sliced lists", "subproblems", "bisection"]
NAMES += ["relaxations"]  # every goal has one at once


@pytest.fixture(autouse=True)
def early_bisection(monkeypatch):
    monkeypatch.setattr(params, "BLOCK_LEAD_AN_EDGE", 0)


@pytest.mark.parametrize("name", NAMES)
def test_every_question_agrees_with_brute_force(name, monkeypatch):
    rng = random.Random(seed_of(name))
    for turn in range(100):
        monkeypatch.setattr(params, "FIRST_GOAL", rng.choice([-(10**9), 0, 10**9]))
        monkeypatch.setattr(params, "FIRST_LEAP", turn % 3 / 3)
        cells = random_cells(rng)
        question, exclude = random_question(rng, cells)
        tuning = replace(TUNINGS[name], screening_patience=rng.choice([0, 0, 1, 1000]))
        run = Context(tuning, threads=1 + 2 * (turn % 4 == 0), exclude=exclude)
        result, best = solved(cells, question, run), best_value(cells, question, exclude)
        assert value_of(result) == best, (cells, question)
        assert result.status == ("infeasible" if best is None else "optimal")


@pytest.mark.parametrize("instructions", _core.supported_instruction_sets())
def test_rows_of_many_words_agree_with_trying_all_rows(instructions):
    draw = np.random.default_rng(5)
    for gamma in map(Fraction, ["1", "0.9", "0.75"]):
        cells = draw.random((9, 400)) < draw.uniform(0.2, 0.8, (9, 1))
        best = 0
        for height in range(3, 10):
            for rows in itertools.combinations(cells, height):
                edges = np.sort(sum(rows))[::-1].cumsum()
                least = gamma.numerator * height * np.arange(1, 401)
                best = max(best, edges[edges * gamma.denominator >= least].max(initial=0))
        question = block_question(gamma, None, (3, None), (1, None), False, None)
        run = Context(replace(TUNINGS["bare"], instructions=instructions.name), threads=1)
        assert solved(cells, question, run).edges == best


def test_a_relaxation_refutes_no_budget_that_a_block_meets_and_many_just_below():
    """The rows and columns vary in degree, so that some are peeled and have stand-ins."""
    draw, stop, refuted, tried = np.random.default_rng(7), _core.StopFlag(), 0, 0
    for _ in range(60):
        chance = np.outer(draw.uniform(0.2, 1.1, 11), draw.uniform(0.3, 1.1, 30))
        graph = two_sided(cells := draw.random(chance.shape) < chance)
        height, width = int(draw.integers(2, 10)), int(draw.integers(2, 25))
        links = np.sort(np.array(list(itertools.combinations(cells, height))).sum(axis=1))
        fewest = height * width - int(links[:, -width:].sum(axis=1).max())
        for budget in fewest, fewest + 1, fewest - 1 - fewest // 10:
            terms = graph._offsets, graph._targets, (11, 0, 0), height, width, budget
            relaxation = _core.BlockRelaxation(*terms, params.DEFAULT.core, stop)
            while relaxation.is_open:
                relaxation.advance(1000)
            assert not relaxation.refutes or budget < fewest, (cells, height, width)
        refuted, tried = refuted + (relaxation.refutes and fewest > 0), tried + (fewest > 0)
    assert refuted > tried / 2 > 10


def test_easy_goals_never_reach_the_pool():
    cells = np.random.default_rng(3).random((9, 11)) < 0.6
    question, run = block_question(None, 1, (2, None), (2, None), False, None), Context()
    result = solved(cells, question, run)
    assert (result.edges, result.status) == (best_value(cells, question), "optimal")
    assert result.stats["rungs"] > run.rungs == 0


@pytest.mark.parametrize("terms", [{"k": 0}, {"gamma": "1e-30"}, {"member_gamma": "1/2"}])
def test_limits_may_be_too_large_for_the_core(terms):
    graph = two_sided(np.ones((3, 4), dtype=bool))
    assert qc.max_quasi_biclique(graph, **terms, max_left=10**30).edges == 12
    assert qc.max_quasi_biclique(graph, **terms, min_left=10**30).status == "infeasible"


def test_a_graph_is_numbered_the_same_by_transposing_as_afresh():
    """A checkpoint's branches are in those numbers."""
    rng = random.Random(4)
    for _ in range(30):
        graph = two_sided(random_cells(rng))
        is_right, least = graph._origin.sides.is_right, (rng.randrange(3), rng.randrange(3))
        degrees = _core.core_degrees(graph._offsets, graph._targets, is_right, *least)
        required = [v for v in np.flatnonzero(degrees >= 0).tolist() if rng.random() < 0.3]
        turned = OrientedGraph.with_rows(graph, ~is_right, required, degrees).transposed()
        fresh = OrientedGraph.with_rows(graph, is_right, required, degrees)
        assert turned.fingerprint == fresh.fingerprint
        assert turned.original.tolist() == fresh.original.tolist()


def test_the_columns_under_the_member_rule_agree_with_counting_each_kind():
    """Three rows have seven kinds of column, so every choice among many columns can be tried."""
    rng, kinds = random.Random(3), np.array(list(itertools.product([0, 1], repeat=3))[1:])
    for _ in range(40):
        counts = [rng.randrange(5) for _ in kinds]
        gamma, share = Fraction(rng.randrange(5, 9), 12), Fraction(rng.choice([1, 1, 2]), 3)
        taken = np.indices([count + 1 for count in counts]).reshape(7, -1).T
        links, widths = taken @ kinds, taken.sum(axis=1)
        good = (widths > 0) & (links.sum(axis=1) * 12 >= int(gamma * 36) * widths)
        good &= links.min(axis=1) * 3 >= int(share * 3) * widths
        good &= taken @ (kinds.sum(axis=1) < 3 * share) == 0
        question = block_question(gamma, None, (3, 3), (1, None), False, share)
        cells = kinds.repeat(counts, axis=0).T.astype(bool)
        result = solved(cells, question, Context(TUNINGS["bare"], threads=1))
        assert result.edges == links[good].sum(axis=1).max(initial=0)


def test_a_search_that_is_stopped_again_and_again_keeps_its_bound_and_ends(tmp_path):
    rng, stops = random.Random(1), 0
    for turn in range(25):
        cells = random_cells(rng)
        question, exclude = random_question(rng, cells)
        best, bound = best_value(cells, question, exclude), cells.size
        for reports in itertools.count(2):
            tuning = replace(SLICED, bisection_after=0, screening_patience=turn % 3)
            run = Context(tuning, threads=1, exclude=exclude, checkpoint=tmp_path / str(turn))
            StoppedAfter(run, reports)
            result = solved(cells, question, run)
            assert (value_of(result) or 0) <= (best or 0) <= result.upper_bound <= bound
            if result.status != "time_limit":
                break
            bound, stops = result.upper_bound, stops + 1
        assert value_of(result) == best
    assert stops > 25


def test_one_checkpoint_serves_several_questions(tmp_path):
    rng = random.Random(2)
    cells = np.random.default_rng(2).random((7, 8)) < 0.65
    for _ in range(30):
        question, exclude = random_question(rng, cells)
        question = replace(question, contains=())
        tuning = replace(SLICED, screening_patience=rng.choice([0, 1000]))
        run = Context(tuning, threads=1, exclude=exclude, checkpoint=tmp_path / "saved")
        assert value_of(solved(cells, question, run)) == best_value(cells, question, exclude)


def test_checkpoints_of_blocks_and_of_groups_are_kept_apart(tmp_path):
    graph = two_sided(np.ones((3, 3), dtype=bool))
    qc.max_quasi_biclique(graph, 1, checkpoint=tmp_path / "blocks")
    qc.max_quasi_clique(graph, 0.5, checkpoint=tmp_path / "groups")
    with pytest.raises(qc.InputError, match="search for blocks"):
        qc.max_quasi_clique(graph, 0.5, checkpoint=tmp_path / "blocks")
    with pytest.raises(qc.InputError, match="search for groups"):
        qc.max_quasi_biclique(graph, 1, checkpoint=tmp_path / "groups")


@pytest.mark.parametrize("sign", [1, -1])
def test_a_share_too_fine_for_the_core_rounds_down_the_same(sign):
    share = Fraction(2, 7) + Fraction(sign, 10**40)
    top, bottom = _for_core(share)
    assert bottom < 2**62
    assert all(cells * top // bottom == cells * share // 1 for cells in [*range(50), 7 << 50])
