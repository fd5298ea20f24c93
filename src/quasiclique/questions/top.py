"""Groups, the largest first."""

from collections.abc import Iterator
from functools import partial
from typing import Unpack

from quasiclique.engine.context import Context
from quasiclique.engine.groups.group_list import GroupList
from quasiclique.engine.groups.remainder import Remainder
from quasiclique.engine.persistence.checkpoint.notes import stored_groups
from quasiclique.engine.problem import Problem
from quasiclique.io import as_graph
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.question import Question, whole_number
from quasiclique.model.result import Answer
from quasiclique.model.run import Options
from quasiclique.questions import methods
from quasiclique.questions.arguments import takes_search_options
from quasiclique.questions.result import Results
from quasiclique.questions.running import search_list


@takes_search_options
def top_quasi_cliques(
    graph: object,
    gamma: GammaLike,
    *,
    count: int | None = None,
    min_size: int = 3,
    max_size: int | None = None,
    connected: bool = False,
    member_gamma: GammaLike | None = None,
    overlap: bool = False,
    method: str = "ladder",
    **options: Unpack[Options],
) -> Results:
    """Find γ-quasi-cliques, each a largest one in what the earlier ones left.

    A tie in size goes to the most edges. The groups are the same on any number of threads.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    gamma : float, str, Decimal or Fraction
        An exact fraction in (0, 1]: 0.9, "9/10" and "90%" all mean 9/10.
    count : int, optional
        The most groups to find. By default, all.
    min_size : int, default 3
        The fewest vertices that a group may have.
    max_size : int, optional
        The most vertices that a group may have.
    connected : bool, default False
        Whether each group must be connected.
    member_gamma : float, str, Decimal or Fraction, optional
        The least share of the others that every member of a group must be linked to.
    overlap : bool, default False
        Whether groups may share vertices. No edge counts for two of them, so each group is the
        largest on the edges that earlier ones left, and has at least two vertices. Its `edges` and
        `density` still count all its edges in the whole graph.
    method : str, default "ladder"
        "ladder" is exact. "heuristic" gives a quick list with no search for a proof.

    Returns
    -------
    Results
        The groups, the largest first. If the search is cut short, `complete` is false, and the
        heuristics fill the list. Any group may then be unproven, and not just the last, so test
        `optimal` on each.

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
    question = Question(
        "top",
        parse_gamma(gamma),
        connected=bool(connected),
        min_size=whole_number("min_size", min_size, least=1),
        count=None if count is None else whole_number("count", count, least=0),
        member_gamma=None if member_gamma is None else parse_gamma(member_gamma, "member_gamma"),
        overlap=bool(overlap),
        max_size=None if max_size is None else whole_number("max_size", max_size, least=1),
    )
    if max_size is not None and max_size < min_size:
        raise InputError(f"max_size is {max_size}, which is under the min_size of {min_size}")
    run = Context(**options)
    if methods.check_for_top(method) == "heuristic":
        run.refuse_long_search(f"the method {method!r}")
    work = partial(top, prove=method == "ladder")
    return search_list(as_graph(graph), question, method, run, work)


def top(problem: Problem, run: Context, prove: bool = True) -> Iterator[Answer]:
    """Take a largest group from what is left, again and again."""
    graph, question = problem.graph, problem.question
    whole = Remainder.of(problem, question.overlap)
    groups = GroupList(whole, question.count, question.min_size or 1, run)
    return groups.prove(stored_groups(run.journal, graph, question)) if prove else groups.guess()
