"""The largest connected set that holds some required vertices.

The best set that holds them is often a far dense group, with the required vertices loose beside
it. A connected set needs a bridge, whose vertices miss so much that no cap is of use. So they are
made required as well, one at a time: a connected set holds a neighbour of each piece of them.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import comb

import numpy as np
from numpy.typing import NDArray

from quasiclique.model.graph import Graph
from quasiclique.model.run import Run
from quasiclique.questions.methods.connected import ConnectedSearch, connected_rung
from quasiclique.questions.methods.holding import Ground, HoldingLadder
from quasiclique.questions.methods.relaying import without_size
from quasiclique.questions.methods.vicinity import Vertices, layers, linked_to, neighbours, piece

_MANY_DOORS = 8  # so many that an exact floor for them all is worth its rungs
_MOST_KEPT = 50_000  # ladders, each of which serves again at the next size
_PATHS_TRIED = 8

# A ladder, and the vertices that an earlier branch has shown to be in no connected set of it.
_Branch = tuple[HoldingLadder, frozenset[int]]


def farthest_member(allowed: Sequence[int]) -> int:
    """The most hops between members of a connected set that misses at most `allowed[its size]`.

    A shortest path has no chord, and any other member is adjacent to at most three of its vertices.

    >>> farthest_member([0, 0, 0, 1, 3, 5])
    3
    """
    hops = 0
    for size, budget in enumerate(allowed):
        while (others := size - hops - 2) >= 0:
            if comb(hops + 1, 2) + others * max(0, hops - 1) > budget:
                break
            hops += 1
    return hops


class BridgingSearch(ConnectedSearch):
    """Seeks each size in a tree of ladders. A child requires one more vertex, its *door*."""

    def __init__(self, ground: Ground, loose: HoldingLadder, graph: Graph, run: Run) -> None:
        super().__init__(loose, graph, run, ground.tuning)
        self._ground, self._root = ground, loose
        loose.scout()
        self._ladders: dict[tuple[int, ...], HoldingLadder] = {}
        self._contains = ground.ranked.to_original(loose.required)
        self._near: tuple[BridgingSearch, Vertices] | None = None  # with its vertices' ranks here
        self._hops = -1  # the radius that was last tried for it

    def _seek(self, size: int) -> None:
        """Sizes are sought from the top down, so a ball that holds one holds all that follow."""
        if not self._root.profile.is_open(size):
            return
        hops = farthest_member(self._root.profile.allowed[: size + 1])
        if not self._near and hops != self._hops:
            self._near, self._hops = self._narrowed(hops), hops
        if self._near:
            search, ranks = self._near
            search._seek(size)
            self._consider(self._ranked.to_original(ranks[search.best].tolist()))
        elif self._root.reaches(size):
            self._bridge(size)

    def _narrowed(self, hops: int) -> "tuple[BridgingSearch, Vertices] | None":
        """The same search within so many hops of a required vertex, if that halves the graph."""
        ground, required = self._ground, self._root.required
        ball = np.array(required, dtype=np.int64)
        for layer in islice(layers(ground.graph, required[:1], self._run), hops + 1):
            ball = np.union1d(ball, layer)
            if 2 * len(ball) > ground.graph.vertex_count:
                return None
        graph, run = ground.graph._induced(ball), without_size(self._run)
        run.journal = None  # a checkpoint follows one part of the graph, and learns what is refuted
        inner = Ground(graph, ground.allowed, run, ground.tuning)
        if run.stopped:
            return None
        inner.counts = ground.counts
        inside = inner.ranked.from_original(ball.searchsorted(required).tolist())
        return BridgingSearch(inner, HoldingLadder(inner, inside), graph, run), ball

    def _bridge(self, size: int) -> None:
        for smaller in range(size):  # every bridge's floors rest on these
            self._root.settle(smaller)
        stack: list[Iterator[_Branch]] = [iter([(self._root, frozenset())])]
        while stack and len(self.best) < size and not self._run.stopped:
            if branch := next(stack[-1], None):
                stack.append(self._branches(*branch, size))
            else:
                stack.pop()

    def _branches(
        self, ladder: HoldingLadder, barred: frozenset[int], size: int
    ) -> Iterator[_Branch]:
        """Decide the ladder's connected sets of this size, or share them out among longer ones."""
        profile, graph = ladder.profile, self._ground.graph
        reached = ladder.reaches(size)
        if reached or profile.largest > len(self.best):
            self._consider(profile.best(size if reached else profile.largest))
        if not reached or len(self.best) == size or len(ladder.required) == size:
            return
        doors = [v for v in self._doors(ladder) if v not in barred]
        if len(doors) > _MANY_DOORS:
            ladder.settle(size - 1)
        rung = connected_rung(ladder.rung(size, profile.allowed[size]))
        if 6 * rung.cap <= size:  # there is no room for a bridge, and the kernel does better
            best, _ = ladder.search(rung)
            self._consider(self._ranked.to_original(best))
            return
        held, names = self._ranked.to_original(ladder.required), self._ranked.to_original(doors)
        for place, door in enumerate(doors):
            claim = [*held, names[place]], size, rung.budget
            if len(neighbours(graph, door)) >= rung.min_degree and not self._notes.is_refuted(
                *claim
            ):
                yield self._extended(ladder, door), barred.union(doors[:place])
                self._notes.refute(*claim)  # only a branch that ends with no set comes back here
        self._notes.refute(held, size, rung.budget, names)

    def _doors(self, ladder: HoldingLadder) -> list[int]:
        """The neighbours of that piece of the required vertices which has the fewest."""
        graph, left, options = self._ground.graph, set(ladder.required), []
        while left:
            part = piece(graph, ladder.required, min(left))
            left.difference_update(part)
            options.append(linked_to(graph, part)[0])
        doors: list[int] = min(options, key=len).tolist()
        return doors

    def _extended(self, ladder: HoldingLadder, door: int) -> HoldingLadder:
        required = (*ladder.required, door)
        longer = self._ladders.get(required) or HoldingLadder(self._ground, required, ladder)
        if len(self._ladders) < _MOST_KEPT:
            self._ladders[required] = longer
        return longer

    def _mend(self, core: list[int]) -> None:
        self._grow(self._root.required, [])
        for pinned in islice(self._paths(core), _PATHS_TRIED):
            self._grow(pinned, core)

    def _paths(self, core: list[int]) -> Iterator[list[int]]:
        """The required vertices with shortest paths to `core`, through its best-linked first."""
        graph, required = self._ground.graph, list(self._root.required)
        distance = np.full(graph.vertex_count, graph.vertex_count)
        for hops, layer in enumerate(layers(graph, core, self._run)):
            distance[layer] = hops
            if distance[required].max() == hops:
                break
        links = np.zeros(graph.vertex_count)
        beside, counts = linked_to(graph, core)
        links[beside] = counts
        while distance[required].max() < graph.vertex_count and not self._run.stopped:
            pinned = list(required)
            for vertex in required:
                while distance[vertex] > 1:
                    steps = neighbours(graph, vertex)
                    steps = steps[distance[steps] < distance[vertex]].tolist()
                    vertex = max(steps, key=lambda v: self._worth(v, links))
                    pinned.append(vertex)
                    links[vertex] /= 2
            yield list(dict.fromkeys(pinned))

    def _worth(self, vertex: int, links: NDArray[np.float64]) -> float:
        onward = links[vertex] or links[neighbours(self._ground.graph, vertex)].max()
        return float(onward + self._random.random())
