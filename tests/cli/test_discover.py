"""`discover` as a command, with the files that it writes and `verify` reads."""

import json

import pytest
from support.command import command
from support.planted import ACCOUNTS, payments_text


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "payments.csv").write_text(payments_text())
    return path


def test_a_block_is_printed_saved_and_verified(table, tmp_path):
    saved, listed = tmp_path / "ring.json", tmp_path / "ring.csv"
    status, out, _ = command("discover", table, "-o", saved, "-o", listed)
    assert (status, "12 accounts × 6 merchants" in out) == (0, True)
    for arguments in ([saved], [listed, "--gamma", "5/6", "--member-gamma", "5/6"]):
        status, out, _ = command("verify", table, *arguments)
        assert (status, "ok: a block of 12 × 6, 60 edges, 12 missing" in out) == (0, True)
    status, out, _ = command("verify", table, saved, "--gamma", "0.9")
    assert (status, "allows only 7 missing" in out) == (1, True)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"surprise": 99.0}, "surprise is 99.0"),
        ({"expected_edges": 0.1}, "expected_edges is 0.1"),
        ({"edges_out": 0}, "edges_out is 0"),
        ({"left": ACCOUNTS[1:]}, "left side is not the graph's"),
        ({"right": "M190"}, "must be lists of labels"),
    ],
)
def test_a_changed_figure_fails(table, tmp_path, change, fault):
    command("discover", table, "-o", saved := tmp_path / "ring.json")
    record = json.loads(saved.read_text())
    record["results"][0] |= change
    saved.write_text(json.dumps(record))
    status, out, err = command("verify", table, saved)
    assert (status, fault in out + err) == (1, True)


def test_verify_reads_the_graph_as_the_search_did_unless_told_otherwise(table, tmp_path):
    command("solve", table, "--shared", 4, "-g", 1, "-o", saved := tmp_path / "ring.json")
    record = json.loads(saved.read_text())
    assert record["reading"] == {"shared": 4}
    status, _, err = command("verify", table, saved)
    assert (status, '{"shared": 4}' in err) == (0, True)
    assert command("verify", table, saved, "--shared", 5).status == 1

    for change, cause in ({"reading": {"path": "other"}}, "upgrade"), ({"reading": 4}, "damaged"):
        saved.write_text(json.dumps(record | change))
        assert cause in command("verify", table, saved).err
    record["results"][0]["in_common"]["M190"] += 1
    saved.write_text(json.dumps(record))
    assert "have in common" in command("verify", table, saved).out


def test_seeds_come_from_a_file(table, tmp_path):
    (seeds := tmp_path / "known.txt").write_text("A900\n\n A901\r\nA902\nnobody\n")
    status, out, err = command("discover", table, "--seeds", seeds, "--json")
    assert (status, sorted(json.loads(out)[0]["seeds"])) == (0, ACCOUNTS[:3])
    assert "lacks 1 of the 4 seeds" in err
    seeds.write_text("\n")
    for path in (seeds, tmp_path / "absent.txt"):
        status, _, err = command("discover", table, "--seeds", path)
        assert (status, path.name in err) == (1, True)


def test_weights_are_refused_at_once_with_a_remedy_that_works(tmp_path):
    (path := tmp_path / "scores.txt").write_text("a b 290\nb c 35\n")
    status, _, err = command("discover", path, "--weighted")
    assert (status, "--min-weight" in err, "--full-weight" in err) == (1, True, False)
    assert command("discover", path, "--min-weight", 100).status == 0
