import itertools
import json
import os
import signal
import subprocess
import sys

import networkx as nx
import pytest

from quasiclique.cli import main, source

TABLE = "from,to,score\na,b,0.9\nb,a,0.9\nb,c,0.8\na,c,0.8\nc,d,0.1\nd,d,1\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text(TABLE)

    def run(*arguments):
        with pytest.raises(SystemExit) as end:
            main(arguments)
        return end.value.code, *capsys.readouterr()

    return run


def test_info_shows_what_was_understood(run):
    status, out, err = run("info", "g.csv")
    shown = {line[:12].strip(): line[12:] for line in out.splitlines()}
    assert status == 0
    assert shown == {
        "format": "csv",
        "columns": "from and to",
        "weights": "score",
        "vertices": "4",
        "edges": "4",
        "labels": "'a', 'b', 'c', 'd'",
        "dropped": "1 loop, 1 reversed pair",
        "isolated": "0",
        "max degree": "3",
        "degeneracy": "2",
    }
    assert [line.split()[:2] for line in err.splitlines()] == [
        ["note:", word] for word in ("direction", "dropped", "weights")
    ]


def test_info_as_json_with_the_reading_flags(run):
    flags = ["--columns", "2,1", "--weight-column", "score", "--min-weight", "0,85"]
    facts = json.loads(run("info", "g.csv", "--json", *flags)[1])
    assert (facts["vertices"], facts["edges"], facts["columns"]) == (4, 1, ["to", "from"])
    assert facts["dropped"]["weak"] == 3
    assert json.loads(run("info", "g.csv", "--json", "--bipartite")[1])["sides"] == [4, 4]


@pytest.mark.parametrize("edges", [0, 1, 20, 60, 400, 780])
def test_degeneracy(run, tmp_path, edges):
    graph = nx.gnm_random_graph(40, edges, seed=0)
    nx.write_gml(graph, tmp_path / "g.gml")
    facts = json.loads(run("info", "g.gml", "--json")[1])
    assert facts["degeneracy"] == max(nx.core_number(graph).values())


def test_a_name_cannot_command_the_terminal(run, tmp_path):
    (tmp_path / "g.csv").write_text("from\x1b[2J,to\x1b[2J,n\n\x1b[2J,b,2\n")
    assert "\x1b" not in "".join(run("info", "g.csv")[1:])


def test_bad_input_and_bad_usage(run):
    status, out, err = run("info", "g.csv", "--columns", "from,too")
    assert (status, out) == (1, "")
    assert err == "error: g.csv: it has no column 'too'\nDid you mean 'to'?\n"
    assert run("info", "g.csv", "--format", "tulip")[0] == 2


def test_convert(run, tmp_path):
    assert run("convert", "g.csv", "g.mtx.gz", "--min-weight", "0.5")[0] == 0
    assert (
        run("convert", "g.mtx.gz", "-", "--to", "dimacs")[1] == "p edge 4 3\ne 1 2\ne 1 3\ne 2 3\n"
    )
    assert run("convert", "g.csv", "g.png")[0] == 1
    assert run("convert", "g.csv", "./g.csv")[0] == 1
    assert (tmp_path / "g.csv").read_text() == TABLE


def test_a_long_reading_shows_progress_when_asked(run, monkeypatch):
    monkeypatch.setattr(source.time, "monotonic", itertools.count(step=5).__next__)
    assert "reading" not in run("solve", "g.csv", "--gamma", "1")[2]
    assert "reading 100%" in run("solve", "g.csv", "--gamma", "1", "--progress")[2]


@pytest.mark.skipif(os.name != "posix", reason="needs SIGINT")
def test_ctrl_c_ends_a_reading():
    command = [sys.executable, "-m", "quasiclique", "info", "-"]
    # A suite that a script starts in the background ignores SIGINT, and so would its children.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE)
    finally:
        signal.signal(signal.SIGINT, inherited)
    with process:
        process.stdin.write(b"1 2\n" * 100_000)  # more than a pipe holds, so the reading has begun
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=30)[1]
    assert process.returncode == 130
