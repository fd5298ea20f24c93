import itertools
import math
import random

import pytest
from support.reading import pairs, refusal, understand

NUMBERS = pairs("1-2 2-3 1-3 3-4")
NAMES = pairs("ann-bob bob-cy ann-cy cy-di")


def table(row, head="", ends="1 2,2 3,1 3,3 4"):
    rows = (pair.split() for pair in ends.split(","))
    return head + "".join(row.format(u=u, v=v, i=i) + "\n" for i, (u, v) in enumerate(rows))


SHAPES = [
    *(("{u}" + separator + "{v}", "") for separator in [*" \t,;|:", "  ", ", ", " ; ", "\t\t"]),
    *(("{u}" + arrow + "{v}", "") for arrow in [" -> ", " -- ", "::", "\tpp\t"]),
    ("  {u} {v}  ", ""),
    ("\t{u}\t{v}", ""),
    ("{u},{v},,", ""),
    (",{u},{v}", ",,\n,from,to\n"),
    ("{u}\xa0,{v}\xa0", ""),
    ('"{u}","{v}"', '"source","target"\n'),
    ("'{u}' '{v}'", ""),
    ("{u} {v}\n", "\n\n"),
    ("{u},{v}\n,", ""),
    ("{u} {v} # why, and how", '# A comment, with a " in it\n% and another\n'),
    ("{u} {v}\n# between", "// above\n"),
    ("{u} {v} {{'weight': 3, 'kind': 'a b'}}", ""),
    ("{u} {v}\t0.5 1700000000", ""),
    ("{u} {v} 0,5", ""),
    ("{u};{v};0,5", "Quelle;Ziel;Gewicht\n"),
    ("{u};{v};0,5", "sep=;\nsource;target;weight\n"),
    ("{u},{v},0.5", "x,y,z\n"),
    ("{u},{v},x;y", ""),
    ("{u} {v}", "source target\n"),
    ("{u} {v}", "u v\n"),
    ("{u},{v}", "A,B\n"),
    ("{u},{v},1", "source,target,weight\nstring,string,float\n"),
    ("{u},{v},1", "source,target,weight\nid,id,kg\n"),
    ("{u}\t{v}\t1", "who\twhom\tn\n<chr>\t<chr>\t<dbl>\n"),
    ("{u},{v}", "Gene A,Gene B\n"),
    ("{u},{v}", "account,merchant\n"),
    ("{u}\t{v}", "# FromNodeId\tToNodeId\n"),
    ("{u} {v} 900", "protein1 protein2 combined_score\n"),
    ("{i},{u},{v}", ",source,target\n"),
    ("{i},{u},{v}", ",left one,other\n"),
    ("{i},{u},{v}", ",0,1\n"),
    ("{i},{u},{v}", "Unnamed: 0,who,whom\n"),
    ("{i},{u},{v},0.5", "id,who,whom,weight\n"),
    ('"{i}" "{u}" "{v}"', '"from" "to"\n'),
    ("{v},7,{u}", "Target,Weight,Source\n"),
    ("2024-01-0{i},{u},{v}", "when,who,whom\n"),
    ("0.{i}5 {u} {v}", ""),
    ("{u},{v}", "Friends in 2024\n\nsource,target\n"),
    ("{u},{v},1", "Friends,,\n,,\nsource,target,weight\n"),
    ("{u},{v}", "Friends, 2024\nsource,target\n"),
    ("{u}\t{v}", "Edges from A to B\nExported on Monday\nnode1\tnode2\n"),
    ("{i}\t{u}\t{v}", "A report\n\n#id\tnode1\tnode2\n"),
    ("{i}\t{u}\t{v}\t", "#id\tnode1\tnode2\n"),
    ("{u} {v} 7", "# Format: source target\n"),
    ("{u},{v}", "source,target,weight,kind,remark\n"),
    ("{u} {v}", "Edge list\nsource target\n"),
    ("{u} {v}", "My little network\n"),
    ("{u},{v}\nsource,target", "source,target\n"),
    ('{u},{v},"two\nlines, ""quoted"""', "source,target,remark\n"),
    ("{u} {v}", "4 4\n"),
    *((row, "") for row in ["({u}, {v})", "[{u}, {v}],", "{{{u},{v}}}", "edge({u},{v})."]),
    *((row, "") for row in ["{u}->{v}", "{u} -- {v};", "{u} {v};", "('{u}', '{v}')"]),
    ("| {u} | {v} |", "| source | target |\n|:--|---|\n"),
    ("| {u} | {v} |\n+-----+-----+", "+-----+-----+\n| src | dst |\n+-----+-----+\n"),
    (" {u} | {v}\n(4 rows)", " source | target\n--------+--------\n"),
    ("{u}   {v}", "from  to\n----  ----\n"),
    ("T{i},{u},{v},0.5", "transaction_id,debtor,creditor,amount\n"),
    ("gene,{u},gene,{v}", "source_label,source_name,target_label,target_name\n"),
    ("{u},{v},2020-01-01,2021-01-01", "who,whom,from,to\n"),
    ('"9{i}","pp","{u} (interacts with) {v}"', '"SUID","interaction","name"\n'),
]


