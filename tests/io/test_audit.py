"""The marks of a wrong reading: mended or refused where they are clear, and otherwise noted."""

import io
from itertools import pairwise

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support.reading import pairs, refusal, understand

MAIL = 'From,To\nann,"bob, cy"\nbob,cy\ncy,"dee, ann"\ndee,bob\nbob,cy\n'
MAIL_EDGES = pairs("ann-bob ann-cy bob-cy cy-dee dee-bob")
RING = "".join(f"{v} {v % 40 + 1}\n" for v in range(1, 41))
RING_EDGES = pairs(*((v, v % 40 + 1) for v in range(1, 41)))


@pytest.mark.parametrize("route", [str, lambda text: pd.read_csv(io.StringIO(text))])
def test_labels_that_join_other_labels_are_lists(route):
    read = understand(route(MAIL))
    assert read.edges == MAIL_EDGES
    assert "'bob,cy' in " + ("line 2" if route is str else "row 1") in read.notes
    assert "bob, cy" in understand(route(MAIL), format="edgelist").labels


def test_addresses_are_vertices_even_if_they_are_only_ever_listed():
    mail = 'From,To\nme@x,"a@x;b@x"\nme@x,"c@x; d@x"\n'
    assert understand(mail).edges == pairs("me@x-a@x me@x-b@x me@x-c@x me@x-d@x")


def test_joined_labels_that_may_be_vertices_are_only_doubted():
    complexes = "ligand,receptor\nA,B\nC,D\nA|C,D\nA,B|D\n"
    genres = "from,to\n1,a|b\n2,b|c|d\n3,c|a\n4,d|a|b\n5,b|a\n"
    for text, line in ((complexes, "line 4"), (genres, "line 2")):
        read = understand(text)
        assert read.graph.edge_count == text.count("\n") - 1
        assert f"{line} is taken for one vertex; if it lists several, use --split='|'" in read.notes


def test_a_title_in_the_plural_makes_partly_known_pieces_a_list():
    rows = "a,b|p\nb,c|q\nc,a\n"
    assert understand("input,outputs\n" + rows, columns="input,outputs").edges == pairs(
        "a-b a-p b-c b-q c-a"
    )
    assert "use --split='|'" in understand("from,to\n" + rows).notes
    fans = 'user,fans\n1,"a,b"\n2,"b,c,d"\n3,"c,a"\n4,"d,a,b"\n5,"b,a"\n'
    assert understand(fans, columns="1,2").graph.edge_count == 12


def test_names_with_commas_are_no_lists():
    names = [f'"{last}, {first}"' for last in ("Lee", "Kim", "Day") for first in ("Ann", "Bo")]
    rows = "".join(f"{u},{v}\n" for u, v in pairwise(names))
    assert understand("source,target\n" + rows).notes == ""


@pytest.mark.usefixtures("small_chunks")
@pytest.mark.parametrize("header", ["source target", "gene weight"])
def test_a_header_among_the_rows_is_dropped_and_its_line_named(header):
    lines = RING.splitlines(keepends=True)
    read = understand(
        "".join(["# a\n", *lines[:9], "\n# b\n", *lines[9:30], f"{header}\n", *lines[30:]])
    )
    assert read.edges == RING_EDGES
    assert "line 34, with " in read.notes


def test_the_names_of_the_columns_are_no_vertices():
    rows = [("a", "b"), ("b", "c"), ("gene", "partner"), ("c", "d"), ("gene", "partner")]
    assert understand(pd.DataFrame(rows, columns=["gene", "partner"])).edges == pairs("a-b b-c c-d")
    assert understand([["from", "to"], *map(list, rows[:2])]).edges == pairs("a-b b-c")
    flow = [("source", "sink"), ("source", "a"), ("a", "sink")]
    assert understand(flow).edges == pairs(*flow)


def test_a_row_of_another_form_is_doubted():
    read = understand(RING + "THE END\n")
    assert "CHECK THE ROWS: line 41, with 'THE' and 'END'" in read.notes
    assert "CHECK THE ROWS: line 1" in understand("9 4\na b\nb c\nc d\n").notes


