"""Node-link JSON, Cytoscape's JSON, and CX."""

import io
import json
import zipfile

import networkx as nx
import pytest
from support.reading import pairs, refusal, understand

CAST = nx.les_miserables_graph()
CAST.add_node("alone")


def parsed(document, **options):
    return understand(json.dumps(document), "graph", **options)


@pytest.mark.parametrize(
    "document",
    [nx.node_link_data(CAST, edges=key) for key in ("edges", "links")] + [nx.cytoscape_data(CAST)],
)
def test_what_networkx_writes(document):
    read = parsed(document, weighted=True, full_weight=100, mutual=True)
    assert read.labels == list(CAST)
    assert read.weights == {
        "-".join(sorted((u, v))): 10_000 * weight for u, v, weight in CAST.edges(data="weight")
    }


def test_ids_that_are_tuples_or_numbers():
    assert parsed(nx.node_link_data(nx.grid_2d_graph(1, 2), edges="links")).labels == [
        "(0, 0)",
        "(0, 1)",
    ]
    document = {
        "nodes": [{"id": 2}, {"id": 1}, {"id": 0}],
        "links": [{"source": "2", "target": 1.0}],
    }
    read = parsed(document)
    assert (read.labels, read.edges) == ([2, 1, 0], pairs("1-2"))


def link(source, target):
    return [{"source": source, "target": target}]


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": [{"name": "a"}, {"name": "c"}, {"name": "b"}], "links": link(0, 2)},
        {"nodes": [{"id": "a"}, {"id": "c"}, {"id": "b"}], "links": link(0, 2)},
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": link("a", "b")},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": link({"id": "a", "x": 1}, {"id": "b"})},
        {"nodes": ["a", "b"], "edges": link("a", "b")},
        {
            "nodes": [{"id": 1, "label": "a"}, {"id": 2, "label": "b"}],
            "edges": [{"from": 1, "to": 2}],
        },
        {"nodes": [{"key": "a"}, {"key": "b"}], "edges": link("a", "b")},
        {"graph": {"nodes": {"a": {}, "b": {}}, "edges": link("a", "b")}},
        {"nodes": ["a", "b"], "edges": [["a", "b"]]},
        {"nodes": ["a", "b"], "edges": [["a", "b", {"weight": 2}]]},
        {"nodes": ["a", "b"], "edges": [["a", "pp", "b"], ["b", "pp", "a"]]},
        {"nodes": ["a", "b"], "edges": [{"kind": "pp", "gene1": "a", "gene2": "b"}]},
        {"nodes": ["a", "b"], "edges": [{"drug": "a", "disease": "b"}]},
        {
            "nodes": [{"label": "a"}, {"label": "b"}],
            "relationships": [{"from_label": "a", "type": "OWNS", "to_label": "b"}],
            "sessions": [{"start": 5, "end": 9}],
        },
        {
            "nodes": [{"id": "n0", "name": "a"}, {"id": "n1", "name": "b"}],
            "relationships": [{"id": "n0", "fromId": "n0", "toId": "n1"}],
        },
        [
            {"type": "node", "id": "a"},
            {"type": "node", "id": "b"},
            {"type": "relationship", "id": "0", "start": {"id": "a"}, "end": {"id": "b"}},
        ],
        link("a", "b"),
        [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": link("a", "b")[0]}],
        {
            "elements": {
                "nodes": [{"data": {"id": "61", "name": "a"}}, {"data": {"id": "62", "name": "b"}}],
                "edges": [{"data": {"id": "63", "source": "61", "target": "62"}}],
            }
        },
    ],
)
def test_dialects(document):
    assert parsed(document).edges == pairs("a-b")


def test_the_user_may_choose_among_keys_that_are_not_the_usual_ones():
    document = {"nodes": [*"abc"], "edges": [{"gene1": "a", "gene2": "b", "via": "c"}]}
    assert parsed(document, columns="gene1,via").edges == pairs("a-c")


def test_positions_are_not_numbers_that_serve_as_names():
    nodes = [{"name": name} for name in (2, 0, 1)]
    assert parsed({"nodes": nodes, "links": link(0, 1)}).edges == pairs("2-0")


CX2 = [
    {"CXVersion": "2.0", "hasFragments": True},
    {
        "attributeDeclarations": [
            {"nodes": {"name": {"a": "n"}}, "edges": {"Score": {"a": "w", "v": 0.25}}}
        ]
    },
    {"nodes": [{"id": 7, "v": {"n": "a"}}, {"id": 1, "v": {"n": "b"}}]},
    {"edges": [{"id": 0, "s": 7, "t": 1, "v": {"w": 0.5}}, {"id": 1, "s": 1, "t": 0}]},
    {"nodes": [{"id": 0, "v": {"n": "c"}}]},
]
CX = [
    {"numberVerification": [{"longNumber": 281474976710655}]},
    {"nodes": [{"@id": at, "n": name} for at, name in enumerate("abc")]},
    {"edges": [{"@id": 4, "s": 0, "t": 1}, {"@id": 5, "s": 1, "t": 2}]},
    {
        "edgeAttributes": [
            {"po": 4, "n": "score", "v": "0.5"},
            {"po": [5], "n": "score", "v": ".25"},
        ]
    },
]


@pytest.mark.parametrize(("document", "format"), [(CX2, "cx2"), (CX, "cx")])
def test_cx(document, format):
    read = parsed(document, weighted=True)
    assert (read.job.format, read.weights) == (format, {"a-b": 500_000, "b-c": 250_000})


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"name": "x", "version": 1}, "It has: 'name', 'version'"),
        ({"nodes": ["a"], "sessions": [{"start": 5, "end": 9}]}, "Export a list of 'edges'"),
        ([[0, 1], 5], "not node-link"),
        ({"nodes": [{"id": 1}, {"id": "1"}], "links": link(1, "1")}, "two nodes have the id"),
        ({"nodes": [{"x": 1}], "links": link("a", "b")}, "no id"),
        ({"edges": link(1, 2), "links": link(1, 3)}, "they differ"),
        ({"links": link("a", None)}, "lacks its source or its target"),
        ({"links": link("a", "\ud800")}, "is not text"),
        ([*CX2, {"status": [{"success": False, "error": "timed out"}]}], "timed out"),
        ([*CX, {"cySubNetworks": [{}, {}]}], "several networks"),
        ([*CX, {"edges": [3]}], "not as CX has them"),
    ],
)
def test_what_is_no_graph_is_refused(document, message):
    assert message in refusal(json.dumps(document))


def test_broken_json():
    assert "cut short" in refusal(json.dumps(CX2)[:-2])
    assert "line 2: its JSON is broken" in refusal('{"links":\n[,]}')
    assert "nests too deep" in refusal("[" * 200_000)


def test_json_in_an_archive():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("README", "x")
        archive.writestr("graph.json", json.dumps(link("a", "b")))
    assert understand(file.getvalue()).edges == pairs("a-b")