@pytest.mark.parametrize(("row", "head"), SHAPES)
def test_integer_edges_in_every_shape(row, head):
    assert understand(table(row, head)).edges == NUMBERS


@pytest.mark.parametrize(("row", "head"), [*SHAPES, ("{i},{u},{v}", ""), ("{u},{v}", "0,1\n")])
def test_named_edges_in_every_shape(row, head):
    read = understand(table(row, head, "ann bob,bob cy,ann cy,cy di"))
    assert read.edges == NAMES
    assert len(read.labels) == 4


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\n",
        "u v\nv w\n",
        "u v\nx y\n",
        "x y\n",
        "BRCA1 BRCA2\nTP53 MDM2\n",
        "node1 node2\nnode3 node4\n",
        "geneA,geneB\ngeneC,geneD\n",
        "source target\nsource a\na target\n",
        "a b\nb c\n1 2\n2 3\n",
        "10.0.0.1,10.0.0.2,tcp,80\n10.0.0.4,10.0.0.3,udp,443\n",
        "0704.0001 0704.0002 1 2007\n0704.0003 0704.0004 2 2008\n",
        "0 1\n1 2\n",
        "0,1\n2,3\n",
        "3 1\n1 2\n2 3\n",
        "10 20\n1 2\n2 3\n",
        "NA 1\n1 2\n2 3\n",
        "a,b,NA\nb,c,1\n",
        "a,b,high\nb,c,1\n",
        "SEPT2 NA\n007 1e5\n",
        "1 2 3\n2 3 1\n3 1 2\n",
        "0 1 2\n1 2 3\n2 3 4\n",
        "1 2\n2 3 5\n3 1\n",
    ],
)
def test_a_first_row_that_is_an_edge_stays_one(text):
    rows = [line.replace(",", " ").split()[:2] for line in text.splitlines()]
    assert {frozenset(map(str, edge)) for edge in understand(text).edges} == pairs(*rows)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (
            "New York,Los Angeles\nLos Angeles,San Jose\n",
            ["New York,Los Angeles", "Los Angeles,San Jose"],
        ),
        ("Lee, A\tKim, B\nKim, B\tRoy, C\n", ["Lee, A\tKim, B", "Kim, B\tRoy, C"]),
        ("Lee, A;Kim, B\nRoy, C;Ito, D\n", ["Lee, A;Kim, B", "Roy, C;Ito, D"]),
        ("sp|P1 sp|P2\nsp|P2 sp|P3\n", ["sp|P1 sp|P2", "sp|P2 sp|P3"]),
        ("#me #too\n#too #fun\n", ["#me #too", "#too #fun"]),
        ("#me,ann\n#too,bob\n#me,cy\n", ["#me,ann", "#too,bob", "#me,cy"]),
        ('"Weird" Al,5\'-UTR\n5\'-UTR,3" disk\n', ['"Weird" Al,5\'-UTR', "5'-UTR,3\" disk"]),
    ],
)
def test_names_keep_their_punctuation(text, edges):
    separator = next(s for s in "\t;, " if s in edges[0])
    assert understand(text).edges == pairs(*(edge.split(separator) for edge in edges))


