"""Pajek's .net, and a network of a .paj project."""

import re
from itertools import takewhile
from typing import Any

import numpy as np

from quasiclique.io.build.edges import Edges
from quasiclique.io.formats.declared import names_or_numbers
from quasiclique.io.formats.recognising import leading_rows
from quasiclique.io.job import listed, quoted
from quasiclique.io.rows import Lines
from quasiclique.io.source.text import Text
from quasiclique.io.tables.scanning import Halt, Scanner, counts_in, number_rows, numbered_layout
from quasiclique.io.words.cells import is_number
from quasiclique.model.adjacency import Ends
from quasiclique.model.graph import Graph

# A number and perhaps a name. Pajek does not escape a quote within a name.
_VERTEX = re.compile(r'(\d{1,10})(?:\s+(?:"(.*?)"|(\S+)))?(?:\s|$)')
_RELATION = re.compile(rb"(?m)^[ \t]*+\d++:")  # its number, before an edge
# An edge with no weight, but with parameters such as "c Red", or with its times as in [1-3].
_NO_WEIGHT = re.compile(rb"(?im)^([ \t]*\d+[ \t]+\d+)[ \t]+(?!nan\b|inf)(?=[a-z\[])")
_TIMED = re.compile(r"\[[\d*,\s-]+\]$")
_ABOUT_VERTICES = ("partition", "vector", "permutation", "cluster", "hierarchy")


def read(text: Text) -> Graph:
    return _Network(text).read()


class _Pairs(Scanner):
    def add(self, firsts: Ends, seconds: Ends, weights: Any, lines: Lines) -> None:
        """An edge weighs 1 unless it says otherwise."""
        weights = None if weights is None else np.where(np.isnan(weights), 1, weights)
        super().add(firsts, seconds, weights, lines)


