"""A method's `Answer`, and the `Solution` that is recounted from it: all that writers read."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import InitVar, dataclass, field, fields
from fractions import Fraction
from itertools import compress
from typing import Any, Generic, Literal, NoReturn, Self, SupportsIndex, TypeVar, overload

import numpy as np

from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.question import Question, json_fraction, json_label

# Only the sets that `enumerate` saves are "maximal".
Status = Literal["optimal", "time_limit", "interrupted", "heuristic", "infeasible", "maximal"]


@dataclass(frozen=True)
class Answer:
    """What a method returns: its best set, as the graph's vertex numbers, and a proven bound.

    The bound is on size, or on edges where the question fixes the size: on a weighted graph, on
    their weight in `Graph._unit`s. With no set to show, `vertices` is empty; a bound of 0 then
    says that no set holds the required vertices.
    `heuristic` says that no proof was sought, so the set may fall short of the bound even though
    nothing stopped the run.
    """

    vertices: Sequence[int]
    upper_bound: int
    stats: dict[str, Any] = field(default_factory=dict)
    heuristic: bool = False
    failure: Exception | None = None  # raised after the recount, with the valid result attached


class _Asked:
    """What writers need beside the public fields."""

    _question: Question
    _links: Links


@dataclass(frozen=True)
class Solution(_Asked):
    """The data of a `Result`, which documents the fields."""

    status: Status
    size: int
    vertices: tuple[Hashable, ...]
    gamma: Fraction | None
    upper_bound: int | float
    edges: int
    missing_edges: int
    density: float
    connected: bool
    method: str
    seconds: float
    stats: Mapping[str, Any] = field(repr=False, hash=False)
    degrees: tuple[int, ...] = field(init=False, repr=False)
    min_degree: int = field(init=False)
    weight: float | None = field(init=False)
    weighted_density: float | None = field(init=False)
    edges_out: int | None = field(init=False, repr=False)
    expected_edges: float | None = field(init=False, repr=False)
    surprise: float | None = field(init=False)
    left: tuple[Hashable, ...] | None = field(init=False, repr=False)
    right: tuple[Hashable, ...] | None = field(init=False, repr=False)
    in_common: Mapping[Hashable, int] | None = field(init=False, repr=False, hash=False)
    # Not fields, so that `dataclasses.asdict` and pandas leave them out. With a default,
    # `dataclasses.replace` carries them over.
    _question: InitVar[Question] = None
    _links: InitVar[Links] = None

    @classmethod
    def of(
        cls,
        links: Links,
        question: Question,
        status: Status,
        upper_bound: int | float,
        method: str,
        seconds: float,
        stats: Mapping[str, Any],
    ) -> Self:
        """The solution with these links, and what its search says of it."""
        pairs = links.pair_count
        return cls(
            status=status,
            size=links.size,
            vertices=links.labels,
            gamma=question.gamma,
            upper_bound=upper_bound,
            edges=links.edge_count,
            missing_edges=links.missing_count,
            density=links.edge_count / pairs if pairs else 1.0,
            connected=links.is_connected(),
            method=method,
            seconds=seconds,
            stats=stats,
            _question=question,
            _links=links,
        )

    def __post_init__(self, question: Question, links: Links) -> None:
        degrees, weighted = tuple(links.degrees.tolist()), links.weights is not None
        expected_edges, surprise = links.expected_edges_and_surprise()
        is_right = links.is_right
        vars(self).update(
            stats=_copied(self.stats, _FrozenDict, tuple),
            degrees=degrees,
            min_degree=degrees[links.degrees.argmin()] if degrees else 0,
            weight=links.in_input_units(links.weight) if weighted else None,
            weighted_density=float(links.density) if weighted else None,
            edges_out=links.edges_out,
            expected_edges=expected_edges,
            surprise=surprise,
            left=None if is_right is None else tuple(compress(links.labels, ~is_right)),
            right=None if is_right is None else tuple(compress(links.labels, is_right)),
            in_common=None if links.in_common is None else _FrozenDict(links.in_common),
            _question=question,
            _links=links,
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle may lack the fields that are derived from the links."""
        vars(self).update(state)
        self.__post_init__(state["_question"], state["_links"])

    @property
    def optimal(self) -> bool:
        """Whether the set is proven to be a best one."""
        return self.status == "optimal"

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON holds them, and as `--json` prints them."""
        record = {each.name: getattr(self, each.name) for each in fields(self)}
        for name in ("vertices", "left", "right"):
            if record[name] is not None:
                record[name] = list(map(json_label, record[name]))
        if self.in_common is not None:
            record["in_common"] = {str(value): count for value, count in self.in_common.items()}
        if self._links.names is not None:
            record["names"] = list(self._links.names)
        if seeds := set(self._question.seeds):
            record["seeds"] = [json_label(label) for label in self.vertices if label in seeds]
        return record | {
            "gamma": None if self.gamma is None else json_fraction(self.gamma),
            "stats": _copied(self.stats, dict, list),
            "degrees": list(self.degrees),
        }


S = TypeVar("S", bound=Solution)


class Solutions(_Asked, list[S], Generic[S]):
    """The data of `Results`. Its links are those among the members of all its sets."""

    def __init__(
        self, results: Sequence[S], question: Question, graph: Graph, members: Iterable[int]
    ) -> None:
        super().__init__(results)
        self._question = question
        union = np.sort(np.fromiter(set(members), dtype=np.int64))  # `unique` takes 30 ms to load
        self._links = Links(
            graph, union, surroundings=question.name != "profile", block=question.blocks
        )
        self._whole = tuple(results)  # what the search gave, of which this may be a slice

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_whole": tuple(self)} | state)

    @overload
    def __getitem__(self, index: SupportsIndex) -> S: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __getitem__(self, index: SupportsIndex | slice) -> S | Self:
        if not isinstance(index, slice):
            return super().__getitem__(index)
        part = type(self).__new__(type(self))
        part.extend(super().__getitem__(index))
        vars(part).update(vars(self))
        return part

    @property
    def status(self) -> Status:
        """Why the first unproven result is so, or "optimal" if there is none."""
        if self._question.name == "discover":  # which proves nothing, not even an empty list
            return self[-1].status if self else "heuristic"
        return next((result.status for result in self if not result.optimal), "optimal")

    @property
    def complete(self) -> bool:
        """Whether every result is proven, and the search left none out."""
        return self.status == "optimal"


class _FrozenDict(dict[Any, Any]):
    """Unlike a mapping proxy, this pickles and goes into JSON."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a result cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[Any, Any]]]:
        return type(self), (dict(self),)


def _copied(value: Any, mapping: type, sequence: type) -> Any:
    """A deep copy of `value` in these containers, with Python's numbers in place of NumPy's."""
    if isinstance(value, int):  # as most are
        return value
    if isinstance(value, (np.generic, np.ndarray)):
        value = value.tolist()
    if isinstance(value, Mapping):
        return mapping({key: _copied(item, mapping, sequence) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return sequence(_copied(item, mapping, sequence) for item in value)
    return value
