"""solve-defect by the ladder of `max_defective_clique`."""

from quasiclique.engine.context import Context
from quasiclique.engine.solve.plain import PlainLadder
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer


class LadderSolver:
    """A lower bound on what a size must miss holds for any k, so each call inherits them all."""

    def __init__(self, graph: Graph, run: Context) -> None:
        self._graph, self._run = graph, run
        self._lower_bounds: dict[int, int] = {}

    def solve(self, k: int, start: list[int]) -> Answer:
        """A largest k-defective clique. `start` is ignored, since the ladder has its own
        heuristics.

        It reports no size or bound as progress, since its sets need not be quasi-cliques.
        """
        ladder = PlainLadder(self._graph, lambda size: k, self._run)
        for size, missing in self._lower_bounds.items():
            ladder.profile.prove(size, missing)
        ladder.climb()
        self._lower_bounds.update(enumerate(ladder.profile.lower_bounds))
        return ladder.answer()
