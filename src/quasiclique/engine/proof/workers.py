"""The threads of the certifying search, each with its working memory."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from quasiclique import _core
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.vector_path import widest_path
from quasiclique.model.run import Run

Job = Callable[[_core.Prover], _core.ProofSlice]

_MOST_THREADS = 16  # jobs run in rounds, so more would mostly wait


@dataclass(frozen=True)
class Settings:
    """The switches that tests turn. Effort is counted in units of about a microsecond."""

    path: _core.Path = field(default_factory=widest_path)
    heuristics: bool = True
    root_patience: int = 500  # the effort after which a root is set aside for a lemma
    lemma_patience: float = 1  # how many times its price a lemma must be worth to be tried
    slice_effort: int = 10_000


class Workers(ThreadPoolExecutor):
    """Runs a round of jobs at a time."""

    def __init__(self, ranked: Ranked, run: Run, settings: Settings) -> None:
        self.count = min(run.threads, _MOST_THREADS)
        super().__init__(self.count, "quasiclique-proof")
        self.ranked, self.stop, self.settings = ranked, run.stop, settings
        arrays = ranked.offsets, ranked.targets, ranked.inner_degrees, ranked.ego_cores
        self.provers = [_core.Prover(*arrays, settings.path) for _ in range(self.count)]

    def run(self, jobs: Sequence[Job]) -> list[_core.ProofSlice]:
        """One job for each thread at most. The first runs on the caller's."""
        others = [self.submit(*pair) for pair in zip(jobs[1:], self.provers[1:], strict=False)]
        return [jobs[0](self.provers[0]), *(future.result() for future in others)]
