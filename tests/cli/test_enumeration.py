import csv
import json
import signal

import networkx as nx
import pytest
from support.command import EXAMPLE, command, edge_file, start
from support.graphs import random_graph

import quasiclique as qc


@pytest.fixture
def endless(tmp_path):
    path = edge_file(random_graph(300, 0.3), tmp_path)
    return ["enumerate", path, "--gamma", "0.7", "--min-size", 4]


def test_lines_and_json_hold_the_librarys_sets():
    expected = sorted(map(list, qc.maximal_quasi_cliques(EXAMPLE, 0.9, min_size=6)))
    arguments = ["enumerate", EXAMPLE, "--gamma", "0.9", "--min-size", 6]
    status, out, err = command(*arguments)
    assert (status, err) == (0, "")
    assert sorted(line.split("\t") for line in out.splitlines()) == expected
    printed = json.loads(command(*arguments, "--json").out)
    assert sorted(printed.pop("sets")) == expected
    assert printed == {"count": len(expected), "status": "complete", "complete": True}


def test_a_time_limit_is_told_to_people_and_to_programs(endless):
    status, out, err = command(*endless, "--time-limit", 0.05, "--json")
    assert (status, json.loads(out)["status"]) == (0, "time_limit")
    assert "cut the list short" in err


def test_ends_quietly_in_a_closed_pipe(endless):
    with start(*endless, "--time-limit", 60) as process:
        assert process.stdout.readline().count("\t") >= 3
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)


def test_json_is_whole_after_ctrl_c(endless):
    with start(*endless, "--json", "--time-limit", 60) as process:
        beginning = process.stdout.read(1000)
        process.send_signal(signal.SIGINT)
        printed = json.loads(beginning + process.stdout.read())
    assert (process.returncode, printed["status"]) == (130, "interrupted")
    assert printed["sets"]


def test_files_hold_the_printed_sets_and_verify(tmp_path):
    paths = [tmp_path / f"sets.{kind}" for kind in ("json", "csv", "graphml")]
    flags = ["-g", 0.9, "--min-size", 6, "--connected", "--count", 7]
    status, out, err = command("enumerate", EXAMPLE, *flags, *(f"--output={p}" for p in paths))
    printed, saved = (
        [line.split("\t") for line in out.splitlines()],
        json.loads(paths[0].read_text()),
    )
    assert (status, err, len(printed), saved["status"]) == (0, "", 7, "count_limit")
    assert [each["vertices"] for each in saved["results"]] == printed
    rows = [row[:2] for row in csv.reader(paths[1].read_text().splitlines()[1:])]
    assert rows == [[label, str(n)] for n, found in enumerate(printed, 1) for label in found]
    assert set(nx.read_graphml(paths[2])) == set().union(*printed)
    assert command("verify", EXAMPLE, paths[0]).status == 0
    assert command("verify", EXAMPLE, paths[1], "-g", 0.9).status == 0


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_a_file_is_whole_after_a_signal(endless, tmp_path, sent, status):
    with start(*endless, "--output", tmp_path / "sets.json", "--time-limit", 60) as process:
        lines = [process.stdout.readline()]
        process.send_signal(sent)
        lines += process.stdout
    saved = json.loads((tmp_path / "sets.json").read_text())
    assert (process.returncode, saved["status"]) == (status, "interrupted")
    assert len(saved["results"]) == saved["count"] == len(lines)


def test_the_graph_is_never_overwritten(tmp_path):
    (path := tmp_path / "graph.csv").write_text("a,b\n")
    assert command("enumerate", path, "-g", 1, "--min-size", 2, "-o", path).status == 1
    assert path.read_text() == "a,b\n"