def test_a_second_table():
    edges = (
        "PARTICIPANT_A\tPARTICIPANT_B\nG1\tG2\nG2\tG3\nG3\tG1\n\nPARTICIPANT\tPARTICIPANT_NAME\n"
    )
    read = understand(edges + "G1\tone\nG2\ttwo\nG3\tthree\n")
    assert read.edges == pairs("G1-G2 G2-G3 G3-G1")
    assert "line 6" in read.notes
    assert "line 6" in refusal(edges + "G1\tone\nG1\ttwo\n")


def test_numbers_that_meet_by_chance_are_two_kinds_of_vertex():
    rows = [(user, film) for user in range(1, 13) for film in range(1, 10) if (user + film) % 3]
    ratings = pd.DataFrame(rows, columns=["userId", "movieId"])
    assert understand(ratings).edges == pairs(*((f"left:{u}", f"right:{v}") for u, v in rows))
    assert understand(ratings, format="edgelist").graph.vertex_count == 12
    assert "use --bipartite" in refusal(ratings[ratings.userId != ratings.movieId])
    few = pd.DataFrame([(1, 1), (1, 2), (2, 1)], columns=["client_id", "merchant_id"])
    assert understand(few).job.sides == (2, 2)
    hubs = [(u, v) for u in range(1, 13) for v in range(1, 13) if u * v < 40]
    assert understand(pd.DataFrame(hubs, columns=["userId", "mentionId"])).graph.sides is None


def drawn(lefts, rights, count):
    """Random rows in which every number of either column occurs."""
    rng = np.random.default_rng(count)
    ends = (rng.permutation(np.arange(count) % size) for size in (lefts, rights))
    return sorted(set(zip(*(side.tolist() for side in ends), strict=True)))


def as_text(rows, head=""):
    return head + "".join(f"{u},{v}\n" for u, v in rows)


@pytest.mark.parametrize(
    "head", ["InvoiceId,CustomerId\n", "id_drug,id_disease\n", "fooId,barId\n"]
)
def test_titled_numbers_are_two_kinds_without_a_loop(head):
    rows = [(u, v) for u, v in drawn(40, 150, 300) if u != v]
    read = understand(as_text(rows, head))
    assert read.edges == pairs(*((f"left:{u}", f"right:{v}") for u, v in rows))


def test_untitled_columns_that_each_count_their_own_things():
    def weighted(rows):
        return "".join(f"{u},{v},0.{u + v}\n" for u, v in rows)

    assert understand(weighted(drawn(60, 100, 1000))).job.sides == (60, 100)
    rows = [(u, v) for u, v in drawn(60, 100, 200) if u != v]
    assert "use --bipartite" in refusal(weighted(rows))
    assert understand(as_text(rows, "source,target\n")).edges == pairs(*rows)


def test_a_bare_list_of_pairs_keeps_its_one_numbering_with_a_warning():
    rows = [(u, v) for u, v in drawn(60, 100, 200) if u != v]
    read = understand(as_text(rows))
    assert read.edges == pairs(*rows)
    assert "seem to number different things" in read.notes


def test_stars_show_that_a_few_shared_numbers_may_be_of_two_kinds():
    rows = [(u, 37 * v + 9) for u, v in drawn(60, 20, 300) if u != 37 * v + 9]
    text = "".join(f"{u} {v} {5 - (u + v) % 3}\n" for u, v in rows)
    assert "use --bipartite" in refusal(text)
    assert understand(text.replace(" 5\n", " 12\n")).edges == pairs(*rows)


def test_one_numbering_stays_one_though_only_its_first_vertices_are_sources():
    graph = nx.powerlaw_cluster_graph(200, 3, 0.9, seed=1)
    asked = [(u, v) for u in range(60) for v in graph[u]]
    crawl = nx.convert_node_labels_to_integers(nx.bfs_tree(graph, 0))
    cited = [(u, v) if (u + v) % 3 else (v, u) for u, v in graph.edges]
    for rows in (asked, list(crawl.edges), [(u, v) for u, v in cited if u < 60]):
        for loops in ([], [(5, 5), (9, 9)]):
            assert understand(as_text(rows + loops)).edges == pairs(*rows)


