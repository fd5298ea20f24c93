"""JSON: the nodes and edges of NetworkX, D3, Cytoscape.js and NDEx, or else a table of edges."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from quasiclique.io.formats import cx
from quasiclique.io.formats.declared import DeclaredGraph
from quasiclique.io.formats.recognising import BEFORE_JSON
from quasiclique.io.job import Job, listed, quoted
from quasiclique.io.objects.containers import from_mapping, from_pairs
from quasiclique.io.source.text import Text
from quasiclique.io.words.vocabulary import end_pair
from quasiclique.model.graph import Graph

Element = dict[str, Any]  # a node or an edge, with lower-case keys

_BYTES_EACH = 25  # of memory for a byte of JSON: an edge of 25 bytes becomes two dicts
_KEYS = frozenset({"nodes", "edges", "links", "elements"})
_IDS = ("id", "key", "name", "label")
_ENDS = (("source", "target"), ("from", "to"), ("source_id", "target_id"))
_NEO4J_ENDS = ("start", "end")  # in the lines of an export by APOC, where each is a node


def read(text: Text) -> Graph:
    job, document = text.job, _parse(text)
    if cx.is_cx(document):
        return _graph(job, *cx.elements(job, document), directed=None)
    job.format = "json"
    if isinstance(document, dict) and document.keys() == {"schema", "data"}:  # pandas' Table Schema
        document = document["data"]
    elif isinstance(document, dict) and _KEYS.isdisjoint(document):
        tables = [value for value in document.values() if _are_edge_records(value)]
        document = tables[0] if len(tables) == 1 else document
    elif isinstance(document, dict) and (records := _edge_table(job, document)):
        job.note("its edges are read as a table, and its nodes are ignored")
        document = records
    if _is_container(job, document):
        return (from_pairs if isinstance(document, list) else from_mapping)(job, document)
    if job.options.columns or job.options.two_sided:
        raise job.error("it lists its nodes, so --columns, --bipartite and --shared do not apply")
    if isinstance(document, list):
        document = {"elements": document}
    if not isinstance(document, dict):
        raise _no_graph(job, document)
    document = _unwrapped(document)
    directed = document.get("directed")
    if isinstance(options := document.get("options"), dict):  # Graphology's, as Gephi writes
        directed = {"directed": True, "undirected": False}.get(str(options.get("type")), directed)
    if "elements" in document:
        job.format, document = "cyjs", document["elements"]
    if isinstance(document, list):  # nodes and edges together
        elements = _elements(job, document)
        nodes = [element for element in elements if not _is_edge(element)]
        edges = list(filter(_is_edge, elements))
        if not edges:
            raise _no_graph(job, document[0] if document else None)
    elif isinstance(document, dict):
        keys = _edge_keys(document)
        if not keys and not (job.format == "cyjs" and "nodes" in document):
            raise _no_graph(job, document)
        filled = [document[key] for key in keys if document[key]]
        if len(filled) > 1 and filled[0] != filled[1]:
            raise job.error(f"it has edges under {listed(keys)}, and they differ", "Keep one list.")
        nodes = _elements(job, _node_list(document.get("nodes", [])))
        edges = _elements(job, _edge_list(filled[0] if filled else []))
    else:
        raise _no_graph(job, document)
    return _graph(job, nodes, edges, directed=directed if isinstance(directed, bool) else None)


def _is_container(job: Job, document: Any) -> bool:
    """Whether it is a table or a dict of neighbours, as pandas or `json.dump` writes one."""
    if isinstance(document, list) and document:
        if all(isinstance(row, list) for row in document):
            return True
        if not all(isinstance(row, dict) and "data" not in row for row in document):
            return False
        named = any(_is_edge({key.lower(): v for key, v in row.items()}) for row in document)
        return not named or bool(job.options.columns) or job.options.two_sided
    if not isinstance(document, dict) or not _KEYS.isdisjoint(document) or not document:
        return False
    values = list(document.values())
    if {"columns", "data"} <= document.keys() or all(map(_is_flat_dict, values)):
        return True
    if not all(isinstance(value, list) for value in values):
        return False
    cells = [str(cell) for value in values[:1000] for cell in value]
    titled = job.options.columns or end_pair(list(document)[:50])
    return bool(titled) or 2 * sum(cell in document for cell in cells) > len(cells)


def _are_edge_records(value: Any) -> bool:
    first = value[0] if isinstance(value, list) and value else None
    return isinstance(first, dict) and end_pair(list(first)) is not None


def _edge_keys(document: dict[str, Any]) -> list[str]:
    """Those of its lists of edges: the usual ones, or else any whose records join its nodes."""
    usual: list[str] = [key for key in ("edges", "links") if key in document]
    if usual:
        return usual
    nodes = _node_list(document.get("nodes"))
    ids = {_spelled(n.get(key)) for n in nodes for key in _IDS} if isinstance(nodes, list) else ()

    def joins_nodes(record: Element) -> bool:
        values = list(record.values())
        return all(_spelled(_end(values[at])) in ids for at in end_pair(list(record)) or ())

    lists = (key for key, value in document.items() if key != "nodes" and _are_edge_records(value))
    return [key for key in lists if joins_nodes(document[key][0])]


def _edge_table(job: Job, document: dict[str, Any]) -> list[Any]:
    """Its edges, if their keys do not say which hold the ends, or the user is to say it."""
    lists = [_edge_list(document[key]) for key in _edge_keys(document)]
    if len(lists) != 1 or not isinstance(rows := lists[0], list) or not rows:
        return []
    if not isinstance(rows[0], dict):
        return rows if isinstance(rows[0], list) else []
    guessed = end_pair(list(rows[0])) and not (job.options.columns or job.options.two_sided)
    usual = "data" in rows[0] or _is_edge(_elements(job, [dict(rows[0])])[0])
    return [] if usual or guessed else rows


def _is_flat_dict(value: Any) -> bool:
    return isinstance(value, dict) and not any(isinstance(v, list | dict) for v in value.values())


def _unwrapped(document: dict[str, Any]) -> dict[str, Any]:
    """The object with the nodes and edges, which may be within another, under usual keys."""
    inner = [v for v in document.values() if isinstance(v, dict) and not _KEYS.isdisjoint(v)]
    if len(inner) == 1 and _KEYS.isdisjoint(document):  # as the JSON Graph Format and VOSviewer do
        document = inner[0]
    nodes = document.get("nodes", document.get("items", document.get("vertices", [])))
    lists = document.get("adjacency")
    if isinstance(nodes, list) and isinstance(lists, list) and len(nodes) == len(lists):
        with suppress(TypeError, KeyError):  # NetworkX's adjacency_data
            pairs = zip(nodes, lists, strict=True)
            edges = [v | {"source": u["id"], "target": v["id"]} for u, vs in pairs for v in vs]
            document = document | {"edges": edges}
    return document | {"nodes": nodes} if nodes else document


def _parse(text: Text) -> Any:
    """The document, or a list of the values of JSON Lines."""
    content = text.whole(_BYTES_EACH).decode().rstrip("; \t\n")
    text.job.show("parsing")
    decoder = json.JSONDecoder(object_hook=lambda fields: fields)  # where Ctrl-C is noticed
    values, gap, at = list[Any](), re.compile(BEFORE_JSON), 0
    try:
        while at < len(content) or not values:
            value, at = decoder.raw_decode(content, gap.match(content, at).end())  # type: ignore[union-attr]
            values.append(value)
        return values if values[1:] else values[0]
    except json.JSONDecodeError as error:
        at_end = not error.doc[error.pos :].strip() or error.msg.startswith("Unterminated")
        verdict = "its JSON is cut short" if at_end else "its JSON is broken"
        raise text.job.error(f"{verdict} ({error.msg})", line=error.lineno) from None
    except RecursionError:
        raise text.job.error("its JSON nests too deep") from None
    except ValueError:
        raise text.job.error("its JSON has a number of thousands of digits") from None


def _no_graph(job: Job, found: object) -> Exception:
    has = f" It has: {listed(found)}" if isinstance(found, dict) and found else ""
    return job.error(
        "it is JSON, but not node-link, Cytoscape's or CX",
        f"Export a list of 'edges', each an object with a 'source' and a 'target'.{has}",
    )


def _node_list(nodes: Any) -> Any:
    """Nodes may also be bare ids, or be keyed by their ids."""
    if isinstance(nodes, dict):
        return [(n if isinstance(n, dict) else {}) | {"id": key} for key, n in nodes.items()]
    if isinstance(nodes, list):
        return [node if isinstance(node, dict) else {"id": node} for node in nodes]
    return nodes


def _edge_list(edges: Any) -> Any:
    """Edges may also be lists of their two ends, and then a weight or the attributes."""

    def is_pair(edge: Any) -> bool:
        fits = isinstance(edge, list) and len(edge) in (2, 3)
        return fits and all(isinstance(more, dict | int | float) for more in edge[2:])

    def as_object(source: Any, target: Any, more: Any = None) -> Element:
        attributes = more if isinstance(more, dict) else {"weight": more}
        return attributes | {"source": source, "target": target}

    are_pairs = isinstance(edges, list) and all(map(is_pair, edges))
    return [as_object(*edge) for edge in edges] if are_pairs else edges


def _elements(job: Job, given: Any) -> list[Element]:
    """Each element with its attributes, which some programs keep in an object of their own."""
    if not isinstance(given, list):
        raise _no_graph(job, None)
    elements = []
    for element in given:
        if not isinstance(element, dict):
            raise _no_graph(job, None)
        for key in ("data", "attributes", "metadata"):
            if isinstance(element.get(key), dict):
                inner = element.pop(key)
                if "key" in element:  # by which Graphology's edges go, whatever the user's id
                    inner.pop("id", None)
                element = inner | element
        # Of `id` and `ID`, the first is the format's and the second the user's.
        elements.append({key.lower(): value for key, value in element.items()} | element)
    return elements


def _end_keys(edge: Element, tried: Iterable[tuple[str, str]] = _ENDS) -> tuple[str, str] | None:
    return next((keys for keys in tried if keys[0] in edge and keys[1] in edge), None)


def _is_edge(element: Element) -> bool:
    return bool(_end_keys(element)) or all(isinstance(element.get(k), dict) for k in _NEO4J_ENDS)


def _likeliest_keys(nodes: list[Element], edge: Element) -> list[tuple[str, str]]:
    """Those that name nodes come first: beside vis.js's from and to, a source is a provenance."""
    ids = {_spelled(node.get("id")) for node in nodes} - {None}
    titles, pair = list(edge), None if _end_keys(edge) else end_pair(list(edge))
    tried = [*_ENDS, (titles[pair[0]], titles[pair[1]])] if pair else _ENDS
    return sorted(tried, key=lambda keys: not {_spelled(_end(edge.get(k))) for k in keys} <= ids)


