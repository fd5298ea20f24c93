"""solve-defect by Chang's kDC-two, as in the paper. The search itself is in cpp/paper."""

from math import comb

from quasiclique import _core
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.paper.bounds import ColourCounts, compute_ub
from quasiclique.paper.heuristics import degen_opt


class KdcTwo:
    """Runs on one thread. Its calls share the degeneracy order and the colouring, but no bounds."""

    def __init__(self, ordered: OrderedGraph, colour_counts: ColourCounts, run: Run) -> None:
        self._ordered, self._colour_counts, self._run = ordered, colour_counts, run

    def solve(self, k: int, start: list[int]) -> Answer:
        """Search from the k-defective clique `start`, or from Degen-Opt's if that is larger."""
        ordered, run = self._ordered, self._run
        start = max(start, degen_opt(ordered, lambda size: k, run), key=len)
        bound = compute_ub(self._colour_counts, k)
        found = _core.kdc_two(
            ordered.offsets,
            ordered.targets,
            ordered.inner_degrees,
            k=min(k, comb(len(ordered), 2)),
            start=ordered.from_original(start),
            upper_bound=bound,
            prunes=True,
            stop=run.stop,
        )
        vertices = ordered.to_original(found.vertices)
        return Answer(vertices, bound if run.stopped else len(vertices))
