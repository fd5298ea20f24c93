"""The ladder's heuristics alone: a quick answer on any graph, with no search for a proof."""

from dataclasses import replace

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.context import Context
from quasiclique.engine.problem import Problem
from quasiclique.engine.rung import Rung
from quasiclique.engine.solve.plain import PlainLadder
from quasiclique.model.result import Answer


def heuristic(problem: Problem, run: Context) -> Answer:
    """A large γ-quasi-clique, with the bound that core numbers give."""
    ladder = PlainLadder(problem.graph, problem.allowance(run), run, start=problem.start)
    effort = min(params.MOST_HEURISTIC, params.HEURISTIC_AN_EDGE * problem.graph.edge_count)
    with run.watching(ladder.report):
        ladder.guess(effort // 2)
        _probe(ladder, run, effort // 2)
        _diversify(ladder, run)
        ladder.guess(effort)
    return replace(ladder.answer(), heuristic=True)


def _diversify(ladder: PlainLadder, run: Context) -> None:
    """Look for a group of low degrees in a dense core, by a local search with vertex penalties."""
    profile, ordered = ladder.profile, ladder.profile.ordered
    size = profile.largest + 1
    if size > profile.upper_bound or ordered.weighted or not len(ordered):
        return
    count, is_tight = (
        ordered.core_size(size // 2),
        2 * profile.allowed[size] <= params.PENALTY_MISSED * size,
    )
    if is_tight and count <= min(
        params.PENALTY_CORE, ordered.core_numbers[0] / params.PENALTY_DENSITY
    ):
        effort = min(params.MOST_PENALTY, params.PENALTY_AN_EDGE * ladder.graph.edge_count)
        lists = ordered.offsets, ordered.targets
        _core.search_with_penalties(*lists, count, profile.incumbents, effort, run.seed, run.stop)
        ladder.guess(0, profile.incumbents.vertices(profile.largest))


def _probe(ladder: PlainLadder, run: Context, effort: int) -> None:
    """Try the next rung as if the best known set below it were proven. Swaps miss a group whose
    members have few other links, and this finds it. Finding nothing proves nothing."""
    profile, off = ladder.profile, 0
    while effort > 0 and profile.largest < profile.upper_bound and not run.stopped:
        size = profile.largest + 1
        if (
            below := profile.known(size - 1) - off * profile.ordered.unit
        ) < 0 or off > params.MOST_OFF:
            return
        rung = Rung(size, profile.allowed[size], below)
        branches, first, step, count, _ = ladder.workspace.everything(
            rung, profile.ordered.reach(rung)
        )
        report = ladder.workspace.work(rung, (branches, first, step, count, 0), effort, run.stop)
        if report.best:
            profile.incumbents.offer(report.best, report.missing)
        off = 0 if report.best else off + 1
        effort -= report.effort
