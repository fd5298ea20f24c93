"""The work towards one rung, by two plans at once."""

import math

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.plan.climb import Begin, Climb
from quasiclique.engine.plan.line_choice import LineChoice
from quasiclique.engine.plan.line_climb import LineClimb
from quasiclique.engine.plan.rungs import cheapest_wide_plan, is_loose, plan, price_of
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import UNLIMITED, Lane

_NOTHING = Rung(0, -1)
_NEVER = 0.0, 0


class Goal:
    """Branch and bound needs tight caps, and so the many rungs of the *narrow* plan. A relaxation
    needs only few vertices, so a *wide* plan has as few rungs as that allows, often one.

    Whichever climb is expected to need less effort goes first. The wide one starts once the narrow
    one is expected to need more than its price, and never gets over eight ninths. If the goal
    `has_lines`, a line takes the wide plan's place where it is cheaper, and runs alone while it is
    on pace.
    """

    def __init__(
        self,
        profile: Profile,
        run: Context,
        begin: Begin,
        portfolio: _core.Portfolio,
        wide_patience: float,
        has_lines: bool,
    ) -> None:
        self.answer: list[int] = []  # a set of the top rung, if one was enough
        self._narrow = Climb(profile, run, begin, portfolio)
        self._wide = Climb(
            profile, run, begin, _core.Portfolio(run.tuning.core, favours_relaxation=True)
        )
        self._profile, self._run, self._patience = profile, run, wide_patience
        self.top = _NOTHING  # a plan ends below it where averaging does the rest
        self._min_degree: int | None = None  # of the wide plan, once it is begun
        self._line: LineClimb | None = None  # in place of the wide plan
        self._lines, self._past_effort = LineChoice(profile, run) if has_lines else None, 0
        self._priced_at = _NEVER  # the worth and the effort when it was last found too dear

    @property
    def rungs(self) -> list[Rung]:
        """What is left of the narrow plan; nothing once the top is settled."""
        return self._narrow.rungs

    @property
    def effort(self) -> int:
        climbs = filter(None, (self._narrow, self._wide, self._line))
        return self._past_effort + sum(climb.effort for climb in climbs)

    @property
    def is_on_pace(self) -> bool:
        """Whether it has a line that goes so well that nothing should run beside it."""
        return bool(self._line and self._line.is_on_pace)

    @property
    def is_blocked(self) -> bool:
        """Whether it has come to a rung that a certificate cannot hold."""
        return self._narrow.is_blocked

    def aim(self, top: Rung) -> None:
        """Plan afresh on what is now known, and keep the work that still counts."""
        if top.size != self.top.size:
            self._min_degree, self._priced_at = None, _NEVER
        is_same = (top.size, top.budget) == (self.top.size, self.top.budget)
        if self._line and not (is_same and self._line.may_hold()):
            self._end_line()
        self.top, self.answer = top, []
        self._follow(plan(self._profile, top))

    def abandon(self) -> None:
        self.aim(_NOTHING)

    def lanes(self, allowance: int = UNLIMITED, most_price: float = math.inf) -> list[Lane]:
        """The climb that is due, and then the other, for threads that would be idle. No wide plan
        or line begins that is dearer than `most_price`. A line on pace keeps to no allowance."""
        is_due, wide = self._wide_is_due(most_price), self._line or self._wide
        if self.is_on_pace:
            return [Lane(wide.open_searches())]
        due, other = (wide, self._narrow) if is_due else (self._narrow, wide)
        if not (searches := due.open_searches()):
            return [Lane(other.open_searches(), allowance)]
        lanes = [Lane(searches, allowance)]
        spare = int(params.SPARE_PLAN * due.effort) - other.effort
        if self._run.width > 1 and spare > 0:
            lanes.append(Lane(other.open_searches(), min(spare, allowance)))
        return lanes

    def conclude(self) -> list[list[int]]:
        """Enter in the profile what the searches have shown. Returns their new incumbents."""
        found: list[list[int]] = []
        if not self.rungs:
            return found
        lower_bounds, top = self._profile.lower_bounds, self.top
        ended = self._narrow.conclude(found) + self._wide.conclude(found)
        if self._line:
            self._line.conclude(found)
        at_top = [search for search in ended if search.rung.size == top.size]
        if at_top or lower_bounds[top.size] > top.budget:
            answers = (each.best_in(self._profile.ordered) for each in at_top if each.has_answer)
            self.answer = next(answers, [])
            self._follow([])
        elif self._line and not self._line.rungs:
            self._end_line()
            self._follow(plan(self._profile, top))
        elif ended or lower_bounds[self.rungs[0].size] > self.rungs[0].budget:
            self._follow([rung for rung in self.rungs if lower_bounds[rung.size] <= rung.budget])
        return found

    def _follow(self, rungs: list[Rung]) -> None:
        self._narrow.follow(rungs)
        if len(rungs) == 1 and rungs[0].size == self.top.size:  # the two plans have met
            self._narrow.adopt(self._wide)
        if len(rungs) < 2:
            self._min_degree = None
            if self._line and self._line.price >= self._narrow_price():
                self._end_line()
        is_begun = self._min_degree is not None
        self._wide.follow(plan(self._profile, self.top, self._min_degree) if is_begun else [])

    def _narrow_price(self) -> float:
        return price_of(self.rungs, self._profile, self._run.tuning)

    def _end_line(self) -> None:
        if line := self._line:
            line.follow([])
            self._line, self._priced_at = None, _NEVER
            self._past_effort += line.effort

    def _wide_is_due(self, most_price: float) -> bool:
        """Begins the wide plan, or a line, if the time has come."""
        if not self.rungs or self._wide.is_blocked or (self._patience and not self.effort):
            return False
        worth, tuning = self._worth(), self._run.tuning
        if self._line or self._min_degree is not None:
            return (self._line or self._wide).effort_left <= worth
        most_price = min(most_price, worth / self._patience) if self._patience else math.inf
        is_stale = worth >= 2 * self._priced_at[0] or self.effort >= 2 * self._priced_at[1]
        if most_price < params.WIDE_PRICES * tuning.fixed_price or not is_stale:
            return False
        most_rungs = len(self.rungs) // 2
        price, min_degree = cheapest_wide_plan(self._profile, self.top, most_rungs, tuning)
        rival_price = min(params.COLD_PRICES * price, self._narrow_price())
        if self._lines and self._begin_line(self._lines, rival_price, most_price):
            return True
        if price == math.inf or params.WIDE_PRICES * price > most_price:
            self._priced_at = worth, self.effort
            return False
        self._min_degree = min_degree
        self._follow(self.rungs)
        return True

    def _begin_line(self, lines: LineChoice, rival_price: float, most_price: float) -> bool:
        """To the top if it can, or else to a rung of the narrow plan. False if none would pay."""
        profile, run, rungs = self._profile, self._run, self.rungs
        places = dict.fromkeys(int(share * len(rungs)) for share in params.LINE_ENDS)
        patience = run.tuning.line_patience

        def limit(factor: float) -> float:
            return min(rival_price, factor * most_price) / patience if patience else math.inf

        ends = [(self.top, limit(params.LINE_LEAD if any(map(is_loose, rungs)) else 1))]
        for place in places:  # such a line is worth only the share of the rungs that it spares
            if rungs[place].size < self.top.size:
                ends.append((rungs[place], limit(params.SHORT_LINE * (place + 1) / len(rungs))))
        if line := lines.to_one_of(ends, params.SIFTING_SHARE * self.effort):
            run.pool.free_warm_starts()
            self._line = LineClimb(profile, line, run)
        return bool(line)

    def _worth(self) -> float:
        """The effort that relaxations may take, to spare what is left of the narrow plan.

        The forecast of that may be far off, so it is kept near what is spent. Under loose caps,
        branch and bound seldom ends, so those rungs count for some of their relaxations' price.
        With none, the relaxations' losses on low rungs count until wide ones show otherwise.
        """
        narrow, wide = self._narrow, self._line or self._wide
        most = self._run.tuning.most_odds * (narrow.effort + self._past_effort)
        profile, unit = self._profile, self._profile.ordered.unit
        if loose := [rung for rung in self.rungs if is_loose(rung, unit)]:
            price = len(loose) * price_of([loose[len(loose) // 2]], profile, self._run.tuning)
            return min(max(narrow.effort_left, params.LOOSE_SHARE * price), most)
        is_near = any(
            each.lower_bound >= params.WIDE_NEAR * each.rung.budget > 0
            for each in filter(None, (wide.last, wide.lowest))
        )
        return min(narrow.effort_left, most) * (1 if is_near else min(1, narrow.portfolio.odds))
