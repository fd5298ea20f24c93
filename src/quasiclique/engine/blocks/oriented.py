"""A two-sided graph as the block search sees it, with one of its sides as the rows."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import neg

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.persistence.fingerprint import of_structure
from quasiclique.engine.rung import Layout, Rung
from quasiclique.model.graph import Graph


@dataclass(frozen=True, eq=False, kw_only=True)
class OrientedGraph(OrderedGraph):
    """Its order is by side and by degree, as `layout` says, and it has no inner neighbours."""

    layout: Layout

    @classmethod
    def with_rows(
        cls,
        graph: Graph,
        is_row: NDArray[np.bool_],
        required: Sequence[int],
        degrees: NDArray[np.int32],
    ) -> "OrientedGraph":
        """Of the core that has these `degrees`, which are −1 outside it."""
        groups = np.int8(3) * ~is_row  # in the layout's order
        groups[list(required)] = np.where(is_row[list(required)], 1, 2)
        offsets, targets, order = _core.oriented(graph._offsets, graph._targets, groups, degrees)
        layout = Layout(*np.bincount(groups[order], minlength=3)[:3].tolist())
        return cls(offsets, targets, np.zeros_like(order), order, 0, layout=layout)

    def transposed(self) -> "OrientedGraph":
        """With the other side as the rows."""
        offsets, targets, order = _core.transposed(self.offsets, self.targets, self.layout)
        _, required_rows, required_columns = self.layout
        layout = Layout(len(self) - sum(self.layout), required_columns, required_rows)
        original = self.original[order]
        return OrientedGraph(offsets, targets, self.inner_degrees, original, 0, layout=layout)

    @cached_property
    def fingerprint(self) -> str:
        return "blocks {} {} {} ".format(*self.layout) + of_structure(self.graph)

    @cached_property
    def row_degrees(self) -> NDArray[np.int64]:
        """Of the free rows. They fall."""
        return np.diff(self.offsets[: self.layout.free_rows + 1])

    @property
    def edge_count(self) -> int:
        return len(self.targets) // 2

    def rows_among(self, vertices: Sequence[int]) -> list[int]:
        return [v for v in vertices if v < self.layout.free_rows + self.layout.required_rows]

    def reach(self, rung: Rung) -> int:
        """How many free rows have the degree for it. If it needs none, one root stands for all."""
        assert rung.block
        if rung.block.height == self.layout.required_rows:
            return 1
        return bisect_right(self.row_degrees, rung.cap - rung.block.width, key=neg)
