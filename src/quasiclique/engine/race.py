"""One rung: a sweep of the kernel over its roots, and the knots that the sweep leaves."""

import math
from collections.abc import Sequence

from quasiclique.engine.agenda import Agenda, HardRoot, Part, Roots, Rung
from quasiclique.engine.knot import Knot, window_effort
from quasiclique.engine.tuning import Tuning

# Past these the graph is hard all over, and the sweep sets no more roots aside.
_MOST_KNOTS, _MOST_HARD_ROOTS = 64, 6_000


class Race:
    """The sweep takes the roots from the outside in, and sets aside each that resists. Those that
    share most of their vertices form a knot. So do all that are left, once they are few.
    """

    def __init__(self, rung: Rung, vertex_count: int, tuning: Tuning) -> None:
        self.sweep = Agenda.whole(rung, vertex_count, tuning.root_patience)
        self.knots: list[Knot] = []
        self._tuning = tuning
        self._resumed_effort = 0
        self._hard_roots = 0
        self._final_effort: int | None = None

    @property
    def agendas(self) -> list[Agenda]:
        return [self.sweep, *(agenda for knot in self.knots for agenda in knot.agendas)]

    @property
    def rung(self) -> Rung:
        """The rung, at the lowest budget that any part has come to."""
        return min((agenda.rung for agenda in self.agendas), key=lambda rung: rung.budget)

    @property
    def done(self) -> bool:
        # Remembered, since a race that waits for the rungs below is asked at every slice.
        if self._final_effort is None and self.sweep.done and all(k.done for k in self.knots):
            self._final_effort = self.effort
        return self._final_effort is not None

    @property
    def effort(self) -> int:
        if self._final_effort is not None:
            return self._final_effort
        return sum(agenda.effort for agenda in self.agendas) - self._resumed_effort

    def serves(self, rung: Rung) -> bool:
        """Whether the work so far counts for `rung`: it asks no more and assumes no less."""
        own = self.rung
        return rung.size == own.size and rung.budget <= own.budget and rung.below >= own.below

    def tighten(self, rung: Rung) -> None:
        """Go on with a rung that this race serves."""
        for agenda in self.agendas:
            agenda.rung = rung

    def remaining(self) -> list[Part]:
        """All that is left, for a checkpoint."""
        return self.sweep.remaining() + [knot.remaining() for knot in self.knots if not knot.done]

    def resume(self, parts: Sequence[Part]) -> None:
        """Search only what an earlier race left, which must serve this one's rung."""
        sweep, patience = self.sweep, self._tuning.root_patience
        sweep.pending = []
        for part in parts:
            if part.windows:
                self.knots.append(Knot.resumed(sweep.rung, part))
                self._resumed_effort += sum(part.efforts)
            elif part.among is None:
                sweep.pending += [task._replace(patience=patience) for task in part.tasks]
            else:
                sweep.set_aside += [HardRoot(t, part.among or range(t.reach)) for t in part.tasks]

    def turn(self, trust: float) -> Agenda | None:
        """The agenda that is due a slice, if any has a task. For `trust`, see `Knot.turn`."""
        self._tie_knots()
        if self.sweep.pending:
            return self.sweep
        if self.sweep.running:
            return None  # the knots are still growing
        turns = (
            knot.turn(self._tuning.window_patience, trust) for knot in self.knots if not knot.done
        )
        return next(filter(None, turns), None)

    def _tie_knots(self) -> None:
        sweep, tuning = self.sweep, self._tuning
        for root in sweep.set_aside:
            self._place(root, tuning.root_patience)
        self._hard_roots += len(sweep.set_aside)
        sweep.set_aside = []
        if not sweep.pending:
            return
        to_the_end = [t._replace(patience=0) for t in sweep.pending if isinstance(t, Roots)]
        if 4 * sweep.effort >= tuning.window_patience * window_effort(sweep.reach):
            for task in to_the_end:
                self._place(HardRoot(task, range(task.reach)), sweep.effort)
            sweep.pending = []
        elif len(self.knots) >= _MOST_KNOTS or self._hard_roots >= _MOST_HARD_ROOTS:
            sweep.pending = [*to_the_end]

    def _place(self, root: HardRoot, sunk: int) -> None:
        """Put a root in the knot where it adds least, if that is less than a knot of its own."""
        alone = window_effort(len(root.vertices))
        if alone == math.inf:
            knot = next((knot for knot in self.knots if not knot.vertices), None)
        else:
            prices = {knot: knot.price(root) for knot in self.knots if knot.vertices}
            knot = min(prices, key=prices.__getitem__, default=None)
            if knot and prices[knot] > alone:
                knot = None
        if knot is None:
            self.knots.append(knot := Knot(self.rung))
        knot.add(root, sunk)