def test_a_hash_below_a_csv_header_is_a_name_and_elsewhere_a_comment():
    read = understand("source,target\n#me,ann\nann,bob\n# a comment, really\nbob,cy\n")
    assert read.edges == pairs("#me-ann ann-bob bob-cy")
    read = understand("1 2\n#2 3\n3 4\n")
    assert read.edges == pairs("1-2 3-4")
    assert "skipped 1 line (line 2) as comments" in read.notes


@pytest.mark.parametrize(
    "labels",
    [
        ["007", "7", "NA", "1e5", "SEPT2", "nan", "null", "1.0", "+1", "-0", "True"],
        ["1", "2", "007"],
        [0, 5, 2**27 - 1, 2**27, 2**31, 2**53 + 1, 2**63 - 1, -4],
        [1, 2**63, 2**64 - 1],
        [-1, 2**64 - 1, 10**40],
    ],
)
def test_labels_stay_as_typed(labels):
    path = list(itertools.pairwise(labels))
    read = understand("source,target\n" + "".join(f"{u},{v}\n" for u, v in path))
    assert read.edges == pairs(*path)
    assert {type(label) for label in read.labels} == {type(labels[0])}


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1 2\n2 1\n", "direction is ignored"),
        ("# Directed graph: x\n1 2\n", "direction is ignored"),
        ("1 2\n3 3\n", "dropped 1 loop"),
        ("1 2\n1 2\n1 2\n", "dropped 2 repeats"),
        ("1 2 0.5\n", "weights in column 3 are ignored"),
        ("from,to\na,b\nc,\n,d\n", "dropped 2 rows (from line 3) with an empty end"),
        ("from,to\n1,2.0\n2,3\n", "'2' and '2.0' are two vertices"),
        ("".join(f"{v},{v + 1}\n" for v in range(9)) + "n/k,9\n", "such as 'n/k'"),
        ("0,1\n1,2\n2,3\n1,3\n3,4\n", "if it numbers the columns"),
        ("from,to\nAlder,Cedar\nBirch,CEDAR\n", "'Cedar' and 'CEDAR' are two vertices"),
        ("from,to\n100000,1\n1e+05,2\n", "'100000' and '1e+05' are two vertices"),
        ("from,to\nZoe\u0308,a\nZoë,b\n", "'Zoe\\u0308' and 'Zo\\xeb' are two vertices"),
        ('from,to\n"a ",b\na,c\n', "'a ' and 'a' are two vertices"),
        (",7,20\n1,7,40\n2,7,60\n", "1 row (line 1) with an empty end"),
        ("SEPT2,MARCH1\n007,008\n", "line 1 is taken for a header"),
        ("account,merchant\n", "no vertices"),
        ("foo,bar\na,b\nb,c\na,c\n", "--columns 'foo,bar'"),
        ("user,item\na,b\n", "--format edgelist"),
        ("from,to\nfrom,me\nme,to\n", "line 1 is taken for a header"),
        ("from to\nfrom me\nme to\n", "line 1 is taken for an edge"),
        ("from,to\na,b\nfrom,to\nb,c\n", "skipped 1 repeat of the header"),
        ("who,knows,where,n\na,b,x,1\n", "'who' and 'knows' are taken for the two ends"),
        ("Title\n1 2\n2 3\n", "skipped 1 line above the table, from 'Title'"),
        ("1 2 0.5\n2 3 0.5\n3 4", "may be cut short"),
        ("50 90\n1 2\n2 3\n3 4\n", "the file is cut short"),
        ('from,to,note\na,b,"5\nc,d,6"\n', "line break in 1 row (line 2)"),
        ("source,target\n", "no vertices"),
        ("", "no vertices"),
    ],
)
def test_what_is_ignored_or_doubtful_gets_a_note(text, note):
    assert note in understand(text).notes


