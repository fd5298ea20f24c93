"""Hard roots that lie together, raced between the kernel and the semidefinite bound."""

import math

from quasiclique import _core
from quasiclique.engine.agenda import Agenda, HardRoot, Part, Roots, Rung, Window
from quasiclique.engine.forecast import Forecast

_LEAST_WORTH = 1 / 4  # a window that lost on the rungs below may still win on this one
_LONGEST_TRIAL = 2_000_000  # effort, for a window that has yet to win
_MOST_LEAD = 8  # the kernel keeps a share, or its forecast could never fall


def window_effort(vertex_count: int) -> float:
    """What a window of so many vertices takes where the bound is tight. Infinite if too many."""
    if vertex_count > _core.SEMIDEFINITE_MOST_CANDIDATES:
        return math.inf
    return 2_000 + vertex_count**2 / 4


class Knot:
    """The kernel searches the roots one by one. A *window* on all their vertices covers them in one
    search, at a price that hardly depends on how hard they are. Either one ends the knot.
    """

    def __init__(self, rung: Rung) -> None:
        self.kernel = Agenda(rung, [])
        self.window: Agenda | None = None
        self._forecast = Forecast(self.kernel)
        self.vertices: set[int] = set()
        self.sunk = 0  # effort that went into the roots before they came here

    @property
    def agendas(self) -> list[Agenda]:
        return [self.kernel, self.window] if self.window else [self.kernel]

    @property
    def done(self) -> bool:
        return any(agenda.done for agenda in self.agendas)

    @classmethod
    def resumed(cls, rung: Rung, part: Part) -> "Knot":
        """The knot that `remaining` gave this part, with its window open."""
        knot = cls(rung)
        knot.kernel.resume([part])
        knot.window, knot.vertices = Agenda(rung, part.windows), set(part.among or ())
        knot.kernel.effort, knot.window.effort = part.efforts
        knot._forecast = Forecast(knot.kernel)
        for task in part.tasks:
            knot._forecast.add(task)
        return knot

    def remaining(self) -> Part:
        """What is left of a knot that is not done."""
        tasks = [task for agenda in self.agendas for task in agenda.tasks]
        windows = [task for task in tasks if isinstance(task, Window)]
        roots = [task for task in tasks if isinstance(task, Roots)]
        efforts = self.kernel.effort, self.window.effort if self.window else 0
        return Part(roots, sorted(self.vertices), windows, efforts)

    def price(self, root: HardRoot) -> float:
        """What it would add to the window's effort to cover this root too."""
        added = len(root.vertices) - len(self.vertices.intersection(root.vertices))
        if added == 0:
            return 0
        if self.window:
            return math.inf
        return window_effort(len(self.vertices) + added) - window_effort(len(self.vertices))

    def add(self, root: HardRoot, sunk: int) -> None:
        self.kernel.pending.append(root.task)
        self.sunk += sunk
        if window_effort(len(root.vertices)) < math.inf:
            self.vertices.update(root.vertices)
            self._forecast.add(root.task)

    def turn(self, patience: float, trust: float) -> Agenda | None:
        """The side that is due a slice, if it has a task.

        The window is worth `trust` times what the kernel has spent or is expected to. It opens
        once that is `patience` times its price, and with more trust it runs further ahead.
        """
        kernel, price = self.kernel, window_effort(len(self.vertices))
        if trust <= 1 and self.window and self.window.effort > _LONGEST_TRIAL:
            trust = min(trust, _LEAST_WORTH)
        expected = max(kernel.effort + self.sunk, self._forecast.effort_left())
        worth, lead = max(trust, _LEAST_WORTH) * expected, min(16 * trust, _MOST_LEAD)
        if self.window is None and self.vertices and worth >= patience * price:
            self.window = Agenda(kernel.rung, [Window((), sorted(self.vertices))])
        due = self.window and self.window.effort <= min(worth, 2 * price + lead * kernel.effort)
        side = self.window if self.window and due else kernel
        return side if side.pending else None
