"""Graphs whose file declares each vertex with an id, and perhaps a name: GML, GraphML and GEXF."""

import math
import re
from array import array

from quasiclique.io.edges import Edges
from quasiclique.io.job import Job, counted, listed, quoted
from quasiclique.io.scanning import NO_VALUE
from quasiclique.model.graph import Graph
from quasiclique.model.labels import typed_labels

_SERIAL = re.compile(r"n?-?\d+(\.0)?")  # an id that a program made up
_WEIGHTS = ("weight", "value", "score", "combined_score")


class DeclaredGraph:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.directed = False
        self._index: dict[str, int] = {}
        self._names: dict[int, str | None] = {}  # of the vertices that were declared
        self._firsts, self._seconds, self._weights = array("i"), array("i"), array("d")
        self._attributes: dict[str, None] = {}  # that edges have, in order
        wanted = job.options.weight_column
        self._weight = None if wanted is None else str(wanted).lower()

    def add_vertex(self, identifier: str | None, name: str | None, line: int) -> None:
        if identifier is None:
            raise self.job.error("a node has no id", line=line)
        vertex = self._vertex(identifier)
        if self._names.setdefault(vertex, name) != name:
            raise self.job.error(f"two nodes have the id {quoted(identifier)}", line=line)

    def add_edge(
        self, source: str | None, target: str | None, attributes: dict[str, str], line: int
    ) -> None:
        """`attributes` has lower-case keys."""
        if source is None or target is None:
            raise self.job.error("an edge lacks its source or its target", line=line)
        self._firsts.append(self._vertex(source))
        self._seconds.append(self._vertex(target))
        if len(self._attributes) < 100:
            self._attributes |= dict.fromkeys(attributes)
        if self._weight is None:
            self._weight = next((name for name in _WEIGHTS if name in attributes), None)
        self._weights.append(self._number(attributes.get(self._weight or "", ""), line))

    def _vertex(self, identifier: str) -> int:
        if len(self._firsts) % 4096 == 0:
            needed = 300 * len(self._index) + 32 * len(self._firsts)
            self.job.check_memory(needed, "its vertices and edges")
        return self._index.setdefault(identifier, len(self._index))

    def _number(self, text: str, line: int) -> float:
        if text.strip() in NO_VALUE:
            return math.nan
        try:
            return float(text.replace(",", "."))
        except ValueError:
            if self.job.options.weighs:
                raise self.job.error(f"the weight {quoted(text)} is no number", line=line) from None
            return math.nan

    def graph(self) -> Graph:
        job = self.job
        if self._weight in self._attributes:
            job.weight_column = self._weight
        elif self._firsts and (job.options.weighs or self._weight is not None):
            raise job.error(
                f"its edges have no attribute {quoted(self._weight or 'weight')}",
                f"Name one with --weight-column: {listed(self._attributes)}"
                if self._attributes
                else "",
            )
        if undeclared := len(self._index) - len(self._names):
            job.note(f"added {counted(undeclared, 'vertex')} that edges name but no node declares")
        edges = Edges(job, directed=self.directed)
        edges.both_ways = not self.directed
        edges.add(self._firsts, self._seconds, self._weights)
        return edges.graph(typed_labels(self._labels()))

    def _labels(self) -> list[str]:
        """The ids, unless they are mere serial numbers and the names tell every vertex apart."""
        names = [name for v in range(len(self._index)) if (name := self._names.get(v))]
        if names and all(map(_SERIAL.fullmatch, self._index)):
            if len(set(names)) == len(self._index):
                return names
            self.job.note("some vertices share a name or have none, so all are labelled by id")
        return list(self._index)
