"""The switches that tests and benchmarks turn. The defaults are what users get."""

from dataclasses import dataclass

from quasiclique import _core
from quasiclique.engine.vector_path import widest_path


@dataclass(frozen=True)
class Tuning:
    """No setting changes an answer, only the time that it takes.

    Effort is counted work, in units of about a microsecond.
    """

    path: str | None = None  # by default, the widest of whichever processor runs the slice
    heuristics: bool = True
    cover: bool = True
    partition: bool = True
    colouring: bool = True
    twins: bool = True
    rest: bool = True
    surrogate: bool = True
    cuts: bool = True  # triangle inequalities in the relaxation
    # Effort. Most roots die within this, and the others are set aside for a relaxation.
    root_patience: int = 500
    # How long a relaxation waits for branch and bound, and a wide plan for the narrow one, as
    # multiples of what their own rules say.
    relaxation_patience: float = 1
    wide_patience: float = 1
    counting_patience: float = 1  # the same, for a count of a rung that no cap helps
    splitting_patience: float = 1  # and for splitting a dense region off the graph
    # Candidates of a relaxation for each thread on one slice. With fewer, they mostly wait.
    lending_from: int = 150
    # Effort after which the bound gets a share. Nobody reads the bound of a shorter search.
    bisection_after: int = 300_000
    matrix_limit: int = 8192  # vertices; at most this, or counts overflow their 16 bits
    shortest_slice: int = 2_000  # effort; the scheduler spends about 100 on each
    longest_slice: int = 30_000  # so that an idle thread soon gets a part
    shortest_trip: int = 50_000  # the same, on a cluster, where Dask spends about 10,000
    longest_trip: int = 500_000
    skeleton_from: int = 20_000  # edges; a smaller graph is not tested for being mostly twins
    large_graph: int = 200_000  # vertices; above this, vertices of low degree wait until needed
    region_from: int = 20_000  # edges; below, cutting out a region costs more than all roots do

    @property
    def core_path(self) -> _core.Path:
        return _core.Path[self.path] if self.path else widest_path()

    def techniques(self) -> _core.Techniques:
        return _core.Techniques(
            self.cover,
            self.partition,
            self.colouring,
            self.twins,
            self.rest,
            self.matrix_limit,
            self.surrogate,
        )


DEFAULT = Tuning()