@pytest.mark.parametrize("text", ["1 2\n2 3\n", "source,target,weight\na,b,1\n", "a b\nb c\na c\n"])
def test_a_clean_file_gets_no_note(text):
    assert understand(text).notes == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n3\n4 5\n", "line 2: '3' has fewer than the 2 fields"),
        ("1 2\n2 3\n4", "may be cut short"),
        ("a b\nb c\nNew York c\nc d\n", "line 3: 'New York c' has more than the 2 fields"),
        ("from,to\na,b\nLee, A,c\n", "line 3"),
        ("1 2 3 4\n2 3\n3 4 5\n", "line 1: '1 2 3 4' has more than the 2 fields of other rows"),
        ("a b c\nb c\nc d e\n", "--format adjlist"),
        (
            "red Ash grey Birch {}\nred Elm Oak {}\n",
            "line 1: 'red Ash grey Birch {}' has more",
        ),
        ("Ann Lee Bob Kim 3\nBob Kim Cy Dam 1\nAnn Lee Cy Dam 2\n", "names with spaces"),
        ('from,to\na,b\nc,"d\ne,f\n', "line 3: a quote opens"),
        ("a\nb\nc\n", "one column"),
        ("1=>2\n2=>3\n", "one column"),
        ("from,to\na,\nb,\n", "every row has an empty end"),
        ("source,weight\na,3\nb,4\n", "'weight' would have to be an end"),
        ("# Nodes: 4 Edges: 5\n1 2\n2 3\n", "cut short: the header promises 5 edges"),
        ("% sym unweighted\n% 5 4 4\n1 2\n2 3\n", "cut short"),
        ("5 8\n1 2\n2 3\n3 4\n4 5\n", "cut short: the header promises 8 edges, and the file has 4"),
        ("4 6\n1 2\n2 3\n3 4\n4 1\n1 3\n2 5\n", "at odds with its header"),
        ("3 5 4\n1 2 7\n1 5 7\n2 3 7\n3 4 7\n", "If it is the size, use --format mtx"),
    ],
)
def test_a_broken_table_is_refused(text, message):
    assert message in refusal(text)


def test_edgelist_takes_every_row_for_an_edge():
    assert understand("5 8\n1 2\n2 3\n3 4\n4 5\n", format="edgelist").graph.edge_count == 5
    assert understand("3 2\n1 2\n1 3\n", format="edgelist").graph.edge_count == 3
    assert understand("user,item\na,b\n", format="edgelist").graph.edge_count == 2
    assert understand("# Nodes: 4 Edges: 5\n1 2\n", format="edgelist").graph.edge_count == 1


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("5 2\n1 2\n2 3\n", [1, 2, 3, 4, 5]),
        ("5 2\n0 1\n1 2\n", [0, 1, 2, 3, 4]),
        ("3 2\n10 20\n20 30\n", [10, 20, 30]),
        ("3 2\n1 2 0.5\n2 3 0.5\n", [1, 2, 3]),
        ("% sym unweighted\n% 2 4 4\n1 2\n2 3\n", [1, 2, 3, 4]),
    ],
)
def test_a_line_of_counts_declares_the_vertices(text, labels):
    read = understand(text)
    assert (read.labels, read.graph.edge_count) == (labels, 2)


SCORED = "id,p,q,score,cost\n1,a,b,0.7,5\n2,b,c,0.69,50\n3,c,d,NA,500\n4,d,a,1e0,1\n"


@pytest.mark.parametrize("columns", ["p,q", " P , Q", ("p", "q"), "2,3", (2, 3), ["q", 2]])
def test_columns_by_name_or_position(columns):
    assert understand(SCORED, columns=columns).edges == pairs("a-b b-c c-d d-a")


def test_naming_the_columns_makes_the_first_row_a_header():
    assert understand("foo,bar\na,b\n", columns="foo,bar").edges == pairs("a-b")


