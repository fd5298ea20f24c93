"""A matrix is never taken for edges, whichever of its labels it has lost."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support.reading import pairs, refusal, understand

NAMES = list("abcdefg")
PATH = pairs("a-b b-c c-d d-e e-f f-g")
CELLS = 3 * (np.eye(7, k=1, dtype=int) + np.eye(7, k=-1, dtype=int))
MATRIX = pd.DataFrame(CELLS, index=NAMES, columns=NAMES)
SHAPES = {
    "labels in a column": MATRIX.reset_index(),
    "shuffled rows": MATRIX.iloc[[3, 0, 6, 1, 5, 2, 4]].reset_index(),
    "numbered rows": MATRIX.reset_index(drop=True),
    "numbered columns": pd.DataFrame(CELLS, index=NAMES),
    "polars": pl.from_pandas(MATRIX),
    "arrow": pa.Table.from_pandas(MATRIX),
    "parquet": MATRIX.to_parquet(),
    "text without a header": MATRIX.to_csv(header=False),
    "text with numbered rows": MATRIX.reset_index(drop=True).to_csv(),
    "text with V1, V2": MATRIX.set_axis([f"V{i}" for i in range(1, 8)], axis=1).to_csv(),
    "crosses": MATRIX.map(lambda cell: "x" * bool(cell)).to_csv(),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_named_vertices(shape):
    assert understand(SHAPES[shape]).edges == PATH


@pytest.mark.parametrize(
    ("source", "first"),
    [
        (pd.DataFrame(CELLS).to_csv(index=False), 0),
        (pd.DataFrame(CELLS).to_csv(header=False), 0),
        (pd.DataFrame(CELLS, range(1, 8), [*"1234567"]).iloc[[1, 0, 2, 3, 4, 5, 6]], 1),
        ("7 7\n" + MATRIX.to_csv(sep=" ", header=False, index=False), 1),
    ],
    ids=range(4),
)
def test_numbered_vertices(source, first):
    assert understand(source).edges == pairs(*((v, v + 1) for v in range(first, first + 6)))


def test_a_crosstab_has_a_row_for_each_source_and_a_column_for_each_target():
    crosstab = pd.crosstab(NAMES[:-1], [NAMES[1:]])
    assert understand(crosstab).edges == PATH
    assert "--format adjacency" in refusal(pd.crosstab([1, 2, 3], [[2, 3, 4]]))
    assert understand(crosstab, format="adjacency", bipartite=True).job.sides == (6, 6)


def test_dense_weights_are_no_ends():
    scores = pl.DataFrame(np.random.default_rng(0).random((9, 6)), schema=NAMES[:6])
    assert "looks like a matrix" in refusal(scores)
    assert understand(scores, format="adjacency").job.sides == (9, 6)


def test_a_square_table_of_edges_stays_one():
    frame = pd.DataFrame({"p": [1, 2, 3, 4], "q": [2, 3, 4, 5], "r": [7] * 4, "s": [0, 1, 0, 1]})
    assert understand(frame).edges == pairs("1-2 2-3 3-4 4-5")


def test_a_row_and_a_column_that_differ_in_case_get_a_note():
    read = understand(",a,b,TP53\na,0,1,1\nb,1,0,0\ntp53,1,0,0\n")
    assert read.edges == pairs("a-b a-tp53")
    assert "the column 'TP53' and the row 'tp53' are one vertex" in read.notes


def test_fractions_that_complete_a_square_are_no_row_labels():
    shares = "a,b,c\n1.0,0.5,0\n0.25,1.0,0\n0.75,0,1.0\n"
    assert understand(shares, format="adjacency").edges == pairs("a-b a-c")
    assert understand(shares, format="adjacency", bipartite=True).job.sides == (3, 2)