class _Network:
    def __init__(self, text: Text) -> None:
        self.text, self.job = text, text.job
        self.edges = Edges(text.job)
        self.count: int | None = None
        self.left = 0  # the size of the first mode, in a network of two
        self.names: dict[int, str] = {}
        self.started = False  # a title may stand above the first section
        self.wanted = text.job.take_part()
        self.networks: list[str] = []  # the titles of those so far
        self.relations: set[str] = set()

    def read(self) -> Graph:
        aside = has_edges = False  # aside: in a partition or a vector, which has *Vertices too
        while heading := self._next_heading(skipping=aside or not self.started):
            keyword, self.started = heading[0][1:].lower(), True
            if keyword in ("network", *_ABOUT_VERTICES):
                aside = keyword != "network" or not self._is_wanted(" ".join(heading[1:]))
            elif keyword == "description":  # Orange's
                continue
            elif keyword == "vertices" and not aside:
                self._read_vertices(heading)
            elif not aside:
                self._read_edges(keyword, heading)
                self.relations.update(re.findall(r"^\S+ : ?(\d+)", " ".join(heading)))
                has_edges = True
        if self.wanted is not None and (self.count is None or not self.networks):
            has = f"It has: {listed(self.networks)}" if self.networks else ""
            raise self.job.error(f"it has no network {quoted(self.wanted)}", has)
        if self.count is None:
            raise self.job.error("it has no *Vertices line, with which a Pajek network starts")
        if not has_edges:
            self.job.note("the file has no *Edges or *Arcs, so it may be cut short")
        if len(self.relations) > 1:
            self.job.note("it has several relations, and an edge of any of them counts")
        labels = names_or_numbers(self.job, self.names, self.count)
        two_modes = 0 < self.left < self.count
        if two_modes and not self.job.options.mutual and self._part_modes():
            return self.edges.graph(labels[: self.left], labels[self.left :])
        if self.job.options.shared is not None:
            raise self.job.error("--shared needs two modes, with every edge between them")
        return self.edges.graph(labels)

    def _part_modes(self) -> bool:
        """Number the second mode's vertices apart, unless an edge lies within a mode."""
        blocks, left = self.edges.blocks, self.left
        if any(((block.firsts < left) == (block.seconds < left)).any() for block in blocks):
            return False
        for block in blocks:
            us, vs = block.firsts, block.seconds
            block.firsts, block.seconds = np.minimum(us, vs), np.maximum(us, vs) - left
        return True

    def _is_wanted(self, title: str) -> bool:
        self.networks.append(title)
        names = (None, title, str(len(self.networks)))
        return self.wanted in names and (self.wanted is None or self.count is None)

    def _refuse(self, cause: str, back: int = 0) -> Exception:
        return self.job.error(cause, line=self.text.line - back)

    def _next_heading(self, *, skipping: bool) -> list[str] | None:
        for line in self.text:
            if (line := line.strip()).startswith("*"):
                self.text.skip_line()
                return f"*{line[1:].lstrip()}".split()
            if line and not skipping and line[0] not in "%#/":
                raise self._refuse(f"{quoted(line)} is in no section of a Pajek network")
        return None

    def _read_vertices(self, heading: list[str]) -> None:
        if self.count is not None:
            raise self.job.error(
                "a second network starts here",
                f"Choose one by its name or number, as in {self.job.name}/1"
                if self.networks
                else "Save each in a file of its own.",
                line=self.text.line - 1,
            )
        if not (size := counts_in(heading[1:3]) or counts_in(heading[1:2])):
            raise self.job.error(
                "*Vertices is not followed by their number",
                "Add it, and number the vertices from 1.",
                line=self.text.line - 1,
            )
        self.job.check_size(size[0], line=self.text.line - 1)
        self.count, self.left = size[0], size[-1] if len(size) == 2 else 0
        for line in self.text:
            if (line := line.strip()).startswith("*"):
                break
            if line and line[0] not in "%#":
                match = _VERTEX.match(line)
                if not match or not 1 <= int(match[1]) <= self.count:
                    raise self._refuse(f"{quoted(line)} is not a vertex from 1 to {self.count}")
                if name := match[2] if match[3] is None else match[3]:
                    self.names[int(match[1])] = name.replace("&#34;", '"')  # as igraph writes it

    def _read_edges(self, keyword: str, heading: list[str]) -> None:
        if self.count is None:
            raise self._refuse(f"*{keyword} comes before *Vertices", 1)
        self.edges.directed |= keyword.startswith("arcs") and self._section_has_rows()
        self.edges.both_ways = keyword.startswith("edges")
        if keyword == "bipartite":  # Infomap's, with the first vertex of the second side
            self.left = (counts_in(heading[1:2]) or [1])[0] - 1
        if keyword in ("edges", "arcs", "links", "bipartite"):
            self._read_pairs(self.count)
        elif keyword in ("edgeslist", "arcslist"):
            self._read_lists(self.count)
        elif keyword == "matrix":
            self._read_matrix(self.count)
        else:
            raise self._refuse(f"the section {quoted('*' + keyword)} is not supported", 1)

    def _section_has_rows(self) -> bool:
        first = next((line for line in self.text if line.strip()[:1] not in "%#"), "*")
        return not first.lstrip().startswith("*")

    def _read_pairs(self, count: int) -> None:
        if not self._section_has_rows():
            return
        if _RELATION.match(self.text.peek()):
            self.relations.update(
                n.strip(b" \t:").decode() for n in _RELATION.findall(self.text.peek())
            )
            self.text.rewrite(_RELATION, b"")
        layout = numbered_layout(count, count, "%#")
        rows = list(
            takewhile(lambda row: "*" not in "".join(row[:1]), leading_rows(self.text.peek()))
        )
        if any(_TIMED.search(" ".join(row[-9:])) for row in rows):
            self.job.note("times are ignored, so an edge that is there at any time counts")
        self.edges.weighted |= any(is_number(row[2]) and row[2] != "1" for row in rows if row[2:])
        if self.job.options.weighs:
            layout.weight, layout.no_weight = 2, [""]
            self.text.rewrite(_NO_WEIGHT, rb"\1 nan ")
        scanner = _Pairs(self.text, layout, self.edges)
        if (halt := scanner.run()) != Halt.NONE and self._section_has_rows():
            raise scanner.refusal(halt)

    def _read_lists(self, count: int) -> None:
        for values, widths in number_rows(self.text, until="*"):
            values = np.abs(values)  # a sign marks the kind of line to draw
            if not ((values >= 1) & (values <= count) & (values == values.round())).all():
                raise self.job.error(f"a list of neighbours is not all vertices from 1 to {count}")
            widths = widths[widths > 0]
            heads = np.cumsum(widths) - widths
            others = np.delete(values, heads)
            self.edges.add(
                np.repeat(values[heads], widths - 1) - 1, others - 1, np.ones_like(others)
            )

    def _read_matrix(self, count: int) -> None:
        left = self.left if 0 < self.left < count else 0
        rows, columns, seen = left or count, count - left, 0
        for values, _ in number_rows(self.text, until="*"):
            at = np.flatnonzero(values[: max(0, rows * columns - seen)])
            row, column = np.divmod(at + seen, max(columns, 1))
            self.edges.add(row, column + left, values[at])
            seen += len(values)
        if seen != rows * columns:
            raise self.job.error(f"its *Matrix has {seen:,} entries, not {rows:,} by {columns:,}")
