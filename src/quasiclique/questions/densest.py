"""The densest set of one size, and of every size."""

from typing import Unpack

from quasiclique.io import as_graph
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.question import Question, whole_number
from quasiclique.model.run import Options, Run
from quasiclique.questions.asking import search, search_list, takes_search_options
from quasiclique.questions.methods.densest import densest, profile
from quasiclique.questions.result import Result, Results


@takes_search_options
def densest_k_subgraph(graph: object, size: int, **options: Unpack[Options]) -> Result:
    """Find the `size` vertices that have the most edges among them.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    size : int
        How many vertices to choose. If the graph has fewer, the status is "infeasible".

    Returns
    -------
    Result
        The best set found. Its `upper_bound` is on edges: no set of this size has more.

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
    size, run = whole_number("size", size, least=0), Run(**options)
    question = Question("densest", size=size)
    return search(
        as_graph(graph), question, "ladder", run, lambda graph, run: densest(graph, size, run)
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
    share, run = parse_gamma(min_gamma, "min_gamma"), Run(**options)
    question = Question("profile", min_gamma=share)
    return search_list(
        as_graph(graph), question, "ladder", run, lambda graph, run: profile(graph, share, run)
    )
