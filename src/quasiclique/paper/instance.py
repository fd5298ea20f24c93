"""What surrounds the paper's pseudocode: the best set, the bound, progress and stopping."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.result import Answer
from quasiclique.paper import bounds
from quasiclique.paper.heuristics import degen
from quasiclique.paper.kdc_two import KdcTwo
from quasiclique.paper.ladder_solver import LadderSolver

Method = Callable[[Graph, Fraction, Context], Answer]


class Stopped(Exception):
    """The run was stopped before a call of solve-defect had its answer."""


class Instance:
    """A graph and a γ, with the paper's get-k and solve-defect.

    `best` and `bound` are the answer if the run is stopped. The frameworks track their own bounds,
    as in the pseudocode.
    """

    def __init__(
        self, graph: Graph, gamma: Fraction, run: Context, defect_solver: str = "ladder"
    ) -> None:
        self.graph = graph
        self.run = run
        self.stats: dict[str, Any] = {"defect_solver": defect_solver, "calls": []}
        self.best: list[int] = []
        self.bound = bounds.edge_bound(graph, gamma)
        self._gamma = gamma
        self._largest_by_missing: dict[int, list[int]] = {}  # of the sets that were offered
        run.report(phase="ranking", upper_bound=self.bound)
        self.ordered = OrderedGraph.of(graph, run.stop)
        colour_counts = bounds.greedy_colour(self.ordered)
        self._solver: KdcTwo | LadderSolver = (
            KdcTwo(self.ordered, colour_counts, run)
            if defect_solver == "kdc-two"
            else LadderSolver(graph, run)
        )
        if len(self.ordered) == graph.vertex_count:  # or the run was stopped
            self.bound = bounds.upper_bound(graph, gamma, colour_counts, run)
        run.report(phase="heuristics", upper_bound=self.bound)
        self.offer(degen(self.ordered, self.get_k) or list(range(min(1, graph.vertex_count))))

    def get_k(self, size: int) -> int:
        return allowed_missing(self._gamma, size)

    def solve_defect(self, k: int) -> list[int]:
        """A largest k-defective clique. Only a finished search returns, so a memo is exact."""
        if self.run.stopped:
            raise Stopped
        self.run.topic = f"solve-defect({k})"
        self.run.report(phase="searching")
        began = self.run.seconds
        fitting = (g for missing, g in self._largest_by_missing.items() if missing <= k)
        answer = self._solver.solve(k, max(fitting, key=len, default=[]))
        self.run.topic = ""
        g = list(answer.vertices)
        exact = len(g) == answer.upper_bound
        call = {"k": k, "answer": len(g) if exact else None, "seconds": self.run.seconds - began}
        self.stats["calls"].append(call)
        self.offer(g)
        if not exact:
            raise Stopped
        if self.get_k(len(g) + 1) <= k:  # a quasi-clique one larger would have been found
            self.bound = min(self.bound, len(g))
            self.run.report(upper_bound=self.bound)
        return g

    def offer(self, g: list[int]) -> bool:
        """Whether `g` is a γ-quasi-clique, by a recount. It is kept if it is the largest yet.

        Either way, a later call of solve-defect may start from it.
        """
        missing = Links(self.graph, np.sort(np.array(g, dtype=np.int64))).missing_count
        self._largest_by_missing[missing] = max(
            self._largest_by_missing.get(missing, []), g, key=len
        )
        qualifies = missing <= self.get_k(len(g))
        if qualifies and len(g) > len(self.best):
            self.best = g
            self.run.report(best=(self.graph, g))
        return qualifies


def exact_method(framework: Callable[[Instance], int]) -> Method:
    """Make a method of `max_quasi_clique` from a framework, which returns only the optimal size."""

    def method(
        graph: Graph, gamma: Fraction, run: Context, defect_solver: str = "ladder"
    ) -> Answer:
        instance = Instance(graph, gamma, run, defect_solver)
        with suppress(Stopped):
            instance.bound = framework(instance)
        return Answer(instance.best, instance.bound, instance.stats)

    return method


def heuristic_method(heuristic: Callable[[Instance], list[int]]) -> Method:
    """Make a method of `max_quasi_clique` from a heuristic, which returns a γ-quasi-clique."""

    def method(graph: Graph, gamma: Fraction, run: Context) -> Answer:
        instance = Instance(graph, gamma, run)
        return Answer(heuristic(instance), instance.bound, heuristic=True)

    return method