def _spelled(value: Any) -> str | None:
    """An id as text. NetworkX writes a tuple as a list."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return None if value is None else str(_tuples(value))


def _tuples(value: Any, depth: int = 10) -> Any:
    nests = isinstance(value, list) and depth
    return tuple(_tuples(part, depth - 1) for part in value) if nests else value


def _end(value: Any) -> Any:
    """D3 puts the node itself in place of its id, once a simulation has run."""
    if isinstance(value, dict):
        return next((value[key] for key in ("id", "index", "name") if key in value), None)
    return value


def _graph(job: Job, nodes: list[Element], edges: list[Element], *, directed: bool | None) -> Graph:
    ends, likeliest = [], _likeliest_keys(nodes, edges[0] if edges else {})
    for edge in edges:
        if (keys := _end_keys(edge, likeliest)) is None:
            raise _no_graph(job, edge)
        ends += [_end(edge.pop(key)) for key in keys]
    ids, names = _identify(job, nodes, ends)
    graph = DeclaredGraph(job, directed=directed)
    for identifier, name, node in zip(ids, names, nodes, strict=True):
        graph.add_vertex(identifier, name, attributes=node)
    for edge, source, target in zip(edges, ends[::2], ends[1::2], strict=True):
        own = False if edge.get("undirected") is True else None
        graph.add_edge(_spelled(source), _spelled(target), edge, directed=own)
    return graph.graph()


def _identify(
    job: Job, nodes: list[Element], ends: list[Any]
) -> tuple[Iterable[str | None], list[str | None]]:
    """What the edges call each node, and its name. D3 and NetworkX 1 call it by its position."""
    columns = {
        key: [_spelled(node[key]) for node in nodes]
        for key in _IDS
        if all(node.get(key) is not None for node in nodes)
    }
    names = [_spelled(node.get("name", node.get("label"))) for node in nodes]
    called = set(map(_spelled, ends))
    key = next((key for key, ids in columns.items() if called <= set(ids)), None)
    positions = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    if key is None and positions:
        if "id" in columns:
            job.note("edges are taken to give the positions of nodes, since they are not their ids")
        return map(str, range(len(nodes))), columns.get("id", names)
    if (key := key or next(iter(columns), None)) is None:
        raise job.error("a node has no id, and the edges do not give positions")
    if key not in ("id", "key") and positions and columns[key] != [*map(str, range(len(nodes)))]:
        job.note(f"edges are taken to give the positions of nodes, and not their {key}s")
        return map(str, range(len(nodes))), names
    seen: dict[str | None, type] = {}
    for node, identifier in zip(nodes, columns[key], strict=True):
        if seen.setdefault(identifier, type(node[key])) is not type(node[key]):
            raise job.error(f"two nodes have the id {quoted(identifier)}, one of them as text")
    return columns[key], names
