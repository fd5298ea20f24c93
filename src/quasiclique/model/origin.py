"""What a graph keeps from its reading, beside its edges and labels."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique.model.errors import InputError


class Sides(NamedTuple):
    """The two kinds of vertex of a two-sided graph. Every edge joins one of each."""

    is_right: NDArray[np.bool_]  # for each vertex; the sides may be interleaved
    titles: tuple[str, str] | None = None  # the names of the two columns, if they had any


class Holdings(NamedTuple):
    """After `shared`: the values of the second column that each vertex has."""

    starts: NDArray[np.int64]  # vertex v has values[places[starts[v]:stops[v]]]
    stops: NDArray[np.int64]
    places: NDArray[np.int32]
    values: Sequence[Hashable]
    title: str | None = None  # the name of the second column, if it had one

    def in_common(self, vertices: Iterable[int]) -> dict[Hashable, int]:
        """Each value that at least half of `vertices` have, and how many do, commonest first."""
        held = [self.places[self.starts[v] : self.stops[v]] for v in vertices]
        places, counts = np.unique(np.concatenate([self.places[:0], *held]), return_counts=True)
        common = np.flatnonzero(2 * counts >= len(held))
        order = common[np.argsort(-counts[common], kind="stable")]
        return {self.values[int(places[at])]: int(counts[at]) for at in order}


@dataclass(frozen=True)
class Origin:
    """How a graph was read. Pickles hold this class, so a new field needs a default."""

    options: Mapping[str, Any] = field(default_factory=dict)  # the reading options, as JSON
    sides: Sides | None = None
    holdings: Holdings | None = None
    names: Mapping[Hashable, str] = field(default_factory=dict)  # by label; some may have none

    def labels_named(self, wanted: Iterable[Hashable]) -> dict[Hashable, Hashable]:
        """The label that each name stands for. A name that several labels have is an error."""
        found = {name: self._labels_by_name.get(str(name), []) for name in wanted if self.names}
        for name, labels in found.items():
            if len(labels) > 1:
                shown = ", ".join(map(repr, labels[:5]))
                raise InputError(f"several vertices are named {name!r}. Give a label: {shown}")
        return {name: labels[0] for name, labels in found.items() if labels}

    @cached_property
    def _labels_by_name(self) -> dict[str, list[Hashable]]:
        index: dict[str, list[Hashable]] = {}
        for label, name in self.names.items():
            index.setdefault(name, []).append(label)
        return index

    def of_subgraph(self, vertices: NDArray[np.int64]) -> "Origin":
        sides, held = self.sides, self.holdings
        return replace(
            self,
            sides=sides and sides._replace(is_right=sides.is_right[vertices]),
            holdings=held
            and held._replace(starts=held.starts[vertices], stops=held.stops[vertices]),
        )
