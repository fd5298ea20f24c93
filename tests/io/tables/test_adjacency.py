import pytest
from support.reading import pairs, refusal, understand


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "gene\ta\tb\tc\na\t0\t1\t0\nb\t1\t0\t1\nc\t0\t1\t0\n",
        "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n",
        '"a","b","c"\n"a",0,1,0\n"b",1,0,1\n"c",0,1,0\n',
        ",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n",
        ",a,b,c\na,,2,\nb,,,3\nc,,,\n",
        ";a;b;c\na;1,0;0,5;0,00\nb;0,5;1,0;0,25\nc;NA;0,25;1,0\n",
        ",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n",
        "Who knows whom,,,\n,,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        ",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
    ],
)
def test_labelled_matrices(text):
    read = understand(text)
    assert (read.edges, read.job.format) == (pairs("a-b b-c"), "adjacency")


@pytest.mark.parametrize(
    "text",
    [
        "0 1 0\n1 0 1\n0 1 0\n",
        "0.0e+00 2.5e+00 0.0e+00\n2.5e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00\n",
        ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
        '"","X1","X2","X3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n',
    ],
)
def test_numbered_matrices(text):
    assert understand(text).edges == pairs("1-2 2-3")


def test_a_matrix_larger_than_the_sample():
    size = 300
    rows = [",".join("01"[abs(u - v) == 1] for v in range(size)) for u in range(size)]
    assert understand("\n".join(rows)).edges == pairs(*((v, v + 1) for v in range(1, size)))
    assert "299 rows and 300 columns" in refusal("\n".join(rows[:-1]))


def test_a_rectangular_matrix_is_two_sided():
    read = understand(",x,y,z\nann,1,0,2\nbob,0,1,0\n")
    assert (read.edges, read.job.sides) == (pairs("ann-x ann-z bob-y"), (2, 3))
    assert understand("1 0 0 1\n0 1 1 0\n", bipartite=True).graph.vertex_count == 6


def test_min_weight_applies_to_the_entries():
    assert understand(",a,b,c\na,1,.9,.2\nb,.9,1,-.8\nc,.2,-.8,1\n", min_weight=0.5).edges == pairs(
        "a-b"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "cut short"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1\n", "line 4"),
        (",a,b,c,remark\na,0,1,0,x\nb,1,0,1,y\nc,0,1,0,z\n", "cells that are no numbers"),
        (",a,b,c\na,0,#N/A!,0\nb,1,0,1\nc,0,1,0\n", "cells that are no numbers"),
        (",a,b,a\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "two columns of the matrix are labelled 'a'"),
        (
            "".join(f"{v} 2 3 4 5\n" for v in range(3, 8)),
            "If it is a matrix, use --format adjacency",
        ),
    ],
)
def test_a_broken_or_ambiguous_matrix_is_refused(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        '"";"";"b";"c"\n"";0;2;1\n"b";2;0;3\n"c";1;3;0\n',
        ",b,c,\nb,0,1,1\nc,1,0,1\n,1,1,0\n",
        ",b,a,c\nb,0,1,1\n,1,0,1\nc,1,1,0\n",
    ],
)
def test_one_label_may_be_blank(text):
    read = understand(text)
    assert read.edges == pairs(("", "b"), ("", "c"), ("b", "c"))
    assert "blank label" in read.notes


def test_a_row_and_a_column_of_sums_are_no_vertex():
    text = ",a,b,c,Total\na,0,1,1,2\nb,1,0,0,1\nc,1,0,0,1\nTotal,2,1,1,{}\n"
    assert understand(text.format(4)).edges == pairs("a-b a-c")
    assert "use --missing 'Total'" in understand(text.format(0)).notes


def test_a_distance_of_zero_is_the_closest_pair_but_a_blank_half_is_none():
    full = ",a,b,c,d\na,0,0,9,NA\nb,0,0,1,9\nc,9,1,0,9\nd,,9,9,0\n"
    assert understand(full, max_weight=2).edges == pairs("a-b b-c")
    lower = understand(",a,b,c,d\na,0,0,0,0\nb,0,0,0,0\nc,9,1,0,0\nd,9,9,9,0\n", max_weight=2)
    assert lower.edges == pairs("a-b b-c")
    assert "only zeros" in lower.notes


def test_one_side_may_not_repeat_a_label_either():
    assert "labelled 'a'" in refusal("a b a c\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", bipartite=True)


@pytest.mark.parametrize(
    "text", [",a,b,a\na,0,1,0\nb,1,0,1\na,0,1,0\n", "h,h,h\n0,1,0\n1,0,1\n0,1,0\n"]
)
def test_a_square_matrix_whose_vertices_share_a_name_goes_by_numbers(text):
    read = understand(text)
    assert read.edges == pairs("1-2 2-3")
    assert "some vertices share a name" in read.notes


def square(*steps):
    """The matrix in which each of six vertices points these many steps ahead."""
    rows = (("01"[(v - u) % 6 in steps] for v in range(6)) for u in range(6))
    return "".join(" ".join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "text", [f"# Day 1\n{square(1)}# Day 2\n{square(1, 3)}", square(1, 5) + square(1, 3, 5)]
)
def test_square_matrices_below_one_another_are_merged(text):
    ring = pairs("1-2 2-3 3-4 4-5 5-6 6-1")
    assert understand(text).edges == ring | pairs("1-4 2-5 3-6")
    assert "2 square matrices are merged" in understand(text).notes
    assert understand(text, bipartite=True).job.sides == (12, 6)


@pytest.mark.parametrize("text", [square(1) * 2, f"{square(0, 1)}\n{square(1)}"])
def test_a_tall_matrix_with_no_sign_of_squares_has_two_sides(text):
    assert understand(text).job.sides == (12, 6)
