"""Disjoint groups, the largest first."""

from functools import partial
from typing import Unpack

from quasiclique.io import as_graph
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.question import Question, whole_number
from quasiclique.model.run import Options, Run
from quasiclique.questions.asking import search_list, takes_search_options
from quasiclique.questions.methods.top import top
from quasiclique.questions.result import Results


@takes_search_options
def top_quasi_cliques(
    graph: object,
    gamma: GammaLike,
    *,
    count: int | None = None,
    min_size: int = 3,
    connected: bool = False,
    **options: Unpack[Options],
) -> Results:
    """Find disjoint γ-quasi-cliques, each a largest one in what the earlier ones left.

    Of the largest, each has the most edges. The groups are the same on any number of threads.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    gamma : float, str, Decimal or Fraction
        An exact fraction in (0, 1]: 0.9, "9/10" and "90%" all mean 9/10.
    count : int, optional
        The most groups to find. By default, all.
    min_size : int, default 3
        The fewest vertices that a group may have.
    connected : bool, default False
        Whether each group must be connected.

    Returns
    -------
    Results
        The groups, the largest first. If the search is cut short, `complete` is false and the
        last result is not optimal: it holds the best next group that was found, if any.

    Raises
    ------
    InputError
        If the graph cannot be read or an argument cannot be used.
    KeyboardInterrupt
        Within a second of Ctrl-C. Its `result` is the list so far.

    Examples
    --------
    >>> import quasiclique as qc
    >>> graph = qc.Graph.from_edges(["ab", "ac", "ad", "bc", "bd", "de", "ef", "eg", "fg"])
    >>> [group.vertices for group in qc.top_quasi_cliques(graph, 0.8)]
    [('a', 'b', 'c', 'd'), ('e', 'f', 'g')]
    """
    share, run, connected = parse_gamma(gamma), Run(**options), bool(connected)
    count = None if count is None else whole_number("count", count, least=0)
    min_size = whole_number("min_size", min_size, least=1)
    question = Question("top", share, connected=connected, min_size=min_size, count=count)
    work = partial(top, gamma=share, count=count, min_size=min_size, connected=connected)
    return search_list(as_graph(graph), question, "ladder", run, work)
