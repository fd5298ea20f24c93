"""The set holds some required vertices."""

import logging
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from quasiclique.engine.constraints.base import Constraint
from quasiclique.engine.constraints.connected import ANY_HOPS
from quasiclique.engine.vicinity import Vertices, ball
from quasiclique.model.links import Links
from quasiclique.model.question import Question
from quasiclique.model.run import Run

if TYPE_CHECKING:
    from quasiclique.engine.problem import Problem


@dataclass(frozen=True)
class Contains(Constraint):
    """A required vertex cannot be dropped, so it has no cap. That takes a ladder of its own, in
    solve/required.py, which enforces this constraint."""

    labels: tuple[Hashable, ...]
    term = "contains"

    @classmethod
    def of(cls, question: Question, unit: int) -> Self | None:
        return cls(question.contains) if question.contains else None

    def objection(self, links: Links) -> str | None:
        return None if set(self.labels) <= set(links.labels) else "lacks a required vertex"

    def restrict(self, problem: "Problem", run: Run) -> Vertices | None:
        """If another constraint limits the distance between members, keep only the vertices within
        that distance of a required one. That removes far dense groups, which would mislead the
        search.

        If two required vertices are too far apart, one of them is left out, and so no set exists.
        """
        graph, required, near = problem.graph, np.array(problem.required), None
        hops = min(filter(None, (each.most_hops for each in problem.constraints)), default=None)
        if hops is None:
            return None
        for centre in required[:1] if hops == ANY_HOPS else required:
            reached = ball(graph, centre, hops, run)
            if run.stopped:
                break
            if len(far := required[~np.isin(required, reached)]):
                apart = (
                    "have no path between them"
                    if hops == ANY_HOPS
                    else f"are over {hops} hops apart"
                )
                pair = graph._labels_of([centre, far[0]])
                logging.getLogger("quasiclique").warning(
                    "no such set holds both %.80r and %.80r, which %s", *pair, apart
                )
                return reached
            near = reached if near is None else near
        return near
