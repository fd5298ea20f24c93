"""`max_quasi_biclique` and `biclique`, as their users meet them."""

import csv
import json
import logging

import numpy as np
import pytest
from support.blocks import two_sided
from support.command import command

import quasiclique as qc

# Three accounts pay at the same four merchants, but for one pair. A fourth pays at one of them.
ROWS = [(a, m) for a in ("ann", "bob", "cy") for m in ("bar", "gym", "inn", "spa")][1:]
ROWS += [("dee", "bar"), ("dee", "zoo")]


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "payments.csv"
    path.write_text("account,merchant\n" + "".join(f"{a},{m}\n" for a, m in ROWS))
    return path


def test_a_path_is_read_as_two_sided_with_no_note(table, caplog):
    with caplog.at_level(logging.WARNING):
        block = qc.max_quasi_biclique(table, 0.9)
    assert (block.left, set(block.right)) == (("ann", "bob", "cy"), {"bar", "gym", "inn", "spa"})
    assert (block.size, block.edges, block.upper_bound, block.status) == (7, 11, 11, "optimal")
    assert "two-sided" not in caplog.text


def test_the_rows_of_a_square_matrix_are_a_side():
    block = qc.max_quasi_biclique(np.ones((3, 3)), k=0, balanced=True)
    assert (len(block.left), len(block.right), block.upper_bound) == (3, 3, 3)


def test_with_no_block_it_is_infeasible():
    block = qc.max_quasi_biclique(ROWS, 1, min_left=4)
    assert (block.status, block.left, block.right, block.edges) == ("infeasible", (), (), 0)
    assert str(block).startswith(
        "infeasible: there is no block at gamma 1 (at least 4 on the left)"
    )


def test_a_stopped_search_has_a_block_and_a_bound():
    graph = two_sided(np.random.default_rng(0).random((150, 150)) < 0.5)

    def stop_at_a_block(now):
        if now.size:
            raise qc.StopSearch

    block = qc.max_quasi_biclique(graph, 0.8, progress=stop_at_a_block)
    assert block.status == "time_limit"
    assert 0 < block.edges < block.upper_bound <= graph.edge_count


@pytest.mark.parametrize(
    ("graph", "terms", "message"),
    [
        (qc.Graph.from_edges(["ab", "bc", "ca"]), {"gamma": 1}, "needs a two-sided graph"),
        (qc.read_graph([("a", "x", 0.5)], weighted=True), {"gamma": 1}, "weighted"),
        (ROWS, {}, "give gamma, k or member_gamma"),
        (ROWS, {"gamma": 1, "k": 0}, "not both"),
        (ROWS, {"k": 0, "min_left": 0}, "min_left must be a whole number of at least 1"),
        (ROWS, {"k": 0, "max_right": 1}, "max_right is 1, which is below min_right, 2"),
        (ROWS, {"k": 0, "contains": ["eve"]}, "no vertex 'eve'"),
        (ROWS, {"k": 0, "proof": "block.proof"}, "a block has no certificate"),
    ],
)
def test_what_cannot_be_asked_is_refused(graph, terms, message):
    with pytest.raises(qc.InputError, match=message):
        qc.max_quasi_biclique(graph, **terms)


def test_the_command_names_the_sides(table):
    status, out, err = command("biclique", table, "-k", 0, "--contains", "ann", "--max-right", 3)
    assert (status, "two-sided" in err) == (0, False)
    assert out.startswith("3 accounts × 3 merchants with 9 edges, missing at most 0 edges")


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        ([], 2, "--gamma"),
        (["-g", 1, "--proof", "p"], 1, "no certificate"),
        (["-g", 1, "--shared", 2], 1, "a block needs both"),
        (["-g", 1, "--max-left", 1], 1, "--max-left is 1, which is below --min-left, 2"),
    ],
)
def test_the_command_refuses_in_its_own_words(table, flags, status, message):
    outcome = command("biclique", table, *flags)
    assert outcome.status == status
    assert message in outcome.err


def test_solve_points_to_biclique(table):
    assert "`biclique`" in command("solve", table, "--bipartite", "-g", 0.8).err


@pytest.mark.parametrize(
    ("term", "fault"),
    [
        ({"min_left": 4}, "has 3 on the left, fewer than 4"),
        ({"max_right": 3}, "has 4 on the right, more than 3"),
        ({"balanced": True}, "sides of two sizes"),
        ({"member_gamma": "3/4"}, "breaks member gamma 0.75"),
        ({"exclude": ["bob"]}, "excluded"),
    ],
)
def test_verify_checks_the_terms_of_a_saved_block(table, tmp_path, term, fault):
    saved = tmp_path / "block.json"
    command("biclique", table, "-g", 0.9, "--member-gamma", 0.6, "-o", saved)
    assert command("verify", table, saved).out.startswith("ok: a block of 3 × 4, 11 edges")
    content = json.loads(saved.read_text())
    content["question"] |= term
    saved.write_text(json.dumps(content))
    status, out, _ = command("verify", table, saved)
    assert status == 1
    assert fault in out


def test_the_published_optima(shared):
    with (shared / "reference/bicliques.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for name in "cities", "drug-target", "opsahl-forum":
        graph = qc.read_graph(shared / f"two-sided/{name}.mtx.gz", bipartite=True)
        for row in (row for row in rows if row["graph"] == name):
            least = int(row["min_side"])
            block = qc.max_quasi_biclique(graph, k=int(row["k"]), min_left=least, min_right=least)
            assert block.edges == block.upper_bound == int(row["edges"])
