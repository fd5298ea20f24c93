import igraph
import pytest
from support.reading import pairs, refusal, understand

LABELS = "labels:\na,b\nc d\n"


@pytest.mark.parametrize(
    "text",
    [
        f"dl n=4\n{LABELS}data:\n0 2 0 0\n2 0 1 0\n0 1 0 0\n0 0 0 0\n",
        f"DL, N = 4, FORMAT = FULLMATRIX\n{LABELS}DATA: 0 2 0 0 0 0 1\n0 0 0 0 0 1E38 0 . 0\n",
        'DL\nN=4\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a"\n"b"\n"c"\n"d"\n'
        'COLUMN LABELS:\n"a"\n"b"\n"c"\n"d"\nDATA:\n 0 2 0 0\n 2 0 1 0\n 0 1 0 0\n 0 0 0 0\n',
        f"dl n=4 diagonal=absent\n{LABELS}data:\n2 0 0\n2 1 0\n0 1 0\n0 0 0\n",
        f"dl n=4 format=lowerhalf\n{LABELS}data:\n0\n2 0\n0 1 0\n0 0 0 0\n",
        f"dl n=4 format=uh diagonal absent\n{LABELS}data:\n2 0 0\n1 0\n0\n",
        "dl n=4 format=lh diagonal=absent row labels embedded data:\na\nb 2\nc 0 1\nd 0 0 0\n",
        "dl n=4\nlabels embedded\ndata:\nA B C D\na 0 2 0 0\nb 0 0 1 0\nc 0 0 0 0\nd 0 0 0 0\n",
        f"dl n 4 format=el1\n{LABELS}data:\n1,2,2\n2 3\n1 4 0\n",
        "dl n=4 format=edgelist1 labels embedded: data:\na b 2\nB c\nd\n",
    ],
)
def test_layouts(text):
    read = understand(text, weighted=True, full_weight=2)
    assert (read.labels, read.weights) == (list("abcd"), {"a-b": 1_000_000, "b-c": 500_000})


@pytest.mark.parametrize(
    "body",
    [
        "format = fullmatrix\ndata:\n0 1 1 0\n1 0 0 0\n0 0 0 1\n0 0 0 0\n",
        "format = edgelist1\ndata:\n1 2\n4 2 0.5\n",
        "format = nodelist1\nlabels:\nw, x, y, z\ndata:\n1 2 3\n4 1\n",
        "format = nodelist1\nlabels embedded:\ndata:\nx y z\nw x\n",
    ],
)
def test_what_igraph_reads_is_read_alike(body, tmp_path):
    (path := tmp_path / "g.dl").write_text(f"DL n=4\n{body}")
    theirs = igraph.Graph.Read_DL(str(path))
    read = understand(path)
    assert read.edges == {frozenset(read.labels[v] for v in edge) for edge in theirs.get_edgelist()}


def test_lists_that_start_with_their_length():
    assert understand("dl n=3 format=nodelist1b data:\n2 2 3\n0\n1 2\n").edges == pairs(
        "1-2 1-3 3-2"
    )


@pytest.mark.parametrize(
    "text",
    [
        "dl nr=3, nc=2\nrow labels:\na b c\ncol labels:\nx y\ndata:\n1 0\n1 0\n0 1\n",
        "dl n=3\nrow labels:\na b c\ncolumn labels:\nx y z\ndata:\n1 0 0\n1 0 0\n0 1 0\n",
        "dl nr=3 nc=2 format=edgelist2 labels embedded data:\na x\nb x\nc y\n",
        "dl nr=3 nc=2 format=nodelist2 row labels embedded col labels: x y\ndata:\na 1\nb 1\nc 2\n",
    ],
)
def test_two_modes(text):
    read = understand(text)
    assert (read.edges, read.job.sides[0]) == (pairs("a-x b-x c-y"), 3)
    assert understand(text, shared=1).edges == pairs("a-b")


@pytest.mark.parametrize(
    "body",
    ["data:\n0 1 0\n0 0 0\n0 0 0\n0 0 0\n0 0 1\n0 0 0\n", "format=edgelist1\ndata:\n1 2\n!\n2 3\n"],
)
def test_one_of_several_matrices(body, tmp_path):
    (path := tmp_path / "monks.dat").write_text(f"DL\nN=3 NM=2\nLEVEL LABELS:\nLIKE\nHATE\n{body}")
    assert "monks.dat/LIKE" in refusal(path)
    assert understand(path / "like").edges == pairs("1-2")
    assert understand(path / "2").edges == pairs("2-3")
    assert "no '3' among" in refusal(path / "3")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dl n=2\n", "no line 'DATA:'"),
        ("dl n=2 data:\n0 1 1\n", "cut short"),
        ("dl n=2 data:\n0 1\n1 0\n1\n", "more values"),
        ("dl n=2 data:\n0 1\n1 yes\n", "line 3: 'yes' is no number"),
        ("dl n=2 labels: a b c\ndata:\n0 1 1 0\n", "promises 2"),
        ("dl n=2 row labels: a b col labels: b a\ndata:\n0 1 1 0\n", "same order"),
        ("dl n=2 format=edgelist1 data:\n1 3\n", "not a vertex from 1 to 2"),
        ("dl n=2 format=edgelist1 labels embedded data:\na b\nb c\n", "one label more"),
        ("dl n=2 format=blockmatrix data:\n", "not read"),
        ("dl n=2 datafile=other.txt data:\n", "'datafile'"),
        ("dl n=9999999999 data:\n", "limit"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text)
