"""The marks of rows that are no edges: a header, a second table, or a line of counts.

Such a row has two ends that occur nowhere else, and that are of another form than the rest.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice

import numpy as np

from quasiclique.io.audit.labels import LabelText
from quasiclique.io.job import Job, counted, quoted
from quasiclique.io.rows import Labels, Mask, Place, Rows
from quasiclique.io.words import vocabulary
from quasiclique.io.words.cells import HANDFUL, is_integer
from quasiclique.model.labels import Integers, Names, locate

_MOST_GAPS = 20  # rows below a blank line or a comment that are looked at
_GLANCE = 20  # labels that show the form of the rest
_MOST_LONE = 0.1  # of the labels, those with a single row, if nearly all are to recur
_USUAL_TITLES = ["source", "src", "from"]  # of a first column


def find(job: Job, rows: Rows, sides: list[Labels]) -> list[Mask]:
    """For each block, the rows that clearly are no edges. Empty if there are none."""
    if job.options.format == "edgelist" or sum(map(len, rows.blocks)) < 3:
        return []
    if any(isinstance(labels, range | Integers) for labels in sides):
        return []  # a header would have put a word among them
    audit = _Audit(job, rows, sides)
    for place in sorted(set(audit.suspects())):
        audit.examine(place)
    audit.note_titles()
    return audit.dropped


class _Audit:
    def __init__(self, job: Job, rows: Rows, sides: list[Labels]) -> None:
        self.job, self.rows, self.sides = job, rows, sides
        self.dropped: list[Mask] = []
        # A first row that could have been a line of counts is added last.
        starts = Place(0, 0), Place(len(rows.blocks) - 1, 0)
        self.first = min(starts, key=lambda place: rows.line_of(place) or 0)
        self.words = [_words_among_integers(labels) for labels in sides]
        titles = LabelText.of(job, sides[0]).like([*(job.titles or ()), *_USUAL_TITLES])
        self.titled = locate(sides[0], titles)
        self.headless = bool(job.table and not (job.titles or job.table.is_export or sides[1:]))

    def suspects(self) -> Iterator[Place]:
        """The first row and the last, those below a gap, and those with an unusual label."""
        blocks = self.rows.blocks
        yield from (self.first, Place(len(blocks) - 1, len(blocks[-1]) - 1))
        below_gaps = (
            Place(at, row)
            for at, block in enumerate(blocks)
            for row in ([0, *block.lines.gaps[:_MOST_GAPS].tolist()] if block.lines else ())
            if row < len(block) and self._follows_gap(Place(at, row))
        )
        yield from islice(below_gaps, _MOST_GAPS)
        titled = [v for title, v in self.titled.items() if title in (self.job.titles or ())[:1]]
        for vertex in (*titled, *self.words[0][:_MOST_GAPS]):
            yield from islice(self.rows.places_of(vertex, self._columns(0)), 1)

    def note_titles(self) -> None:
        """Point out a row that is kept, though it has a column's name or reads as a header."""
        for title, vertex in self.titled.items():
            for place in islice(self.rows.places_of(vertex, self._columns(0)), 1):
                marked = title in (self.job.titles or ()) or vocabulary.end_pair(self._ends(place))
                if marked and not self._is_dropped(place):
                    return self.job.note(
                        f"CHECK THE ROWS: {self._describe(place)} is taken for an edge, "
                        f"but {quoted(title)} is a column's name"
                    )

    def _ends(self, place: Place) -> list[str]:
        u, v = self.rows.ends_at(place)
        return [str(self.sides[0][u]), str(self.sides[-1][v])]

    def _describe(self, place: Place) -> str:
        return f"{self.rows.describe(place)}, with {' and '.join(map(quoted, self._ends(place)))},"

    def _is_dropped(self, place: Place) -> bool:
        return bool(self.dropped and self.dropped[place.block][place.row])

    def examine(self, place: Place) -> None:
        if self._is_dropped(place):
            return
        job, (u, v) = self.job, self.rows.ends_at(place)
        if not (copies := self._copies(place)):
            self._note_possible_header(place, alone=False)
            return self._note_text_labels(place, u, v)
        ends = self._ends(place)
        heads = tuple(ends) == job.titles or vocabulary.end_pair(ends) is not None
        titles = all(map(vocabulary.is_known, ends))
        odd = u in self.words[0] and v in self.words[-1]
        odd |= job.titles is not None and ends[0] == job.titles[0]
        counts = place == self.first and all(map(is_integer, ends)) and self._others_are_names()
        lone = self.headless and place == self.first and not any(map(is_integer, ends))
        heads |= lone and len(copies) == 1 and self._other_pairs_recur()
        if not (heads or titles or odd or counts):
            self._note_possible_header(place, alone=True)
            return self._note_text_labels(place, u, v)
        row = self._describe(place)
        if (heads or titles) and self._others_are_titles(ends):
            return
        if heads or (titles and odd):
            job.note(f"{row} is taken for a header; if it is an edge, use --format edgelist")
            for copy in copies:
                self._mask(copy.block)[copy.row] = True
        elif titles and self._follows_gap(place):
            self._drop_second_table(place, row)
        elif odd or counts:
            job.doubt(f"CHECK THE ROWS: {row} is taken for an edge, but is unlike the others")

    def _note_possible_header(self, place: Place, *, alone: bool) -> None:
        """A first row may be one if its ends occur nowhere else, or are words that head columns."""
        if not self.headless or place != self.first or not (line := self.rows.line_of(place)):
            return
        ends = self._ends(place)
        named = vocabulary.are_roles(ends) or all(map(vocabulary.is_known, ends))
        if ends[0] != ends[1] and (alone or (named and not self._others_are_titles(ends))):
            warning = "CHECK THE ROWS: " if alone and self._other_labels_recur() else ""
            self.job.note(
                f"{warning}line {line} is taken for an edge; "
                f"if it is a header, say so with --columns {quoted(','.join(ends))}"
            )

    def _other_labels_recur(self) -> bool:
        """Whether nearly all have several rows, beside the two of a row that stands alone."""
        uses = np.bincount(np.concatenate([*self.rows.side(0), *self.rows.side(1)]))
        return len(uses) > 4 and int((uses == 1).sum()) - 2 <= _MOST_LONE * (len(uses) - 2)

    def _other_pairs_recur(self) -> bool:
        """Whether just one pair of many has a single row, as if edges are given both ways round."""
        if not self._other_labels_recur():
            return False
        u, v = (np.concatenate(self.rows.side(side)).astype(np.int64) for side in (0, 1))
        pairs = (np.minimum(u, v) << 32 | np.maximum(u, v))[u != v]
        uses = np.unique(pairs, return_counts=True)[1]
        return len(uses) > HANDFUL and int((uses == 1).sum()) == 1

    def _note_text_labels(self, place: Place, u: int, v: int) -> None:
        odd = [self.sides[side][end] for side, end in ((0, u), (-1, v)) if end in self.words[side]]
        if odd and not any(note.startswith("labels are text") for note in self.job.notes):
            self.job.note(
                f"labels are text, since a few such as {quoted(odd[0])} are no integers "
                f"({self.rows.describe(place)})"
            )

    def _columns(self, side: int) -> tuple[int, ...]:
        """Those in which a vertex of this side can stand."""
        return (side,) if self.sides[1:] else (0, 1)

    def _copies(self, place: Place) -> list[Place]:
        """The rows with the same ends, if neither end has any other row. Otherwise none."""
        (u, v), copies = self.rows.ends_at(place), list[Place]()
        for at, block in enumerate(self.rows.blocks):
            same = block.firsts == u
            if (same != (block.seconds == v)).any():
                return []
            crossed = not self.sides[1:] and u != v
            if crossed and ((block.firsts == v).any() or (block.seconds == u).any()):
                return []
            copies += (Place(at, row) for row in np.flatnonzero(same).tolist())
        return copies

    def _others(self, ends: list[str]) -> list[str]:
        labels = self.sides[0]
        return [name for name in map(str, (*labels[:_GLANCE], *labels[-3:])) if name not in ends]

    def _others_are_names(self) -> bool:
        others = self._others(self._ends(self.first))
        return len(others) > 2 and not any(map(is_integer, others))

    def _others_are_titles(self, ends: list[str]) -> bool:
        """Among node3 and node4, the row of node1 and node2 is an edge like the rest."""
        stems = {vocabulary.stem(end) for end in ends}
        others = self._others(ends)
        akin = [name for name in others if vocabulary.stem(name) in stems]
        return bool(akin) or 2 * sum(map(vocabulary.is_known, others)) > len(others)

    def _follows_gap(self, place: Place) -> bool:
        if place in (self.first, Place(0, 0)):
            return False
        block = place.block - (place.row == 0)
        before = Place(block, (place.row or len(self.rows.blocks[block])) - 1)
        line, above = self.rows.line_of(place), self.rows.line_of(before)
        return line is not None and above is not None and line > above + 1

    def _mask(self, block: int) -> Mask:
        self.dropped = self.dropped or [np.zeros(len(b), dtype=np.bool_) for b in self.rows.blocks]
        return self.dropped[block]

    def _drop_second_table(self, place: Place, row: str) -> None:
        """Only a table of vertices is clearly no part of the graph: it has one row for each."""
        start = sum(map(len, self.rows.blocks[: place.block])) + place.row
        firsts, seconds = (np.concatenate(self.rows.side(side)) for side in (0, 1))
        below = firsts[start + 1 :]
        above = np.concatenate([firsts[:start], seconds[: start * (len(self.sides) == 1)]])
        if len(np.unique(below)) < len(below) or 2 * np.isin(below, above).sum() < len(below):
            raise self.job.error(
                f"{row} seems to head a second table",
                "Save each table in a file of its own.",
                "If all its rows are edges, use --format edgelist.",
            )
        self.job.note(f"{row} heads a table of vertices; skipped its {counted(len(below), 'row')}")
        self._mask(place.block)[place.row :] = True
        for later in self.dropped[place.block + 1 :]:
            later[:] = True


def _words_among_integers(labels: Labels) -> range:
    """The last few labels of a file, if all others are integers, which come first."""
    if not isinstance(labels, Names) or len(labels) < 5 or not is_integer(labels[0]):
        return range(0)
    start = len(labels) - max(2, len(labels) // 100)
    if not is_integer(labels[start - 1]):
        return range(0)
    return range(bisect_left(labels, True, start, key=lambda v: not is_integer(v)), len(labels))
