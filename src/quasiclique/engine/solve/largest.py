"""The largest set that misses no more than is allowed at its size, under any constraints."""

from dataclasses import replace

from quasiclique.engine.constraints.base import Allowed
from quasiclique.engine.constraints.member_rule import MemberRule
from quasiclique.engine.context import Context
from quasiclique.engine.persistence.checkpoint.profiles import follow_profile
from quasiclique.engine.presolve.skeleton import BlowUp, Pieces
from quasiclique.engine.presolve.subsets import largest_subset
from quasiclique.engine.problem import Problem
from quasiclique.engine.solve.bridging import NeighbourBranching
from quasiclique.engine.solve.descent import Descent
from quasiclique.engine.solve.ladder import Ladder
from quasiclique.engine.solve.plain import PlainLadder
from quasiclique.engine.solve.required import RequiredLadder
from quasiclique.model.result import Answer


def largest(problem: Problem, run: Context) -> Answer:
    """If no set holds the required vertices, the answer is empty and its bound is 0."""
    allowed, start = problem.allowance(run), problem.start
    if problem.required:
        answer = _holding(problem, allowed, run)
    elif problem.constraints.are_hereditary:
        answer = _plain(problem, allowed, run)
    else:
        answer = _solved(
            Descent(PlainLadder(problem.graph, allowed, run, start=start), problem, run), run
        )
    # The run may have been stopped before it came to the start.
    if len(start) > len(answer.vertices) and problem.missing_if_admitted(start) is not None:
        return replace(answer, vertices=start)
    return answer


def _plain(problem: Problem, allowed: Allowed, run: Context) -> Answer:
    graph, lower_bounds, best = problem.graph, list[int](), list[int]()
    if graph.vertex_count <= run.tuning.tiny_graph and graph._weights is None:
        best = largest_subset(graph, allowed)
        return Answer(best, len(best), run.stats())
    if pieces := Pieces.of(graph, run):
        blow_up = BlowUp(graph, pieces, allowed, run)
        blow_up.solve()
        if blow_up.is_over():
            return blow_up.answer()
        # The skeleton's best sets fell on pieces that are not full. Its lower bounds still hold.
        lower_bounds, best = blow_up.lower_bounds, blow_up.best
    ladder = PlainLadder(graph, allowed, run, start=problem.start)
    ladder.profile.prove_all(lower_bounds)
    answer = _solved(ladder, run)
    return replace(answer, vertices=best) if len(best) > len(answer.vertices) else answer


def _holding(problem: Problem, allowed: Allowed, run: Context) -> Answer:
    plain = PlainLadder(problem.graph, allowed, run, whole=True, start=problem.start)
    ordered = plain.profile.ordered
    if len(ordered) < problem.graph.vertex_count:  # stopped
        return Answer([], plain.profile.upper_bound)
    ladder = RequiredLadder(plain, ordered.from_original(problem.required), run)
    if run.journal:
        follow_profile(run.journal, problem.graph, ladder.profile)
    ladder.guess_first(problem.start)
    if problem.constraints.are_hereditary:
        return _solved(ladder, run)
    if problem.constraints.get(MemberRule):
        return _solved(Descent(ladder, problem, run), run)
    return _solved(NeighbourBranching(ladder, problem, run), run)


def _solved(search: Ladder | Descent, run: Context) -> Answer:
    with run.watching(search.report):
        search.climb() if isinstance(search, Ladder) else search.solve()
    return search.answer()
