"""The largest connected set, found under a ladder that ignores connection.

That ladder's profile bounds the size, and gives every cap. The profile of connected sets gives
none, because a cut vertex cannot be dropped; nor does a size that fails rule out a larger one.
"""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from quasiclique import _core
from quasiclique.engine.agenda import Rung
from quasiclique.engine.checkpoint.notes import ConnectedNotes
from quasiclique.engine.crew import Crew
from quasiclique.engine.ladder import Ladder
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import Tuning
from quasiclique.model.graph import Graph
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.methods.holding import HoldingLadder, scout_on
from quasiclique.questions.methods.vicinity import as_graph, linked_to, links_among, piece

_LARGEST_GROWN = 8  # vertices; a set this small is cheap to grow along its edges


def connected_rung(rung: Rung) -> Rung:
    """The same rung for connected sets, in which every member has a neighbour.

    That cap does not fall with the budget, so the search must end at its first set.
    """
    below = max(rung.below, rung.budget - (rung.size - 2))
    return replace(rung, connected=True, below=below, first=True)


def tuning_for(rung: Rung, tuning: Tuning) -> Tuning:
    """Where two hops are not enough, a matrix holds the whole graph, and the lists stay local."""
    grown = rung.connected and rung.size <= _LARGEST_GROWN and 2 * rung.cap >= rung.size
    return replace(tuning, matrix_limit=0) if grown else tuning


class ConnectedSearch:
    """Refutes each size from the `loose` ladder's answer down, until a connected set has it."""

    def __init__(
        self, loose: Ladder | HoldingLadder, graph: Graph, run: Run, tuning: Tuning
    ) -> None:
        self.best: list[int] = []  # as vertices of the graph itself
        self.missing = 0
        self.upper_bound = loose.profile.upper_bound
        self._loose, self._graph, self._run, self._tuning = loose, graph, run, tuning
        self._random = random.Random(run.seed)
        self._crews: dict[Tuning, Crew] = {}
        self._counts: Counter[str] = Counter()
        self._notes = ConnectedNotes(run, graph)
        self._contains: list[int] = []  # as vertices of the graph itself

    def solve(self) -> Answer:
        """The largest connected set that is found, and the bound that is proven."""
        loose, run = self._loose, self._run
        for vertices in self._notes.best(self._contains):
            self._consider(vertices)
        self.gather()  # in case the loose ladder takes all the time
        loose.climb()
        self.upper_bound = loose.profile.upper_bound
        self.gather()
        while len(self.best) < self.upper_bound and not run.stopped:
            claim = self._contains, self.upper_bound, loose.profile.allowed[self.upper_bound]
            if not self._notes.is_refuted(*claim):
                self._seek(self.upper_bound)
            if len(self.best) < self.upper_bound and not run.stopped:
                self._notes.refute(*claim)
                self.upper_bound -= 1
            run.report(size=len(self.best), upper_bound=self.upper_bound)
        stats = {name: value + self._counts[name] for name, value in loose.stats().items()}
        return Answer(self.best, self.upper_bound, stats)

    def improve(self, floor: int) -> None:
        """Make `best` the densest connected set of its size. None misses fewer than `floor`."""
        before = None
        while floor < self.missing != before and not self._run.stopped:
            before = self.missing
            self._search(len(self.best), self.missing - 1)

    def gather(self) -> None:
        """Take what the loose ladder has found, and mend it if it is in pieces."""
        profile = self._loose.profile
        for size in range(profile.largest, 0, -1):
            if size >= len(self.best):
                self._consider(profile.best(size))
        if self._tuning.heuristics and len(self.best) < profile.largest and not self._run.stopped:
            self._run.report(phase="heuristics")
            if pieces := self._ranked.from_original(profile.best(profile.largest)):
                graph = as_graph(self._ranked)
                hub = pieces[int(links_among(graph, pieces).degrees.argmax())]
                self._mend(piece(graph, pieces, hub))
        self._run.report(size=len(self.best), upper_bound=self.upper_bound)

    def _seek(self, size: int) -> None:
        """Make `best` a set of this size, if one is an answer and the run is not stopped."""
        if size == 1:
            self._consider([0])
        else:
            self._search(size, self._loose.profile.allowed[size])

    def _search(self, size: int, budget: int) -> None:
        if self._loose.profile.floors[size] > budget:
            return
        self._loose.settle(size - 1)
        floors = self._loose.profile.floors[:size]
        rung = connected_rung(Rung(size, budget, floors[-1], floors))
        tuning = tuning_for(rung, self._tuning)
        if tuning not in self._crews:
            self._crews[tuning] = Crew(self._ranked, self._run, tuning)
        self._run.report(phase=f"connected, rung {size}", size=len(self.best))
        agenda = self._crews[tuning].search(rung)
        self._counts.update(rungs=1, nodes=agenda.nodes, effort=agenda.effort)
        self._consider(self._ranked.to_original(agenda.best))

    @cached_property
    def _ranked(self) -> Ranked:
        ranked = self._loose.profile.ranked
        return ranked if ranked.min_degree == 0 else Ranked.of(self._graph, self._run.stop)

    @cached_property
    def _scout(self) -> _core.Scout:
        return scout_on(self._ranked, self._tuning)

    def _consider(self, vertices: list[int]) -> None:
        """Keep a set of the loose ladder's kind, if it is an answer and the best so far."""
        size, allowed = len(vertices), self._loose.profile.allowed
        if not max(1, len(self.best)) <= size < len(allowed):
            return
        links = links_among(self._graph, vertices)
        bar = self.missing - 1 if size == len(self.best) else allowed[size]
        if links.missing_count <= bar and links.is_connected():
            self.best, self.missing = vertices, links.missing_count
            self._notes.keep(self._contains, vertices)

    def _mend(self, core: list[int]) -> None:
        """Look for connected sets around the main piece of the loose ladder's best."""
        self._grow([], core)

    def _grow(self, pinned: Sequence[int], others: Sequence[int]) -> None:
        """Tabu search among a set's own neighbours, which seldom breaks it, while that gains."""
        graph, reached = as_graph(self._ranked), 0
        while not self._run.stopped:
            start = list(dict.fromkeys([*pinned, *others]))
            records = _core.Records(self._loose.profile.allowed)
            pool = min(len(linked_to(graph, start)[0]), 300 + len(start))
            seed = self._random.getrandbits(31)
            self._scout.climb(start, records, len(pinned), pool, 50, seed, self._run.stop)
            for size in range(records.largest_qualifying, reached, -1):
                others = records.vertices(size)
                if others and links_among(graph, others).is_connected():
                    self._consider(self._ranked.to_original(others))
                    reached = size
                    break
            else:
                return
