"""The largest γ-quasi-clique."""

from collections.abc import Hashable, Iterable
from typing import Unpack

from quasiclique.engine.context import Context
from quasiclique.io import as_graph
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.question import Question, as_labels, whole_number
from quasiclique.model.run import Options
from quasiclique.questions import methods
from quasiclique.questions.arguments import refuse_weights, takes_search_options
from quasiclique.questions.proof import ProofPath, certified
from quasiclique.questions.result import Result
from quasiclique.questions.running import search


@takes_search_options
def max_quasi_clique(
    graph: object,
    gamma: GammaLike,
    *,
    method: str = "ladder",
    defect_solver: str = "ladder",
    contains: Iterable[Hashable] = (),
    connected: bool = False,
    member_gamma: GammaLike | None = None,
    max_size: int | None = None,
    start: Iterable[Hashable] = (),
    proof: ProofPath = None,
    **options: Unpack[Options],
) -> Result:
    """Find a largest set of vertices that holds at least the share γ of its possible edges.

    On a weighted graph, the mean weight of its pairs is at least the share γ of the full weight.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    gamma : float, str, Decimal or Fraction
        An exact fraction in (0, 1]: 0.9, "9/10" and "90%" all mean 9/10.
    method : str, default "ladder"
        "ladder" is exact and the fastest. "heuristic" gives a quick answer with no proof.
        The others, such as "eqc-pro", are those of Xia, Liu and Gu: see docs/inside/paper.md.
    defect_solver : str, default "ladder"
        What "eqc-pro", "eqc-nh", "eqc-bu" and "eqc-td" call to find a largest defective clique.
        "kdc-two" is the paper's own choice. It is slower, and uses one thread.
    contains : iterable of labels, optional
        Vertices that the set must hold. If no such set qualifies, the status is "infeasible".
    connected : bool, default False
        Whether the set must be connected.
    member_gamma : float, str, Decimal or Fraction, optional
        The least share of the others that every member must be linked to. Density is an average, so
        without this a large set may carry a member that hardly touches it. For a vertex's own
        group, give `contains` and a `member_gamma` of 0.5.
    max_size : int, optional
        The most vertices that the set may have. A qualifying set of this size is optimal.
    start : iterable of labels, optional
        A set to begin from. It need not qualify. It may save time, and never changes the optimum.
    proof : path, optional
        A file to write a certificate to, which `check_proof` checks. See docs/guide/proofs.md.

    Returns
    -------
    Result
        The best set found and a proven upper bound. `result.optimal` says that the two meet.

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
    >>> result = qc.max_quasi_clique(graph, gamma=0.8)
    >>> result.vertices, result.missing_edges, result.optimal
    (('a', 'b', 'c', 'd'), 1, True)
    """
    share, solver, run = parse_gamma(gamma), methods.load(method, defect_solver), Context(**options)
    member_share = None if member_gamma is None else parse_gamma(member_gamma, "member_gamma")
    most = None if max_size is None else whole_number("max_size", max_size, least=1)
    wanted = as_labels(contains)
    if (wanted or connected or member_share) and method != "ladder":
        raise InputError(
            f"contains, connected and member_gamma need the method 'ladder', not {method!r}"
        )
    if most is not None and method not in ("ladder", "heuristic"):
        raise InputError(f"max_size needs the method 'ladder' or 'heuristic', not {method!r}")
    if proof is not None and method != "ladder":
        raise InputError(f"a proof needs the method 'ladder', not {method!r}")
    if method not in methods.ON_RUNGS:
        run.refuse_long_search(f"the method {method!r}")
    if defect_solver != "ladder":
        run.refuse_long_search(f"the defect solver {defect_solver!r}")
    graph = as_graph(graph)
    if method not in ("ladder", "heuristic"):
        refuse_weights(graph, f"the method {method!r}", "use the method 'ladder'")
    required = sorted({int(v) for v in graph._vertices_of(wanted)}) if wanted else []
    question = Question(
        "solve",
        share,
        contains=graph._labels_of(required),
        connected=bool(connected),
        member_gamma=member_share,
        max_size=most,
    )
    return search(
        graph, question, method, run, certified(solver, proof, graph, question, run), start
    )
