"""Random graphs through real writers: each has the same labelled edges, or is refused."""

import igraph
import networkx as nx
import pandas as pd
import pytest
from support.reading import refusal, understand
from support.writers import LABELLED, NUMBERED, NUMBERINGS, Case

from quasiclique import Graph, InputError
from quasiclique.io.converting import format_for, write_graph

# Rows and columns that share only some labels may be one kind of vertex or two.
MAY_BE_REFUSED = ("crosstab", "pivot", "square tsv", "square csv")


def spelled(edges):
    return {frozenset(map(str, edge)) for edge in edges}


def cases(writer):
    """One of each numbering. Each writer has its own, so that together they try many."""
    start = [*LABELLED, *NUMBERED].index(writer) * len(NUMBERINGS)
    return map(Case.random, range(start, start + len(NUMBERINGS)))


@pytest.mark.parametrize("writer", LABELLED)
def test_labelled_edges_come_back(writer, tmp_path):
    for case in cases(writer):
        source = LABELLED[writer](case, tmp_path / "g")
        try:
            read = understand(source)
        except InputError:
            assert any(shape in writer for shape in MAY_BE_REFUSED), case
            assert "use --format adjacency" in refusal(source), case
            read = understand(source, format="adjacency")
        assert spelled(read.edges) == case.edges, case
        assert not read.job.doubted, case


@pytest.mark.parametrize("seed", [559, 2303])
@pytest.mark.parametrize("writer", ["pandas crosstab csv", "pandas pivot parquet", "Polars pivot"])
def test_crosstabs_of_a_few_genes(writer, seed, tmp_path):
    case = Case.random(seed)
    assert spelled(understand(LABELLED[writer](case, tmp_path / "g")).edges) == case.edges


@pytest.mark.parametrize("writer", NUMBERED)
def test_numbered_edges_come_back(writer, tmp_path):
    first, write = NUMBERED[writer]
    for case in cases(writer):
        edges = understand(write(case, tmp_path / "g")).edges
        assert spelled([case.labels[v - first] for v in edge] for edge in edges) == case.edges, case


def named_edges(graph):
    return [graph.vs[edge]["name"] for edge in graph.get_edgelist()]


@pytest.mark.parametrize("seed", range(21))
def test_other_libraries_read_what_convert_writes(seed, tmp_path):
    case = Case.random(seed)
    graph = Graph.from_edges(row[:2] for row in case.rows)

    def written(name):
        write_graph(graph, path := str(tmp_path / name), format_for(name, None))
        assert spelled(understand(tmp_path / name).edges) == case.edges
        return path

    path = written("g.graphml")
    assert spelled(named_edges(igraph.Graph.Read_GraphML(path))) == case.edges
    assert spelled(nx.read_graphml(path).edges) == case.edges
    assert spelled(pd.read_csv(written("g.csv"), dtype=str).to_numpy()) == case.edges
    path = written("g.txt")
    if all(str(label).lstrip("-").isalnum() for label in case.labels):
        assert spelled(named_edges(igraph.Graph.Read_Ncol(path))) == case.edges
        assert spelled(nx.read_edgelist(path).edges) == case.edges
    if set(case.labels) <= set(range(1000)):
        assert spelled(igraph.Graph.Read_Edgelist(path).get_edgelist()) == case.edges
