"""The links within a dense set, as bits, from which those of a similar set follow cheaply."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique.model.graph import Graph

# A set is counted afresh if more than this share of it is new, or there are so many rows a member.
_MOST_CHANGE, _MOST_ROWS = 1 / 8, 16


class BitMatrix(NamedTuple):
    """A row and a column for each of some `vertices`, among which are the members of one set.

    `bits` may have spare rows. `moved_to` fills them in place, so call it only once on a matrix.
    """

    vertices: NDArray[np.int64]
    labels: NDArray[np.object_]
    graph_degrees: NDArray[np.int32]  # each row's links in the whole graph
    bits: NDArray[np.uint8]
    rows: NDArray[np.int32]  # each member's row
    degrees: NDArray[np.int64]  # each row's links to the members

    @classmethod
    def of(
        cls,
        graph: Graph,
        members: NDArray[np.int64],
        labels: Sequence[Hashable],
        bits: NDArray[np.uint8],
        degrees: NDArray[np.int64],
    ) -> "BitMatrix":
        rows = np.arange(len(members), dtype=np.int32)
        return cls(members, _objects(labels), graph._degrees_of(members), bits, rows, degrees)

    def is_connected(self) -> bool:
        """Whether links join all the members."""
        # Two members that are each linked to half of the others are linked or share a neighbour.
        if 2 * self.degrees.take(self.rows).min() >= len(self.rows) - 1:
            return True
        bits = self.bits[self.rows]
        reached = frontier = np.arange(len(self.rows)) == 0
        while frontier.any():
            near = np.unpackbits(np.bitwise_or.reduce(bits[frontier]), count=len(self.bits))
            frontier = near.view(bool)[self.rows] & ~reached
            reached = reached | frontier
        return bool(reached.all())

    def moved_to(self, graph: Graph, members: NDArray[np.int64]) -> "BitMatrix | None":
        """The matrix for another set, made by adding its new vertices. None if too many are new."""
        place = np.zeros(graph.vertex_count, dtype=np.int32)  # rows from 1; 0 means no row
        place[self.vertices] = np.arange(1, len(self.vertices) + 1)
        new = members[place.take(members) == 0]
        count = len(self.vertices) + len(new)
        if len(new) > _MOST_CHANGE * len(members) or count > _MOST_ROWS * len(members):
            return None
        place[new] = np.arange(len(self.vertices) + 1, count + 1)
        grown, rows = self._with(graph, new, place) if len(new) else self, place.take(members) - 1

        change = np.bincount(rows, minlength=count) - np.bincount(self.rows, minlength=count)
        degrees = grown.degrees.copy()
        for row in change.nonzero()[0].tolist():
            degrees += change[row] * np.unpackbits(grown.bits[row], count=count)
        return grown._replace(rows=rows, degrees=degrees)

    def _with(self, graph: Graph, new: NDArray[np.int64], place: NDArray[np.int32]) -> "BitMatrix":
        """The matrix with a row added for each of the `new` vertices, which are not yet members."""
        old, count = len(self.vertices), len(self.vertices) + len(new)
        bits = self.bits
        if count > len(bits):
            room = count + int(_MOST_CHANGE * count)
            bits = np.zeros((room, -(-room // 8)), dtype=np.uint8)
            bits[: len(self.bits), : self.bits.shape[1]] = self.bits
        degrees = np.concatenate([self.degrees, np.zeros(len(new), dtype=np.int64)])
        for row, vertex in enumerate(new.tolist(), old):
            cells = np.zeros(len(bits) + 1, dtype=np.uint8)
            cells.put(place.take(graph._neighbours_of(vertex)), 1)
            linked = cells[1:]
            bits[row] = np.packbits(linked)
            bits[:, row // 8] |= linked << (7 - row % 8)
            degrees[row] = np.count_nonzero(linked.take(self.rows))
        labels = np.concatenate([self.labels, _objects(graph._labels_of(new.tolist()))])
        graph_degrees = np.concatenate([self.graph_degrees, graph._degrees_of(new)])
        vertices = np.concatenate([self.vertices, new])
        return BitMatrix(vertices, labels, graph_degrees, bits, self.rows, degrees)


def _objects(labels: Sequence[Hashable]) -> NDArray[np.object_]:
    return np.fromiter(labels, dtype=object, count=len(labels))
