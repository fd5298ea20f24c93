"""Groups, each a largest in what the earlier ones left, a level at a time.

A ladder proves which level is the best that is left. That is a fact about the graph, whatever the
threads did. A `Picker`, whose steps depend on nothing but such facts, then takes its groups.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import islice
from math import inf
from operator import itemgetter

from quasiclique.engine import params
from quasiclique.engine.constraints.member_rule import MemberRule
from quasiclique.engine.context import Context
from quasiclique.engine.groups.greedy import greedy_groups
from quasiclique.engine.groups.remainder import Level, Remainder
from quasiclique.engine.groups.ties import Picker, Taken
from quasiclique.engine.persistence.checkpoint.facts import Groups
from quasiclique.engine.solve.descent import Descent
from quasiclique.model.result import Answer

Group = list[int]


class GroupList:
    """Proves the groups in order. Once that takes a while, the heuristics fill the rest of the list
    with a *draft*, for a run that is stopped to show. The draft bears on no proven group.

    Each level of a draft costs a pass over the graph, so it gets as many as there is time for, and
    greedy groups stand in for the others.
    """

    def __init__(self, whole: Remainder, count: int | None, min_size: int, run: Context) -> None:
        self._left, self._count, self._run = whole, count, run
        self._min_size = max(min_size, 2) if whole.overlap else min_size  # or it would never end
        self._proven: list[Group] = []
        self._pending: list[Group] = []  # those of the proven that `_left` still holds
        self._draft: list[Group] = []  # to follow the proven, though some may since be barred
        self._greedy: list[Group] = []  # the same, to follow the draft
        self._is_drafted = False  # whether the draft goes to the end, and none of it is barred
        self._draft_due = params.FIRST_DRAFT_SECONDS
        self._search: Descent | None = None
        self._searched = whole  # the part of `_left` that the search has
        self._allowed = cache(lambda: whole.whole.allowance(run))

    def prove(self, stored: Groups) -> Iterator[Answer]:
        """`stored` has the groups of earlier runs, and is kept up to date."""
        run = self._run
        # The picking of a level that was cut short is done again, unless its groups are enough.
        enough = self._count is not None and self._count <= len(stored.groups)
        earlier = stored.groups[: self._count if enough else stored.settled]
        self._proven = [group for group in earlier if len(group) >= self._min_size]
        yield from (Answer(group, len(group)) for group in self._proven)
        if enough or len(self._proven) < len(earlier):
            return
        if earlier:
            level = Level(stored.size, stored.least)
            self._left = replace(
                self._left.without(earlier), level=level, lower_bounds=stored.lower_bounds
            )
        picker = None if earlier or self._wanted == 0 else self._opening()
        while self._wanted != 0 and (own := picker or self._next_level()):
            for group in islice(own.groups(self._min_size, own is not picker), self._wanted):
                stored.put(len(self._proven), group)
                self._accept(group)
                yield Answer(group, len(group), run.stats())
                run.watch()
            self._left = replace(self._left, level=own.bound)
            if run.stopped or self._wanted == 0 or own.bound.size < self._min_size:
                break
            picker = own = None  # or its graph would be in memory beside the next level's
            stored.settle(len(self._pending), *self._left.level, self._left.lower_bounds)
            self._left, self._pending = self._left.without(self._pending), []
        if run.stopped and self._wanted != 0:
            yield from self._unproven()

    def guess(self) -> Iterator[Answer]:
        """The heuristics' list, which ends with greedy groups if its levels are dear or many. Where
        their own bounds prove a beginning of it, it says so."""
        run, bound, spent = self._run, None, 0.0
        for picker, groups in self._guesses([], self._count, params.LISTING_EFFORT):
            is_proven = bound is None and picker.search.is_settled
            for group in groups or [[]]:
                if is_proven and group and not run.stopped:
                    self._proven.append(group)
                    self._pending.append(group)
                    yield Answer(group, len(group), run.stats())
                else:
                    bound = picker.search.upper_bound if bound is None else bound
                    self._draft += [group] if group else []
            spent += picker.price
            if spent >= params.MOST_LISTING and groups and self._wanted != 0:
                bound = picker.search.upper_bound if bound is None else bound
                break
            if run.time_limit < inf and groups and not self._greedy:  # in case time runs out
                self._greedy = self._completion(self._draft)
        if bound is not None:
            self._greedy = self._greedy if run.stopped else []  # so that a limit changes nothing
            yield from self._marked(self._draft + self._completion(self._draft), bound)

    @property
    def _wanted(self) -> int | None:
        return None if self._count is None else self._count - len(self._proven)

    def _opening(self) -> Picker | None:
        """With weights, a series tries first: a ladder's rungs are slow where members are loose."""
        left = self._left
        if left.graph._weights is None or left.whole.constraints.get(MemberRule):
            return None
        return Picker(left, self._run)

    def _next_level(self) -> Picker | None:
        """Prove the best level that is left, and find its first group. None if there is no group,
        or the run is stopped."""
        run, left = self._run, self._left
        run.topic = f"group {len(self._proven) + 1}" + (f" of {self._count}" if self._count else "")
        self._search, self._searched = None, left  # so that two are never in memory
        part, start = self._narrowed(left)
        search = part.search(run)
        search.consider(start)
        self._search, self._searched = search, part
        with run.watching(self._watch):
            if search.upper_bound >= self._min_size:
                search.solve(least=self._min_size)
            size = len(search.best)
            if size < self._min_size or run.stopped:
                return None
            search.improve(left.level.missing if size == left.level.size else 0)
        if run.stopped:
            return None
        level = Level(size, search.missing)
        picker = Picker(replace(part, level=level).holding(size, run.stop), run)
        picker.reach(level, lambda: search.exact_lower_bound(size - 1))
        lower_bounds = search.relaxed.profile.lower_bounds if part is left else left.lower_bounds
        self._left = replace(left, level=level, lower_bounds=lower_bounds)
        return None if run.stopped else picker

    def _narrowed(self, left: Remainder) -> tuple[Remainder, Group]:
        """A part that holds the largest groups, and a group of it, if any, in its own numbers."""
        if not left.whole.constraints.get(MemberRule):
            return left, []
        stop = self._run.stop
        groups = greedy_groups(left, self._allowed(), self._min_size, stop)
        # With overlap, only the first is sure to be a group of `left` as it is.
        group = max(islice(groups, 1 if left.overlap else params.GREEDY_TRIES), key=len, default=[])
        part = left.holding(max(len(group), self._min_size), stop)
        return part, part.names.searchsorted(group).tolist()

    def _accept(self, group: Group) -> None:
        self._proven.append(group)
        self._pending.append(group)
        if self._draft and sorted(self._draft[0]) == sorted(group):
            del self._draft[0]
        else:
            self._is_drafted = False

    def _watch(self) -> None:
        """Drafts get at most half of the time."""
        run = self._run
        assert self._search
        if run.is_watched:
            best = self._left.whole.graph, self._searched.names[self._search.best].tolist()
            run.report(best=best, upper_bound=self._search.upper_bound)
        if not self._is_drafted and (began := run.seconds) >= self._draft_due and not run.stopped:
            self._redraft(until=began * (1 + params.DRAFT_SHARE))
            self._draft_due = 2 * run.seconds - began

    def _redraft(self, until: float) -> None:
        """Add levels to the draft, up to this many seconds into the run."""
        run = self._run
        self._draft = draft = self._following([], self._draft)
        if not self._greedy:
            self._greedy = self._completion(draft)
        wanted = None if self._wanted is None else self._wanted - len(draft)
        if wanted != 0:
            levels = self._guesses([*self._pending, *draft], wanted, params.DRAFT_EFFORT)
            for groups in map(itemgetter(1), levels):
                draft += groups
                if run.stopped or (groups and run.seconds >= until):
                    self._greedy = self._completion(draft)
                    return
        self._is_drafted = True

    def _filled(self, candidates: list[Group]) -> list[Group]:
        """Those candidates that can follow the proven groups, and then greedy ones."""
        draft = self._following([], candidates)
        return draft + self._completion(draft)

    def _following(self, earlier: list[Group], candidates: list[Group]) -> list[Group]:
        """Those candidates that can follow the proven groups and these, as far as are wanted."""
        taken, kept = Taken(self._left.overlap, [*self._proven, *earlier]), list[Group]()
        for group in candidates:
            if len(earlier) + len(kept) != self._wanted and taken.admits(group):
                taken.add(group)
                kept.append(group)
        return kept

    def _completion(self, draft: list[Group]) -> list[Group]:
        """Greedy groups for the rest of the list. They are sought for a moment even after the run
        is stopped."""
        kept = self._following(draft, self._greedy)
        wanted = None if self._wanted is None else self._wanted - len(draft) - len(kept)
        if wanted == 0 or self._run.overdue.is_set():
            return kept
        taken, overdue = [*self._pending, *draft, *kept], self._run.overdue
        groups = greedy_groups(self._left, self._allowed(), self._min_size, overdue, taken)
        return [*kept, *islice(groups, wanted)]

    def _guesses(
        self, taken: list[Group], count: int | None, effort: int
    ) -> Iterator[tuple[Picker, list[Group]]]:
        """Each level that the heuristics find after these groups, with its own. The last may have
        none."""
        run, left = self._run, self._left.without(taken)
        while count != 0:
            run.report(phase="listing")
            part, start = self._narrowed(left)
            picker = Picker(part, run)
            picker.search.consider(start)
            picker.price += params.ORDER_AN_EDGE * (left.graph.edge_count - part.graph.edge_count)
            picker.guess(effort)
            if picker.level.size < self._min_size or run.stopped:
                yield picker, []
                return
            yield picker, (groups := list(islice(picker.groups(self._min_size), count)))
            count = None if count is None else count - len(groups)
            del picker, part  # or their graphs would be in memory beside the next level's
            left = left.without(groups) if count != 0 else left

    def _unproven(self) -> Iterator[Answer]:
        """The end of a list that is cut short."""
        search, left = self._search, self._left
        bound = min(search.upper_bound, left.level.size) if search else left.level.size
        best: Group = (
            self._searched.names[search.best].tolist() if search and not self._pending else []
        )
        sizes = map(len, self._following([], [*self._draft, *self._greedy]))
        is_better = len(best) > max(sizes, default=self._min_size - 1)
        draft = self._filled([best, *self._draft]) if is_better else []
        if not is_better or len(draft) < (self._wanted or 0):  # a larger group may bar several
            own = self._draft if self._is_drafted else self._filled(self._draft)
            draft = max(draft, own, key=len)
        yield from self._marked(draft, bound)

    def _marked(self, groups: list[Group], bound: int) -> Iterator[Answer]:
        """Unproven groups, of which none can be larger than `bound`."""
        if bound < self._min_size:
            return
        if not self._left.overlap:  # with overlap, a group's edges depend on those before it
            groups.sort(key=len, reverse=True)
        for group in groups or [[]]:
            # Even a group that is as large as any need not be the densest of those.
            yield Answer(group, max(bound, len(group) + 1), self._run.stats(), heuristic=True)
            if self._run.must_return:
                return
