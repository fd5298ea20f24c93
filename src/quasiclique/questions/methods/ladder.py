"""The default method: prove the profile one rung at a time, up to the first size that fails."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from quasiclique.engine.ladder import Ladder
from quasiclique.engine.profile import Allowed
from quasiclique.engine.tuning import DEFAULT, Tuning
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.methods.blow_up import BlowUp, Pieces


def ladder(graph: Graph, gamma: Fraction, run: Run, tuning: Tuning = DEFAULT) -> Answer:
    """The largest γ-quasi-clique."""
    return largest(graph, partial(allowed_missing, gamma), run, tuning)


def largest(graph: Graph, allowed: Allowed, run: Run, tuning: Tuning = DEFAULT) -> Answer:
    """The largest set that misses no more than is allowed at its size."""
    pieces = Pieces.of(graph, run, tuning)
    if pieces is None:
        climber = Ladder(graph, allowed, run, tuning)
        climber.climb()
        return climber.answer()

    blow_up = BlowUp(graph, pieces, allowed, run)
    blow_up.solve(tuning)
    if blow_up.is_over():
        return blow_up.answer()
    # The skeleton's best sets fell on pieces that are not full. Its floors still hold.
    climber = Ladder(graph, allowed, run, tuning)
    for size, floor in enumerate(blow_up.floors):
        climber.profile.prove(size, floor)
    climber.climb()
    answer = climber.answer()
    return replace(answer, vertices=max(answer.vertices, blow_up.best, key=len))
