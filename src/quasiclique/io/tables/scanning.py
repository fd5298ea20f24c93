"""Drives the core's scanners over a text, and words what halts them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.io.build.edges import Edges
from quasiclique.io.job import counted, flag, quoted
from quasiclique.io.rows import Labels, Lines
from quasiclique.io.source.text import Text
from quasiclique.model.adjacency import Ends
from quasiclique.model.errors import InputError
from quasiclique.model.labels import Names, integer_labels, select, typed_labels

Halt = _core.Halt

AS_EDGE_LIST = "To take the edges that it has, use --format edgelist."
_MOST_LINES = 1000  # of one quoted field
_COUNT = re.compile(r"[0-9]{1,30}")


def counts_in(fields: list[str]) -> list[int] | None:
    """The fields as numbers, if each one is a count."""
    return list(map(int, fields)) if all(map(_COUNT.fullmatch, fields)) else None


def numbered_layout(rows: int, columns: int, comments: str) -> _core.RowLayout:
    """For rows of spaced fields whose ends are numbered from 1."""
    layout = _core.RowLayout()
    layout.numbered, layout.first_limit, layout.second_limit = True, rows, columns
    layout.comments, layout.decimal_comma = comments, True
    return layout


def count_mismatch(text: Text, promised: int, found: int, noun: str = "edge") -> InputError:
    verdict = "it is cut short" if found < promised else "it is at odds with its header"
    return text.job.error(
        f"{verdict}: the header promises {counted(promised, noun)}, and the file has {found:,}",
        AS_EDGE_LIST,
    )


@dataclass
class Tally:
    """Rows of some kind: how many, and the line of the first."""

    count: int = 0
    line: int = 0

    def add(self, tally: _core.RowTally, line: int) -> None:
        if tally.count and not self.count:
            self.line = line + tally.first_line
        self.count += tally.count

    def describe(self, noun: str) -> str:
        return f"{counted(self.count, noun)} ({'from ' * (self.count > 1)}line {self.line})"


class Scanner:
    """Adds a text's rows to `edges`."""

    def __init__(self, text: Text, layout: _core.RowLayout, edges: Edges) -> None:
        self.text, self.layout, self.edges = text, layout, edges
        self.names = _core.NameTable()
        self.one_ended, self.marked, self.spanning = Tally(), Tally(), Tally()
        self.last_row = b""
        self._unpacked: Names | None = None

    def run(self) -> Halt:
        """Scan to the end, or leave the cursor on the row that cannot be taken."""
        text = self.text
        while chunk := text.peek():
            scanned = _core.scan_edges(chunk, self.layout, self.names)
            self.one_ended.add(scanned.one_ended, text.line)
            self.marked.add(scanned.marked, text.line)
            self.spanning.add(scanned.spanning, text.line)
            self.keep(scanned, text.line)
            self.last_row = chunk[chunk.rfind(b"\n", 0, -1) + 1 :]
            text.advance(scanned.bytes, scanned.lines)
            if scanned.halt != Halt.NONE and not (
                scanned.halt == Halt.OPEN_QUOTE and text.extend()
            ):
                return scanned.halt
        return Halt.NONE

    def keep(self, scanned: _core.ScannedEdges, line: int) -> None:
        """Add the rows of a scan that started at `line`."""
        firsts, seconds, weights = scanned.take()
        if 4 * len(firsts) < scanned.lines:  # or they would hold on to room for every line
            firsts, seconds = firsts.copy(), seconds.copy()
        lines = Lines(line, scanned.take_gaps())
        self.add(firsts, seconds, weights if self.layout.weight >= 0 else None, lines)
        needed = 3 * self.names.packed_size + 64 * len(self.names)
        self.text.job.check_memory(needed, "the names of its vertices")

    def add(self, firsts: Ends, seconds: Ends, weights: Any, lines: Lines) -> None:
        self.edges.add(firsts, seconds, weights, lines)

    def finish(self, *advice: str) -> None:
        if (halt := self.run()) != Halt.NONE:
            raise self.refusal(halt, *advice)

    def refusal(self, halt: Halt, *advice: str) -> InputError:
        text, layout = self.text, self.layout
        line = quoted(text.peek_line())
        if halt == Halt.OPEN_QUOTE:
            cause, advice = f"a quote opens in {line} and never closes", ()
        elif halt == Halt.TOO_FEW_FIELDS:
            cause = f"{line} has fewer than the {layout.min_fields} fields of an edge"
            if text.in_last_chunk() and text.peek().count(b"\n") == 1:
                cause += ", so the file may be cut short"
            advice = ("Complete the line, or remove it.",)
        elif halt == Halt.TOO_MANY_FIELDS:
            cause = f"{line} has more than the {layout.max_fields} fields of other rows"
        elif halt == Halt.BAD_NUMBER:
            cause = f"field {layout.weight + 1} of {line} is no number"
            cells = (split_line(text.peek_line() or "", layout.dialect) or [])[layout.weight :]
            advice = tuple(
                f"If it means no value, use {flag('missing', c)}."
                for c in cells[:1]
                if 0 < len(c) < 60
            )
        elif halt == Halt.BAD_END:
            limits = dict.fromkeys(f"1 to {n}" for n in (layout.first_limit, layout.second_limit))
            cause = f"the ends in {line} are not numbers from {' and '.join(limits)}, as declared"
        else:
            cause, advice = f"{line} is neither an edge nor a comment", ()
        return text.job.error(cause, *advice, line=text.line)

    def all_names(self) -> Names:
        """The ends that are not small integers, once the scan is over."""
        if self._unpacked is None:
            self._unpacked, self.names = Names(self.names.packed()), _core.NameTable()
        return self._unpacked

    def labels_of(self, codes: Ends) -> Labels:
        """The labels of codes in the order that ranking gives: integers, then names."""
        plain = int(np.count_nonzero(codes >= 0))
        if plain == len(codes):
            return integer_labels(codes)
        names: Labels = self.all_names()
        if len(codes) - plain < len(names):
            names = select(names, ~codes[plain:])
        assert isinstance(names, Names)
        if plain:
            names = Names(Names.of(map(str, integer_labels(codes[:plain]))).packed + names.packed)
        return typed_labels(names)


