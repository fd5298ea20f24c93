"""Which of the groups that tie are taken. No seed, thread, timing or checkpoint changes that."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.constraints.member_rule import MemberRule
from quasiclique.engine.context import Context
from quasiclique.engine.groups.remainder import Level, Remainder
from quasiclique.engine.rung import Rung
from quasiclique.engine.tasks import Branch, branching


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

    def __init__(self, remainder: Remainder, run: Context) -> None:
        self._remainder, self._run = remainder, run.aside(run.stop)
        self.search = replace(remainder, lower_bounds=()).search(self._run)
        self.search.guess()
        self.price = params.ORDER_AN_EDGE * remainder.graph.edge_count  # about its effort so far
        self.bound = remainder.level  # of what its groups leave, if the first was a best one
        self._patience = params.LEAST_LADDER + int(
            params.LADDER_AN_EDGE * (remainder.graph.vertex_count + remainder.graph.edge_count)
        )

    @property
    def level(self) -> Level:
        """Of the best group that it has."""
        return Level(len(self.search.best), self.search.missing)

    def guess(self, most: int, wanted: Level | None = None) -> None:
        """Let the heuristics have up to so much effort, or until they reach the `wanted` level."""
        effort = params.FIRST_PICKING
        most = min(most, params.PICKING_AN_EDGE * self._remainder.graph.edge_count)
        while self.level != wanted and effort < most and not self._run.stopped:
            effort = min(2 * effort, most)
            self.search.relaxed.guess(effort)
            self.search.guess(effort)
        has_rule = self._remainder.whole.constraints.get(MemberRule) is not None
        self.price += effort * (1 + has_rule)  # a member rule has heuristics of its own

    def reach(self, level: Level, below: Callable[[], int]) -> None:
        """Find a group of a level that has one. `below` gives what one vertex fewer must miss.

        Either the heuristics or the search may be far the quicker, so they take turns.
        """
        effort = params.FIRST_PICKING_TURN
        self.guess(effort, level)
        if self.level != level:
            self.search.relaxed.profile.prove(level.size - 1, below())
        while self.level != level and effort < params.PICKING_EFFORT and not self._run.stopped:
            self.search.reach(*level, effort)
            self.guess(effort := 2 * effort, level)
        self.search.reach(*level)

    def groups(self, min_size: int, with_best: bool = True) -> Iterator[list[int]]:
        """The best group, and those that follow it as long as they come cheaply. Without that one,
        a series begins at the upper bound. Vertices are the whole graph's."""
        names, ordered = self._remainder.names, self.search.relaxed.profile.ordered
        first = ordered.from_original(self.search.best) if with_best else []
        if first:
            yield names[self.search.best].tolist()
        series = self._series(first, min_size)
        if second := next(series, None):
            yield from (names[ordered.to_original(g)].tolist() for g in chain([second], series))
        elif first and len(first) == self.bound.size:
            yield from (names[ordered.to_original(g)].tolist() for g in self._sweep(first))

    def _series(self, first: list[int], min_size: int) -> Iterator[list[int]]:
        """See cpp/weighted/series.hpp. Without weights, levels are few, and it would not pay."""
        left, ladder, run = self._remainder, self.search.relaxed, self._run
        ordered, size = ladder.profile.ordered, len(first) or self.search.upper_bound
        self.bound = left.level if size == left.level.size else Level(size, 0)
        if not ordered.weighted:
            return
        patience = self._patience, params.SERIES_A_SEARCH, params.SERIES_A_GROUP
        series = _core.Series(ordered.weighted.core, left.overlap, run.tuning.core, *patience)
        series.take(first)
        while size >= max(2, min_size):
            rung = ladder.rung(size, ladder.profile.allowed[size])
            if not ordered.holds(rung := left.whole.constraints.first_set_of(rung)):
                return
            series.begin(rung)
            yield from iter(lambda: series.next(run.stop), [])
            if series.is_broken:
                return
            self.bound = Level(size := size - 1, 0)
            if left.whole.constraints.get(MemberRule):  # this part may lack the smaller groups
                return

    def _sweep(self, first: list[int]) -> Iterator[list[int]]:
        """One pass over the roots. It may miss groups: the next level's ladder finds them."""
        ladder, (size, missing) = self.search.relaxed, self.level
        below = min(ladder.profile.known(size - 1), missing)  # not proven, but seldom wrong
        rung = self._remainder.whole.constraints.first_set_of(Rung(size, missing, below))
        taken = Taken(self._remainder.overlap, [first])
        reach = ladder.profile.ordered.reach(rung)
        while found := self._first(rung, (), reach):
            reach = max(found)
            if group := self._avoiding(taken, rung, found):
                taken.add(group)
                yield group

    def _avoiding(self, taken: Taken, rung: Rung, found: list[int]) -> list[int]:
        """A set with the same root that no earlier group bars, if one is near."""
        ordered, root, dropped = self.search.relaxed.profile.ordered, max(found), set[int]()
        for _ in range(params.TIE_ATTEMPTS):
            if taken.admits(found):
                return found
            self._patience -= params.CALL_EFFORT
            if root in taken.groups_of:
                break
            for v in found:
                inner = ordered.targets[ordered.offsets[v] :][: ordered.inner_degrees[v]]
                dropped.update(filter(taken.groups_of.__contains__, [v, *inner.tolist()]))
            found = self._first(rung, [(root, -1, [], sorted(dropped))], 0)
        return []

    def _first(self, rung: Rung, branches: Sequence[Branch], reach: int) -> list[int]:
        """The first set that branch and bound meets in these branches, or among so many innermost
        roots. It passes over hard roots, and gives up once its patience is wasted."""
        if self._patience <= 0:
            return []
        run, a_root = self._run, self._run.tuning.root_patience
        task = branching(branches, range(reach)[::-1], a_root)
        report = self.search.relaxed.workspace.work(rung, task, self._patience, run.stop)
        self._patience -= len(report.hard_roots) * a_root if report.best else report.effort
        return report.best
