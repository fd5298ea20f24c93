"""One rung's question, and the parts of it that are still to be searched."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import NamedTuple

from quasiclique import _core

# The sets whose outermost member is a root, that have so many members not adjacent to it (−1 for
# any number), that hold all of one list of vertices and none of another.
Branch = tuple[int, int, list[int], list[int]]
# Checkpoints hold branches and windows. Raise this whenever the sets that one stands for change.
BRANCH_VERSION = 1
_ROOT = itemgetter(0)


@dataclass(frozen=True)
class Rung:
    """Is there a set of `size` vertices, of the ranked graph, that misses at most `budget` edges?

    Without any one member that is not `required`, it must be proven to miss at least `below`.
    Any s vertices must be proven to miss at least `floors[s]`, as far as that list goes.
    """

    size: int
    budget: int
    below: int = 0
    floors: Sequence[int] = field(default=(), repr=False)
    required: Sequence[int] = ()  # fewer than `size`
    connected: bool = False
    first: bool = False  # whether any one such set is enough

    @property
    def cap(self) -> int:
        """The most that a member can miss: dropping it leaves a set that cannot beat `below`."""
        return min(self.budget - self.below, self.size - 1)

    @property
    def min_degree(self) -> int:
        return self.size - 1 - self.cap


class Roots(NamedTuple):
    """Work for the kernel: some branches, and untouched roots, the outermost first."""

    branches: Sequence[Branch] = ()
    roots: range = range(0)
    patience: int = 0  # the effort after which a root is set aside as hard; 0 for never

    @property
    def reach(self) -> int:
        """How many of the innermost vertices its sets lie among."""
        outermost = self.roots.start if self.roots else -1
        return 1 + (max(outermost, max(map(_ROOT, self.branches))) if self.branches else outermost)

    def parts(self) -> Sequence["Roots"]:
        """The same work in two parts, or in one if it cannot be cut."""
        branches, roots, patience = self
        if len(roots) > 1:
            return [Roots((), roots[::2], patience), Roots(branches, roots[1::2], patience)]
        if branches and roots:
            return [Roots((), roots, patience), Roots(branches)]
        if len(branches) > 1:
            return [Roots(branches[::2]), Roots(branches[1::2])]
        return [self]


class Window(NamedTuple):
    """Work for the semidefinite search: the sets of all of `chosen` and some `candidates`.

    With a `start`, a slice may pause within a node, and what it has learnt is then in the starts
    that it hands back. These cannot be stored or sent. Without one, a slice ends its first node.
    """

    chosen: Sequence[int]
    candidates: Sequence[int]
    start: _core.WarmStart | None = None

    @property
    def reach(self) -> int:
        return 0  # so the last that was handed back comes first

    def parts(self) -> Sequence["Window"]:
        return [self]


Task = Roots | Window


def without_start(task: Task) -> Task:
    """The task as plain data."""
    return Window(task.chosen, task.candidates) if isinstance(task, Window) else task


class HardRoot(NamedTuple):
    """What is left of a root that was set aside, and the vertices that its sets lie among."""

    task: Roots
    vertices: Sequence[int]


class Part(NamedTuple):
    """Some of what is left of a rung, as a checkpoint holds it.

    Hard roots have the vertices that their sets lie `among`, or an empty list if those are too
    many. Any `windows` are what is left of a search of all those, which may replace the `tasks`.
    """

    tasks: Sequence[Roots]
    among: Sequence[int] | None = None
    windows: Sequence[Window] = ()
    efforts: Sequence[int] = (0, 0)  # that the tasks and the windows have had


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


class Agenda:
    """Outside its tasks, pending, running or set aside, no set is within the rung's budget.

    That stays true as the budget falls, which it does whenever a set is found.
    """

    def __init__(self, rung: Rung, tasks: Sequence[Task]) -> None:
        self.rung = rung
        self.pending = list(tasks)
        self.running: dict[int, Task] = {}
        self.set_aside: list[HardRoot] = []
        self.best: list[int] = []
        self.missing = 0
        self.nodes = 0
        self.effort = 0
        self._tickets = 0

    @classmethod
    def whole(cls, rung: Rung, vertex_count: int, patience: int = 0) -> "Agenda":
        """The agenda of a rung that nobody has begun."""
        return cls(rung, [Roots((), range(vertex_count)[::-1], patience)])

    @property
    def done(self) -> bool:
        """Whether no set is within the budget as it now stands, or one was all that was wanted."""
        enough = self.rung.first and bool(self.best)
        return enough or self.rung.cap < 0 or not (self.pending or self.running or self.set_aside)

    @property
    def tasks(self) -> list[Task]:
        """Pending or running."""
        return [*self.pending, *self.running.values()]

    @property
    def reach(self) -> int:
        """How many of the innermost vertices the kernel's remaining sets lie among."""
        return max((task.reach for task in self.tasks), default=0)

    def remaining(self) -> list[Part]:
        """What is left for the kernel."""
        tasks = [task for task in self.tasks if isinstance(task, Roots)]
        hard = [
            Part([task], () if isinstance(vertices, range) else vertices)
            for task, vertices in self.set_aside
        ]
        return [Part(tasks), *hard] if tasks else hard

    def resume(self, parts: Sequence[Part]) -> None:
        """Search only these parts, with the kernel alone."""
        self.pending = [task for part in parts for task in part.tasks]

    def take(self, share: int = 1) -> tuple[int, Task]:
        """Hand out a task with its ticket, after cutting the work into `share` tasks if it can."""
        while len(self.pending) < share:
            before = len(self.pending)
            self.pending = [part for task in self.pending for part in task.parts()]
            if len(self.pending) == before:
                break
        self._tickets += 1
        outermost = max(reversed(range(len(self.pending))), key=lambda i: self.pending[i].reach)
        self.running[self._tickets] = self.pending.pop(outermost)
        return self._tickets, self.running[self._tickets]

    def settle(self, ticket: int, report: Report) -> None:
        """Replace a running task with what is left of it."""
        self.pending += report.rest
        self.set_aside += report.hard_roots
        del self.running[ticket]
        self.nodes += report.nodes
        self.effort += report.effort
        self.offer(report.best, report.missing)

    def offer(self, vertices: list[int], missing: int) -> None:
        """Keep one of the rung's sets if it is within the budget, and look only for better ones."""
        if vertices and missing <= self.rung.budget:
            self.best, self.missing = vertices, missing
            self.rung = replace(self.rung, budget=missing - 1)
