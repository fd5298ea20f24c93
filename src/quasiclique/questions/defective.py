"""The largest k-defective clique."""

from functools import partial
from typing import Unpack

from quasiclique.io import as_graph
from quasiclique.model.question import Question, whole_number
from quasiclique.model.run import Options, Run
from quasiclique.questions.asking import search, takes_search_options
from quasiclique.questions.methods.defective import defective
from quasiclique.questions.result import Result


@takes_search_options
def max_defective_clique(graph: object, k: int, **options: Unpack[Options]) -> Result:
    """Find a largest set of vertices that misses at most k of its possible edges.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    k : int
        How many edges may be missing. With 0, the set is a maximum clique.

    Returns
    -------
    Result
        The best set found and a proven upper bound. A set of under k + 2 vertices need not be
        connected.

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
    >>> [qc.max_defective_clique(graph, k).size for k in (0, 1, 4)]
    [3, 4, 5]
    """
    k = whole_number("k", k, least=0)
    question, run = Question("defective", k=k), Run(**options)
    return search(as_graph(graph), question, "ladder", run, partial(defective, k=k))
