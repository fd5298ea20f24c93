"""The best block of a two-sided graph."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Unpack

from quasiclique.engine.blocks.search import best_block
from quasiclique.engine.context import Context
from quasiclique.io import as_graph
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.question import Question, as_labels, whole_number
from quasiclique.model.run import Options
from quasiclique.questions.arguments import takes_search_options
from quasiclique.questions.result import Result
from quasiclique.questions.running import search


@takes_search_options
def max_quasi_biclique(
    graph: object,
    gamma: GammaLike | None = None,
    *,
    k: int | None = None,
    min_left: int = 2,
    min_right: int = 2,
    max_left: int | None = None,
    max_right: int | None = None,
    balanced: bool = False,
    member_gamma: GammaLike | None = None,
    contains: Iterable[Hashable] = (),
    proof: None = None,
    **options: Unpack[Options],
) -> Result:
    """Find the dense block of a two-sided graph that has the most edges, and prove it the best.

    A block is some vertices of the left side and some of the right. Its density is its edges over
    the product of those two numbers.

    Parameters
    ----------
    graph : Graph with `sides`, path, table or matrix
        The first column of a table, or the rows of a matrix, are the left side.
    gamma : float, str, Decimal or Fraction, optional
        The least density. With neither this nor `k`, it is `member_gamma`.
    k : int, optional
        In place of `gamma`: how many edges may be missing. With 0, the block is a biclique.
    min_left, min_right : int, default 2
    max_left, max_right : int, optional
        Limits on how many members each side has.
    balanced : bool, default False
        The sides are equal, and as large as can be.
    member_gamma : float, str, Decimal or Fraction, optional
        The share of the other side that each member must be linked to.
    contains : iterable of labels, optional
        The block must hold these.
    proof : None
        A block has no certificate, so a path is refused.

    Returns
    -------
    Result
        The best block found, as `left` and `right`. `upper_bound` bounds its edges, or one side if
        it is `balanced`. If no block qualifies, the status is "infeasible".

    Raises
    ------
    InputError
        If the graph cannot be read, is one-sided or is weighted, or an argument cannot be used.
    KeyboardInterrupt
        Within a second of Ctrl-C. Its `result` is the best so far.

    Examples
    --------
    >>> import quasiclique as qc
    >>> orders = [("ann", "tea"), ("ann", "jam"), ("bob", "tea"), ("bob", "jam"), ("cy", "tea")]
    >>> block = qc.max_quasi_biclique(orders, 0.8)
    >>> block.left, block.right, block.edges, block.status
    (('ann', 'bob', 'cy'), ('tea', 'jam'), 5, 'optimal')
    >>> qc.max_quasi_biclique(orders, k=0).left
    ('ann', 'bob')
    """
    if proof is not None:
        raise InputError("a block has no certificate: leave out proof")
    question = block_question(
        gamma, k, (min_left, max_left), (min_right, max_right), balanced, member_gamma
    )
    run, graph = Context(**options), as_graph(graph, two_sided=True)
    if graph._weights is not None:
        raise InputError(
            "a block counts edges, and cannot be searched for in a weighted graph.\n"
            "Read it with --min-weight in place of --weighted."
        )
    if graph._origin.sides is None:
        raise InputError(
            "a block needs a two-sided graph, and this one has no sides.\n"
            "Read a table or a matrix with bipartite=True, or ask max_quasi_clique for a group."
        )
    required = graph._labels_of(dict.fromkeys(graph._vertices_of(as_labels(contains))))
    return search(graph, replace(question, contains=required), "ladder", run, best_block)


def block_question(
    gamma: GammaLike | None,
    k: int | None,
    left: tuple[int, int | None],
    right: tuple[int, int | None],
    balanced: bool,
    member_gamma: GammaLike | None,
) -> Question:
    """The terms, checked. `left` and `right` are the least and the most members of each side."""
    if gamma is not None and k is not None:
        raise InputError("give gamma or k, not both")
    if gamma is None and k is None and (gamma := member_gamma) is None:
        raise InputError("say how dense the block must be: give gamma, k or member_gamma")
    each = None if member_gamma is None else parse_gamma(member_gamma, "member_gamma")
    (min_left, max_left), (min_right, max_right) = _limits("left", *left), _limits("right", *right)
    return Question(
        "biclique",
        gamma=None if gamma is None else parse_gamma(gamma),
        k=None if k is None else whole_number("k", k, least=0),
        member_gamma=each,
        blocks=True,
        min_left=min_left,
        min_right=min_right,
        max_left=max_left,
        max_right=max_right,
        balanced=bool(balanced),
    )


def _limits(side: str, least: int, most: int | None) -> tuple[int, int | None]:
    least = whole_number(f"min_{side}", least, least=1)
    if most is not None and (most := whole_number(f"max_{side}", most, least=1)) < least:
        raise InputError(f"max_{side} is {most}, which is below min_{side}, {least}")
    return least, most
