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

        A rung with nothing `below` it has no cap but its budget. The kernel then searches two hops
        around each root if that is at most the size less two, and else all inner vertices. Those
        cost far more, so they are a second stage, for the sizes under k + 2 that the first leaves.
        """
        ranked, bound = self._ranked, compute_ub(self.colour_counts, k)
        best = ranked.to_original(range(min(1, len(ranked))))
        if self._heuristics:
            best = degen_opt(ranked, lambda size: k, self._run)
        two_hops = True
        while (size := len(best) + 1) <= bound:
            budget = min(k, size - 2) if two_hops else k
            search = self._run.complete(self._worker, Rung(size, budget, first=True))
            if search.leader.best:
                best = ranked.to_original(search.leader.best)
            elif budget < k and search.done:
                two_hops = False
            else:
                return Defective(best, search.done)
        return Defective(best, True)
