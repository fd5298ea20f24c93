"""Matrix Market, including the files whose banner or size line was lost."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.io.build.edges import Edges
from quasiclique.io.build.weights import no_weights
from quasiclique.io.formats.recognising import fits_size, leading_rows
from quasiclique.io.job import counted, quoted
from quasiclique.io.rows import Lines
from quasiclique.io.source.text import Text
from quasiclique.io.tables import edge_table
from quasiclique.io.tables.counts import BANNER
from quasiclique.io.tables.scanning import (
    AS_EDGE_LIST,
    Scanner,
    count_mismatch,
    counts_in,
    number_rows,
    numbered_layout,
)
from quasiclique.model.adjacency import Ends
from quasiclique.model.graph import Graph

_ZERO_REAL_PART = re.compile(
    rb"(?m)^( *+\d++[ \t]++\d++)[ \t]++[-+]?[0.]++(?:[eE]\S++)?(?=[ \t]++\S)"
)
_Block = tuple[Any, ...]  # rows, columns and values


@dataclass
class _Preamble:
    words: list[str] | None = None  # of the banner
    commented_size: list[int] | None = None

    def says(self, *words: str) -> bool:
        return any(word in (self.words or ()) for word in words)

    @property
    def triangular(self) -> bool:
        return self.says("symmetric", "skew-symmetric", "hermitian")


def read(text: Text) -> Graph:
    preamble = _read_preamble(text)
    if preamble.says("vector"):
        raise text.job.error("it holds a vector, and a graph is a matrix")
    if preamble.triangular and text.job.options.two_sided:
        flag = "--bipartite" if text.job.options.bipartite else "--shared"
        raise text.job.error(
            f"a symmetric matrix has one set of vertices, so {flag} does not apply"
        )
    if preamble.says("array"):
        return _read_array(text, preamble)
    line = text.line
    if (size := _take_size(text, preamble)) is None:
        text.job.note("the size line is missing, so nothing shows whether the file is whole")
        return edge_table.read(text)
    rows, columns, entries = size
    _check_shape(text, preamble, rows, columns, entries, line)
    edges = _read_entries(text, preamble, rows, columns, entries)
    return edges.matrix_graph(rows, columns, first=1)


def _read_preamble(text: Text) -> _Preamble:
    preamble = _Preamble()
    for line in text:
        line = line.strip()
        if BANNER.match(line):
            preamble.words = line.lower().split()
        elif line.startswith(("%", "#")):
            size = counts_in(line.lstrip("%#").split(maxsplit=3))
            preamble.commented_size = size if size and len(size) == 3 else None
        elif line:
            break
    return preamble


def _take_size(text: Text, preamble: _Preamble) -> list[int] | None:
    """The rows, columns and entries: from the first line, unless that is already an entry."""
    rows = [row for row in leading_rows(text.peek()) if row]
    if not rows and not preamble.commented_size and preamble.words:
        raise text.job.error("it is cut short: nothing follows the banner")
    first = counts_in(rows[0]) if rows and len(rows[0]) == 3 else None
    commented = preamble.commented_size
    if commented and not fits_size(commented, rows):
        commented = None
    if first and _is_size(first, rows[1:], preamble, has_rival=bool(commented)):
        text.skip_line()
        return first
    return commented


def _is_size(
    first: list[int], rows: list[list[str]], preamble: _Preamble, *, has_rival: bool
) -> bool:
    """Whether three integers are the size. Where entries have values, they could be an entry."""
    if all(len(row) == 2 for row in rows):
        return True
    square, fits = first[0] == first[1], fits_size(first, rows)
    if preamble.triangular and not square:
        return False
    if has_rival:
        return fits and first[2] >= len(rows)
    return fits or (square and 2 * sum(fits_size(first, [row]) for row in rows) >= len(rows))


def _check_shape(
    text: Text, preamble: _Preamble, rows: int, columns: int, entries: int, line: int
) -> None:
    if preamble.triangular and rows != columns:
        raise text.job.error(
            f"the banner says symmetric, but the size is {rows} by {columns}",
            AS_EDGE_LIST,
            line=line,
        )
    text.job.check_size(rows if rows == columns else rows + columns, entries, line=line)


def _read_entries(text: Text, preamble: _Preamble, rows: int, columns: int, entries: int) -> Edges:
    edges = Edges(text.job, directed=preamble.says("general"), in_matrix=True)
    edges.both_ways = preamble.triangular
    layout = numbered_layout(rows, columns, "%#")
    width = len(re.split("[%#]", text.peek_line() or "")[0].split())
    width = width or max(map(len, leading_rows(text.peek())), default=0)
    if preamble.says("complex"):
        no_weights(text.job)  # complex numbers have no order
        text.rewrite(_ZERO_REAL_PART, rb"\1")  # so the value is zero only if both parts are
        layout.weight, layout.min_fields, edges.weighted = 2, 3, True
    elif width > 2 and (text.job.options.weighs or not preamble.says("pattern")):
        layout.weight, layout.min_fields = 2, 3
    elif width:
        no_weights(text.job)
        edges.weighted = width > 2
    scanner = _Entries(text, layout, edges)
    scanner.finish(AS_EDGE_LIST)
    if scanner.count != entries:
        raise count_mismatch(text, entries, scanner.count, "entry")
    for block in scanner.summed():
        _add(edges, preamble, *block)
    return edges


class _Entries(Scanner):
    """Holds back the entries that have values, since those at one place add up."""

    def __init__(self, text: Text, layout: _core.RowLayout, edges: Edges) -> None:
        super().__init__(text, layout, edges)
        self.count = 0
        self._blocks: list[_Block] = []

    def add(self, firsts: Ends, seconds: Ends, weights: Any, lines: Lines) -> None:
        self.count += len(firsts)
        if weights is None:
            self.edges.add(firsts, seconds)
        else:
            self.text.job.check_size(0, self.count)
            self._blocks.append((firsts, seconds, weights))

    def summed(self) -> Iterator[_Block]:
        repeated = self._repeated_places()
        sums = np.zeros(len(repeated))
        while self._blocks:
            rows, columns, values = self._blocks.pop(0)
            if len(repeated):
                places = _places(rows, columns)
                ranks = np.searchsorted(repeated[:-1], places)
                alone = repeated[ranks] != places
                np.add.at(sums, ranks[~alone], values[~alone])
                rows, columns, values = rows[alone], columns[alone], values[alone]
            yield rows, columns, values
        yield repeated >> 32, repeated & 0xFFFFFFFF, sums

    def _repeated_places(self) -> NDArray[np.int64]:
        """Those whose sum matters: if weights are ignored, only entries that cancel do."""
        job, blocks = self.text.job, self._blocks
        if not blocks or not (job.options.weighs or any((block[2] < 0).any() for block in blocks)):
            return np.zeros(0, dtype=np.int64)
        places = np.concatenate([_places(*block[:2]) for block in blocks])
        places.sort()
        if len(repeats := places[1:][places[1:] == places[:-1]]):
            job.note(f"added {counted(len(repeats), 'entry')} to an earlier one at the same place")
        return np.unique(repeats)


def _places(rows: Ends, columns: Ends) -> NDArray[np.int64]:
    return rows.astype(np.int64) << 32 | columns


def _add(edges: Edges, preamble: _Preamble, rows: Any, columns: Any, values: Any) -> None:
    if preamble.says("skew-symmetric") and edges.job.options.weighs:  # the other half is negated
        edges.both_ways = False
        edges.add(columns.copy(), rows.copy(), -values)
    edges.add(rows, columns, values)


def _read_array(text: Text, preamble: _Preamble) -> Graph:
    """The dense form: column after column, of the lower triangle alone if it is symmetric."""
    size = counts_in((text.peek_line() or "").split())
    if not size or len(size) != 2:
        shown = quoted(text.peek_line() or "")
        raise text.job.error(f"{shown} is not the array's rows and columns", line=text.line)
    rows, columns = size
    _check_shape(text, preamble, rows, columns, 0, text.line)
    text.skip_line()
    skipped = np.zeros(columns, dtype=np.int64)  # rows above the part of each column that is stored
    if preamble.triangular:
        skipped = np.arange(columns) + preamble.says("skew-symmetric")
    starts = np.concatenate([[0], np.cumsum(rows - skipped)])
    edges, seen = Edges(text.job, in_matrix=True), 0
    edges.both_ways = preamble.triangular
    for values, widths in number_rows(text):
        if preamble.says("complex"):
            if ((widths != 0) & (widths != 2)).any():
                raise text.job.error("a complex entry is not two numbers")
            values = np.hypot(values[::2], values[1::2])
        at = np.flatnonzero((values[: max(0, starts[-1] - seen)] != 0) | edges.zero_is_edge)
        column = np.searchsorted(starts, at + seen, side="right") - 1
        _add(edges, preamble, at + seen - starts[column] + skipped[column], column, values[at])
        seen += len(values)
    if seen != starts[-1]:
        verdict = "cut short" if seen < starts[-1] else "at odds with its header"
        raise text.job.error(f"it is {verdict}: it has {seen:,} of {starts[-1]:,} entries")
    return edges.matrix_graph(rows, columns, first=1)
