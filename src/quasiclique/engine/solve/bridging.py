"""The largest connected set that holds some required vertices.

Without the need to be connected, the best set is often a far dense group, with the required
vertices loose beside it. To connect them takes a path, the *bridge*. Its vertices miss so many
edges that no cap could prune. So the search branches on the bridge, a vertex at a time, and makes
that vertex required too: a connected set must hold a neighbour of each piece of the required
vertices.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import comb

import numpy as np
from numpy.typing import NDArray

from quasiclique.engine import params
from quasiclique.engine.context import Context
from quasiclique.engine.problem import Problem
from quasiclique.engine.solve.descent import Descent
from quasiclique.engine.solve.plain import PlainLadder
from quasiclique.engine.solve.required import RequiredLadder
from quasiclique.engine.vicinity import Vertices, ball, layers, linked_to, piece
from quasiclique.engine.weights import positive_edges

# A ladder, and the vertices that it need not branch on, since earlier branches have ruled them out.
_Branch = tuple[RequiredLadder, frozenset[int]]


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


class NeighbourBranching(Descent):
    """Searches each size by a tree of ladders. A child requires one more vertex than its parent."""

    def __init__(self, root: RequiredLadder, problem: Problem, run: Context) -> None:
        super().__init__(root, problem, run)
        self._root, self._ordered = root, root.profile.ordered
        self._ladders: dict[tuple[int, ...], RequiredLadder] = {}
        # The same search on only the nearby vertices, and the numbers of those in this graph.
        self._near: tuple[NeighbourBranching, Vertices] | None = None
        self._hops = -1  # the radius that was last tried for that search
        self._leeway = 0.0

    def _seek(self, size: int) -> None:
        """Search only as many hops from a required vertex as a set of this size can reach. Sizes
        come from the top down, so the same vertices serve every later size."""
        if not self._root.profile.is_open(size):
            return
        hops = farthest_member(
            [each // self._graph._unit for each in self._root.profile.allowed[: size + 1]]
        )
        if not self._near and hops != self._hops:
            self._near, self._hops = self._narrowed(hops), hops
        if self._near:
            search, vertices = self._near
            with self._run.unsaved():  # a checkpoint follows one graph, and gets only the outcome
                search._seek(size)
            self.consider(vertices[search.best].tolist())
        elif self._root.reaches(size):
            self._bridge(size)

    def _narrowed(self, hops: int) -> "tuple[NeighbourBranching, Vertices] | None":
        """The same search within so many hops of a required vertex, if that halves the graph."""
        run, allowed = self._run, self._root.profile.allowed
        near = np.union1d(
            ball(positive_edges(self._graph), self._required[0], hops, run), self._required
        )
        if 2 * len(near) > self._graph.vertex_count:
            return None
        problem = self._problem.on(near)
        with run.unsaved():
            plain = PlainLadder(
                problem.graph, lambda s: allowed[s] if s < len(allowed) else -1, run, whole=True
            )
            if run.stopped:
                return None
            inside = plain.profile.ordered.from_original(problem.required)
            return NeighbourBranching(RequiredLadder(plain, inside, run), problem, run), near

    def _bridge(self, size: int) -> None:
        """Walk the tree depth first, until a connected set of this size is found or ruled out."""
        for smaller in range(size):  # every bridge's lower bounds rest on these
            self._root.settle(smaller)
        stack: list[Iterator[_Branch]] = [iter([(self._root, frozenset())])]
        while stack and len(self.best) < size and not self._run.stopped:
            if branch := next(stack[-1], None):
                stack.append(self._branches(*branch, size))
            else:
                stack.pop()

    def _branches(
        self, ladder: RequiredLadder, barred: frozenset[int], size: int
    ) -> Iterator[_Branch]:
        """Search the ladder's connected sets of this size directly, if the cap leaves no room for a
        bridge. Otherwise yield its children, which between them cover those sets."""
        profile, ordered, notes = ladder.profile, self._ordered, self._notes
        reached = self._reaches(ladder, size)
        if reached or profile.largest > len(self.best):
            self.consider(profile.best(size if reached else profile.largest))
        if not reached or len(self.best) == size or len(ladder.required) == size:
            return
        children = [v for v in self._neighbours(ladder) if v not in barred]
        if len(children) > params.MANY_CHILDREN:
            ladder.settle(size - 1)
        rung = self._constraints.first_set_of(ladder.rung(size, profile.allowed[size]))
        if rung.cap <= params.NO_ROOM * size * ordered.unit:
            self.consider(ladder.find(rung))
            return
        held, names = ordered.to_original(ladder.required), ordered.to_original(children)
        for place, child in enumerate(children):
            longer = [*held, names[place]], size, rung.budget
            can_join = len(ordered.positive._neighbours_of(child)) >= rung.min_degree(ordered.unit)
            if can_join and not notes.is_refuted(*longer):
                yield self._extended(ladder, child), barred.union(children[:place])
                notes.refute(*longer)  # only a branch that ends with no set comes back here
        notes.refute(held, size, rung.budget, names)

    def _reaches(self, ladder: RequiredLadder, size: int) -> bool:
        """`ladder.reaches`, with caps that widen while rungs are cheap, so that fewer are
        needed."""
        run = self._run
        rungs, effort = run.rungs, run.pool.effort
        ladder.profile.leeway = int(self._leeway * self._ordered.unit)
        reached = ladder.reaches(size)
        rungs, effort = run.rungs - rungs, run.pool.effort - effort
        if effort < params.CHEAP_RUNG * rungs:
            self._leeway = min(self._leeway + params.LEEWAY_GAIN * rungs, params.MOST_LEEWAY * size)
        else:
            self._leeway *= params.LEEWAY_KEPT**rungs
        return reached

    def _neighbours(self, ladder: RequiredLadder) -> list[int]:
        """The neighbours of one connected piece of the required vertices: the piece with fewest."""
        graph, left, options = self._ordered.positive, set(ladder.required), []
        while left:
            part = piece(graph, ladder.required, min(left))
            left.difference_update(part)
            options.append(linked_to(graph, part)[0])
        fewest: list[int] = min(options, key=len).tolist()
        return fewest

    def _extended(self, ladder: RequiredLadder, vertex: int) -> RequiredLadder:
        """The ladder that also requires `vertex`. It is kept for the next size, if there is
        room."""
        required = (*ladder.required, vertex)
        longer = self._ladders.get(required) or RequiredLadder(
            ladder.plain, required, self._run, ladder
        )
        if len(self._ladders) < params.MOST_LADDERS:
            self._ladders[required] = longer
        return longer

    def _mend(self, core: list[int]) -> None:
        """Grow connected sets from the required vertices, alone and joined by paths to `core`."""
        self._grow(self._root.required, [])
        for pinned in islice(self._paths(core), params.BRIDGES_TRIED):
            self._grow(pinned, core)

    def _paths(self, core: list[int]) -> Iterator[list[int]]:
        """Yield the required vertices together with a shortest path from each to `core`. Each path
        prefers vertices with many links to `core`, and those that earlier paths did not use."""
        graph, required = self._ordered.positive, list(self._root.required)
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
                    steps = graph._neighbours_of(vertex)
                    steps = steps[distance[steps] < distance[vertex]].tolist()
                    vertex = max(steps, key=lambda v: self._worth(v, links))
                    pinned.append(vertex)
                    links[vertex] /= 2
            yield list(dict.fromkeys(pinned))

    def _worth(self, vertex: int, links: NDArray[np.float64]) -> float:
        onward = links[vertex] or links[self._ordered.positive._neighbours_of(vertex)].max()
        return float(onward + self._random.random())
