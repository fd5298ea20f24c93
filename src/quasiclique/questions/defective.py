"""The largest k-defective clique."""

from collections.abc import Hashable, Iterable
from typing import Unpack

from quasiclique.engine.context import Context
from quasiclique.engine.solve.largest import largest
from quasiclique.io import as_graph
from quasiclique.model.question import Question, whole_number
from quasiclique.model.run import Options
from quasiclique.questions.arguments import refuse_weights, takes_search_options
from quasiclique.questions.proof import ProofPath, certified
from quasiclique.questions.result import Result
from quasiclique.questions.running import search


@takes_search_options
def max_defective_clique(
    graph: object,
    k: int,
    *,
    start: Iterable[Hashable] = (),
    proof: ProofPath = None,
    **options: Unpack[Options],
) -> Result:
    """Find a largest set of vertices that misses at most k of its possible edges.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    k : int
        How many edges may be missing. With 0, the set is a maximum clique.
    start : iterable of labels, optional
        A set to begin from. It need not qualify. It may save time, and never changes the optimum.
    proof : path, optional
        A file to write a certificate to, which `check_proof` checks. See docs/guide/proofs.md.

    Returns
    -------
    Result
        The best set found and a proven upper bound. A set of under k + 2 vertices need not be
        connected.

    Raises
    ------
    InputError
        If the graph cannot be read or is weighted, or an argument cannot be used.
    KeyboardInterrupt
        Within a second of Ctrl-C. Its `result` is the best so far.

    Examples
    --------
    >>> import quasiclique as qc
    >>> graph = qc.Graph.from_edges(["ab", "ac", "ad", "bc", "bd", "de"])
    >>> [qc.max_defective_clique(graph, k).size for k in (0, 1, 4)]
    [3, 4, 5]
    """
    k = whole_number("k", k, least=0)
    question, run = Question("defective", k=k), Context(**options)
    graph = as_graph(graph)
    refuse_weights(graph, "a defective clique", "ask `solve` for a mean weight")
    return search(
        graph, question, "ladder", run, certified(largest, proof, graph, question, run), start
    )
