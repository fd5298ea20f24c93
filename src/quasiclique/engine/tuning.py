"""The switches that tests and benchmarks turn. The defaults are what users get."""

from dataclasses import dataclass

from quasiclique import _core


@dataclass(frozen=True)
class Tuning:
    """No setting changes an answer, only the time that it takes."""

    path: str = _core.supported_paths()[-1].name
    heuristics: bool = True
    cover: bool = True
    partition: bool = True
    colouring: bool = True
    twins: bool = True
    rest: bool = True
    root_patience: int = 500  # the effort after which a root is set aside for a window
    window_patience: float = 1  # how many times its price a window must be worth to be tried
    leap_patience: float = 1  # the same, for a window on the whole graph at the top rung
    lending_from: int = 150  # vertices of a window for each thread that works on one slice
    ceiling_after: int = 300_000  # the effort after which the upper bound gets a share
    matrix_limit: int = 8192  # vertices; at most this, or counts overflow their 16 bits
    shortest_slice: int = 2_000  # effort, in units of about a microsecond
    longest_slice: int = 30_000
    shortest_trip: int = 20_000  # the same, for a slice that is sent to a cluster
    longest_trip: int = 500_000
    skeleton_from: int = 20_000  # edges; a smaller graph is not tested for being mostly twins
    large_graph: int = 200_000  # vertices; above this, vertices of low degree wait until needed

    @property
    def core_path(self) -> _core.Path:
        return _core.Path[self.path]

    def techniques(self) -> _core.Techniques:
        return _core.Techniques(
            self.cover, self.partition, self.colouring, self.twins, self.rest, self.matrix_limit
        )


DEFAULT = Tuning()
