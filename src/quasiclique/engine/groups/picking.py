"""Which of the groups that tie are taken. No seed, thread, timing or checkpoint changes that."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from quasiclique import _core
from quasiclique.engine.context import Context
from quasiclique.engine.groups.remainder import Level, Remainder
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.tasks import Roots

_FIRST_SCOUTING = 1_000  # effort
_SCOUTING_AN_EDGE = 2  # more would be of no use to a small graph
# A sweep may waste about what it costs to remove the groups and start a new ladder.
_LEAST_LADDER, _LADDER_AN_EDGE, _CALL = 3_000, 1 / 8, 50
_ATTEMPTS = 3  # at a root whose sets meet earlier groups


class Taken:
    """The groups so far, as far as they bar another."""

    def __init__(self, overlap: bool, groups: Iterable[Sequence[int]] = ()) -> None:
        self.groups_of: dict[int, list[int]] = defaultdict(list)
        self._overlap, self._count = overlap, 0
        for group in groups:
            self.add(group)

    def add(self, group: Sequence[int]) -> None:
        self._count += 1
        for vertex in group:
            self.groups_of[vertex].append(self._count)

    def admits(self, group: Sequence[int]) -> bool:
        """Whether it shares no vertex with any, or with `overlap` no pair."""
        met = [each for vertex in group for each in self.groups_of.get(vertex, ())]
        return len(set(met)) == len(met) if self._overlap else not met


class Picker:
    """It works in a run of its own, and is told nothing but exact facts about the graph."""

    def __init__(self, remainder: Remainder, run: Context, stop: _core.StopFlag) -> None:
        self._remainder, self._run = remainder, run.aside(stop)
        self.search = replace(remainder, floors=()).search(self._run)
        self.search.guess()

    @property
    def level(self) -> Level:
        """Of the best group that it has."""
        return Level(len(self.search.best), self.search.missing)

    def scout(self, most: int, wanted: Level | None = None) -> None:
        """Let the heuristics have up to so much effort, or until they reach the `wanted` level."""
        effort = _FIRST_SCOUTING
        most = min(most, _SCOUTING_AN_EDGE * self._remainder.graph.edge_count)
        while self.level != wanted and effort < most and not self._run.stopped:
            effort = min(2 * effort, most)
            self.search.relaxed.scout(effort)
            self.search.guess(effort)

    def reach(self, level: Level, below: int) -> None:
        """Search for a group of a level that has one. `below` is a floor for one vertex fewer."""
        self.search.relaxed.profile.prove(level.size - 1, below)
        self.search.reach(*level)

    def groups(self) -> Iterator[list[int]]:
        """The best group, and others of its level as long as they come cheaply. Vertices are the
        whole graph's."""
        names, ranked = self._remainder.names, self.search.relaxed.profile.ranked
        yield names[self.search.best].tolist()
        for group in self._sweep(ranked.from_original(self.search.best)):
            yield names[ranked.to_original(group)].tolist()

    def _sweep(self, first: list[int]) -> Iterator[list[int]]:
        """One pass over the roots. It may miss groups: the next level's ladder finds them."""
        graph, ladder, (size, missing) = self._remainder.graph, self.search.relaxed, self.level
        below = min(ladder.profile.known(size - 1), missing)  # not proven, but seldom wrong
        rung = self._remainder.constraints.on(Rung(size, missing, below), graph._unit)
        taken = Taken(self._remainder.overlap, [first])
        self._patience = _LEAST_LADDER + _LADDER_AN_EDGE * (graph.vertex_count + graph.edge_count)
        roots = Roots.all(ladder.profile.ranked.reach(rung))
        while found := self._first(rung, roots):
            roots = Roots.all(max(found))
            if group := self._avoiding(taken, rung, found):
                taken.add(group)
                yield group

    def _avoiding(self, taken: Taken, rung: Rung, found: list[int]) -> list[int]:
        """A set with the same root that no earlier group bars, if one is near."""
        ranked, root, dropped = self.search.relaxed.profile.ranked, max(found), set[int]()
        for _ in range(_ATTEMPTS):
            if taken.admits(found):
                return found
            self._patience -= _CALL
            if root in taken.groups_of:
                break
            for v in found:
                inner = ranked.targets[ranked.offsets[v] :][: ranked.inner_degrees[v]]
                dropped.update(filter(taken.groups_of.__contains__, [v, *inner.tolist()]))
            found = self._first(rung, Roots([(root, -1, [], sorted(dropped))]))
        return []

    def _first(self, rung: Rung, task: Roots) -> list[int]:
        """The first set that branch and bound meets. Empty if none comes before a hard root."""
        worker, scheduler = self.search.relaxed.worker, self._run.scheduler
        frontier = Frontier(worker, rung, [task._replace(patience=worker.tuning.root_patience)])
        while not (frontier.done or frontier.set_aside or self._run.stopped):
            if frontier.effort >= self._patience:
                break
            scheduler.dispatch(lambda: [frontier])
            scheduler.collect()
        self._patience -= 0 if frontier.best else frontier.effort
        return frontier.best
