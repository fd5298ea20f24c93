"""The options that shape a graph, whatever its source."""

import itertools
import random
from decimal import ROUND_HALF_EVEN, Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse
from support.reading import pairs, refusal, understand, weights_of

from quasiclique import InputError, read_graph

SIGNED = "source,target,weight\na,b,0.9\na,c,-0.8\nb,c,0.1\nc,d,0.5\n"


@pytest.mark.parametrize(
    ("options", "edges"),
    [
        ({"max_weight": 0.1}, "a-c b-c"),
        ({"min_weight": 0.1, "max_weight": 0.5}, "b-c c-d"),
        ({"min_weight": 0.8, "absolute": True}, "a-b a-c"),
        ({"max_weight": 0.5, "absolute": True}, "b-c c-d"),
    ],
)
def test_thresholds(options, edges):
    read = understand(SIGNED, **options)
    assert read.edges == pairs(edges)
    assert len(read.labels) == 4
    assert read.graph._weights is None


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"min_weight": 2, "max_weight": 1}, "is above --max-weight"),
        ({"max_weight": "low"}, "--max-weight takes a number"),
        ({"full_weight": 9}, "add --weighted"),
        ({"weighted": True, "full_weight": 0}, "above 0"),
        ({"weighted": True, "full_weight": 0.85}, "0.9 is outside ±0.85.*\n.*--full-weight 0.9"),
        ({"shared": 0}, "whole number"),
        ({"shared": 1.5}, "whole number"),
        ({"shared": 1, "mutual": True}, "--mutual does not go"),
        ({"missing": [[]]}, "takes labels"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        understand(SIGNED, **options)


def test_weights_are_needed_to_keep_them():
    assert "--weighted has nothing to go by" in refusal("p edge 2 1\ne 1 2\n", weighted=True)


def test_weights_are_kept_in_millionths_of_the_full_weight():
    read = understand(SIGNED, weighted=True, full_weight=2)
    assert read.graph._full_weight == 2
    assert read.weights == {"a-b": 450_000, "a-c": -400_000, "b-c": 50_000, "c-d": 250_000}
    assert not read.notes
    read = understand(SIGNED, weighted=True, absolute=True, max_weight=0.8, full_weight=0.8)
    assert read.graph._full_weight == Fraction(4, 5)
    assert read.weights == {"a-c": 1_000_000, "b-c": 125_000, "c-d": 625_000}


def test_a_repeated_pair_has_its_greatest_weight():
    rows = "a,b,0.2\nb,a,0.7\na,b,0.3\na,c,-0.5\nc,a,-0.2\nb,c,-1\nb,c,0\nd,d,7\n"
    read = understand("source,target,weight\n" + rows, weighted=True)
    assert read.weights == {"a-b": 700_000, "a-c": -200_000}
    assert "1 pair of weight 0" in read.notes


def test_finer_weights_are_rounded_once_as_decimals():
    rng = random.Random(1)
    texts = [
        f"{rng.choice('+-')}0.{rng.randrange(10, 10**6):06}{end}" for end in ("5", "49", "") * 99
    ]
    rows = "".join(f"hub,v{at},{text}\n" for at, text in enumerate(texts))
    read = understand("source,target,weight\n" + rows, weighted=True)
    exact = [int(Decimal(text).scaleb(6).to_integral_value(ROUND_HALF_EVEN)) for text in texts]
    assert read.weights == {f"hub-v{at}": weight for at, weight in enumerate(exact)}
    assert "rounded 198 weights" in read.notes


def test_single_precision_is_not_finer_than_it_was_typed():
    matrix = np.full((4, 4), 0.7, dtype=np.float32)
    read = understand(matrix, weighted=True)
    assert set(read.weights.values()) == {700_000}
    assert "rounded" not in read.notes


def test_a_matrix_has_the_same_weights_dense_or_sparse():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(9, 30)))
    expected = {
        f"{u}-{v}": round(matrix[u, v] * 1e6) for u, v in itertools.combinations(range(9), 2)
    }
    for source in (matrix, sparse.csr_array(matrix), np.tril(matrix)):
        assert weights_of(read_graph(source, weighted=True)) == expected


def test_mutual_pairs_pass_the_threshold_both_ways():
    rows = "from,to,weight\na,b,1\nb,a,0.2\na,c,0.9\nc,a,0.8\nb,c,1\nb,c,1\n"
    assert understand(rows, mutual=True).edges == pairs("a-b a-c")
    read = understand(rows, mutual=True, min_weight=0.5, weighted=True)
    assert read.weights == {"a-c": 900_000}
    assert "2 pairs given one way round only" in read.notes
    assert "leave out --mutual" in understand("1 2\n2 3\n", mutual=True).notes


def test_an_undirected_edge_is_mutual():
    network = "*Vertices 4\n*Edges\n1 2\n*Arcs\n2 3\n3 4\n4 3\n"
    assert understand(network, mutual=True).edges == pairs("1-2 3-4")
    matrix = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n"
    assert understand(matrix, mutual=True).edges == pairs("1-2")


def test_a_missing_end_is_as_good_as_an_empty_one():
    rows = "source,target,weight\n1,2,1\n2,{0},1\n{0},3,1\n7,{1},0.1\n2,3,0.5\n3,4,0.1\n"
    options = {"weighted": True, "min_weight": 0.2}
    empty = understand(rows.format("", ""), **options)
    read = understand(rows.format("void", "0"), missing=["void", "0"], **options)
    assert (read.labels, read.weights) == (empty.labels, empty.weights)
    assert read.labels == [1, 2, 3, 4]
    assert read.job.dropped["missing"] == 3


def test_a_declared_vertex_outlives_its_missing_partner():
    read = understand('*Vertices 3\n1 "a"\n2 "NULL"\n3 "b"\n*Edges\n1 2\n', missing="NULL")
    assert (read.labels, read.edges) == (["a", "b"], set())


@pytest.mark.parametrize("name", ["NULL", "None", "?"])
@pytest.mark.parametrize("options", [{}, {"bipartite": True}, {"shared": 1}])
def test_a_vertex_that_looks_like_no_value_gets_a_warning(name, options):
    rows = f'source,target\na,"{name}"\nb,"{name}"\nc,d\n'
    assert f"'{name}' is taken for a name, and has 2 links" in understand(rows, **options).notes
    assert "taken for a name" not in understand(rows, missing=[name], **options).notes


def test_weights_that_leave_all_or_nothing_get_a_warning():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(9, 30)))
    assert "is complete" in understand(matrix).notes
    assert "--absolute" in understand(matrix).notes
    assert "complete" not in understand(matrix, weighted=True).notes
    assert "complete" not in understand(np.ones((9, 9))).notes
    assert "leaves no edge; lower --min-weight" in understand(matrix, min_weight=0.99).notes
    assert "leaves no edge; raise --max-weight" in understand(SIGNED, max_weight=-1).notes
