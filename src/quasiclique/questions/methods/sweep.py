"""Disjoint sets of one rung, taken in an order that no seed, thread or timing can change."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from quasiclique.engine.agenda import Roots, Rung, Task
from quasiclique.engine.ladder import Ladder
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import Tuning
from quasiclique.engine.worker import Worker
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.run import Run
from quasiclique.questions.methods.connected import ConnectedSearch, tuning_for

# Efforts, in units of about a microsecond.
_FIRST_SLICE = 8  # in a graph full of small groups, the next is never far
_CALL = 30
_LEAST_LADDER = 3_000

_ATTEMPTS = 3  # at one root, before the kernel is told of every vertex that is taken


class Sweep:
    """One pass over the roots. Some set must miss just the rung's budget, and none fewer.

    The kernel sees the graph as it was at the start. A root that has no set there has none in what
    is left, so only a root whose set meets an earlier group is searched again, without those.
    """

    def __init__(self, graph: Graph, rung: Rung, gamma: Fraction, run: Run, tuning: Tuning) -> None:
        self.taken = np.zeros(graph.vertex_count, dtype=bool)
        self.finished = False  # whether the vertices that are left hold no set of the rung
        self._graph, self._rung, self._gamma = graph, rung, gamma
        self._run, self._tuning = run, tuning
        self._ranked = Ranked.of(graph, run.stop, rung.min_degree)
        self._worker = Worker(self._ranked, tuning_for(rung, tuning))
        self._gone: set[int] = set()
        # About what it costs to remove the groups and start a new ladder.
        self._patience = _LEAST_LADDER + (graph.vertex_count + graph.edge_count) // 2
        self._wasted = 0
        self._gave_up = False

    def groups(self) -> Iterator[list[int]]:
        """At least one, unless stopped. It ends early once a new ladder would be the cheaper."""
        self._run.report(phase=f"groups of {self._rung.size}")
        roots = range(len(self._ranked))[::-1]
        while not self._gave_up:
            found = self._first(Roots(roots=roots))
            if not found:
                self.finished = not (self._gave_up or self._run.stopped)
                return
            roots = range(max(found))[::-1]
            if group := self._avoiding_taken(found):
                self._gone.update(group)
                vertices = self._ranked.to_original(group)
                self.taken[vertices] = True
                yield vertices
            self._gave_up |= self._wasted > self._patience

    def _avoiding_taken(self, found: list[int]) -> list[int]:
        """A set with the same root that meets no earlier group, if there is one."""
        ranked, root, dropped = self._ranked, max(found), set[int]()
        for attempt in range(_ATTEMPTS + 1):
            if self._gone.isdisjoint(found):
                break
            self._wasted += _CALL
            if root in self._gone:
                return []
            for v in found:
                inner = ranked.targets[ranked.offsets[v] :][: ranked.inner_degrees[v]]
                dropped |= self._gone.intersection([v, *inner.tolist()])
            if attempt == _ATTEMPTS:
                dropped = self._gone
            self._wasted += len(dropped) // 8
            found = self._first(Roots([(root, -1, [], sorted(dropped))]))
        return found

    def _first(self, task: Task) -> list[int]:
        """The first set that the kernel meets in `task`; empty if there is none, or if stopped.

        Where that takes long, the heuristics may give the first group, and later ones are left.
        """
        tasks: Sequence[Task] = [task]
        effort, spent, due = _FIRST_SLICE, 0, self._patience
        while tasks and not self._run.stopped:
            if spent > due:
                guess = [] if self._gone else self._guess(spent)
                if guess or self._gone:
                    self._gave_up = True
                    return guess
                due = 2 * spent
            report = self._worker.work(self._rung, tasks[0], effort, self._run.stop)
            if report.best:
                return report.best
            spent += report.effort
            tasks, effort = report.rest, min(2 * effort, self._patience)
        return []

    def _guess(self, effort: int) -> list[int]:
        """A set of the rung, if the heuristics meet one within `effort` in all."""
        ladder, connected = self._heuristics
        ladder.scout(effort)
        best, missing = ladder.profile.best(self._rung.size), ladder.profile.known(self._rung.size)
        if self._rung.connected:
            connected.gather()
            best, missing = connected.best, connected.missing
        hit = (len(best), missing) == (self._rung.size, self._rung.budget)
        return self._ranked.from_original(best) if hit else []

    @cached_property
    def _heuristics(self) -> tuple[Ladder, ConnectedSearch]:
        """They have a run of their own, with a fixed seed, and learn nothing from any search."""
        run = Run(threads=1)
        run.stop = self._run.stop
        ladder = Ladder(self._graph, partial(allowed_missing, self._gamma), run, self._tuning)
        return ladder, ConnectedSearch(ladder, self._graph, run, self._tuning)
