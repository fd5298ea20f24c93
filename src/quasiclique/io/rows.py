"""The rows that a reader finds, each with two ends, before they are audited and built."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique.model.adjacency import Ends

Labels = Sequence[Hashable]
Mask = NDArray[np.bool_]


class Lines(NamedTuple):
    """Where a block's rows stand in a text."""

    first: int  # the number of the block's first line
    gaps: NDArray[np.int32]  # for each line that starts no row, the rows before it


@dataclass
class Block:
    firsts: Ends
    seconds: Ends
    both_ways: bool = False  # the source says that these edges are undirected
    weights: NDArray[np.floating] | None = None  # while they are needed
    kept: Mask | None = None  # the rows that pass the thresholds, if some do not
    lines: Lines | None = None

    def __len__(self) -> int:
        return len(self.firsts)

    def take(self, rows: NDArray[Any] | slice) -> "Block":
        """The rows that a mask, a slice or an array of positions picks."""
        return replace(
            self,
            firsts=self.firsts[rows],
            seconds=self.seconds[rows],
            weights=None if self.weights is None else self.weights[rows],
            kept=None if self.kept is None else self.kept[rows],
            lines=None,
        )


class Place(NamedTuple):
    """One row."""

    block: int
    row: int


class Rows:
    """Blocks of rows. Their ends are vertices, or else codes as the core's scanner gives them."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.lone: tuple[list[Ends], list[Ends]] = ([], [])  # vertices that count without a row
        self.first_weights: NDArray[np.floating] | None = None  # of the first rows, if they count

    def side(self, side: int) -> list[Ends]:
        """The first ends or the second, kept or not."""
        return [(block.firsts, block.seconds)[side] for block in self.blocks] + self.lone[side]

    def count_loops(self) -> int:
        return sum(int(np.count_nonzero(block.firsts == block.seconds)) for block in self.blocks)

    def ends_at(self, place: Place) -> tuple[int, int]:
        block = self.blocks[place.block]
        return int(block.firsts[place.row]), int(block.seconds[place.row])

    def places_of(self, vertex: int, sides: Sequence[int] = (0, 1)) -> Iterator[Place]:
        """The rows that have this vertex at one of these sides, in order."""
        for at, block in enumerate(self.blocks):
            found = np.zeros(len(block), dtype=np.bool_)
            for side in sides:
                found |= (block.firsts, block.seconds)[side] == vertex
            yield from (Place(at, int(row)) for row in np.flatnonzero(found))

    def line_of(self, place: Place) -> int | None:
        if (lines := self.blocks[place.block].lines) is None:
            return None
        return lines.first + place.row + int(lines.gaps.searchsorted(place.row, side="right"))

    def describe(self, place: Place) -> str:
        """The row by its line, or else by its position."""
        if (line := self.line_of(place)) is not None:
            return f"line {line}"
        return f"row {sum(map(len, self.blocks[: place.block])) + place.row + 1}"

    def present(self, counts: Sequence[int]) -> list[Mask]:
        """Which vertices occur, for each kind of vertex. `counts` has the number of each kind."""
        used = [np.zeros(count, dtype=np.bool_) for count in counts]
        for side in (0, -1):
            for ends in self.side(side):
                used[side][ends] = True
        return used

    def renumber(self, kept: Sequence[Mask]) -> None:
        """Close the gaps that the vertices which are not kept leave. No row may have one."""
        left, right = (kept[side].cumsum(dtype=np.int32) - 1 for side in (0, -1))
        for block in self.blocks:
            block.firsts, block.seconds = left[block.firsts], right[block.seconds]
        for side, places in ((0, left), (-1, right)):
            self.lone[side][:] = (places[ends[kept[side][ends]]] for ends in self.lone[side])