def test_min_weight_keeps_the_strong_edges_and_every_vertex():
    read = understand(SCORED, min_weight=0.7)
    assert (read.edges, len(read.labels)) == (pairs("a-b d-a"), 4)
    assert "dropped 1 row without a weight" in read.notes
    assert "run from 0.69 to 1" in read.notes
    assert understand(SCORED, weight_column="cost", min_weight="50").edges == pairs("b-c c-d")
    assert understand(SCORED, weight_column=5, min_weight=51).edges == pairs("c-d")
    assert understand("a;b;0,7\nb;c;0,65\n", min_weight="0,7").edges == pairs("a-b")
    assert understand('a,b,"0,7"\nb,c,"0,65"\n', min_weight=0.7).edges == pairs("a-b")
    for amount in ("1,250.5", "1.250,5", "1,250,000.50"):
        assert understand(f'a,b,"{amount}"\nb,c,9\n', min_weight=1250.5).edges == pairs("a-b")
    assert understand("1 2 0.1\n2 1 0.9\n", min_weight=0.5).edges == pairs("1-2")


def test_a_weight_equal_to_the_threshold_is_kept_however_it_is_written():
    rng = random.Random(0)
    for digits in range(1, 20):
        weight = f"{rng.uniform(0, 10):.{digits}f}"
        text = f"1 2 {weight}\n2 3 {weight}e0\n3 4 +{weight}\n"
        assert understand(text, min_weight=float(weight)).graph.edge_count == 3
        assert understand(text, min_weight=math.nextafter(float(weight), 99)).graph.edge_count == 0


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SCORED, {"columns": "p,scor"}, "Did you mean 'score'?"),
        (SCORED, {"columns": "0,1"}, "Positions count from 1"),
        (SCORED, {"columns": "p,2"}, "'p' twice"),
        (SCORED, {"columns": "p"}, "two names or positions"),
        (SCORED, {"weight_column": "p", "min_weight": 1}, "line 2: field 2 of"),
        (SCORED, {"min_weight": "high"}, "takes a number"),
        ("a,b,3\nb,c,#DIV/0!\nc,d,5\n", {"min_weight": 1}, "line 2: field 3"),
        ("a;b;1.250,5\nb;c;1.250\n", {"min_weight": 1}, "in two ways"),
        ("a;b;1,25.5\nb;c;1\nc;d;2\n", {"min_weight": 1}, "line 1: field 3"),
        ("1 2\n", {"columns": "a,b"}, "no header"),
        ("1 2\n", {"min_weight": 1}, "no column of weights"),
        ("from,to,p,q\n1,2,3,4\n", {"min_weight": 1}, "--weight-column=p. Try --weight-column=q"),
        ("a\tb\t1,234\n", {"min_weight": 2}, "decimals or thousands"),
    ],
)
def test_options_that_do_not_fit_are_refused(text, options, message):
    assert message in refusal(text, **options)


def test_two_sides_stay_apart():
    konect = understand("% bip unweighted\n% 3 2 3\n1 1\n1 2\n2 1\n")
    assert konect.edges == pairs("left:1-right:1 left:1-right:2 left:2-right:1")
    assert konect.job.sides == (2, 3)
    assert "cannot go far above a half" in konect.notes
    shops = understand("account,merchant\nann,cafe\nbob,cafe\n", bipartite=True)
    assert shops.edges == pairs("ann-cafe bob-cafe")
    assert understand("1 7\n2 7\n", bipartite=True).labels == [1, 2, 7]
    assert understand("a b\nb a\n", bipartite=True).edges == pairs("left:a-right:b left:b-right:a")


@pytest.mark.parametrize(
    "footer", ["Total,,10", "TOTAL,4,10\n", "Grand Total,All,10", 'Total:,,"$1,000.00"', "Sum"]
)
def test_a_last_line_of_totals_is_skipped(footer):
    read = understand(table("{u},{v},{i}", "from,to,amount\n") + footer, min_weight=0)
    assert (read.edges, read.labels) == (NUMBERS, [1, 2, 3, 4])
    assert "as a total" in read.notes


@pytest.mark.parametrize(
    "text",
    [
        "Eni,BP\nTotal,BP\n",
        "Eni,7\nTotal,8\n",
        "Eni,BP\ntotal,All\n",
        "a,b\nb,total\n",
        "Eni,7\nTotal,7\nTotal,8\n",
    ],
)
def test_a_vertex_may_be_called_total(text):
    assert understand(text).edges == pairs(*(line.split(",") for line in text.split()))


