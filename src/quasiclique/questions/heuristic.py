"""The ladder's heuristics alone: a quick answer on any graph, with no search for a proof."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from quasiclique.engine.context import Context
from quasiclique.engine.ladders.plain import PlainLadder
from quasiclique.engine.rung import Rung
from quasiclique.engine.weakly import weakly
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer

_MOST_EFFORT = 400_000  # about 0.4 s
_EFFORT_PER_EDGE = 100
_MOST_OFF = 3  # edges by which the best known set is taken to miss more than the best


def heuristic(graph: Graph, gamma: Fraction, run: Context) -> Answer:
    """A large γ-quasi-clique, with the bound that core numbers give."""
    ladder = PlainLadder(graph, partial(allowed_missing, gamma, unit=graph._unit), run)
    ladder.watch = weakly(ladder.report)
    ladder.watch()
    effort = min(_MOST_EFFORT, _EFFORT_PER_EDGE * graph.edge_count)
    ladder.scout(effort // 2)
    _probe(ladder, run, effort // 2)
    ladder.scout(effort)
    return replace(ladder.answer(), heuristic=True)


def _probe(ladder: PlainLadder, run: Context, effort: int) -> None:
    """Try the next rung as if the best known set below it were proven. Swaps miss a group whose
    members have few other links, and this finds it. Finding nothing proves nothing."""
    profile, off = ladder.profile, 0
    while effort > 0 and profile.largest < profile.upper_bound and not run.stopped:
        size = profile.largest + 1
        if (below := profile.known(size - 1) - off * profile.ranked.unit) < 0 or off > _MOST_OFF:
            return
        rung = Rung(size, profile.allowed[size], below)
        report = ladder.worker.work(rung, ladder.worker.everything(size), effort, run.stop)
        if report.best:
            profile.records.offer(report.best, report.missing)
        off = 0 if report.best else off + 1
        effort -= report.effort
