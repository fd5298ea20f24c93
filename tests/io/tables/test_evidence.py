"""The choice of the two ends, among columns of every other kind."""

import random
import re
import shlex
from itertools import combinations

import pytest
from support.reading import pairs, refusal, understand

RNG = random.Random(0)
EDGES = RNG.sample(list(combinations(range(101, 141), 2)), 200)


def table(row, head="", edges=EDGES):
    rng, roles = random.Random(1), ["MED", "NUR", "PAT", "ADM"]
    return head + "".join(
        row.format(
            u=u,
            v=v,
            i=i + 1,
            tick=20 * (i // 3),
            layer=1 + 3 * i // len(edges),
            count=int(rng.paretovariate(1.2)),
            any=rng.randint(100, 140),
            hash=f"{rng.getrandbits(64):016x}",
            role_u=roles[u % 4],
            role_v=roles[v % 4],
            bank_u=10 + u % 9,
            bank_v=10 + v % 9,
        )
        + "\n"
        for i, (u, v) in enumerate(edges)
    )


@pytest.mark.parametrize(
    ("row", "head"),
    [
        ("{tick}\t{u}\t{v}\t{role_u}\t{role_v}", ""),
        ("{role_u},{role_v},{u},{v}", ""),
        ("{layer} {u} {v} 1", ""),
        ("{count} {u} {v}", ""),
        ("{hash},{u},{v},9.5", ""),
        ("{u} {v} {any}", ""),
        ("{u} {v} {any} {any}", ""),
        ("{u} {v} 1 {i}", ""),
        ("20{layer}9,{u},{v}", "when,who,whom\n"),
        ("{bank_u},{u},{bank_v},{v},1.5", "From Bank,Account,To Bank,Account,Paid\n"),
        ("{bank_u},{u},{bank_v},{v}", "From Bank,Account,To Bank,Account.1\n"),
        ("{role_u},{role_v},{u},{v}", "source_country,target_country,who,whom\n"),
        ("{i},{u},{v},WIRE", "ref,orig_acct,counterparty,channel\n"),
        ("{u},x{u},{v},x{v}", "Entrez 1,Alias 1,Entrez 2,Alias 2\n"),
    ],
)
def test_the_ends_are_found(row, head):
    read = understand(table(row, head))
    assert read.edges == pairs(*EDGES)
    assert read.graph._guessed_columns == read.job.columns


def test_the_ends_of_a_large_graph_need_not_recur():
    edges = [RNG.sample(range(10**6, 10**8), 2) for _ in range(300)]
    assert understand(table("16000{i:05} {u} {v}", edges=edges)).edges == pairs(*edges)


@pytest.mark.parametrize(
    "edges",
    [
        [(v, v + 1) for v in range(1, 30)],
        [(1, v) for v in range(2, 30)],
        [(v, v // 2) for v in range(2, 30)],
        list(combinations(range(8), 2)),
        [(1, v) for v in range(100, 141)],
        [(v, 1) for v in range(100, 141)],
        [(hub, v) for hub in (100, 101, 102) for v in range(hub + 1, 141)],
        [(v, 1 + v % 2) for v in range(100, 141)],
        [(2, 1), (3, 1), (4, 3)],
        [(1, 1), (1, 2), (1, 3), (2, 3), (3, 3), (3, 4)],
    ],
    ids=["path", "star", "tree", "complete", "out", "in", "hubs", "stars", "tiny", "loops"],
)
@pytest.mark.parametrize("head", ["", "p q n\n"])
@pytest.mark.parametrize("weight", ["{count}", "{any}", "{i}"])
def test_ends_that_look_like_row_numbers_or_layers(edges, head, weight):
    expected = pairs(*((u, v) for u, v in edges if u != v))
    assert understand(table("{u} {v} " + weight, head, edges)).edges == expected


@pytest.mark.parametrize("head", ["", "Tag.id,TagClass.id\n"])
def test_stars_in_two_columns_are_read_with_a_warning(head):
    read = understand(head + "".join(f"{v},c{v % 3}\n" for v in range(40)))
    assert read.graph.edge_count == 40
    assert re.search("CHECK THE COLUMNS.* may be a table of vertices", read.notes)


def test_a_narrow_win_gets_a_warning_with_flags_to_paste():
    read = understand(table("A{u},M{v},M{any},A{any}", "shopper,outlet,p,q\n"))
    assert re.search(r"CHECK THE COLUMNS.*next likeliest is --columns \w+,\w+ \(", read.notes)
    assert "CHECK" not in understand(table("{u} {v} {count}")).notes


def test_a_path_behind_a_column_of_times():
    text = "time p q\n" + "".join(f"{1_500_000_000 + 37 * v} {v} {v + 1}\n" for v in range(14))
    assert understand(text).edges == pairs(*((v, v + 1) for v in range(14)))


def test_a_clocks_ticks_are_no_end():
    assert understand(table("{tick} {u} 9{v}")).job.columns == ("2", "3")


def test_two_kinds_of_thing_need_not_overlap():
    text = table("{i},A{u},M{v},{count}", "id,shopper,outlet,n\n")
    assert understand(text).job.columns == ("shopper", "outlet")
    assert understand(text, shared=1).job.columns == ("shopper", "outlet")


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label,Degree\n1,a,3\n2,b,2\n3,c,2\n4,d,1\n",
        "id,label\n1,a\n2,b\n3,c\n",
        "name,age,city\nAnn,31,Rome\nBob,25,Oslo\nCy,40,Rome\nDi,25,Bern\n",
        "node,community,pagerank\n1,0,0.2\n2,0,0.1\n3,1,0.4\n4,1,0.3\n5,2,0.1\n",
        "gene,chromosome,length\nTP53,17,1000\nMDM2,12,900\nBRCA1,17,700\nEGFR,7,800\n",
    ],
)
def test_a_table_of_vertices_is_refused(text):
    assert re.search("table of vertices\n.*--columns", refusal(text))


@pytest.mark.parametrize("head", ["who's,an owner,p\n", '"name, first",kind,p\n', ""])
def test_a_refusal_has_flags_to_paste(head):
    text = head + "1,1,2\n1,1,3\n2,2,3\n2,3,4\n3,4,5\n" * 3
    offers = re.findall(r"--columns (.+?) \((.+?)\)", refusal(text))
    assert offers
    for flag, values in offers:
        (columns,) = shlex.split(flag)
        labels = understand(text, columns=columns).labels
        assert values.split("'")[1] in map(str, labels)


def test_a_team_is_a_vertex_where_it_meets_others():
    text = table("2020-01-01,t{u},{role_u},t{v}", "date,team,venue,opponent\n")
    assert understand(text).job.columns == ("team", "opponent")


@pytest.mark.parametrize("head", ["1)regulatorId,2)regulatorName,3)regulatedId", "code,word,other"])
def test_an_id_and_its_name_are_not_the_two_ends(head):
    rows = "".join(f"R{v % 9},r{v % 9},G{v * v % 31}\n" for v in range(60))
    assert understand(f"{head}\n{rows}").job.columns[1] == head.split(",")[2]


def test_known_titles_may_be_in_a_comment():
    assert understand("# Disease ID\tGene ID\nC1\tG2\n").job.columns == ("Disease ID", "Gene ID")


def test_a_tally_is_no_end():
    assert understand(table("1{count},A{u},M{v}", "views,buyer,outlet\n")).job.columns[0] == "buyer"


def test_a_tie_is_refused():
    message = refusal("1 1 2\n1 1 3\n2 2 3\n2 3 4\n3 4 5\n" * 3)
    assert re.search(r"not clear.*\n.*--columns \d,\d \(.*\)\. Try --columns", message)


def test_a_few_things_of_two_kinds_are_no_table_of_vertices():
    text = "shopper,outlet,paid\n" + "".join(f"A{i % 7},m{i % 5},1.5\n" for i in range(70))
    assert understand(text).graph.edge_count == 35


def test_columns_are_not_guessed_where_the_user_chose_or_there_are_only_two():
    assert not understand(table("{u},{v},1"), columns="1,2").graph._guessed_columns
    assert not understand(table("{u},{v}")).graph._guessed_columns


def test_a_handful_of_vertices_from_many_rows_gets_a_warning():
    text = table("{role_u},{role_v},0.5", "source,target,p\n")
    assert "CHECK THE COLUMNS: 'source' and 'target' give only 4 vertices" in understand(text).notes
    assert "CHECK" not in understand(text, columns="source,target").notes
    loops = table("{u},{u},0.5", "source,target,p\n")
    assert "200 of them loops or repeats" in understand(loops).notes


@pytest.mark.parametrize("head", ["userId,movieId", "customer_id,sku"])
def test_ids_of_two_kinds_that_look_like_one_are_refused(head):
    text = table("{u},{v},4.5", f"{head},rating\n")
    assert "use --bipartite" in refusal(text)
    assert understand(text, format="edgelist").edges == pairs(*EDGES)


@pytest.mark.parametrize(("head", "noted"), [("userId,bossId", True), ("user_id,friend_id", False)])
def test_ids_that_may_be_of_two_kinds_get_a_note(head, noted):
    text = table("{u},{v},4.5", f"{head},rating\n")
    assert ("use --bipartite" in understand(text).notes) == noted
    assert "use --bipartite" not in understand(text, bipartite=True).notes


@pytest.mark.parametrize(
    ("row", "head"),
    [
        ("{u},G{u},{v},G{v}", "Entrez ID 1,Symbol 1,Entrez ID 2,Symbol 2\n"),
        ("{u},{v},{i}", "Source,Target,Id\n"),
        ("{i},{u},{v}", ",Source,Target\n"),
        ("{u},{v},9606,9606", "gene1,gene2,taxon1,taxon2\n"),
    ],
)
def test_an_id_is_no_weight(row, head):
    assert "it has no column of weights" in refusal(table(row, head), min_weight=3)


@pytest.mark.parametrize(
    ("row", "head"),
    [("{i}.5,{u},{v},2024-03-10", "Amount,Payee,Payer,Date\n"), ("{i}.5 {u} {v}", "")],
)
def test_the_weight_may_come_first(row, head):
    assert understand(table(row, head), min_weight=151).edges == pairs(*EDGES[150:])
