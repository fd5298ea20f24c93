"""The same data gives the same graph, from a file or from any library."""

import io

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
    weights = None if graph._weights is None else graph._weights.tolist()
    arrays = graph._offsets.tolist(), graph._targets.tolist(), weights
    return list(graph.labels), arrays, graph._guessed_columns


def as_frame(text, **how):
    return pd.read_csv(io.StringIO(text), keep_default_na=False, **how)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_table_of_edges(spelling, options):
    spell, weights = SPELLINGS[spelling], np.linspace(-1, 1, 60).round(3)
    rows = zip(np.minimum(ENDS[0], 11), ENDS[1], weights, strict=True)
    text = "who,whom,score\n" + "".join(f"{spell(u)},{spell(v)},{w}\n" for u, v, w in rows)
    frame, expected = as_frame(text), contents(text, options)
    assert expected[1][1]
    tables = [frame, pl.from_pandas(frame), pa.Table.from_pandas(frame), frame.to_parquet()]
    for source in [*tables, frame.to_dict("records"), frame.set_index(["who", "whom"])]:
        assert contents(source, options) == expected, type(source)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_labelled_matrix(options):
    names = ["NULL", *"bcdef"]
    values = np.corrcoef(np.random.default_rng(1).random((6, 4))).round(3)
    frame = pd.DataFrame(np.where(np.abs(values) < 0.2, 0, values), names, names)
    expected = contents(frame.to_csv(), options)
    assert expected[1][1]
    for source in (frame, frame.to_parquet(), pl.from_pandas(frame.reset_index())):
        assert contents(source, options) == expected, type(source)
