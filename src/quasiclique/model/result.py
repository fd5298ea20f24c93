"""A method's `Answer`, and the checked `Result` that the caller gets for it."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NoReturn

import numpy as np

from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.question import Question, json_fraction, json_label
from quasiclique.model.run import Run

Status = Literal["optimal", "time_limit", "interrupted", "heuristic", "infeasible"]


@dataclass(frozen=True)
class Answer:
    """What a method returns: its best set, as the graph's vertex numbers, and a proven bound.

    The bound is on size, or on edges where the question fixes the size. With no set to show,
    `vertices` is empty; a bound of 0 then says that no set holds the required vertices.
    `heuristic` excuses a gap between set and bound in a run that nothing stopped.
    """

    vertices: Sequence[int]
    upper_bound: int
    stats: dict[str, Any] = field(default_factory=dict)
    heuristic: bool = False


class _Presentable:
    """The ways to show a result or a list of them. The writers load only when they are used."""

    def save(self: Any, path: str | os.PathLike[str]) -> None:
        """Write JSON, CSV, TSV or GraphML, as the extension of `path` says."""
        from quasiclique.report.saving import save

        save(self, path)

    def plot(self: Any, path: str | os.PathLike[str] | None = None) -> Any:
        """Return a Matplotlib figure, also written to `path` if given: PNG, SVG or PDF."""
        from quasiclique.report.plotting import plot

        return plot(self, path)

    def to_networkx(self: Any) -> Any:
        """The subgraph on the members, which carry `group` and `degree_in_group`."""
        from quasiclique.report.members import to_networkx

        return to_networkx(self)

    def __str__(self: Any) -> str:
        from quasiclique.report.text import as_text

        return as_text(self)

    def _repr_html_(self: Any) -> str:
        from quasiclique.report.notebook import as_html

        return as_html(self)


@dataclass(frozen=True)
class Result(_Presentable):
    """The best set that a search found, and what it proved. Immutable and picklable.

    Attributes
    ----------
    status : str
        "optimal", "time_limit", "interrupted", "heuristic" or "infeasible".
    size : int
        How many vertices the set has.
    vertices : tuple
        The set, in the input's own labels.
    gamma : Fraction or None
        The density that was asked for, if one was.
    upper_bound : int
        No larger set qualifies. Where the size was given, no set of it has more edges.
    edges, missing_edges, density, connected
        Recounted from the graph. Under two vertices, a set has density 1 and is connected.
    method : str
        How the set was found.
    seconds : float
        The whole search, without reading the graph.
    stats : mapping
        The method's own counts. They are for the curious, and may change between versions.
    """

    status: Status
    size: int
    vertices: tuple[Hashable, ...]
    gamma: Fraction | None
    upper_bound: int
    edges: int
    missing_edges: int
    density: float
    connected: bool
    method: str
    seconds: float
    stats: Mapping[str, Any] = field(repr=False, hash=False)
    _question: Question = field(repr=False)
    _links: Links = field(repr=False, compare=False)

    @property
    def optimal(self) -> bool:
        """Whether the set is proven to be a best one."""
        return self.status == "optimal"

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON holds them, and as `--json` prints them."""
        record = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return record | {
            "vertices": [json_label(label) for label in self.vertices],
            "gamma": None if self.gamma is None else json_fraction(self.gamma),
            "stats": _copied(self.stats, dict, list),
        }


class Results(_Presentable, list[Result]):
    """A list of results that knows whether it is whole.

    A list that was cut short holds a result that is not optimal, and its status says why. If
    every set found was proven by then, that is a last result with no vertices.
    """

    def __init__(
        self, results: Sequence[Result], question: Question, graph: Graph, members: Iterable[int]
    ) -> None:
        super().__init__(results)
        self._question = question
        self._links = Links(graph, np.unique(np.fromiter(members, dtype=np.int64)))

    @property
    def status(self) -> Status:
        """What cut the list short, or "optimal" if nothing did."""
        return next((result.status for result in self if not result.optimal), "optimal")

    @property
    def complete(self) -> bool:
        """Whether every result is proven, and none is left out."""
        return self.status == "optimal"


def conclude(graph: Graph, question: Question, answer: Answer, method: str, run: Run) -> Result:
    """Recount `answer` from the graph and give it its status, or raise if it is wrong."""

    def refuse(fault: str) -> NoReturn:
        raise RuntimeError(f"method {method!r} gave a set that {fault}. This is a bug: report it.")

    members = np.sort(np.fromiter(answer.vertices, dtype=np.int64))
    if (np.diff(members, prepend=-1, append=graph.vertex_count) <= 0).any():
        refuse("repeats a vertex or leaves the graph")
    links = Links(graph, members)
    labels, connected = links.labels, links.is_connected()
    objection = question.objection(labels, links.missing_count, connected)
    if objection and labels:
        refuse(objection)
    value, bound = links.edge_count if question.counts_edges else links.size, answer.upper_bound
    if bound < value:
        refuse(f"beats its own bound of {bound}")

    status: Status
    if bound == value and not objection:
        status = "optimal"
    elif bound < len(question.contains) or graph.vertex_count < (question.size or 0):
        status, bound = "infeasible", 0
    elif run.cause is not None:
        status = run.cause
    elif answer.heuristic:
        status = "heuristic"
    else:
        refuse(f"falls short of its bound of {bound}, though nothing stopped the search")

    pairs = links.edge_count + links.missing_count
    return Result(
        status=status,
        size=links.size,
        vertices=labels,
        gamma=question.gamma,
        upper_bound=int(bound),
        edges=links.edge_count,
        missing_edges=links.missing_count,
        density=links.edge_count / pairs if pairs else 1.0,
        connected=connected,
        method=method,
        seconds=run.seconds,
        stats=_copied(answer.stats, _FrozenDict, tuple),
        _question=question,
        _links=links,
    )


class _FrozenDict(dict[str, Any]):
    """Unlike a mapping proxy, this pickles and goes into JSON."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a result cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        return type(self), (dict(self),)


def _copied(value: Any, mapping: type, sequence: type) -> Any:
    """A deep copy of `value` in these containers, with Python's numbers in place of NumPy's."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return mapping({key: _copied(item, mapping, sequence) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return sequence(_copied(item, mapping, sequence) for item in value)
    return value
