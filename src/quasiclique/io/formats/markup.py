"""GraphML, GEXF and XGMML, streamed through Expat. Any version's namespace will do."""

from dataclasses import dataclass, field
from itertools import zip_longest
from xml.parsers import expat

from quasiclique.io.formats.declared import DeclaredGraph
from quasiclique.io.job import quoted
from quasiclique.io.limits import DEEPEST_NESTING, LONGEST_LINE, in_units
from quasiclique.io.source.text import Text
from quasiclique.model.graph import Graph

_CUT_SHORT = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
    )
}
_PARENTS = {"node": ("graph", "nodes"), "edge": ("graph", "edges")}
_ROOTS = {"graphml": "graphml", "gexf": "gexf", "graph": "xgmml"}
_TIMES = frozenset({"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"})
_DIRECTED = {"directed": True, "true": True, "1": True} | dict.fromkeys(
    ("undirected", "mutual", "false", "0"), False
)


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    values: dict[str, str] = field(default_factory=dict)  # its data, by lower-case title
    timed: dict[str, list[str]] | None = None  # data that change over time
    text: list[str] = field(default_factory=list)
    text_size: int = 0


def read(text: Text) -> Graph:
    return _Document(text).read()


class _Document:
    def __init__(self, text: Text) -> None:
        self.text, self.job = text, text.job
        self.graph = DeclaredGraph(text.job)
        self.path: list[_Element] = []
        self.graphs = 0
        self.titles: dict[tuple[str, str], str] = {}  # of attributes, by owner's kind and id
        self.edge_defaults: dict[str, str] = {}
        self.parser = expat.ParserCreate("utf-8")  # the text is decoded, whatever it declares
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self._add_text
        self.parser.EntityDeclHandler = self._refuse_entity

    def read(self) -> Graph:
        fed = 0
        try:
            for piece in self.text.pieces():
                piece = piece if fed else piece.lstrip()
                self.parser.Parse(piece, False)
                fed += len(piece)
                if (fed - self.parser.CurrentByteIndex) % 2**32 > LONGEST_LINE:
                    raise self._refuse(f"a tag is longer than {in_units(LONGEST_LINE)}")
            self.parser.Parse(b"", True)
        except expat.ExpatError as error:
            verdict = "it is cut short" if error.code in _CUT_SHORT else "its XML is broken"
            cause = f"{verdict} ({expat.ErrorString(error.code)})"
            raise self.job.error(cause, line=error.lineno) from None
        if not self.graphs:
            raise self.job.error("it has no <graph> element")
        return self.graph.graph()

    def _refuse(self, cause: str, *advice: str) -> Exception:
        return self.job.error(cause, *advice, line=self.parser.CurrentLineNumber)

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self._refuse(
            f"it declares the XML entity {quoted(name)}; entities are refused, "
            "since they can expand without end or read other files"
        )

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not self.path:
            if tag not in _ROOTS:
                raise self._refuse(
                    f"it is XML, but {quoted(tag)} is neither GraphML nor GEXF nor XGMML"
                )
            self.job.format = _ROOTS[tag]
            self.graph.default_weight = 1 if tag == "gexf" else None
        if len(self.path) >= DEEPEST_NESTING:
            raise self._refuse(f"elements nest more than {DEEPEST_NESTING} deep")
        elif tag == "hyperedge":
            raise self._refuse("it has a hyperedge, and an edge here joins two vertices")
        elif tag == "graph":
            self._open_graph(attributes)
        elif self.job.format == "gexf" and not _TIMES.isdisjoint(attributes):
            self.job.note("times are ignored, so an edge that is there at any time counts")
        self.path.append(_Element(tag, attributes))

    def _open_graph(self, attributes: dict[str, str]) -> None:
        if len(self.path) > 1:
            self.job.note("nested graphs are flattened, and a node that holds one is a vertex too")
        elif self.graphs:
            raise self._refuse("a second graph starts here", "Save each in a file of its own.")
        else:
            get = attributes.get
            said = get("edgedefault") or get("defaultedgetype") or get("directed", "")
            self.graph.directed = _DIRECTED.get(
                said, None if self.job.format == "graphml" else False
            )
        self.graphs += 1

    def _add_text(self, text: str) -> None:
        element = self.path[-1]
        if element.tag in ("data", "default", "NodeLabel") and element.text_size < LONGEST_LINE:
            element.text.append(text)
            element.text_size += len(text)

    def _close(self, _: str) -> None:
        element = self.path.pop()
        if not self.path:
            return
        tag, attributes, parent = element.tag, element.attributes, self.path[-1]
        if parent.tag in _PARENTS.get(tag, ()):
            if "xlink:href" not in attributes:  # XGMML's mention of one that is given elsewhere
                (self._add_vertex if tag == "node" else self._add_edge)(element)
        elif tag == "att" and "value" in attributes:
            parent.values[attributes.get("name", "").lower()] = attributes["value"]
        elif tag == "data" and (value := "".join(element.text).strip()):
            parent.values[self._title(parent.tag, attributes.get("key", ""))] = value
        elif tag == "attvalue" and len(self.path) > 1:
            owner, key = self.path[-2], attributes.get("for") or attributes.get("id", "")
            title, value = self._title(owner.tag, key), attributes.get("value", "")
            owner.values[title] = value
            if not _TIMES.isdisjoint(attributes):
                owner.timed = owner.timed or {}
                owner.timed.setdefault(title, []).append(value)
        elif tag == "NodeLabel" and len(self.path) > 2:  # yEd's, within its shape within its data
            self.path[-3].values.setdefault("label", "".join(element.text).strip())
        elif tag == "default":
            parent.values["default"] = "".join(element.text)
        elif tag == "key":
            self._declare(element, attributes.get("for", "all"), attributes.get("attr.name"))
        elif tag == "attribute":
            self._declare(element, parent.attributes.get("class", "all"), attributes.get("title"))

    def _declare(self, element: _Element, kind: str, title: str | None) -> None:
        key = element.attributes.get("id", "")
        self.titles[kind, key] = title = (title or key).lower()
        if kind in ("edge", "all") and "default" in element.values:
            self.edge_defaults[title] = element.values["default"]

    def _title(self, kind: str, key: str) -> str:
        return self.titles.get((kind, key)) or self.titles.get(("all", key)) or key.lower()

    def _add_vertex(self, node: _Element) -> None:
        name = node.attributes.get("label") or node.values.get("name") or node.values.get("label")
        identifier = node.attributes.get("id", name if self.job.format == "xgmml" else None)
        self.graph.add_vertex(
            identifier, name, self.parser.CurrentLineNumber, attributes=node.values
        )

    def _add_edge(self, edge: _Element) -> None:
        get, values = edge.attributes.get, self.edge_defaults | edge.values
        if values.get("__ismetaedge") in ("true", "1"):
            self.job.note("dropped the edges that Cytoscape draws for a collapsed group")
            return
        if (weight := get("weight")) and self.job.format != "graphml":
            values["weight"] = weight
        ends, line = (get("source"), get("target")), self.parser.CurrentLineNumber
        directed = _DIRECTED.get(get("directed") or get("cy:directed") or get("type", ""))
        if not edge.timed or not self.job.options.weighs:
            self.graph.add_edge(*ends, values, line, directed=directed)
            return
        for step in zip_longest(*edge.timed.values()):  # each value over time is a row
            values |= {title: new for title, new in zip(edge.timed, step, strict=True) if new}
            self.graph.add_edge(*ends, values, line, directed=directed)
