"""The largest k-defective clique: the ladder, with the same allowance at every size."""

from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.methods.ladder import largest


def defective(graph: Graph, k: int, run: Run) -> Answer:
    """The largest set that misses at most `k` edges."""
    return largest(graph, lambda size: k, run)
