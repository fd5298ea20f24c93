"""The formats that name their vertices: GML, GraphML, GEXF, SIF and adjacency lists."""

import igraph
import networkx as nx
import pytest
import scipy.io
from support.reading import pairs, refusal, understand


def graphml(body, keys=""):
    return f'<graphml>{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


@pytest.fixture
def cast():
    graph = nx.relabel_nodes(
        nx.les_miserables_graph(), {"Valjean": "Jean <V> & Cié", "Myriel": "007"}
    )
    graph.add_node("alone")
    return graph


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek])
def test_what_networkx_writes(write, cast, tmp_path):
    write(cast, path := tmp_path / "cast")
    read = understand(path)
    assert (read.edges, set(read.labels)) == (pairs(*cast.edges), set(cast))
    strong = [(u, v) for u, v, weight in cast.edges(data="weight") if weight >= 5]
    assert understand(path, min_weight=5).edges == pairs(*strong)


@pytest.mark.parametrize("format", ["gml", "graphml"])
def test_what_igraph_writes(format, cast, tmp_path):
    igraph.Graph.TupleList(cast.edges).write(str(path := tmp_path / "cast"), format=format)
    assert understand(path).edges == pairs(*cast.edges)


@pytest.mark.parametrize(
    "text",
    [
        'graph[node[id 1 label "a"]node[id 2 label "b"]edge[source 1 target 2]]',
        'Creator "x"\n# note\ngraph\n[ edge [ target 2 source 1 ]\ncomment "two ]\nlines"\n'
        'node [ id 1 graphics [ id 9 ] label "a" ] node [ id 2 label "b" ] ]',
        graphml('<edge source="a" target="b"/><node id="a"/><node id="b"/>'),
        graphml('<node id="a"><graph><node id="b"/></graph></node><edge source="a" target="b"/>'),
        '\n<?xml version="1.0" encoding="UTF-16"?>' + graphml('<edge source="a" target="b"/>'),
        '<g:graphml xmlns:g="x"><g:graph><g:edge source="a" target="b"/></g:graph></g:graphml>',
        graphml(
            '<node id="n0"><data key="d">'
            "<y:Shape><y:NodeLabel>a</y:NodeLabel></y:Shape></data></node>"
            '<node id="n1"><data key="n">b</data></node><edge source="n0" target="n1"/>',
            '<key id="n" for="node" attr.name="name"/>',
        ),
        '<gexf xmlns="http://gexf.net/9"><graph><nodes><node id="0" label="a"/>'
        '<node id="1" label="b"/></nodes>'
        '<edges><edge source="0" target="1"/></edges></graph></gexf>',
    ],
)
def test_declared_graphs(text):
    assert understand(text, "graph").edges == pairs("a-b")


def test_nodes_that_share_a_name_stay_apart():
    read = understand(
        'graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]'
    )
    assert read.edges == pairs("1-2")
    assert "share a name" in read.notes


def test_a_declared_encoding_is_followed():
    text = '<?xml version="1.0" encoding="KOI8-R"?>' + graphml('<node id="мир"/>')
    assert understand(text.encode("koi8-r")).labels == ["мир"]


