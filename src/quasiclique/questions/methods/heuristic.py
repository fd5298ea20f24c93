"""The ladder's heuristics alone: a quick answer on any graph, with no search for a proof."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from quasiclique.engine.agenda import Roots, Rung
from quasiclique.engine.ladder import Ladder
from quasiclique.engine.profile import Profile
from quasiclique.engine.tuning import DEFAULT
from quasiclique.engine.worker import Worker
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run

_MOST_EFFORT = 400_000  # about 0.4 s
_EFFORT_PER_EDGE = 100
_MOST_DOUBT = 3


def heuristic(graph: Graph, gamma: Fraction, run: Run) -> Answer:
    """A large γ-quasi-clique, with the bound that core numbers give."""
    climber = Ladder(graph, partial(allowed_missing, gamma), run)
    effort = min(_MOST_EFFORT, _EFFORT_PER_EDGE * graph.edge_count)
    climber.scout(effort // 2)
    _probe(climber.profile, run, effort // 2)
    climber.scout(effort)
    return replace(climber.answer(), heuristic=True)


def _probe(profile: Profile, run: Run, effort: int) -> None:
    """Try the next rung as if the best known set below it were proven. Swaps miss a group whose
    members have few other links, and this finds it. Finding nothing proves nothing."""
    worker, roots = Worker(profile.ranked, DEFAULT), Roots(roots=range(len(profile.ranked))[::-1])
    doubt = 0  # by how many edges the best known set may be off
    while effort > 0 and profile.largest < profile.upper_bound and not run.stopped:
        size = profile.largest + 1
        if (below := profile.known(size - 1) - doubt) < 0 or doubt > _MOST_DOUBT:
            return
        report = worker.work(Rung(size, profile.allowed[size], below), roots, effort, run.stop)
        if report.best:
            profile.records.offer(report.best, report.missing)
        doubt = 0 if report.best else doubt + 1
        effort -= report.effort
