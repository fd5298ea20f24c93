"""What the last release stored opens whole, and today's files still hold all that it wrote.

The files in stored/ were written by commit 2869176, from graph.edges. Never write them again.
"""

import csv
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from support.command import command

import quasiclique as qc

pytestmark = pytest.mark.default_tuning
STORED = Path(__file__).parent / "stored"
GRAPH = STORED / "graph.edges"


def unpickled():
    return pickle.loads((STORED / "objects.pickle").read_bytes())


def test_pickles_load_where_nothing_was_imported():
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer)['solve'].degrees)"
    data = (STORED / "objects.pickle").read_bytes()
    printed = subprocess.check_output([sys.executable, "-c", program], input=data)
    assert printed.strip() == b"(3, 3, 2, 2)"


def test_pickles_are_whole():
    held = unpickled()
    assert held["graph"].labels == qc.read_graph(GRAPH).labels
    assert qc.max_quasi_clique(held["graph"], 0.8).vertices == held["solve"].vertices
    assert sorted(held["numbered"].labels) == [5, 10, 70]
    assert (held["sparse"].size, held["sparse"].min_degree, held["sparse"].weight) == (60, 1, None)
    assert [group.degrees for group in held["top"][1:]] == [(2, 2, 2)]
    assert (type(held["top"]), type(held["top"][0])) == (qc.Results, qc.Result)
    assert (bool(held["verification"]), held["verification"].edges) == (True, 5)
    assert held["progress"] == qc.Progress("done", 4, 4, 0.5)
    assert isinstance(held["error"], qc.InputError)
    assert pickle.loads(pickle.dumps(held["profile"])) == held["profile"]


def named_modules(data):
    return set(re.findall(rb"quasiclique[\w.]*", data))


@pytest.mark.parametrize("protocol", [0, 2, pickle.HIGHEST_PROTOCOL])
def test_new_pickles_name_only_the_package(protocol, tmp_path):
    graph, proof = qc.read_graph(GRAPH), tmp_path / "proof"
    held = unpickled()
    held["new"] = qc.max_quasi_clique(graph, 0.8, proof=proof), qc.top_quasi_cliques(graph, 0.8)
    held["report"] = qc.check_proof(graph, proof)
    qc.max_quasi_clique(graph, 0.8, progress=held.setdefault("ticks", []).append)
    data = pickle.dumps(held, protocol)
    assert named_modules(data) == {b"quasiclique"}
    for name, copy in pickle.loads(data).items():
        assert (type(copy), repr(copy), str(copy)) == (
            type(held[name]),
            repr(held[name]),
            str(held[name]),
        )


def test_a_program_that_never_names_the_package_stores_the_same():
    program = "import pickle, sys; pickle.dump(pickle.load(sys.stdin.buffer), sys.stdout.buffer)"
    for data in b"cquasiclique.model.errors\nInputError\n(tR.", pickle.dumps(unpickled()):
        stored = subprocess.check_output([sys.executable, "-c", program], input=data)
        assert named_modules(stored) == {b"quasiclique"}


@pytest.mark.parametrize(
    "name",
    [
        *["model.errors.InputError", "model.graph.Graph", "model.progress.Progress"],
        *["model.labels.Integers", "model.labels.Names", "model.question.Question"],
        *["model.links.Links", "model.links.GraphSummary", "model.surroundings.Surroundings"],
        *["model.result._FrozenDict", "questions.result.Result", "questions.result.Results"],
        *["questions.verify.Verification", "questions.checking.ProofReport"],
    ],
)
def test_a_class_is_found_where_commit_730714b_had_it(name):
    module, _, kind = name.rpartition(".")
    assert pickle.loads(f"cquasiclique.{module}\n{kind}\n.".encode()).__name__ == kind


@pytest.mark.parametrize("name", ["polbooks.pickle", "730714b/objects.pickle"])
def test_published_pickles_open(shared, name):
    held = pickle.loads((shared / "released" / name).read_bytes())
    assert repr(pickle.loads(pickle.dumps(held))) == repr(held)


@pytest.mark.parametrize("name", ["solve", "top", "profile", "sparse"])
def test_a_pickled_result_can_be_shown(name, tmp_path):
    outcome = unpickled()[name]
    assert "proven optimal" in str(outcome)
    assert "proven optimal" in outcome._repr_html_()
    assert outcome.plot().axes
    outcome.save(tmp_path / "page.html")
    assert "proven optimal</h1>" in (tmp_path / "page.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["solve", "top", "profile"])
def test_json_keeps_its_fields(name, tmp_path):
    unpickled()[name].save(tmp_path / "new.json")
    old, new = (json.loads(p.read_text()) for p in (STORED / f"{name}.json", tmp_path / "new.json"))
    for before, after in zip(old.pop("results"), new.pop("results"), strict=True):
        assert before.items() <= after.items()
    assert old.items() <= new.items()


@pytest.mark.parametrize(("name", "delimiter"), [("top.csv", ","), ("top.tsv", "\t")])
def test_a_table_keeps_its_first_columns(name, delimiter, tmp_path):
    unpickled()["top"].save(tmp_path / name)
    old, new = (
        list(csv.reader((folder / name).read_text("utf-8").splitlines(), delimiter=delimiter))
        for folder in (STORED, tmp_path)
    )
    assert old == [row[: len(old[0])] for row in new]


def test_graphml_keeps_its_attributes(tmp_path):
    unpickled()["top"].save(tmp_path / "top.graphml")
    old, new = (nx.read_graphml(folder / "top.graphml") for folder in (STORED, tmp_path))
    assert old.edges == new.edges
    assert old.graph.items() <= new.graph.items()
    assert all(old.nodes[v].items() <= new.nodes[v].items() for v in old)
    assert qc.read_graph(STORED / "top.graphml").edge_count == 9


@pytest.mark.parametrize("name", ["solve.json", "top.json", "profile.json", "top.csv", "top.tsv"])
def test_a_stored_result_verifies(name):
    gamma = [] if name.endswith(".json") else ["--gamma", "0.8"]
    status, out, _ = command("verify", GRAPH, STORED / name, *gamma)
    assert (status, "ok: 4 vertices, 5 edges" in out) == (0, True)


def test_a_converted_graph_opens():
    graph = qc.read_graph(STORED / "graph.bin")
    assert (graph.vertex_count, graph.edge_count) == (7, 9)
    assert (graph._targets == qc.read_graph(GRAPH)._targets).all()