def test_weights_by_attribute_with_a_default():
    keys = '<key id="k" for="edge" attr.name="Trust"><default>9</default></key>'
    text = graphml(
        '<edge source="a" target="b"/><edge source="b" target="c"><data key="k">1</data></edge>',
        keys,
    )
    assert understand(text, weight_column="Trust", min_weight=5).edges == pairs("a-b")
    assert "--weight-column=trust" in refusal(text, min_weight=5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph [ node [ id 1 ] edge [ source 1", "cut short"),
        ("graph [ edge [ source 1 ] ]", "lacks its source or its target"),
        ('graph [ node [ id 1 label "a ] ]', "never closes"),
        ('graph [ node [ id 1 label "a" ] node [ id 1 label "b" ] ]', "two nodes have the id"),
        ("graph [ ] graph [ ]", "a second graph"),
        ("graph [ ] ]", "never opened"),
        (graphml('<node id="a"/>')[:-12], "cut short"),
        (graphml("<node/>"), "no id"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml("</graph><graph>"), "a second graph"),
        ('<?xml version="1.0"?><svg/>', "neither GraphML nor GEXF"),
        ("<!DOCTYPE html><html>Not found</html>", "a web page"),
        ('{"nodes": [1, 2],\n"links": [1, 2]}', "JSON"),
        ("[(1, 2),\n(2, 3)]\n", "Python tuples"),
        ("1 Ann\n2 Bob\n#\n1 2\n", "Trivial Graph Format"),
        ("t 2 1\nv 0 1 1\nv 1 1 1\ne 0 1\n", "gSpan"),
        ("Title KEY\n3 1 1 1\nRUA 2 2 2 0\n(40I2) (40I2) (3E25.16)\n1 2 3\n", "Harwell-Boeing"),
        ("# GMT\n0 1\n1 {}\n1 0\n", "multiline adjacency list"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", "Git LFS"),
    ],
)
def test_what_is_broken_or_foreign_is_refused(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("name", ["read_multiline_adjlist", "hb_read"])
def test_a_format_that_is_not_read_names_a_function_that_loads_it(name, tmp_path):
    path, graph = tmp_path / "g", nx.cycle_graph(5)
    if name == "hb_read":
        scipy.io.hb_write(path, nx.to_scipy_sparse_array(graph, dtype=float, format="csc"))
    else:
        nx.write_multiline_adjlist(graph, path)
    assert f".{name}, and pass that to read_graph" in refusal(path)
    loaded = (
        scipy.io.hb_read(path)
        if name == "hb_read"
        else nx.read_multiline_adjlist(path, nodetype=int)
    )
    assert understand(loaded).edges == pairs(*graph.edges)


def test_sif():
    read = understand("a pp b c\nd\nb pd c\n", "network")
    assert (read.edges, len(read.labels)) == (pairs("a-b a-c b-c"), 4)
    assert understand("a b\tbinds to\tc d\te\n", "x.sif").edges == pairs(
        ("a b", "c d"), ("a b", "e")
    )
    assert understand("a binds b\nb blocks c\nc binds a\n", "network").edges == pairs("a-b b-c a-c")
    assert "line 2" in refusal("a pp b\nb pp\n", "x.sif")


def test_adjacency_lists(tmp_path):
    graph = nx.karate_club_graph()
    nx.write_adjlist(graph, path := tmp_path / "karate.adjlist")
    assert understand(path).edges == pairs(*graph.edges)
    assert "--format adjlist" in refusal(path.read_text().replace("GMT", "at"))
    assert understand("a: b, c\nb: c\n", format="adjlist").edges == pairs("a-b a-c b-c")


def test_an_option_that_does_not_apply_is_refused():
    assert "--columns does not apply to GML" in refusal("graph [ ]", columns="a,b")
    assert "Choose from" in refusal("1 2\n", format="tulip")


def test_sif_may_have_a_header():
    assert understand("source\tkind\ttarget\na\tGiG\tb\n", "edges.sif").edges == pairs("a-b")


@pytest.mark.parametrize("section", ["*Links 2\n1 2\n2 3\n", "*Edges\n1: 1 2\n2: 2 3\n"])
def test_pajek_links_and_numbered_relations(section):
    assert understand(f"*Vertices 3\n{section}").edges == pairs("1-2 2-3")


def test_a_format_whose_rows_pass_for_edges_is_refused_by_name():
    assert ".tgf files are not read" in refusal("1 2\n", "graph.tgf")


def test_a_name_in_sif_may_start_with_a_hash():
    for rows in (
        "#1\tbinds\tb\nb\tpp\tc\n",
        "#1 pp b\nb pp c\n",
        "# made by hand\n#1 x b\nb x c\n",
    ):
        assert understand(rows, "x.sif").edges == pairs("#1-b b-c")
    assert understand("#source\tkind\ttarget\na\tpp\tb\n", "x.sif").edges == pairs("a-b")


def test_a_pajek_project(tmp_path):
    network = '*Network {0}\n*Vertices 2\n1 "{0}"\n2 "x"\n*Arcs\n1 2\n'
    text = (
        "% about\n*partition p\n*vertices 2\n1\n2\n\n"
        + network.format("a")
        + "*Vector v\n*Vertices 2\n1\n1\n"
    )
    assert understand(text).edges == pairs("a-x")
    assert understand("A title\n\n*Vertices 2\n*Edges\n1 2\n").edges == pairs("1-2")
    (path := tmp_path / "two.paj").write_text(text + network.format("b"))
    assert "two.paj/1" in refusal(path)
    assert understand(path / "1").edges == pairs("a-x")
    assert understand(path / "b").edges == pairs("b-x")
    assert "It has: 'a', 'b'" in refusal(path / "c")


def test_a_pajek_edge_weighs_one_unless_it_says():
    text = '*Vertices 4\n*Edges :1 "x"\n1 2 c Red\n2 3 4 c Blue\n*Edges :2 "y"\n3 4\n1 4 [2-3]\n'
    read = understand(text, weighted=True, full_weight=4)
    assert read.weights == dict.fromkeys(["1-2", "3-4", "1-4"], 250_000) | {"2-3": 1_000_000}
    assert "several relations" in read.notes
    assert "times are ignored" in read.notes


def test_two_modes_of_pajek_are_projected():
    assert understand("*Vertices 5 3\n*Edges\n1 4\n4 2\n3 5\n", shared=1).edges == pairs("1-2")
    assert "needs two modes" in refusal("*Vertices 5 3\n*Edges\n1 2\n", shared=1)
    assert "needs two modes" in refusal("*Vertices 5\n*Edges\n1 2\n", shared=1)


def gexf(*edges):
    attributes = '<attribute id="0" title="score"/><attribute id="weight" title="Weight"/>'
    body = "".join(
        f'<edge source="a" target="{end}" {rest}</edge>'
        for end, rest in zip("bc", edges, strict=True)
    )
    return (
        f'<gexf><graph><attributes class="edge">{attributes}</attributes>'
        f"<edges>{body}</edges></graph></gexf>"
    )


def attvalues(key, *values):
    return (
        "><attvalues>"
        + "".join(f'<attvalue for="{key}" value={v}/>' for v in values)
        + "</attvalues>"
    )


def test_weights_in_gexf():
    scores = attvalues(0, '"0.9"'), attvalues(0, '"0.1"')
    assert understand(gexf(*scores), min_weight=0.5).edges == pairs("a-b")
    weighed = understand(gexf(scores[0], 'weight="0.5"' + scores[1]), weighted=True)
    assert weighed.weights == {"a-b": 1_000_000, "a-c": 500_000}
    changing = gexf(attvalues("weight", '"9" start="1"', '"0.5" start="2"'), ">")
    assert understand(changing, min_weight=5).edges == pairs("a-b")
    assert understand(changing, max_weight=0.5).edges == pairs("a-b")
    assert "times are ignored" in understand(gexf('start="1" end="2">', ">")).notes


def test_each_edge_may_have_its_own_direction():
    text = graphml('<edge source="a" target="b"/><edge source="b" target="c" directed="true"/>')
    assert understand(text, mutual=True).edges == pairs("a-b")


def test_xgmml():
    text = """<graph directed="1" xmlns="http://www.cs.rpi.edu/XGMML">
      <node id="-1" label="a"><graphics><att name="label" value="drawn"/></graphics></node>
      <node id="-2" label="group"><att><graph>
        <node id="-3" label="b"/><node id="-4" label="c"/><node xlink:href="#-1"/>
        <edge source="-3" target="-4" weight="0.25"/>
      </graph></att></node>
      <edge source="-1" target="-3" cy:directed="0"><att name="Weight" value="0.5"/></edge>
      <edge source="-1" target="-2"><att name="__isMetaEdge" value="true"/></edge>
    </graph>"""
    read = understand(text, weighted=True)
    assert (read.job.format, read.weights) == ("xgmml", {"a-b": 500_000, "b-c": 250_000})
    assert "flattened" in read.notes
    assert understand(text, mutual=True).edges == pairs("a-b")


def test_networkx_marks_its_lists_of_neighbours(tmp_path):
    graph = nx.karate_club_graph()
    nx.write_adjlist(graph, tmp_path / "club.txt")
    assert understand(tmp_path / "club.txt").edges == pairs(*graph.edges)
