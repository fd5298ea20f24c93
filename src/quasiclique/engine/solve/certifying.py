"""The ladder that writes each rung that it proves. See docs/inside/certificates.md."""

from collections.abc import Callable, Sequence
from functools import partial
from tempfile import SpooledTemporaryFile

import numpy as np
from numpy.typing import ArrayLike

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.constraints.base import Allowed
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.plan.bisection import Gap
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import RungSearch, Workspace
from quasiclique.engine.solve.plain import OpenLadder
from quasiclique.model.graph import Graph

Write = Callable[[bytes], object]


def numbers(values: ArrayLike) -> bytes:
    """Whole numbers as a certificate holds them."""
    return _core.proof_numbers(np.asarray(values, dtype=np.int64))


class CertifyingSearch(RungSearch):
    """A rung's search that writes its steps to the certificate once the rung is refuted.

    Until then they wait in temporary files, one for each *stream*. Stream 0 is the rung's own. Each
    other stream is a lemma, which joins stream 0 only if it is finished.
    """

    def __init__(
        self,
        pool: _core.Pool,
        workspace: Workspace,
        write: Write,
        rung: Rung,
        portfolio: _core.Portfolio,
    ) -> None:
        self._write, self._streams = write, dict[int, SpooledTemporaryFile[bytes]]()
        super().__init__(pool, workspace, rung._replace(first=True), portfolio)

    def poll(self) -> None:
        super().poll()
        for stream, steps in self.take_steps():
            if steps:
                self._append(stream, steps)
            else:
                self._pour(stream, partial(self._append, 0))

    def serves(self, rung: Rung) -> bool:
        return super().serves(rung._replace(first=True))

    def go_on_with(self, rung: Rung, portfolio: _core.Portfolio) -> None:
        """Keep the rung as it was begun, since the steps so far were written for its budget and
        cap."""
        super().go_on_with(self.rung, portfolio)

    def enter_in(self, profile: Profile) -> None:
        rung = self.rung
        if self.lower_bound > rung.budget >= profile.lower_bounds[rung.size]:
            cap = min(rung.cap, rung.size - 1)
            quoted = [*rung.lower_bounds, *[0] * (cap + 1)][: cap + 1]
            self._write(numbers([rung.size, rung.budget, cap, *quoted]))
            self._append(0, numbers([0]))  # the end of the rung
            self._pour(0, self._write)
            profile.prove(rung.size, rung.budget + 1)

    def abandon(self) -> None:
        super().abandon()
        while self._streams:
            self._streams.popitem()[1].close()

    def _append(self, stream: int, steps: bytes) -> None:
        if stream not in self._streams:
            self._streams[stream] = SpooledTemporaryFile(params.STEPS_IN_MEMORY)  # noqa: SIM115
        self._streams[stream].write(steps)

    def _pour(self, stream: int, write: Write) -> None:
        """Pass all of a stream to `write`, and close it."""
        with self._streams.pop(stream) as spool:
            spool.seek(0)
            while chunk := spool.read(1 << 20):
                write(chunk)


class CertifyingLadder(OpenLadder):
    """A ladder that uses only the lower bounds that a checker knows: cores, rungs and averaging."""

    def __init__(
        self, graph: Graph, ordered: OrderedGraph, allowed: Allowed, run: Context, write: Write
    ) -> None:
        super().__init__(graph, run)
        workspace = Workspace(ordered, run.tuning, certifies=True)
        profile = Profile.of(graph, ordered, allowed, by_cores_alone=True)
        self._start(profile, workspace, partial(CertifyingSearch, run.pool, workspace, write))

    def close_gap(self, gap: Gap, start: Sequence[int]) -> None:
        """Certify that nothing beats the best set, which begins as `start`.

        That may need a subproblem too large for the format, which *blocks* the goal. Then bisect
        for the tightest bound that can be certified.
        """
        self.gap, profile = gap, self.profile
        self._guess_first(start)
        blocked = -np.inf
        try:
            while not self._run.stopped:
                low, high = gap.ends(profile)
                value = low if blocked < low else int(blocked + high + 2) // 2
                if value > high:
                    break
                self._pursue(gap.rung(profile, value), lambda: not self._goal.is_blocked)
                blocked = value if self._goal.is_blocked else blocked
            self._rest()
        finally:
            self._goal.abandon()
            self._bisection.pause()
