"""The parts that a rung is cut into, and what comes of a slice of one. All are plain data."""

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from quasiclique import _core

# The sets whose outermost member is a root, that have so many members not adjacent to it (−1 for
# any number), that hold all of one list of vertices and none of another. On a weighted graph, a
# number that is as large as the size stands for sets up to the root: see cpp/weighted/demand.hpp.
Branch = tuple[int, int, list[int], list[int]]
# Checkpoints hold tasks. Raise this whenever the sets that one stands for change.
BRANCH_VERSION = 1
_ROOT = itemgetter(0)


class Roots(NamedTuple):
    """Work for branch and bound: some branches, and untouched roots, the outermost first."""

    branches: Sequence[Branch] = ()
    roots: range = range(0)
    patience: int = 0  # the effort after which a root is set aside as hard; 0 for never

    @classmethod
    def all(cls, vertex_count: int) -> "Roots":
        return cls((), range(vertex_count)[::-1])

    @property
    def reach(self) -> int:
        """How many of the innermost vertices its sets lie among, beside the required ones."""
        outermost = self.roots.start if self.roots else -1
        return 1 + (max(outermost, max(map(_ROOT, self.branches))) if self.branches else outermost)

    def parts(self) -> Sequence["Roots"]:
        """The same work in two parts, or in one if it cannot be cut."""
        branches, roots, patience = self
        if len(roots) > 1:
            return [Roots((), roots[::2], patience), Roots(branches, roots[1::2], patience)]
        if branches and roots:
            return [Roots((), roots, patience), Roots(branches, patience=patience)]
        if len(branches) > 1:
            return [Roots(branches[first::2], patience=patience) for first in (0, 1)]
        return [self]


class RemoteStart(NamedTuple):
    """A warm start that a worker of the cluster holds."""

    worker: str
    key: int


class Relaxation(NamedTuple):
    """Work for the semidefinite search: the sets of all of `chosen` and some `candidates`.

    None of them that is within budget misses less than `bound`. A slice may pause within a node.
    What it has learnt is then in a warm `start`, which is large, and so is never stored or sent.
    """

    chosen: Sequence[int]
    candidates: Sequence[int]
    bound: int = 0
    start: _core.WarmStart | RemoteStart | None = None

    @property
    def reach(self) -> int:
        return 0  # so the last that was handed back comes first

    def parts(self) -> Sequence["Relaxation"]:
        return [self]


Task = Roots | Relaxation


class HardRoot(NamedTuple):
    """What is left of a root that was set aside, and the vertices that its sets lie among."""

    task: Roots
    vertices: Sequence[int]


class Part(NamedTuple):
    """Some of what is left of a rung, as a checkpoint holds it.

    Hard roots have the vertices that their sets lie `among`, or an empty list if those are too
    many. Any `relaxations` are what is left of a search of all those, and may replace the tasks.
    """

    tasks: Sequence[Roots]
    among: Sequence[int] | None = None
    relaxations: Sequence[Relaxation] = ()
    efforts: Sequence[int] = (0, 0)  # that the tasks and the relaxations have had


class Report(NamedTuple):
    """What came of one slice of a task."""

    best: list[int]  # the best set found within the budget, if any
    missing: int
    rest: Sequence[Task]
    nodes: int
    effort: int
    hard_roots: Sequence[HardRoot] = ()

    @classmethod
    def untouched(cls, task: Task) -> "Report":
        """For a slice that was lost, or called off."""
        return cls([], 0, [task], 0, 0)