def number_rows(
    text: Text, comment: str = "%", *, until: str | None = None
) -> Iterator[tuple[NDArray[np.float64], NDArray[np.int64]]]:
    """Blocks of rows of numbers, up to a line that starts with `until`: values, and row widths."""
    while chunk := text.peek():
        scanned = _core.scan_numbers(chunk, comment)
        yield scanned.take()
        text.advance(scanned.bytes, scanned.lines)
        if scanned.halt != Halt.NONE:
            line = text.peek_line() or ""
            if until and line.lstrip().startswith(until):
                return
            raise text.job.error(f"{quoted(line)} is not a row of numbers", line=text.line)


def split_line(line: str, dialect: _core.Dialect) -> list[str] | None:
    """The fields of one line, or nothing if a quote stays open."""
    row = _core.split_row(f"{line}\n".encode(), dialect)
    return row[0] if row else None


def split_rows(
    text: Text, dialect: _core.Dialect, comments: tuple[str, ...] = ("# ", "% ")
) -> Iterator[list[str]]:
    """The fields of each row that has any. The cursor stays on a row until the next is taken."""
    lines: list[str] = []
    for line in text:
        if not lines and line.lstrip().startswith(comments):
            continue
        lines.append(line)
        if len(lines) > _MOST_LINES:
            break
        if len(lines) > 1 and not re.search("[\"']", line):
            continue
        if (cells := split_line("\n".join(lines), dialect)) is not None:
            lines = []
            if any(cells):
                yield cells
    if lines:
        cause = f"a quote opens in {quoted(lines[0])} and never closes"
        raise text.job.error(cause, line=text.line - min(len(lines), _MOST_LINES))
