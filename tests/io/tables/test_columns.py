"""Tables whose first two columns are not the two ends, or do not hold one vertex a cell."""

import io
import random
from itertools import combinations

import pandas as pd
import pytest
from support.reading import pairs, refusal, understand

EDGES = random.Random(0).sample(list(combinations(range(101, 131), 2)), 150)


def table(row, head=""):
    return head + "".join(
        row.format(u=u, v=v, i=i, k=i % 5) + "\n" for i, (u, v) in enumerate(EDGES)
    )


@pytest.mark.parametrize(
    ("row", "head"),
    [
        ("1600000{i:03} {u} {v}", ""),
        ("{u}\tlikes\t{v}", ""),
        ("9{i:04},{u},{v}", "invoice,payer account,other\n"),
    ],
)
def test_a_time_a_relation_or_a_number_may_come_before_an_end(row, head):
    read = understand(table(row, head))
    assert read.edges == pairs(*EDGES)
    assert "are taken for the two ends" in read.notes


def test_a_relation_between_names_that_recur_only_far_down():
    edges = [(f"e{i}", f"e{i + 500}") for i in range(1000)]
    assert understand("".join(f"{u} knows {v}\n" for u, v in edges)).edges == pairs(*edges)


def test_a_frame_is_judged_alike():
    frame = pd.DataFrame([(9000 + i, *edge) for i, edge in enumerate(EDGES)], columns=[*"pqr"])
    assert understand(frame).edges == pairs(*EDGES)


@pytest.mark.parametrize("row", ["{i} {u} {v}", "9{i:04} {u} {v} 0.5", "1 {u} {v}"])
def test_a_number_or_a_layer_may_come_first_without_a_header(row):
    assert understand(table(row)).edges == pairs(*EDGES)
    assert understand(table(row), columns="1,2").job.columns == ("1", "2")


@pytest.mark.parametrize(
    "row", ["{u} {v} {k}", "{u} {v} {i}", "{u} {v} {u}", "{u} {v} 1600000{i:03}"]
)
def test_integer_weights_are_no_ends(row):
    read = understand(table(row))
    assert read.edges == pairs(*EDGES)
    assert "--columns" not in read.notes


@pytest.mark.parametrize(
    ("row", "head", "note"),
    [
        ("{k},{k},{u},{v}", "source,target,gene1,gene2\n", "--columns picks others"),
        ("{u},{v},0", "source,target,weight\n", "rows of weight 0 are edges too"),
    ],
)
def test_a_doubtful_reading_gets_a_note(row, head, note):
    assert note in understand(table(row, head)).notes


@pytest.mark.parametrize(
    ("row", "head"), [("{u},{v}.0", "a,b\n"), ("{u},{v},0.{k}", "0,1,2\n"), ("{u},{v}", "0,1\n")]
)
def test_what_pandas_makes_of_gaps_and_unnamed_columns(row, head):
    assert understand(table(row, head)).edges == pairs(*EDGES)


@pytest.mark.parametrize(
    "text", ["1\t2,3\n2\t1,3\n3\t1,2,4\n", 'node,friends\n1,"[2, 3]"\n2,"[1, 3]"\n3,[4]\n4,[]\n']
)
def test_a_cell_may_list_neighbours(text):
    assert understand(text).edges == pairs("1-2 1-3 2-3 3-4")


@pytest.mark.parametrize(
    "names", [["New York", "York", "York Minster"], ["1,234", "5,678,901", "3"]]
)
def test_a_name_with_a_mark_in_it_is_no_list(names):
    edges = list(zip(["York", "1", "Hull"], names[::-1], strict=True))
    text = "from\tto\n" + "".join(f"{u}\t{v}\n" for u, v in edges)
    assert understand(text).edges == pairs(*edges)


def test_cytoscape_edge_names_keep_their_weights():
    text = "name,score\nA (pp) B,0.9\nB (pp) C,0.1\n"
    assert understand(text, min_weight=0.5).edges == pairs("A-B")


@pytest.mark.usefixtures("small_chunks")
def test_networkx_attributes_hold_weights():
    text = table("{u} {v} {{'cost': 9, 'weight': {k}}}") + "1 2 {}\n"
    assert understand(text, min_weight=4).edges == pairs(*EDGES[4::5])
    assert understand(text, min_weight=9, weight_column="cost").edges == pairs(*EDGES)


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", ["(0, 0)", "(0, 1)", "(1, 1)"]),
        ("Ann Lee     Bob\nBob         Cy van Dam\n", ["Ann Lee", "Bob", "Cy van Dam"]),
    ],
)
def test_spaces_may_lie_within_names(text, ends):
    assert understand(text).edges == pairs(ends[:2], ends[1:])


CYTOSCAPE = "highlight,interaction,name,networks,selected,shared name\n"


@pytest.mark.parametrize(
    "text",
    [
        table("1,,g_{u}|g_{v}|Pathway,net{k}|other,false,x", CYTOSCAPE),
        table("1,pp,g_{u}--g_{v},net{k},false,", CYTOSCAPE),
        table("1,pp,,net{k},false,g_{u} (pp) g_{v}", CYTOSCAPE),
        table("g_{u}~g_{v},0.{i}", "gene_pair,score\n"),
    ],
)
def test_a_column_that_names_whole_edges(text):
    edges = pairs(*((f"g_{u}", f"g_{v}") for u, v in EDGES))
    assert understand(text).edges == understand(pd.read_csv(io.StringIO(text))).edges == edges


@pytest.mark.parametrize(
    "text",
    [
        table("{k},g{i},{u}", "eccentricity,name,stress\n"),
        table("edge_{i},0.{u}", "edge,score\n"),
        table("{u}-{v},0.{u}", "name,score\n"),
    ],
)
def test_a_table_with_no_ends_is_told_what_to_export_and_offered_no_columns(text):
    assert refusal(text).endswith("export a row for each edge and a column for each end.")


def test_cytoscapes_names_hold_brackets_or_else_no_ends():
    text = table("1,pp,g({u}) (pp) g({v}),net{k},false,", CYTOSCAPE)
    assert understand(text).edges == pairs(*((f"g({u})", f"g({v})") for u, v in EDGES))
    assert "Export the network itself" in refusal(table("1,pp,e{i},net{k},false,", CYTOSCAPE))
