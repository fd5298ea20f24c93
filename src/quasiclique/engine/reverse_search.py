"""Reverse search over all quasi-cliques (Uno 2010), and the bounds that say where it may end."""

import math
from bisect import bisect_left
from fractions import Fraction
from itertools import accumulate

from quasiclique import _core
from quasiclique.engine.params import Tuning
from quasiclique.engine.rung import Rung
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.run import Run

_ROUND_SECONDS = 0.05
_ROUND_MEMBERS = 1 << 15  # held by each thread at most, so that memory does not grow with output
# Greedy growth takes a turn whenever the walk has found nothing for a while. Effort counts list
# entries read, so that on one thread the order of the sets repeats.
_PATIENCE = 1 << 22  # about 10 ms
_GREEDY_TURN = _PATIENCE // 4  # so a walk that needs no help takes a quarter longer at most
_POOL_MEMBERS = (
    1 << 23
)  # 32 MB for the sets that the two must not both give; then the walk is alone


class Walk:
    """A walk of the tree of γ-quasi-cliques, in which a set's parent lacks its loosest member."""

    def __init__(self, graph: Graph, run: Run, *, greedy: bool = False) -> None:
        """With `greedy`, some maximal sets are found early, by growing them."""
        self._graph, self._run = graph, run
        room = _POOL_MEMBERS if greedy else 0
        self._search = _core.ReverseSearch(
            graph._offsets, graph._targets, run.threads, room, run.stop
        )
        self._ordered = not run.stopped

    @property
    def finished(self) -> bool:
        return self._search.finished

    @property
    def visits(self) -> int:
        return self._search.visits

    def begin_at(self, rung: Rung, tuning: Tuning) -> None:
        """Walk the subtrees of a rung's sets next. A walk under way must be finished."""
        if rung.size > 1:
            self._search.begin_at(rung, tuning.core)
        else:
            self._search.begin_at_roots()

    @property
    def wants_help(self) -> bool:
        """Whether it has found nothing for a while, and could still begin a rung again."""
        return self._search.stalled and self._search.may_begin_again

    def begin_again(self, sets: list[list[int]]) -> None:
        """In place of the rung under way. No set is given twice."""
        self._search.begin_again(sets)

    def advance(self, goal: _core.Goal, *, first_only: bool = False) -> list[list[int]]:
        """Walk on for a moment, or only until a set is found, and return what was found."""
        enough = 1 if first_only else _ROUND_MEMBERS
        found = _sets(
            *self._search.advance(goal, _ROUND_SECONDS, enough, _PATIENCE, self._run.stop)
        )
        if self._search.stalled:
            found += _sets(*self._search.grow_sets(_GREEDY_TURN))
        return found

    def order_bound(self, gamma: Fraction) -> int:
        """No γ-quasi-clique is larger than this.

        In the degeneracy order, the i-th vertex from a set's end has at most min(i, degeneracy)
        edges to those after it. Together they must make up the share γ.
        """
        count = self._graph.vertex_count
        degeneracy = self._search.degeneracy if self._ordered else count

        def is_too_large(size: int) -> bool:
            edges = math.comb(size, 2) - math.comb(max(0, size - degeneracy), 2)
            return min(edges, self._graph.edge_count) < gamma * math.comb(size, 2)

        return bisect_left(range(count + 1), True, key=is_too_large) - 1


def _sets(members: list[int], sizes: list[int]) -> list[list[int]]:
    ends = accumulate(sizes)
    return [members[end - size : end] for size, end in zip(sizes, ends, strict=True)]


def budgets_up_to(gamma: Fraction, largest: int) -> list[int]:
    """The edges that a γ-quasi-clique may miss, at each size from 0 to `largest`."""
    return [allowed_missing(gamma, size) for size in range(largest + 1)]


def averaged_down(budgets: list[int], goal: int) -> list[int]:
    """`budgets`, tightened for the ancestors of sets that have `goal` vertices.

    The member that misses most misses at least the average, and the parent is rid of that.

    >>> averaged_down([0, 0, 0, 0, 1, 2, 3, 4], 7)
    [0, 0, 0, 0, 0, 1, 2, 4]
    """
    tight = list(budgets)
    if goal < len(tight):
        for size in range(goal, 1, -1):
            average = -(-2 * tight[size] // size)
            tight[size - 1] = min(tight[size - 1], tight[size] - average)
    return tight