def test_a_name_that_two_kinds_of_thing_happen_to_share():
    rows = [(f"u{u}", f"r{v}") for u, v in drawn(20, 30, 90)] + [("u3", "u3")]
    assert understand(as_text(rows, "user,repository\n")).job.sides == (20, 31)


def test_weights_that_one_end_settles():
    rows = [(1, 2, 0.6), (1, 3, 0.7), (2, 3, 0.8), (3, 4, 0.9), (2, 5, 0.5), (4, 5, 0.4)]
    text = "".join(f"P{u}\t{500 + u}\tP{v}\t{500 + v}\t{weight}\n" for u, v, weight in rows)
    assert refusal(text, columns="1,3", min_weight=0.7).endswith(
        "\nTo go by column 5, use --weight-column 5."
    )
    ages = "from,to,age\n" + "".join(
        f"{u},{u + v},{u % 5}.5\n" for u in range(9) for v in (1, 2, 3)
    )
    assert "'age' depend on 'from' alone" in understand(ages, min_weight=1).notes
    assert "CHECK" not in understand(ages.replace("age", "weight"), min_weight=1).notes


def test_times_are_weights_only_for_a_threshold_that_is_a_time():
    text = "src dst time\n1 2 1082040961\n1 3 1082040962\n2 3 1082040963\n"
    assert "--weight-column=time" in refusal(text, min_weight=3)
    assert understand(text, min_weight=1082040963).edges == pairs("2-3")


def test_two_names_of_one_thing_are_no_ends():
    text = "GeneSymbol,GeneID,PathwayName\nA,101,p 1\nA,101,p 2\nB,102,p 1\nB,102,p 3\nC,103,p 2\n"
    assert "--columns GeneSymbol,PathwayName" in refusal(text)


def test_a_square_table_of_loops_is_refused():
    table = pd.DataFrame(
        [[1, 1, 5, 6], [2, 2, 6, 7], [3, 3, 7, 9], [1, 2, 8, 5]],
        columns=["source", "target", "x", "y"],
    )
    assert "3 of its 4 rows would be loops" in refusal(table)


def test_a_row_for_every_pair_needs_a_threshold():
    rows = "".join(f"{u},{v},{int(v == u + 1)}\n" for u in range(1, 8) for v in range(1, 8))
    assert "use --min-weight 1" in refusal("ego,alter,tie\n" + rows)
    assert "use --min-weight 1" in refusal("ego,alter,tie\n" + rows.replace("2,1\n", "2,5\n"))


def test_labels_that_print_alike_or_equal_nothing():
    class Tensor:
        def __array__(self):
            return np.zeros(())

    assert "7 and '7' are two vertices" in understand([(7, 8), ("7", 9)]).notes
    assert "(1, 2) and '(1, 2)'" in understand([((1, 2), 8), ("(1, 2)", 9)]).notes
    assert "of the type Tensor" in refusal({1: [Tensor()]})


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("a,b\nb,c\nSource,Target\nc,d\nd,a\n", "line 3, with 'Source' and 'Target'"),
        ("bait,prey\nA,B\nB,C\nC,prey\nC,A\n", "line 4, with 'C' and 'prey'"),
    ],
)
def test_a_label_that_is_a_columns_name_is_kept_and_its_line_named(text, row):
    assert f"CHECK THE ROWS: {row}, is taken for an edge" in understand(text).notes


def test_a_word_that_could_head_a_column_is_an_ordinary_vertex():
    assert understand("far,away\naway,from\nfrom,far\nsource,far\n").notes == ""


def test_a_first_row_of_titles_that_recur_is_pointed_out():
    read = understand("gene,partner\nAB,CD\nCD,EF\nEF,gene\nGH,AB\n")
    assert "line 1 is taken for an edge; if it is a header" in read.notes


@pytest.mark.parametrize("twin", ["BRCA1-ASSOCIATED", " brca1-associated  ", "Brca1-associateD"])
def test_long_labels_that_differ_in_case_or_padding_are_noted(twin):
    rows = [("brca1-associated", "x1"), ("x1", "brca1-associatee"), ("x2", twin)]
    assert f"'brca1-associated' and {twin!r} are two vertices" in understand(rows).notes


