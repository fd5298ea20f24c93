"""The ladder over the sets that hold some required vertices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.bounds.required import RequiredProfile
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Lane, RungSearch, Workspace
from quasiclique.engine.solve.ladder import Ladder
from quasiclique.engine.solve.plain import PlainLadder
from quasiclique.engine.vicinity import Vertices, linked_to


class RequiredLadder(Ladder):
    """Learns the fewest edges that a set of each size misses, if it holds the required vertices.

    A size may qualify where a smaller one fails, so it does not stop at the first failure. `plain`
    is the ladder that ignores the required vertices. It must have ordered the whole graph, since
    they may have any degree. A `parent` is the ladder for all of them but the last.
    """

    profile: RequiredProfile

    def __init__(
        self,
        plain: PlainLadder,
        required: Sequence[int],
        run: Context,
        parent: "RequiredLadder | None" = None,
    ) -> None:
        super().__init__(plain.graph, run)
        self.plain, self.required, self._parent = plain, required, parent
        regions = _Regions(plain.workspace, (parent or plain).profile, run)
        self._start(RequiredProfile(plain.profile, required), plain.workspace, regions.begin)
        self._has_guessed = False

    def guess_first(self, start: Sequence[int]) -> None:
        """Run the heuristics from the required vertices alone, from the best plain set, and from
        `start`, which is numbered as in the graph."""
        self.plain.guess(params.FIRST_CONSTRAINED / 2)
        self.heuristics.suggest(())
        self.heuristics.suggest(self.plain.profile.incumbents.vertices(self.plain.profile.largest))
        self.guess(params.FIRST_CONSTRAINED, self.profile.offer_start(start))

    def climb(self) -> None:
        profile, plain = self.profile, self.plain
        for size in range(len(profile.lower_bounds)):
            while size > profile.largest and profile.is_open(size) and not self._run.stopped:
                if plain.profile.largest < plain.profile.upper_bound and self._leans_on_plain():
                    self._rest()
                    with self._run.watching(lambda: profile.prove_above(plain.profile.upper_bound)):
                        plain.climb()
                    profile.learn_from_plain()
                    self.guess(0, plain.profile.incumbents.vertices(plain.profile.largest))
                elif not self._refute_plainly(size):
                    self._pursue(self.rung(size, profile.allowed[size]))
        self._rest()

    def reaches(self, size: int) -> bool:
        """Whether a set of this size qualifies. False if the run is stopped before one is found."""
        profile = self.profile
        if self._parent:
            degree = len(profile.ordered.positive._neighbours_of(self.required[-1]))
            profile.inherit(self._parent.profile, degree)
            if profile.is_open(size) and not self._has_guessed:
                self._has_guessed = True
                self.guess(0, self._parent.profile.incumbents.vertices(size) or self.required)
        while profile.is_open(size) and profile.known(size) > profile.allowed[size]:
            if self._run.stopped:
                break
            self._pursue(self.rung(size, profile.allowed[size]))
        self._rest()
        return profile.is_open(size) and profile.known(size) <= profile.allowed[size]

    def _lanes(self) -> list[Lane]:
        return [Lane(self.plain.heuristics.jobs), *super()._lanes()]

    def _conclude(self) -> None:
        plain, largest = self.plain.profile, self.plain.profile.largest
        self.plain.heuristics.keep_up(self._heuristics_share() / 2)
        if plain.largest > largest:
            self.heuristics.suggest(plain.incumbents.vertices(plain.largest))
        super()._conclude()

    def _heuristics_share(self) -> float:
        return params.CONSTRAINED_SHARE * self.effort

    def _leans_on_plain(self) -> bool:
        """Whether the best set is as large as the plain one, or is mostly the same. The proofs
        are then much alike, and the plain ladder is the faster."""
        own, plain = self.profile, self.plain.profile
        shared = set(own.best(own.largest)).intersection(plain.best(plain.largest))
        return own.largest >= plain.largest or 2 * len(shared) > plain.largest

    def _refute_plainly(self, size: int) -> bool:
        """Try to refute a size by the plain ladder's bound on the members that are not required, if
        the best known sets suggest that it will suffice."""
        profile, plain = self.profile, self.plain
        free = size - len(self.required)
        known = plain.profile.known(free)
        hopeful = (
            plain.profile.lower_bounds[free] < known > profile.allowed[size] - profile.toll(free)
        )
        if hopeful and self._leans_on_plain():
            self._rest()
            plain.settle(free)
            profile.learn_from_plain()
        return not profile.is_open(size)


@dataclass(frozen=True)
class _Regions:
    """Begins each rung on only the part of the graph that its sets can lie in, if that is small."""

    whole: Workspace
    others: Profile  # of the sets that need not hold the last required vertex
    run: Context

    def begin(self, rung: Rung, portfolio: _core.Portfolio) -> RungSearch:
        graph, run = self.whole.ordered.positive, self.run
        region = self._region(rung) if graph.edge_count >= run.tuning.region_from else None
        if region is not None and 2 * len(region) <= graph.vertex_count:
            ordered = OrderedGraph.of(self.whole.ordered.graph._induced(region), run.stop)
            if not run.stopped:
                ordered = replace(ordered, original=region[ordered.original].astype(np.int32))
                rung = rung._replace(required=ordered.from_original(rung.required))
                return run.begin(Workspace(ordered, run.tuning), rung, portfolio)
        return run.begin(self.whole, rung, portfolio)

    def _region(self, rung: Rung) -> Vertices | None:
        """The vertices that the rung's sets can hold, or None if they may lie more than two hops
        from the last required vertex.

        The other members use up some of the budget, so that vertex misses at most `missed` of them,
        and the rest are its neighbours. A member that is not required, and not one of its
        neighbours, can miss only cap − 1 of those. So it is linked to at least `shared` of them.
        """
        graph, unit, others = self.whole.ordered.positive, self.whole.ordered.unit, self.others
        near = graph._neighbours_of(rung.required[-1]).astype(np.int64)
        missed = min(rung.budget - others.lower_bounds[rung.size - 1], rung.member_cap) // unit
        if min(missed, rung.cap // unit) <= 0:
            return np.union1d(near, rung.required)
        shared = rung.size - 1 - missed - (rung.cap // unit - 1)
        if shared <= 0 or len(near) > params.WIDE_NEIGHBOURHOOD * graph.vertex_count:
            return None
        far, links = linked_to(graph, near)
        return np.unique(np.concatenate([near, far[links >= shared], rung.required]))
