"""solve-defect: a largest k-defective clique, in the steps of Chang's kDC-two."""

import math
from dataclasses import replace
from typing import NamedTuple

from quasiclique.engine.context import Context
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.paper.bounds import compute_ub, greedy_colour
from quasiclique.paper.heuristics import degen_opt


class Defective(NamedTuple):
    """A k-defective clique, and whether it is proven to be a largest one."""

    vertices: list[int]
    exact: bool


class DefectSolver:
    """Calls share the degeneracy order and the colouring, and learn nothing from each other."""

    def __init__(self, ranked: Ranked, run: Context) -> None:
        self.colour_counts = greedy_colour(ranked)
        self._ranked = ranked
        self._run = run
        self._heuristics = run.tuning.heuristics
        # The paper's solver has no relaxation.
        tuning = replace(run.tuning, root_patience=0, relaxation_patience=math.inf)
        self._worker = Worker(ranked, tuning)

    def solve(self, k: int) -> Defective:
        """Start from Degen-Opt's set, and ask the kernel for one vertex more until it has none.

        A rung with nothing `below` it has no cap but k. The kernel then searches two hops around
        each root from size k + 2 up, where that is enough, and all inner vertices at smaller sizes.
        """
        ranked, bound = self._ranked, compute_ub(self.colour_counts, k)
        best = ranked.to_original(range(min(1, len(ranked))))
        if self._heuristics:
            best = degen_opt(ranked, lambda size: k, self._run)
        while len(best) < bound:
            search = self._run.complete(self._worker, Rung(len(best) + 1, k, first=True))
            if not search.leader.best:
                return Defective(best, search.done)
            best = ranked.to_original(search.leader.best)
        return Defective(best, True)
