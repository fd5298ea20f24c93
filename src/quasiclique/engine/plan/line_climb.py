"""The searches that prove a line, on the part of the graph that it leaves."""

from dataclasses import replace
from functools import partial
from math import comb

import numpy as np

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.plan.climb import Climb
from quasiclique.engine.plan.line import (
    edges_refuted_by,
    known_edges,
    likely_edges,
    most_edges,
    rung_above,
)
from quasiclique.engine.plan.line_choice import LinePlan
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import RungSearch, Workspace


class LineClimb(Climb):
    """Its rungs are on the part, which has a profile of its own. They have no caps, so none rests
    on another. They go from the top down, where a set above the line is likeliest."""

    def __init__(self, whole: Profile, plan: LinePlan, run: Context) -> None:
        self._whole, self._line = whole, plan.line
        self._ranks = np.array(plan.part, dtype=np.int64)
        graph = whole.ordered.graph._induced(self._ranks)
        ordered = OrderedGraph.of(graph, _core.StopFlag())
        sizes = min(plan.line.last, len(ordered)) + 1
        part = Profile(ordered, whole.lower_bounds[:sizes], whole.allowed[:sizes])
        # With no cap, branch and bound seldom gets anywhere.
        tuning = replace(run.tuning, sweep_share=0, most_odds=params.LINE_ODDS)
        begin = partial(run.begin, Workspace(ordered, tuning))
        super().__init__(part, run, begin, _core.Portfolio(tuning.core, favours_relaxation=True))
        self._price = tuning.core.relaxation_price(len(ordered))
        self._ease = params.LINE_EASE
        self._replan()

    @property
    def price(self) -> float:
        """Of one relaxation from a cold start."""
        return params.COLD_PRICES * self._price

    @property
    def is_on_pace(self) -> bool:
        """Whether its relaxations end with little branching."""
        prices = params.LINE_PATIENCE + params.LINE_PRICES_A_RUNG * self._proven
        return self.effort <= prices * self._price

    @property
    def effort_left(self) -> int:
        """The top rung is mostly the hardest by far, so at first its pace says little."""
        if self.effort > params.LINE_TRUST * self._price:
            return super().effort_left
        return int(params.WARM_PRICES * self._price * len(self.rungs))

    def conclude(self, found: list[list[int]]) -> list[RungSearch]:
        """No rungs are left once the line is proven, or a set is above it."""
        whole, part, proofs = self._whole, self._profile, self._profile.proofs
        sets: list[list[int]] = []
        ended = super().conclude(sets)
        for own in sets:
            found.append(self._ranks[part.ordered.to_original(own)].tolist())
            whole.incumbents.offer(found[-1], part.known(len(own)))
        if sets or ended or part.proofs > proofs or any(map(self._resists, self.searches.values())):
            self._replan()
        return []

    def may_hold(self) -> bool:
        """Whether no known set is above the line."""
        return self._line.clears(known_edges(self._whole, self._line.last))

    def _most_open(self) -> int:
        """The first relaxation's dual mostly settles the next rungs, so they wait for it. And a
        large relaxation has work for many threads."""
        if not self._proven:
            return 1
        run = self._run
        sharing = len(self._ranks) // (params.LINE_HELPED * run.tuning.candidates_a_thread)
        return min(super()._most_open(), -(-run.width // min(max(1, sharing), run.pool.threads)))

    def _resists(self, search: RungSearch) -> bool:
        """Whether it has had its share, and asks for more than its own size needs."""
        is_ambitious = edges_refuted_by(search.rung) < self._line.at(search.rung.size)
        return is_ambitious and search.effort > params.LINE_PATIENCE * self._price

    def _replan(self) -> None:
        """Keep the rungs that are begun, and plan others for the sizes that those do not serve."""
        whole, line = self._whole, self._line
        most = most_edges(self._profile, line.last)
        # A smallest set above the line lies in the part. So the line holds as far as it does there.
        for size in line.sizes:
            if most[size] > line.at(size):
                break
            whole.prove(size, comb(size, 2) - line.at(size))
        if line.clears(most) or not self.may_hold():
            return self.follow([])
        begun: dict[int, Rung] = {}
        for size, search in self.searches.items():
            edges = edges_refuted_by(search.rung)
            if self._resists(search):
                edges, self._ease = line.at(size), (1 + self._ease) / 2
            if edges < most[size]:
                begun[size] = rung_above(size, edges)
        for size, rung in begun.items():
            edges, pairs = edges_refuted_by(rung), max(1, comb(size, 2))
            most = [min(own, max(edges, edges * comb(s, 2) // pairs)) for s, own in enumerate(most)]
        others = line.rungs(most, likely_edges(whole, line.last), self._ease)
        self.follow([*begun.values(), *(rung for rung in others if rung.size not in begun)])
