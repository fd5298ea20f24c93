"""What surrounds the paper's pseudocode: the best set, the bound, progress and stopping."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from quasiclique.engine.context import Context
from quasiclique.engine.ranked import Ranked
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.result import Answer
from quasiclique.paper import bounds
from quasiclique.paper.defect import DefectSolver
from quasiclique.paper.heuristics import degen
from quasiclique.questions.methods import Method


class Stopped(Exception):
    """The run was stopped before a call of solve-defect had its answer."""


class Instance:
    """A graph and a γ, with the paper's two functions on them.

    `best` and `bound` are what a stopped run has to show. The frameworks keep their own.
    """

    def __init__(self, graph: Graph, gamma: Fraction, run: Context) -> None:
        self.graph = graph
        self.run = run
        self.stats: dict[str, Any] = {"calls": []}
        self.best: list[int] = []
        self.bound = bounds.edge_bound(graph, gamma)
        self._gamma = gamma
        run.report(phase="ranking", upper_bound=self.bound)
        self.ranked = Ranked.of(graph, run.stop)
        self._solver = DefectSolver(self.ranked, run)
        if len(self.ranked) == graph.vertex_count:  # or the run was stopped
            self.bound = bounds.upper_bound(graph, gamma, self._solver.colour_counts, run)
        run.report(phase="heuristics", upper_bound=self.bound)
        self.offer(degen(self.ranked, self.get_k) or list(range(min(1, graph.vertex_count))))

    def get_k(self, size: int) -> int:
        return allowed_missing(self._gamma, size)

    def solve_defect(self, k: int) -> list[int]:
        """A largest k-defective clique. Only a finished search returns, so a memo is exact."""
        if self.run.stopped:
            raise Stopped
        self.run.report(phase=f"solve-defect({k})")
        began = self.run.seconds
        g, exact = self._solver.solve(k)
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
        """Whether `g` is a γ-quasi-clique, by a recount. It is kept if it is the largest yet."""
        links = Links(self.graph, np.sort(np.array(g, dtype=np.int64)))
        qualifies = links.missing_count <= self.get_k(len(g))
        if qualifies and len(g) > len(self.best):
            self.best = g
            self.run.report(size=len(g))
        return qualifies


def exact_method(framework: Callable[[Instance], int]) -> Method:
    """The method for a framework, which returns the size of a largest γ-quasi-clique."""

    def method(graph: Graph, gamma: Fraction, run: Context) -> Answer:
        instance = Instance(graph, gamma, run)
        with suppress(Stopped):
            instance.bound = framework(instance)
        return Answer(instance.best, instance.bound, instance.stats)

    return method


def heuristic_method(heuristic: Callable[[Instance], list[int]]) -> Method:
    """The method for a heuristic, which returns a γ-quasi-clique."""

    def method(graph: Graph, gamma: Fraction, run: Context) -> Answer:
        instance = Instance(graph, gamma, run)
        return Answer(heuristic(instance), instance.bound, heuristic=True)

    return method
