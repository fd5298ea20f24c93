"""The checked `Result` that the caller gets for a method's answer, and lists of them."""

import os
from dataclasses import dataclass
from typing import Any, NoReturn

from quasiclique import _core
from quasiclique.engine.constraints import Constraints
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.question import Question
from quasiclique.model.result import Answer, Solution, Solutions, Status
from quasiclique.model.run import Run


class _Presentable:
    """The ways to show a result or a list of them. The writers load only when they are used."""

    def save(self: Any, path: str | os.PathLike[str]) -> None:
        """Write JSON, CSV, TSV, GraphML or HTML, as the extension of `path` says."""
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

    def to_pandas(self: Any) -> Any:
        """A data frame with a row for each member, and the columns of the saved CSV."""
        from quasiclique.report.members import to_pandas

        return to_pandas(self)

    def __str__(self: Any) -> str:
        from quasiclique.report.text import as_text

        return as_text(self)

    def _repr_html_(self: Any) -> str:
        from quasiclique.report.notebook import as_html

        return as_html(self)


@dataclass(frozen=True)
class Result(_Presentable, Solution):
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
    upper_bound : int or float
        No larger set qualifies. Where the size was given, no set of it has more edges, or on a
        weighted graph more weight. No block has more edges, or if it is balanced a longer side.
    edges, missing_edges, density, connected
        Recounted from the graph. Under two vertices, a set has density 1 and is connected. On a
        weighted graph, only edges of positive weight connect. In a block, only a left and a right
        member make a pair.
    degrees : tuple of int
        Each member's links within the set, in the order of `vertices`.
    min_degree : int
        The least of them, or 0.
    weight, weighted_density : float or None
        On a weighted graph, the set's total weight in the input's units, and that as a share of
        `full_weight` for every pair.
    edges_out : int
        How many edges have one end in the set.
    expected_edges : float or None
        The edges that chance gives members of these degrees: the sum over the set's pairs of
        min(1, d(u)·d(v)/2m), or over a block's of min(1, d(u)·d(v)/m). None on a weighted graph.
    surprise : float or None
        −log₁₀ P(Poisson(`expected_edges`) ≥ `edges`), less log₁₀ of the number of sets of this
        size, or of blocks of this shape. Above 0, degrees alone do not explain the set.
    left, right : tuple or None
        A block's members on each side of a two-sided graph.
    in_common : mapping or None
        If the graph was read with `shared`: each value that at least half of the members have,
        with how many do, the commonest first.
    method : str
        How the set was found.
    seconds : float
        The whole search, without reading the graph.
    stats : mapping
        The method's own counts. They are for the curious, and may change between versions.
    """


class Results(_Presentable, Solutions[Result]):
    """A list of results that knows whether it is whole. A slice of it is a `Results` too.

    A list that was cut short holds a result that is not optimal, and its status says why. If
    every set found was proven by then, the list ends with an unproven result that has no vertices.
    """


def conclude(graph: Graph, question: Question, answer: Answer, method: str, run: Run) -> Result:
    """Recount `answer` from the graph and give it its status, or raise if it is wrong."""

    def refuse(fault: str) -> NoReturn:
        raise RuntimeError(f"method {method!r} gave a set that {fault}. This is a bug: report it.")

    members = _core.sorted_set(answer.vertices, graph.vertex_count)
    if members is None:
        refuse("repeats a vertex or leaves the graph")
    in_list = question.name in ("top", "profile", "discover")  # the list keeps the surroundings
    links = Links(graph, members, surroundings=not in_list, block=question.blocks)
    objection = question.objection(links) or Constraints.of(question, graph._unit).objection(links)
    if objection and links.size:
        refuse(objection)
    value, bound = question.value(links), int(answer.upper_bound)
    if bound < value and not objection:
        refuse(f"beats its own bound of {bound}")

    status: Status
    if bound == value and not objection:
        status = "optimal"
    elif 0 <= bound < (1 if question.blocks else len(question.contains)) or (
        question.size and question.open_vertices(graph.vertex_count) < question.size
    ):
        status, bound = "infeasible", 0
    elif run.cause is not None:
        status = run.cause
    elif answer.heuristic:
        status = "heuristic"
    else:
        refuse(f"falls short of its bound of {bound}, though nothing stopped the search")

    bounds_weight = question.counts_edges and links.weights is not None
    upper_bound = links.in_input_units(bound) if bounds_weight else bound
    return Result.of(links, question, status, upper_bound, method, run.seconds, answer.stats)
