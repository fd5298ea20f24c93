"""The benchmarks' entry point, on a folder of graphs as a user would have them."""

import gzip
import importlib
import shlex
import sys

import networkx as nx
import pytest
from support.command import benchmark

from benchmarks.__main__ import descriptions
from benchmarks.common import data, rivals
from benchmarks.experiments import results


@pytest.fixture
def downloads(tmp_path):
    """Zachary's club under another spelling, and a graph that has only the name of the dolphins."""
    edges = "".join(f"{u + 1} {v + 1}\n" for u, v in nx.karate_club_graph().edges)
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/Karate.txt.gz").write_bytes(gzip.compress(edges.encode()))
    (tmp_path / "dolphins.edges").write_text(edges)
    return tmp_path


@pytest.mark.parametrize("name", descriptions())
def test_each_module_is_a_command(name):
    command = importlib.import_module(f"benchmarks.{name}")
    assert callable(command.add_arguments)
    assert callable(command.run)


def test_graphs_are_matched_by_name_and_counts(downloads):
    done = benchmark("solve", "--data", downloads, "--rows", "karate", "dolphins", "jazz")
    absent, _, *lines = done.stdout.splitlines()
    assert (done.returncode, absent.partition(": ")[2]) == (0, "dolphins jazz")
    listed = [line for line in data.lines_of(data.RESULTS) if line["graph"] == "karate"]
    solved = [line.split()[3] for line in lines if line.startswith("karate")]
    assert solved == [line["size"] for line in listed] != []


@pytest.mark.skipif(sys.platform != "linux", reason="forks, and caps memory")
def test_the_experiments_match_listed_graphs_too(downloads):
    terms = "--every", 1, "--gammas", 0.9, "--methods", "ladder"
    done = benchmark("experiments", "run", downloads / "runs", downloads, *terms)
    assert {"dolphins", "karate"} & set(done.stdout.split()) == {"dolphins"}
    assert [run.instance.graph for run in results.read(downloads / "runs")] == ["karate"]


@pytest.mark.parametrize(("size", "bound"), [(7, 7), (4, 4)])
def test_an_answer_that_contradicts_the_table_ends_the_run(downloads, size, bound):
    (downloads / "own.tsv").write_text(f"graph\tgamma\tsize\tbound\nkarate\t1\t{size}\t{bound}\n")
    done = benchmark("solve", "--data", downloads, "--table", downloads / "own.tsv")
    assert (done.returncode, "are wrong" in done.stderr) == (1, True)


@pytest.mark.skipif(sys.platform != "linux", reason="sets limits in the child")
@pytest.mark.parametrize("form", ["edges", "mtx", "dimacs"])
def test_a_rival_is_any_command(downloads, form):
    line = f"own={shlex.quote(sys.executable)} -m quasiclique solve {{{form}}} -g {{gamma}} --json"
    graph = data.Data([downloads]).graph("karate")
    timing = rivals.Rival.parse(line).run(graph, rivals.Limits(60), gamma=1)
    assert (timing.status, timing.size) == ("optimal", 5)
    assert f'"seconds": {timing.seconds}' in timing.printed


def test_the_suite_needs_no_data():
    done = benchmark("suite", "--graphs", "random", "--time-limit", 0.05, "--rival", "no=false")
    assert done.returncode == 0, done.stderr
    assert "the ladder against eqc-pro" in done.stdout