def test_guessed_ends_that_often_agree_are_doubted():
    rows = (f"G{i % 30},G{i % 30}{'x' * (i % 7 > 3)},D{i * 7 % 41}\n" for i in range(60))
    read = understand("symbol,claimed,compound\n" + "".join(rows))
    assert read.job.columns == ("symbol", "claimed")
    assert "CHECK THE COLUMNS: 'symbol' and 'claimed' give only" in read.notes


@pytest.mark.parametrize("route", [str, lambda text: pd.read_csv(io.StringIO(text))])
@pytest.mark.parametrize("words", [("NO", "YES"), ("False", "True")])
def test_a_verdict_in_words_is_doubted_and_can_be_the_weight(words, route):
    text = "protA,protB,interaction\n" + "".join(
        f"P{v},P{v + 1},{words[v % 2]}\n" for v in range(20)
    )
    assert f"'interaction' is {words[0]} in about half" in understand(route(text)).notes
    read = understand(route(text), weight_column="interaction", min_weight=1)
    assert read.edges == pairs(*((f"P{v}", f"P{v + 1}") for v in range(1, 20, 2)))


def test_a_receipts_number_and_its_buyer_are_refused_as_ends():
    rows = (
        f"{1000 + i // 2 * 3},555-01{i // 2 % 23},shop {i % 3},{'abcdefg'[i % 7]}\n"
        for i in range(66)
    )
    text = "transaction_id,phone,store,item\n" + "".join(rows)
    assert "--columns transaction_id,item" in refusal(text)
    assert "--columns transaction_id,phone" not in refusal(text)
    assert understand(text, columns="phone,item").job.columns == ("phone", "item")


CAST = ["Ann", "Bob", "Cy", "Dee", "Eve", "Flo", "Gus", "Hal"]


def test_a_lone_first_row_above_pairs_that_all_recur_is_a_header():
    rows = [f"{u},{v}" for u in CAST for v in CAST]
    read = understand("\n".join(["Teller,Hearer", *rows]))
    assert read.edges == understand("\n".join(rows)).edges
    assert "is taken for a header" in read.notes
    kept = understand("\n".join(["Teller,Hearer", *rows]), format="edgelist")
    assert len(kept.edges) == len(read.edges) + 1


def test_a_lone_first_row_above_labels_that_recur_is_kept_with_a_warning():
    read = understand("Ida,Jo\n" + "".join(f"{u},{v}\n" for u in CAST for v in CAST if u < v))
    assert len(read.edges) == 29
    assert "CHECK THE ROWS: line 1 is taken for an edge" in read.notes


def ring_of_records(size, mark=",", gap=" "):
    records = [mark.join(map(str, (v, v % 2, 20 + v % 7))) for v in range(size)]
    return "".join(f"{records[v - 1]}{gap}{records[v]}\n" for v in range(size))


@pytest.mark.parametrize(("mark", "gap"), [(",", " "), (";", "  "), ("|", " "), (",", "\t")])
def test_ends_that_are_records_go_by_their_ids(mark, gap):
    text = ring_of_records(12, mark, gap)
    assert understand(text).edges == pairs(*((v, (v + 1) % 12) for v in range(12)))
    assert understand(text, format="edgelist").edges == pairs(*map(str.split, text.splitlines()))


def test_records_without_ids_stay_whole():
    text = "0,0,0 0,0,1\n0,0,1 0,1,1\n0,1,1 1,1,1\n"
    assert understand(text).edges == pairs(*map(str.split, text.splitlines()))


def test_a_late_record_with_anothers_id_is_refused():
    text = ring_of_records(150) + "3,9,9 4,0,24\n"
    assert "'3,1,23' and '3,9,9' start alike" in refusal(text)
    assert len(understand(text, format="edgelist").edges) == 151


def test_records_that_never_change_ends_are_doubted():
    text = "".join(f"{v},{v + 1},5 {v + 50},7,7\n" for v in range(12))
    assert "line 12 is split at ','" in understand(text).notes
