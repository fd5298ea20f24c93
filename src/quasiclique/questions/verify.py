"""A recount of a set that shares no code with the search, nor with the recount in its result."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from quasiclique.io import as_graph
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.graph import Graph


@dataclass(frozen=True)
class Verification:
    """What `verify` counted. It is true if the set qualifies, and says nothing of larger sets.

    Attributes
    ----------
    qualifies : bool
        Whether the set holds at least the share `gamma` of its possible edges.
    gamma : Fraction
    size, edges, missing_edges, density, connected
        As in `Result`.
    """

    qualifies: bool
    gamma: Fraction
    size: int
    edges: int
    missing_edges: int
    density: float
    connected: bool

    def __bool__(self) -> bool:
        return self.qualifies


def verify(graph: object, vertices: Iterable[Hashable], gamma: GammaLike) -> Verification:
    """Check that a set is a γ-quasi-clique. This checks the set, not the proof that it is largest.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    vertices : iterable of labels
        The set. A label that is repeated counts once.
    gamma : float, str, Decimal or Fraction

    Returns
    -------
    Verification
        The counts. It is true if the set qualifies.

    Raises
    ------
    InputError
        If a label is not in the graph.

    Examples
    --------
    >>> import quasiclique as qc
    >>> graph = qc.Graph.from_edges([(1, 2), (2, 3)])
    >>> bool(qc.verify(graph, [1, 2, 3], "2/3")), bool(qc.verify(graph, [1, 2, 3], 0.67))
    (True, False)
    """
    share = parse_gamma(gamma)
    if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable):
        kind = type(vertices).__name__
        raise InputError(
            f"vertices must be labels in a list, such as result.vertices, not a {kind}"
        )
    graph = as_graph(graph)
    return recount(graph, graph._vertices_of(list(vertices)), share)


def recount(graph: Graph, vertices: Iterable[int], gamma: Fraction) -> Verification:
    """`verify`, for the graph's own vertex numbers. At γ = 0 it only counts."""
    members = {int(v) for v in vertices}
    inside = {
        v: members.intersection(graph._targets[graph._offsets[v] : graph._offsets[v + 1]].tolist())
        for v in members
    }
    edges = sum(map(len, inside.values())) // 2
    pairs = len(members) * (len(members) - 1) // 2

    unreached = set(members)
    waiting = [unreached.pop()] if unreached else []
    while waiting:
        found = inside[waiting.pop()] & unreached
        unreached -= found
        waiting += found

    return Verification(
        qualifies=edges >= gamma * pairs,
        gamma=gamma,
        size=len(members),
        edges=edges,
        missing_edges=pairs - edges,
        density=edges / pairs if pairs else 1.0,
        connected=not unreached,
    )
