"""The largest set that misses no more than is allowed at its size, under any constraints."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quasiclique import _core
from quasiclique.engine.checkpoint.profiles import follow_profile
from quasiclique.engine.constraints.neighbour_branching import NeighbourBranching
from quasiclique.engine.constraints.search import NO_CONSTRAINTS, ConstrainedSearch, SideConstraints
from quasiclique.engine.context import Context
from quasiclique.engine.ladders.plain import PlainLadder
from quasiclique.engine.ladders.profile import Allowed
from quasiclique.engine.ladders.required import FIRST_SCOUTING, RequiredLadder
from quasiclique.engine.ladders.skeleton import BlowUp, Pieces
from quasiclique.engine.vicinity import ball
from quasiclique.engine.weakly import weakly
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer


def largest(
    graph: Graph,
    allowed: Allowed,
    run: Context,
    required: Sequence[int] = (),
    constraints: SideConstraints = NO_CONSTRAINTS,
) -> Answer:
    """If no set holds the `required` vertices, the answer is empty and its bound is 0."""
    if required:
        return _near_required(graph, allowed, run, required, constraints)
    if not constraints:
        return _plain(graph, allowed, run)
    relaxed = PlainLadder(graph, within_components(graph, allowed, constraints, run), run)
    return _solved(ConstrainedSearch(relaxed, graph, constraints, run))


def within_components(
    graph: Graph, allowed: Allowed, constraints: SideConstraints, run: Context
) -> Allowed:
    """No connected set outgrows its component."""
    if not constraints.connected:
        return allowed
    most = _core.largest_component(graph._offsets, graph._targets, run.stop)
    return lambda size: allowed(size) if size <= most else -1


def _plain(graph: Graph, allowed: Allowed, run: Context) -> Answer:
    floors: list[int] = []
    best: list[int] = []
    if pieces := Pieces.of(graph, run):
        blow_up = BlowUp(graph, pieces, allowed, run)
        blow_up.solve()
        if blow_up.is_over():
            return blow_up.answer()
        # The skeleton's best sets fell on pieces that are not full. Its floors still hold.
        floors, best = blow_up.floors, blow_up.best
    ladder = PlainLadder(graph, allowed, run)
    for size, floor in enumerate(floors):
        ladder.profile.prove(size, floor)
    ladder.watch = weakly(ladder.report)
    ladder.climb()
    answer = ladder.answer()
    return replace(answer, vertices=max(answer.vertices, best, key=len))


def _near_required(
    graph: Graph,
    allowed: Allowed,
    run: Context,
    required: Sequence[int],
    constraints: SideConstraints,
) -> Answer:
    """Leaving out what no set can reach may leave out a dense group that would only mislead."""
    hops = constraints.most_hops(graph.vertex_count)
    near = None if hops is None else ball(graph, required[0], hops, run)
    if near is None or run.stopped or len(near) == graph.vertex_count:
        return _holding(graph, allowed, run, required, constraints)
    if not np.isin(required, near).all():
        return Answer([], 0)
    inside = near.searchsorted(required).tolist()
    answer = _holding(graph._induced(near), allowed, run, inside, constraints)
    return replace(answer, vertices=near[list(answer.vertices)].tolist())


def _holding(
    graph: Graph,
    allowed: Allowed,
    run: Context,
    required: Sequence[int],
    constraints: SideConstraints,
) -> Answer:
    plain = PlainLadder(graph, allowed, run, whole=True)
    if len(plain.profile.ranked) < graph.vertex_count:  # stopped
        return Answer([], plain.profile.upper_bound)
    ladder = RequiredLadder(plain, plain.profile.ranked.from_original(required), run)
    if run.journal:
        follow_profile(run.journal, graph, ladder.profile)
    if not constraints:
        ladder.watch = weakly(ladder.report)
        ladder.climb()
        return ladder.answer()
    ladder.scout(FIRST_SCOUTING)
    if constraints.member_gamma is None:
        return _solved(NeighbourBranching(ladder, graph, run))
    return _solved(ConstrainedSearch(ladder, graph, constraints, run))


def _solved(search: ConstrainedSearch) -> Answer:
    search.watch = weakly(search.report)
    search.solve()
    return search.answer()
