"""Small files and objects of kinds that look like something else, each with its right edges."""

import io
import json
import stat
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse
from support.reading import pairs, refusal, understand

MITAB = "\t".join(["db:{}", "db:{}", *"----", 'psi-mi:"MI:0018"(two hybrid)', *"-------", "{}\n"])
DATES = "-\t2020/01/02|2020/03/04\t2020/01/02|2020/03/04"
NODES = [
    {"key": "0", "attributes": {"id": 1, "label": "a"}},
    {"key": "1", "attributes": {"id": 2, "label": "b"}},
]
NODES += [{"key": "2", "attributes": {"id": 0, "label": "c"}}]
GEPHI = {
    "options": {"type": "undirected"},
    "nodes": NODES,
    "edges": [{"source": "0", "target": "1"}],
}
ITEMS = {
    "items": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}],
    "links": [{"source_id": 1, "target_id": 2}],
}
VIS = {
    "nodes": [{"id": "a"}, {"id": "b"}],
    "edges": [{"from": "a", "to": "b", "source": "x", "target": "y"}],
}
PHYLIP = "4\na\nb\t98\nc\t97\t80\nd\t70\t75\t96\n"

KINDS = {
    "three counts": ("2\t2\t3\nann\ttea\nann\tjam\nbob\ttea\n", {}, "ann-tea ann-jam bob-tea"),
    "a shape": (
        "3\t4\nW\tX\tY\tZ\n7\t1\t0\t0\t1\n8\t0\t1\t1\t0\n9\t0\t1\t0\t0\n",
        {},
        "7-W 7-Z 8-X 8-Y 9-X",
    ),
    "a title beside the label": (
        "id,title,"
        + ",".join("ABCDEFGHIJKLM")
        + "\np,One,1"
        + ",0" * 12
        + "\nq,Two,0,1"
        + ",0" * 11
        + "\n",
        {},
        "p-A q-B",
    ),
    "records under any key": ('{"name": "n", "graph": [{"src": "a", "dst": "b"}]}', {}, "a-b"),
    "R's row names": ("A B C D\np 5 0 0 9\nq 0 7 3 0\n", {}, "p-A p-D q-B q-C"),
    "Orange's types": ("u\tv\nc\tc\n\t\n2\t1\n3\t1\n4\t2\n", {}, "1-2 1-3 2-4"),
    "nominations": (
        "id,friend1,friend2,friend3\n1,2,3,4\n2,5,,\n3,,,\n4,1,6,\n",
        {},
        "1-2 1-3 1-4 2-5 4-6",
    ),
    "edge names": ("Edge\tWeight\na (pp) b\t0.5\nb (pd) c\t0.1\n", {"min_weight": 0.2}, "a-b"),
    "a triangle": (PHYLIP, {"min_weight": 95}, "a-b a-c c-d"),
    "a named triangle": (PHYLIP, {"max_weight": 75, "format": "adjacency"}, "a-d b-d"),
    "a crosstab of genes": ("gene_a,p,q,r\n#s,1,0,0\np,0,1,1\n", {}, "#s-p p-q p-r"),
    "comments with !": ("! made from a b c\n! rows: 2\nx\ty\ny\tz\n", {}, "x-y y-z"),
    "a header above gaps": (
        "Gene stable\tRefSeq peptide\n" + "G1\tP1\nG2\t\nG3\tP1\n" * 2,
        {},
        "G1-P1 G3-P1",
    ),
    "columns u and v": ({"u": [5, 7], "v": [7, 9]}, {}, "5-7 7-9"),
    "genes called SRC and DST": (
        "\t".join([*(f"G{v}" for v in range(40)), "SRC", "DST\n"])
        + "".join("\t".join("01"[u + v == 81] for v in range(42)) + "\n" for u in range(42)),
        {},
        "SRC-DST",
    ),
    "a row of sums": (",p,q,r\na,1,0,1\nb,0,1,1\nTotal,1,1,2\n", {}, "a-p a-r b-q b-r"),
    "a header below groups": (
        "Details,,Values\nuser_id,product_id,stars\nu,p,4\nv,p,3\n",
        {},
        "u-p v-p",
    ),
    "a title among names": (
        "Name,Service_Provider\n" + "".join(f"{u},Shop\n" for u in ["Al", "Bo", "Cy", "Di", "Ed"]),
        {},
        "Al-Shop Bo-Shop Cy-Shop Di-Shop Ed-Shop",
    ),
    "pairs as Python prints them": (
        "pair\tp\n('a', 'b')\t0.5\n('b', 'c')\t0.7\n('c', 'b')\t0.1\n",
        {},
        "a-b b-c",
    ),
    "a matrix of counts": (
        f"id,{','.join('ABCDEFGHIJKLM')}\np,2{',0' * 12}\nq,0,1{',0' * 11}\n",
        {},
        "p-A q-B",
    ),
    "no crosstab": ("source,dst,n\n1,2,5\n2,3,6\n3,4,5\n", {}, "1-2 2-3 3-4"),
    "a label of two lines": (
        ',"a\nb",c,d\n"a\nb",0,1,0\nc,1,0,0\nd,0,0,0\n',
        {},
        [("a\nb", "c")],
    ),
    "a crosstab": ("source,2,3,4\n1,1,1,0\n2,0,0,1\n", {"format": "adjacency"}, "1-2 1-3 2-4"),
    "tabs and spaces": ("% sym unweighted\n1\t2\n2 3\n3\t1 \n", {}, "1-2 2-3 1-3"),
    "a header in SIF": (
        "gene_A\tppi\tgene_B\nx\tppi\ty\ny\tppi\tz\nw\n",
        {"format": "sif"},
        "x-y y-z",
    ),
    "tuples": ("#p\n(0, 0) (0, 1)\n(0, 1)\n", {"format": "adjlist"}, [("(0, 0)", "(0, 1)")]),
    "Pajek's remarks": ('*Vertices 2\n# id\n1 "a"\n2 "b"\n*Edges\n# ends\n1 2\n', {}, "a-b"),
    "Pajek's description": ('*Network n\n*Description "d"\n*Vertices 2\n*Edges\n1 2\n', {}, "1-2"),
    "Infomap's sides": ("*Vertices 3\n*Bipartite 3\n1 3\n2 3\n", {"shared": 1}, "1-2"),
    "Gephi's JSON": (json.dumps(GEPHI), {"mutual": True}, "a-b"),
    "VOSviewer's JSON": (json.dumps({"network": ITEMS}), {}, "a-b"),
    "vis.js's JSON": (json.dumps(VIS), {}, "a-b"),
    **{
        f"JSON behind {start!r}": (f"{start}{json.dumps(VIS)};\n", {}, "a-b")
        for start in ("// made\n", "# made\n", "/* made\n by */ ", "var graph = ")
    },
    "DL's numbers": ("dl n=4 format=edgelist1 labels embedded:\ndata:\n2 5\n5 4\n", {}, "2-5 5-4"),
    "DL's Data": ("DL N=2\nLABELS:\nCode\nData\nDATA:\n0 1\n1 0\n", {}, "Code-Data"),
    "MITAB of two rows": (
        MITAB.format(1, 2, "-") + MITAB.format(2, 3, "-"),
        {},
        "db:1-db:2 db:2-db:3",
    ),
    "MITAB's dates": (
        MITAB.format(1, 2, DATES) + MITAB.format(3, 4, "-\t2020/01/02\t2020/01/02"),
        {},
        "db:1-db:2 db:3-db:4",
    ),
    "MITAB's ids": (
        MITAB.format("1|x:9", 2, "-") + MITAB.format(1, 3, "-"),
        {},
        "db:1-db:2 db:1-db:3",
    ),
    "MITAB's late score": (
        MITAB.format(1, 2, "-") * 110 + MITAB.format(1, 3, "x:0.1|intact-miscore:0.9"),
        {"min_weight": 0.5},
        "db:1-db:3",
    ),
    "LGL's weights": ("# a\nb 0.5\nc\n", {"min_weight": 1, "format": "lgl"}, "a-c"),
    "LGL without weights": ("# a\nb\n# b\nc\n", {"weighted": True}, "a-b b-c"),
    "graph6 with a bracket": ("[{" + "?" * 62 + "\n", {}, "0-1 0-2 1-2 0-3"),
    "a brace in DOT": ('graph{a[label="{x} #1"]; a--b}\n', {}, "a-b"),
    "a complex zero": (
        "%%MatrixMarket matrix coordinate complex hermitian\n3 3 2\n2 1 0 0\n3 2 0 1\n",
        {},
        "2-3",
    ),
    "GML's integers": (
        'graph [ node [ id 1 label "a" ] node [ id 02 label "b" ] edge [ source 1 target 2 ] ]',
        {},
        "a-b",
    ),
    "a Series' index": (pd.Series({1: [2, 3], 2: [3, 4], 3: [4, 1]}), {}, "1-2 1-3 2-3 2-4 3-4"),
    "a BSR's padding": (
        sparse.csr_array(np.eye(4, k=1)).tobsr((2, 2)),
        {"max_weight": 1},
        "0-1 1-2 2-3",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_right_edges(kind):
    source, options, edges = KINDS[kind]
    assert understand(source, **options).edges == (
        pairs(edges) if isinstance(edges, str) else pairs(*edges)
    )


@pytest.mark.parametrize("text", ["Source,Target\na,b\nb,c\n", "from;kind;to\na;pp;b\nb;pp;c\n"])
def test_a_csv_file_that_is_named_like_sif(text):
    assert understand(text, "g.sif").edges == pairs("a-b b-c")


def test_refusals_name_what_works():
    assert "use --format table" in refusal(
        "a\t0.9\tb\nb\t0.1\tc\nc\t0.7\ta\n", "g.sif", min_weight=0.5
    )
    rows = "".join(f"{row}{',0,1' * 8}\n" for row in ("a,#DIV/0!", "b,1", "c,0", "d,1"))
    assert "matrix" in refusal(f",{','.join('ABCDEFGHIJKLMNOPQ')}\n{rows}")
    wide = "".join(f",c{v}" for v in range(41)) + f"\na{',0' * 41}" * 3 + "\n"
    assert "two rows of the matrix are labelled 'a'" in refusal(wide)
    teams = "film,actor1,actor2,actor3\nf1,a,b,c\nf2,b,c,d\nf3,c,d,a\nf4,a,c,b\n"
    assert "each row names 3 vertices" in refusal(teams)
    scipy.io.savemat(file := io.BytesIO(), {"adj": np.ones((4, 4, 3))})
    assert "'adj' is a stack of matrices" in refusal(file.getvalue())
    assert "longer than the limit" in refusal("# a\n" + "b" * 20_000_000, "g.lgl")


def test_the_weights_of_vertices_get_a_note():
    graph = nx.path_graph(2)
    graph.nodes[0]["weight"] = 5
    files = ["p edge 2 1\nn 1 5\ne 1 2\n", "p edge 2 1\ne 1 2\nn 1 5\n"]
    files += ["\n".join(write(graph)) for write in (nx.generate_gml, nx.generate_graphml)]
    for source in (graph, *files):
        assert "weights of vertices are ignored" in understand(source).notes


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a shell")
def test_what_else_graphviz_s_process_prints_is_no_syntax_error(tmp_path, monkeypatch):
    noisy = tmp_path / "python"
    noisy.write_text(f'#!/bin/sh\necho "Warning: no locale" >&2\nexec "{sys.executable}" "$@"\n')
    noisy.chmod(stat.S_IRWXU)
    monkeypatch.setattr(sys, "executable", str(noisy))
    assert understand("graph { a -- b }").edges == pairs("a-b")


def test_torch():
    torch = pytest.importorskip("torch")
    ends = torch.tensor([[0, 1, 2, 2], [1, 2, 0, 3]])
    matrix = torch.sparse_coo_tensor(ends, torch.ones(4), (4, 4), check_invariants=True)
    for source in (
        ends,
        zip(*ends, strict=True),
        list(ends.T),
        matrix,
        matrix.to_dense().bfloat16(),
    ):
        assert understand(source).edges == pairs("0-1 1-2 0-2 2-3")
    data = pytest.importorskip("torch_geometric.data").Data(edge_index=ends, num_nodes=9)
    assert understand(data).labels == list(range(9))
