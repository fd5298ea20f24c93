"""Disjoint groups, a *level* at a time: all the groups of one size that miss equally many edges.

A ladder proves which level is the best that is left. That is a fact about the graph, whatever the
threads did. A sweep, whose steps depend on nothing but such facts, then takes that level's groups.
Removing vertices makes no set denser, so every floor stays proven from one level to the next.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from quasiclique.engine.agenda import Rung
from quasiclique.engine.checkpoint.facts import Groups
from quasiclique.engine.checkpoint.notes import stored_groups
from quasiclique.engine.ladder import Ladder
from quasiclique.engine.tuning import DEFAULT, Tuning
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.labels import Integers
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.methods.connected import ConnectedSearch, connected_rung
from quasiclique.questions.methods.sweep import Sweep


def top(
    graph: Graph,
    gamma: Fraction,
    run: Run,
    tuning: Tuning = DEFAULT,
    *,
    count: int | None = None,
    min_size: int = 3,
    connected: bool = False,
) -> list[Answer]:
    """If the run is stopped, the last answer is the next group as far as it got."""
    stored = stored_groups(run, graph, gamma)
    # The sweep of a level that was cut short is run again, unless its groups are enough.
    enough = count is not None and count <= len(stored.groups)
    earlier = stored.groups[: count if enough else stored.settled]
    answers = [Answer(group, len(group)) for group in earlier if len(group) >= min_size]
    if enough or len(answers) < len(earlier):
        return answers
    later = _Remainder(graph, gamma, connected, run, tuning).groups(min_size, stored)
    return list(islice(chain(answers, later), count))


class _Remainder:
    """The vertices that no group has taken, and what is proven of them."""

    def __init__(
        self, graph: Graph, gamma: Fraction, connected: bool, run: Run, tuning: Tuning
    ) -> None:
        self._names = np.arange(graph.vertex_count)  # each vertex's number in the whole graph
        self._graph = Graph(graph._offsets, graph._targets, Integers(self._names))
        self._gamma, self._connected, self._run, self._tuning = gamma, connected, run, tuning
        self._floors: list[int] = []
        self._size = graph.vertex_count  # no group is larger,
        self._least = 0  # and none of that size misses fewer edges

    def groups(self, min_size: int, stored: Groups) -> Iterator[Answer]:
        """Those after the levels that `stored` has settled. It is kept up to date."""
        if stored.settled:
            self._size, self._least, self._floors = stored.size, stored.least, stored.floors
            self._keep(np.setdiff1d(self._names, np.concatenate(stored.groups[: stored.settled])))
        while True:
            leader, level = self._next_level(min_size)
            if level is None:
                yield from self._unproven(leader, min_size)
                return
            sweep = Sweep(self._graph, level, self._gamma, self._run, self._tuning)
            for place, group in enumerate(sweep.groups(), stored.settled):
                stored.put(place, vertices := self._names[group].tolist())
                self._run.keep_up()
                yield Answer(vertices, level.size, leader.stats)
            if self._run.stopped:
                untouched = [] if sweep.taken.any() else leader.vertices
                yield from self._unproven(replace(leader, vertices=untouched), min_size)
                return
            self._size, self._least = level.size, level.budget + sweep.finished
            stored.settle(
                int(sweep.taken.sum()) // level.size, self._size, self._least, self._floors
            )
            self._keep(np.flatnonzero(~sweep.taken))

    def _keep(self, left: NDArray[np.int64]) -> None:
        self._names, self._graph = self._names[left], self._graph._induced(left)

    def _next_level(self, min_size: int) -> tuple[Answer, Rung | None]:
        """A largest group, and the rung of the best level, unless stopped or there is none."""
        ladder = Ladder(self._graph, self._allowed, self._run, self._tuning)
        for size, floor in enumerate(self._floors):
            ladder.profile.prove(size, floor)
        if not self._connected:
            ladder.profile.prove(self._size, self._least)
        if ladder.profile.upper_bound < min_size:
            return ladder.answer(), None

        if self._connected:
            search = ConnectedSearch(ladder, self._graph, self._run, self._tuning)
            leader = search.solve()
        else:
            ladder.climb()
            leader = ladder.answer()
        size = len(leader.vertices)
        if size < min_size or self._run.stopped:
            return leader, None
        if self._connected:
            search.improve(self._least if size == self._size else 0)
            missing = search.missing
        else:
            ladder.settle(size)
            missing = ladder.profile.floors[size]

        # The sweep's steps depend on its floors, so it gets only those that are exact.
        ladder.settle(size - 1)
        level = Rung(size, missing, ladder.profile.floors[size - 1], first=True)
        for strangers in range(level.cap + 1):
            ladder.settle(strangers)
        self._floors = ladder.profile.floors
        level = replace(level, floors=self._floors[: level.cap + 1])
        if self._run.stopped:
            return leader, None
        return leader, connected_rung(level) if self._connected and size > 1 else level

    def _allowed(self, size: int) -> int:
        allowed = allowed_missing(self._gamma, size)
        return allowed if size < self._size + (self._least <= allowed) else -1

    def _unproven(self, leader: Answer, min_size: int) -> Iterator[Answer]:
        """The end of a list that is cut short. Nothing, if no further group can exist."""
        if leader.upper_bound < min_size:
            return
        shown = list(leader.vertices) if len(leader.vertices) >= min_size else []
        # Even a set that is proven largest is not yet the one that the sweep would take.
        bound = max(leader.upper_bound, len(shown) + 1)
        yield Answer(self._names[shown].tolist(), bound, leader.stats)