@pytest.mark.parametrize("last", ['"-",total', '" ",total', '"total",7'])
def test_a_quoted_cell_among_bare_ones_is_a_name_even_in_the_last_line(last):
    assert understand(f"source,target\na,b\n{last}\n").graph.edge_count == 2


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_a_bare_na_among_quoted_names_is_a_missing_end(separator):
    rows = ['"from","to"', '"A","B"', '"A",NA', 'NA,"B"', '"B","NA"', '"A","x,NA,y"']
    read = understand("\n".join(rows).replace(",", separator))
    assert read.edges == pairs("A-B B-NA") | pairs(("A", "x,NA,y".replace(",", separator)))
    assert "dropped 2 rows (from line 3) with an empty end or a bare NA" in read.notes


@pytest.mark.parametrize("spell", ["{:.18e}", "{:.1f}", "{:f}"])
def test_ids_that_are_all_written_as_floats_are_integers(spell):
    edges = [(0, 1), (1, 1234567), (1234567, 0)]
    text = "".join(f"{spell.format(u)} {spell.format(v)} 2.0\n" for u, v in edges)
    assert understand(text, min_weight=2).edges == pairs(*edges)


@pytest.mark.parametrize(
    "text",
    [
        "0,0,1,2,3\n1,2,2,3,4\n",
        ",0,1,2,3,4\n0,0,0,1,2,3\n1,1,2,2,3,4\n",
        "source 0 0 1 2 3\ntarget 1 2 2 3 4\n",
        "0.0 0.0 1.0 2.0 3.0\n1.0 2.0 2.0 3.0 4.0\n",
    ],
)
def test_two_long_rows_are_the_two_ends(text):
    read = understand(text)
    assert read.edges == pairs("0-1 0-2 1-2 2-3 3-4")
    assert "two rows" in read.notes


def test_konect_removes_an_edge_with_minus_one():
    rows = "1 2 +1 100\n3 1 -1 103\n2 3 +1 101\n1 3 +1 102\n2 3 -1 104\n2 3 +1 105\n"
    read = understand("% sym dynamic\n% 6 3 3\n" + rows)
    assert read.edges == pairs("1-2 2-3")
    assert "1 edge that a row with -1 removes" in read.notes
    assert understand("% sym signed\n" + rows).edges == pairs("1-2 2-3 1-3")
    assert "lacks its +1 or -1" in refusal("% sym dynamic\n1 2 1\n1 3\n")


def test_mutual_keeps_the_edges_of_an_undirected_konect_file():
    assert understand("% sym unweighted\n1 2\n2 3\n", mutual=True).edges == pairs("1-2 2-3")
    assert understand("% asym unweighted\n1 2\n2 3\n2 1\n", mutual=True).edges == pairs("1-2")


@pytest.mark.usefixtures("small_chunks")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_seams_between_chunks_leave_no_trace(ending, encoding):
    rng = random.Random(0)
    names = [*(f"é{i}宝" for i in range(300)), *map(str, range(50)), 'a "b",\nc']
    edges = [rng.sample(names, 2) for _ in range(1500)]
    rows = [",".join('"{}"'.format(end.replace('"', '""')) for end in edge) for edge in edges]
    text = "\n".join(["source,target", *rows, ""])
    assert understand(text.replace("\n", ending).encode(encoding)).edges == pairs(*edges)
    line = text.count("\n") + 1
    assert f"line {line}:" in refusal((text + "x\n").replace("\n", ending).encode(encoding))


@pytest.mark.parametrize("step", [10**4, 10**12])
def test_counts_above_scattered_ids_may_miss_the_vertices_a_little(step):
    rows = "".join(f"{v * step} {(v + 1) * step}\n" for v in range(1, 201))
    assert understand("210 200\n" + rows).graph.edge_count == 200
    for first in ("210 201\n", "400 200\n"):
        assert understand(first + rows).graph.edge_count == 201
