"""The same data gives the same graph, from a file or from any library."""

import io
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support.reading import understand

RNG = np.random.default_rng(0)
ENDS = RNG.integers(1, 13, size=(2, 60))
SPELLINGS = {
    "integers": str,
    "long integers": lambda v: str(10**12 - v),
    "names": lambda v: f"g{v}",
    "one name": lambda v: "NULL" if v == 12 else str(v),
}
OPTIONS = [
    {},
    {"weighted": True},
    {"absolute": True, "min_weight": 0.5},
    {"max_weight": 0, "weighted": True, "full_weight": 2},
    {"mutual": True},
    {"missing": ["NULL"]},
    {"bipartite": True},
    {"shared": 2},
]


def contents(source, options):
    graph = understand(source, **options).graph
    labels, degrees = list(graph.labels), np.diff(graph._offsets)
    weights = np.ones(len(graph._targets)) if graph._weights is None else graph._weights
    arcs = zip(np.repeat(range(len(labels)), degrees), graph._targets, weights, strict=True)
    return set(labels), {(labels[u], labels[v]): w for u, v, w in arcs}, graph._guessed_columns


def as_frame(text, **how):
    return pd.read_csv(io.StringIO(text), keep_default_na=False, **how)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_table_of_edges(spelling, options):
    spell, weights = SPELLINGS[spelling], np.linspace(-1, 1, 60).round(3)
    rows = zip(np.minimum(ENDS[0], 11), ENDS[1], weights, strict=True)
    text = "who,whom,score\n" + "".join(f"{spell(u)},{spell(v)},{w}\n" for u, v, w in rows)
    frame, expected = as_frame(text), contents(text, options)
    assert expected[1]
    tables = [frame, pl.from_pandas(frame), pa.Table.from_pandas(frame), frame.to_parquet()]
    for source in [*tables, frame.to_dict("records"), frame.set_index(["who", "whom"])]:
        assert contents(source, options) == expected, type(source)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_labelled_matrix(options):
    names = ["NULL", *"bcdef"]
    values = np.corrcoef(np.random.default_rng(1).random((6, 4))).round(3)
    frame = pd.DataFrame(np.where(np.abs(values) < 0.2, 0, values), names, names)
    expected = contents(frame.to_csv(), options)
    assert expected[1]
    for source in (frame, frame.to_parquet(), pl.from_pandas(frame.reset_index())):
        assert contents(source, options) == expected, type(source)


@pytest.mark.parametrize(
    ("firsts", "seconds", "labels"),
    [
        ([*"cab"], [*"dca"], [*"cabd"]),
        ([3, 1, 2], [4, 3, 1], [1, 2, 3, 4]),
        ([*"312"], [*"431"], [*"3124"]),
        ([3, 1, 2], [*"879"], [1, 2, 3, "8", "7", "9"]),
        (list(np.array([3, 1, 2])), list(np.array([4, 3, 1])), [3, 1, 2, 4]),
        (list(map(Decimal, "312")), list(map(Decimal, "431")), list(map(Decimal, "3124"))),
        ([-3, -1, -2], [-4, -3, 5], [5, -3, -1, -2, -4]),
    ],
)
def test_the_order_and_types_of_labels_are_those_that_checkpoints_know(firsts, seconds, labels):
    found = understand({"source": firsts, "target": seconds}).labels
    assert list(map(repr, found)) == list(map(repr, labels))


@pytest.mark.parametrize(
    ("head", "labels"),
    [("to,from", "qpr"), ("y,x", "pqr"), ("creditor,debtor", "pqr"), ("to_acct,from_acct", "pqr")],
)
def test_which_end_is_numbered_first(head, labels):
    assert understand(f"{head},weight\np,q,1\nq,r,1\n").labels == [*labels]


def test_pairs_with_a_format_are_numbered_as_a_table():
    assert understand([(3, 1), (2, 3)]).labels == [3, 1, 2]
    assert understand([(3, 1), (2, 3)], format="edgelist").labels == [1, 2, 3]
