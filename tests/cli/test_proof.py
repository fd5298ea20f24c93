import json
import shutil

import pytest
from support.command import EXAMPLE, command, edge_file
from support.graphs import random_graph


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("result", ["result.json", "result.csv", "printed"])
@pytest.mark.parametrize(
    ("question", "shown"),
    [
        (["solve", "-g", "0.9"], "no set of more than 12 vertices qualifies at gamma 0.9"),
        (["defective", "-k", "0"], "no set of more than 10 vertices misses at most 0 edges"),
        (["densest", "--size", "10"], "no 10 vertices have more than 45 edges"),
    ],
)
def test_a_proof_is_written_and_checked(question, shown, result, tmp_path):
    flags = "--proof", "proof", "--json", "-o", "result.json", "-o", "result.csv"
    (tmp_path / "printed").write_text(command(*question, EXAMPLE, *flags).out)
    status, out, _ = command("verify", EXAMPLE, result, "--proof", "proof")
    assert (status, out.splitlines()[-1]) == (0, f"proof ok: {shown}")
    record = json.loads(command("verify", EXAMPLE, result, "--proof", "proof", "--json").out)
    assert record["valid"] is record["proof_checked"] is True


@pytest.mark.parametrize(
    ("other", "fault"),
    [
        (["solve", "-g", "0.95"], "not what the result is about"),
        (["defective", "-k", "6"], "not what the result is about"),
        (["solve", "-g", "0.9", "--time-limit", "0"], "does not make this set optimal"),
    ],
)
def test_a_proof_of_something_else_fails(other, fault):
    command("solve", EXAMPLE, "-g", "0.9", "-o", "result.json")
    command(*other, EXAMPLE, "--proof", "proof")
    status, out, _ = command("verify", EXAMPLE, "result.json", "--proof", "proof", "--json")
    record = json.loads(out)
    assert (status, record["valid"], record["proof_checked"]) == (1, False, True)
    assert fault in record["proof"]["faults"][0]


@pytest.mark.parametrize(
    ("question", "terms", "fields", "fault"),
    [
        (["solve", "-g", "0.9"], {"gamma": "1/2"}, {}, "not what the result is about"),
        (["solve", "-g", "0.9"], {}, {"gamma": "1/2"}, "not what the result is about"),
        (["solve", "-g", "0.9"], {"min_size": 13}, {}, "nothing of the question's min_size"),
        (["solve", "-g", "0.9"], {}, {"status": "Optimal"}, 'status "Optimal" is none of'),
        (["solve", "-g", "0.9"], {}, {"upper_bound": 13}, "not the file's bound of 13"),
        (["densest", "--size", "1"], {}, {"status": "infeasible"}, "not that there is no set"),
    ],
)
def test_an_edited_result_fails(question, terms, fields, fault, tmp_path):
    command(*question, EXAMPLE, "--proof", "proof", "-o", path := tmp_path / "result.json")
    saved = json.loads(path.read_text())
    saved["question"].update(terms)
    saved["results"][0].update(fields)
    path.write_text(json.dumps(saved))
    status, out, _ = command("verify", EXAMPLE, path, "--proof", "proof")
    assert (status, fault in out) == (1, True)


@pytest.mark.parametrize(
    ("cells", "fault"), [(",1,1,optimal", "degrees"), (",1,2,heuristic", "two statuses")]
)
def test_an_edited_table_fails(cells, fault, tmp_path):
    command("densest", "--size", 3, EXAMPLE, "--proof", "proof", "-o", path := tmp_path / "a.csv")
    path.write_text(path.read_text().replace(",1,2,optimal", cells, 1))
    status, out, err = command("verify", EXAMPLE, path, "--proof", "proof")
    assert (status, fault in out + err) == (1, True)


def test_a_size_that_the_graph_lacks_is_infeasible():
    command("densest", "--size", 78, EXAMPLE, "--proof", "proof", "-o", "result.json")
    assert command("verify", EXAMPLE, "result.json", "--proof", "proof").status == 0


@pytest.mark.parametrize("name", ["solve", "defective", "densest"])
def test_released_proofs_pass(shared, name):
    stored, graph = shared / "released/730714b", shared / "graphs/polbooks.mtx.gz"
    flags = "--proof", stored / f"{name}.proof.gz"
    assert command("verify", graph, stored / f"{name}.json", *flags).status == 0


def test_a_search_that_is_cut_short_says_what_it_proves(tmp_path):
    graph = edge_file(random_graph(200, 0.5), tmp_path)
    flags = "--time-limit", "0.1", "--threads", "1", "--proof", "proof", "-o", "result.json"
    err = command("solve", graph, "-g", "0.8", *flags).err
    saved = json.loads((tmp_path / "result.json").read_text())
    assert f"proves a bound of {saved['results'][0]['upper_bound']}" in err
    assert command("verify", graph, "result.json", "--proof", "proof").status == 0
    saved["results"][0]["upper_bound"] -= 1
    (tmp_path / "result.json").write_text(json.dumps(saved))
    assert "not the file's bound" in command("verify", graph, "result.json", "--proof", "proof").out


def test_a_file_that_is_no_proof_fails():
    command("solve", EXAMPLE, "-g", "0.9", "-o", "result.json")
    status, out, _ = command("verify", EXAMPLE, "result.json", "--proof", "result.json")
    assert status == 1
    assert "proof FAILED: the file is damaged, or is not a proof" in out


def test_the_graph_is_not_overwritten(tmp_path):
    shutil.copy(EXAMPLE, "graph.edges")
    assert command("solve", "graph.edges", "-g", "0.9", "--proof", "./graph.edges").status == 1
    assert (tmp_path / "graph.edges").read_bytes() == EXAMPLE.read_bytes()
