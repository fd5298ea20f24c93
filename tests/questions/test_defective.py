import csv
import json
from functools import lru_cache

import pytest
from support.command import EXAMPLE, command
from support.graphs import graph_of, random_graph, small_graphs
from support.oracle import Oracle

import quasiclique as qc


def test_size_and_set_match_brute_force():
    for index, graph in enumerate(small_graphs(210, seed=40)):
        oracle, k = Oracle(graph), (0, 1, 2, 4, 9, 20, 10**30)[index % 7]
        result = qc.max_defective_clique(graph, k)
        assert (result.status, result.size) == ("optimal", oracle.largest_defective(min(k, 999)))
        assert result.missing_edges == oracle.missing_of(result.vertices) <= k


def test_no_missing_edge_is_a_maximum_clique():
    graph = random_graph(70, 0.5)
    result = qc.max_defective_clique(graph, 0)
    assert (result.size, result.gamma) == (qc.max_quasi_clique(graph, 1).size, None)


@pytest.mark.parametrize("k", [-1, 1.5, "2", True, None])
def test_k_is_a_whole_number(k):
    with pytest.raises(qc.InputError, match="k must be a whole number"):
        qc.max_defective_clique(graph_of([(0, 1)]), k)


def test_a_time_limit_gives_a_set_and_a_bound():
    result = qc.max_defective_clique(random_graph(400, 0.5), 60, time_limit=0.1)
    assert result.status == "time_limit"
    assert result.size < result.upper_bound


def test_the_command_saves_a_result_that_verifies(tmp_path):
    status, out, _ = command("defective", EXAMPLE, "-k", 0, "--json", "-o", tmp_path / "a.json")
    assert (status, json.loads(out)["size"]) == (0, 10)
    assert command("verify", EXAMPLE, tmp_path / "a.json")[0] == 0


def test_the_command_refuses_a_negative_k_before_it_reads():
    status, _, err = command("defective", "absent.mtx", "-k", -1)
    assert status == 1
    assert "k must be" in err


def test_published_optima(shared):
    read = lru_cache(1)(lambda name: qc.read_graph(shared / f"graphs/{name}.mtx.gz"))
    with (shared / "reference/defective.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        result = qc.max_defective_clique(read(row["graph"]), int(row["k"]))
        assert (result.status, result.size) == ("optimal", int(row["size"])), row
