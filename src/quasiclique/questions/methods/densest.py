"""The profile itself as an answer: at one size, or at every size that a density allows."""

from fractions import Fraction
from functools import partial
from itertools import islice
from math import comb

from quasiclique.engine.ladder import Ladder
from quasiclique.engine.tuning import DEFAULT, Tuning
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.methods.relaying import reporting_to


def densest(graph: Graph, size: int, run: Run, tuning: Tuning = DEFAULT) -> Answer:
    """The `size` vertices with the most edges, and a bound on those edges."""
    if size > graph.vertex_count:
        return Answer([], 0)
    climber = None

    def report(*, phase: str | None = None, **_: int | None) -> None:
        bound = _most_edges(climber, size) if climber else min(graph.edge_count, comb(size, 2))
        run.report(phase=phase, size=size, upper_bound=bound)

    climber = Ladder(
        graph, lambda s: comb(s, 2) if s <= size else -1, reporting_to(report, run), tuning
    )
    climber.settle(size)
    return _at_size(climber, graph, size)


def profile(graph: Graph, gamma: Fraction, run: Run, tuning: Tuning = DEFAULT) -> list[Answer]:
    """The densest set of each size, from 1 up to the largest γ-quasi-clique's."""
    climber = Ladder(graph, partial(allowed_missing, gamma), run, tuning)
    answers: list[Answer] = []
    for size in range(1, graph.vertex_count + 1):
        climber.settle(size)
        if size > climber.profile.upper_bound:
            break
        if size > max(1, climber.profile.largest):  # cut short: this size may qualify or not
            answers.append(Answer([], _most_edges(climber, size), climber.stats()))
            break
        answers.append(_at_size(climber, graph, size))
    return answers


def _at_size(climber: Ladder, graph: Graph, size: int) -> Answer:
    # A ranking that was cut short may hold too few vertices. Any others will do.
    known = climber.profile
    best = known.best(size) or known.ranked.to_original(range(min(size, len(known.ranked))))
    held = set(best)
    others = (v for v in range(graph.vertex_count) if v not in held)
    vertices = [*best, *islice(others, size - len(best))]
    return Answer(vertices, min(_most_edges(climber, size), graph.edge_count), climber.stats())


def _most_edges(climber: Ladder, size: int) -> int:
    return comb(size, 2) - climber.profile.floors[size]
