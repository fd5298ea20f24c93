"""The largest γ-quasi-clique that holds given vertices, or is connected, or both."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from quasiclique.engine.checkpoint.profiles import follow_profile
from quasiclique.engine.ladder import Ladder
from quasiclique.engine.tuning import DEFAULT, Tuning
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.methods.bridging import BridgingSearch
from quasiclique.questions.methods.connected import ConnectedSearch
from quasiclique.questions.methods.holding import Ground, HoldingLadder
from quasiclique.questions.methods.relaying import without_size
from quasiclique.questions.methods.vicinity import layers


def constrained(
    graph: Graph,
    gamma: Fraction,
    run: Run,
    tuning: Tuning = DEFAULT,
    *,
    contains: Sequence[int] = (),
    connected: bool = False,
) -> Answer:
    """With no such set, the answer is empty and its bound is 0."""
    allowed = partial(allowed_missing, gamma)
    if not contains:
        plain = Ladder(graph, allowed, without_size(run), tuning)
        return ConnectedSearch(plain, graph, run, tuning).solve()
    if connected:
        reached = np.sort(np.concatenate(list(layers(graph, contains[:1], run))))
        if not (run.stopped or np.isin(contains, reached).all()):
            return Answer([], 0)
        # Leaving out the other components may leave out a dense group that no bridge can reach.
        if not run.stopped and len(reached) < graph.vertex_count:
            part, inside = graph._induced(reached), reached.searchsorted(contains).tolist()
            answer = constrained(part, gamma, run, tuning, contains=inside, connected=True)
            return replace(answer, vertices=reached[list(answer.vertices)].tolist())

    ground = Ground(graph, allowed, without_size(run) if connected else run, tuning)
    if len(ground.ranked) < graph.vertex_count:  # stopped
        return Answer([], ground.plain.profile.upper_bound)
    required = ground.ranked.from_original(contains)
    loose = HoldingLadder(ground, required)
    if run.journal:
        follow_profile(run.journal, graph, loose.profile, contains)
    if connected:
        return BridgingSearch(ground, loose, graph, run).solve()
    loose.climb()
    return loose.answer()
