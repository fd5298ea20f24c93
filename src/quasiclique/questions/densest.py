"""The densest set of one size, and of every size."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import islice
from math import comb
from typing import Unpack

from quasiclique.engine import params
from quasiclique.engine.context import Context
from quasiclique.engine.plan.bisection import MissingGap
from quasiclique.engine.problem import Problem
from quasiclique.engine.solve.plain import PlainLadder
from quasiclique.engine.vicinity import links_among
from quasiclique.engine.weights import in_input_units
from quasiclique.io import as_graph
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.question import Question, whole_number
from quasiclique.model.result import Answer
from quasiclique.model.run import Options
from quasiclique.questions.arguments import takes_search_options
from quasiclique.questions.proof import ProofPath, certified
from quasiclique.questions.result import Result, Results
from quasiclique.questions.running import search, search_list


@takes_search_options
def densest_k_subgraph(
    graph: object,
    size: int,
    *,
    start: Iterable[Hashable] = (),
    proof: ProofPath = None,
    **options: Unpack[Options],
) -> Result:
    """Find the `size` vertices that have the most edges among them, or the most weight.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    size : int
        How many vertices to choose. If the graph has fewer, the status is "infeasible".
    start : iterable of labels, optional
        A set to begin from. It need not qualify. It may save time, and never changes the optimum.
    proof : path, optional
        A file to write a certificate to, which `check_proof` checks. See docs/guide/proofs.md.

    Returns
    -------
    Result
        The best set found. Its `upper_bound` is on edges, or on `weight` if the graph has weights:
        no set of this size has more.

    Raises
    ------
    InputError
        If the graph cannot be read or an argument cannot be used.
    KeyboardInterrupt
        Within a second of Ctrl-C. Its `result` is the best so far.

    Examples
    --------
    >>> import quasiclique as qc
    >>> graph = qc.Graph.from_edges(["ab", "ac", "ad", "bc", "bd", "de"])
    >>> result = qc.densest_k_subgraph(graph, 4)
    >>> result.vertices, result.edges, result.upper_bound
    (('a', 'b', 'c', 'd'), 5, 5)
    """
    size, run = whole_number("size", size, least=0), Context(**options)
    question = Question("densest", size=size)
    graph = as_graph(graph)
    return search(
        graph, question, "ladder", run, certified(densest, proof, graph, question, run), start
    )


@takes_search_options
def density_profile(graph: object, min_gamma: GammaLike, **options: Unpack[Options]) -> Results:
    """Find the densest set of every size, and so the answer for every γ down to `min_gamma`.

    The largest γ-quasi-clique is the last set in the list whose density is at least γ.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    min_gamma : float, str, Decimal or Fraction
        The list ends with the last size that reaches this density.

    Returns
    -------
    Results
        One result for each size from 1 up, whose `upper_bound` is on edges. If the search is cut
        short, `optimal` tells which are proven, and a last result with no vertices says that a
        larger size may still reach `min_gamma`.

    Raises
    ------
    InputError
        If the graph cannot be read or an argument cannot be used.
    KeyboardInterrupt
        Within a second of Ctrl-C. Its `result` is the list so far.

    Examples
    --------
    >>> import quasiclique as qc
    >>> graph = qc.Graph.from_edges(["ab", "ac", "ad", "bc", "bd", "de"])
    >>> [(each.size, each.missing_edges) for each in qc.density_profile(graph, 0.6)]
    [(1, 0), (2, 0), (3, 0), (4, 1), (5, 4)]
    """
    share, run = parse_gamma(min_gamma, "min_gamma"), Context(**options)
    question = Question("profile", min_gamma=share)
    return search_list(as_graph(graph), question, "ladder", run, profile)


def densest(problem: Problem, run: Context) -> Answer:
    """The densest set of one size. Rungs run until the lower bound meets the best set."""
    graph, size = problem.graph, problem.question.size or 0
    if size > graph.vertex_count:
        return Answer([], 0)
    ladder = PlainLadder(graph, problem.allowance(run), run, start=problem.start)
    ladder.gap = MissingGap(size)

    def report() -> None:
        if run.is_watched:
            now = _at_size(ladder, size, run)
            run.report(
                best=(graph, now.vertices), upper_bound=in_input_units(graph, now.upper_bound)
            )

    with run.watching(report):
        if graph._weights is not None:
            ladder.guess(min(params.FIRST_WEIGHTED, params.WEIGHTED_AN_EDGE * graph.edge_count))
        ladder.settle(size)
    return _at_size(ladder, size, run)


def profile(problem: Problem, run: Context) -> Iterator[Answer]:
    """The densest set of each size, from 1 up to the largest γ-quasi-clique's."""
    ladder = PlainLadder(problem.graph, problem.allowance(run), run)
    ladder.gap = None
    # Recount the largest set first: its matrix of links is cached, and serves most smaller sets.
    links_among(problem.graph, ladder.profile.best(ladder.profile.largest))
    for size in range(1, problem.graph.vertex_count + 1):
        lower_bounds = ladder.profile.lower_bounds
        if size < len(lower_bounds) and lower_bounds[size] < ladder.profile.known(size):
            with run.watching(ladder.report):
                ladder.settle(size)
        if size > ladder.profile.upper_bound:
            return
        if size > 1 and (size > ladder.profile.largest or run.overdue.is_set()):  # cut short
            yield Answer([], max(1, _most_weight(ladder, size)), run.stats())
            return
        yield _at_size(ladder, size, run)


def _at_size(ladder: PlainLadder, size: int, run: Context) -> Answer:
    # An order that was cut short may hold too few vertices. Any others will do.
    known = ladder.profile
    best = known.best(size) or known.ordered.to_original(range(min(size, len(known.ordered))))
    if len(best) < size:
        held = set(best)
        others = (v for v in range(ladder.graph.vertex_count) if v not in held)
        best += islice(others, size - len(best))
    return Answer(best, _most_weight(ladder, size), run.stats())


def _most_weight(ladder: PlainLadder, size: int) -> int:
    """The proven upper bound on the weight of `size` vertices. Without weights, an edge has 1."""
    return comb(size, 2) * ladder.graph._unit - ladder.profile.lower_bounds[size]
