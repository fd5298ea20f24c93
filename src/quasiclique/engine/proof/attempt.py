"""The work on one rung: a sweep over its roots, and two searches for each batch of hard ones."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile

import numpy as np
from numpy.typing import ArrayLike

from quasiclique import _core
from quasiclique.engine.proof.knowledge import Rung
from quasiclique.engine.proof.workers import Job, Workers

_END_OF_RUNG = b"\0"
_BYTES_IN_MEMORY = 8 << 20  # of one rung or lemma; the rest waits in a temporary file
_MOST_LEMMA_VERTICES = 3_000  # beyond this the relaxation's matrices pass 100 MB
_MOST_BATCHES, _MOST_HARD_ROOTS = 64, 6_000  # past these, the sweep finishes each root it meets
_VERTICES_PER_THREAD = 200  # a smaller lemma gains nothing from another thread
_EASING = 8  # roots further in have fewer candidates, and take about this many times less
# A lemma, which the semidefinite search proves, is worth `trust` times the effort that branching
# is expected to take.
FIRST_TRUST, LEAST_TRUST, MOST_TRUST = 1 / 4, 1 / 16, 4

Task = tuple[Job, Callable[[_core.ProofSlice], None]]  # and what to do with its slice


def numbers(values: ArrayLike) -> bytes:
    """Whole numbers as a certificate holds them."""
    return _core.proof_numbers(np.asarray(values, dtype=np.int64))


def lemma_price(vertex_count: int) -> float:
    """The effort of a lemma where its bound is tight."""
    return 2_500 + vertex_count**2 / 3 if vertex_count <= _MOST_LEMMA_VERTICES else math.inf


class Spool(SpooledTemporaryFile[bytes]):
    """Steps that count only once they are complete."""

    def __init__(self) -> None:
        super().__init__(_BYTES_IN_MEMORY)

    def pour(self, write: Callable[[bytes], object]) -> None:
        self.seek(0)
        while chunk := self.read(1 << 20):
            write(chunk)


@dataclass(eq=False)
class _Batch:
    """Roots that lie within `vertices`. Branching refutes them one by one, and a lemma at once."""

    vertices: set[int]
    roots: list[tuple[_core.ProofRoot, bytearray]] = field(default_factory=list)
    sweeps: list[_core.ProofSweep] = field(default_factory=list)  # roots that are not yet begun
    branching_effort: int = 0
    lemma_effort: int = 0
    sunk: int = 0  # effort that went into the roots before they came here
    marks: list[tuple[int, int]] = field(default_factory=list)  # effort, and the roots then left
    lemma: _core.ProofLemma | None = None
    steps: Spool = field(default_factory=Spool)

    @property
    def roots_left(self) -> int:
        return len(self.roots) + max((sweep.next + 1 for sweep in self.sweeps), default=0)

    def expected_effort(self) -> float:
        """Of branching: what it has taken, or will at its pace since its effort last doubled."""
        left = self.roots_left
        if not self.marks or self.branching_effort >= 2 * self.marks[-1][0]:
            self.marks = [*self.marks[-1:], (self.branching_effort, left)]
        effort_then, left_then = self.marks[0]
        pace = (self.branching_effort - effort_then) / (max(0, left_then - left) + 0.5)
        return max(self.sunk + self.branching_effort, pace * left / _EASING)


class Attempt:
    """Writes a rung's steps into `steps`, until it is `done` or has `found` a set against it."""

    def __init__(self, rung: Rung, workers: Workers, trust: float) -> None:
        self.rung, self.trust = rung, trust
        self.steps = Spool()
        self.steps.write(numbers([rung.size, rung.budget, rung.cap, *rung.floors]))
        self.effort = 0
        self.found: _core.ProofSlice | None = None
        self.done = False
        self.too_large = False  # some subproblem is, so the format cannot hold this rung
        self._workers, self._settings = workers, workers.settings
        self._rung = _core.ProofRung(rung.size, rung.budget, rung.cap, rung.floors)
        reach = workers.ranked.core_size(rung.size - 1 - rung.cap)
        self._sweeps = [
            _core.ProofSweep(reach - 1 - i, workers.count) for i in range(workers.count)
        ]
        self._batches: list[_Batch] = []
        self._hard_roots = 0

    def close(self) -> None:
        for spool in [self.steps, *(batch.steps for batch in self._batches)]:
            spool.close()

    def advance(self) -> None:
        """Give each thread a slice."""
        tasks = [task for _, task in zip(range(self._workers.count), self._tasks(), strict=False)]
        slices = self._workers.run([job for job, _ in tasks])
        self.effort += sum(each.effort for each in slices)
        self.found = next((each for each in slices if each.found), None)
        if self.found or self._workers.stop.is_set():
            return
        for (_, record), each in zip(tasks, slices, strict=True):
            record(each)
        self._sweeps = [sweep for sweep in self._sweeps if sweep.next >= 0]
        self._gather_the_rest()
        for batch in list(self._batches):
            self._conclude(batch)
        if not (self._sweeps or self._batches):
            self.steps.write(_END_OF_RUNG)
            self.done = True

    def _tasks(self) -> Iterator[Task]:
        """The most urgent first. Batches wait for the sweep, since they grow with it."""
        yield from (self._sweep_task(sweep, None) for sweep in self._sweeps)
        for batch in () if self._sweeps else self._batches:
            if self._lemma_is_due(batch):
                threads = min(self._workers.count, len(batch.vertices) // _VERTICES_PER_THREAD)
                alone = self.trust >= FIRST_TRUST and threads > 1 and batch is self._batches[0]
                yield self._lemma_task(batch, threads - 1 if alone else 0)
                if alone:
                    return
            yield from (self._root_task(batch, *pair) for pair in batch.roots)
            yield from (self._sweep_task(sweep, batch) for sweep in batch.sweeps)

    def _slice(self, effort_so_far: int) -> int:
        """Short at first, since a lemma may soon be due."""
        longest = self._settings.slice_effort
        return 1 + min(longest, (longest + effort_so_far) // 5)

    def _sweep_task(self, sweep: _core.ProofSweep, batch: _Batch | None) -> Task:
        patience = self._settings.root_patience
        effort = self._slice(batch.branching_effort if batch else self.effort)
        crowded = len(self._batches) >= _MOST_BATCHES or self._hard_roots >= _MOST_HARD_ROOTS
        patience = effort if batch or crowded else patience

        def record(done: _core.ProofSlice) -> None:
            self.steps.write(done.steps)
            if batch:
                batch.branching_effort += done.effort
            for root, steps in sweep.take_hard():
                self.too_large |= root.too_large
                (batch or self._batch_for(root)).roots.append((root, bytearray(steps)))

        stop = self._workers.stop
        return lambda prover: sweep.advance(prover, self._rung, effort, patience, stop), record

    def _root_task(self, batch: _Batch, root: _core.ProofRoot, steps: bytearray) -> Task:
        def record(done: _core.ProofSlice) -> None:
            steps.extend(done.steps)
            batch.branching_effort += done.effort
            if root.done:
                self.steps.write(steps)
                batch.roots = [pair for pair in batch.roots if pair[0] is not root]

        effort = self._slice(batch.branching_effort)
        return lambda prover: root.advance(prover, self._rung, effort, self._workers.stop), record

    def _lemma_task(self, batch: _Batch, helpers: int) -> Task:
        lemma = batch.lemma = batch.lemma or _core.ProofLemma(
            self._workers.provers[0], self._rung, sorted(batch.vertices)
        )

        def record(done: _core.ProofSlice) -> None:
            batch.steps.write(done.steps)
            batch.lemma_effort += done.effort

        effort, stop = self._settings.slice_effort, self._workers.stop
        return lambda prover: lemma.advance(prover, effort, helpers, stop), record

    def _lemma_is_due(self, batch: _Batch) -> bool:
        """Branching always keeps a share, or its expected effort could never fall."""
        price = self._settings.lemma_patience * lemma_price(len(batch.vertices))
        worth = max(self.trust, FIRST_TRUST) * batch.expected_effort()
        if batch.lemma is None:
            return worth >= price
        lead = min(16 * self.trust, 8) * batch.branching_effort
        return not price or batch.lemma_effort <= min(worth, 2 * price + lead)

    def _batch_for(self, root: _core.ProofRoot) -> _Batch:
        """The one whose lemma it makes least dearer, if by less than a lemma of its own."""
        vertices = set(root.vertices)

        def added(batch: _Batch) -> float:
            before, price = len(batch.vertices), lemma_price(len(batch.vertices | vertices))
            return price if price == math.inf else price - lemma_price(before)

        batch = min(self._batches, key=added, default=None)
        dearer = batch is None or added(batch) > lemma_price(len(vertices))
        if batch is None or (dearer and len(self._batches) < _MOST_BATCHES):
            self._batches.append(batch := _Batch(set()))
        batch.vertices |= vertices
        batch.sunk += self._settings.root_patience
        self._hard_roots += 1
        return batch

    def _gather_the_rest(self) -> None:
        """Once the roots that are left are few for the effort so far, they form one batch."""
        reach = max((sweep.next + 1 for sweep in self._sweeps), default=0)
        if reach and 4 * self.effort >= self._settings.lemma_patience * lemma_price(reach):
            rest = _Batch(set(range(reach)), sweeps=self._sweeps, sunk=self.effort)
            self._sweeps = []
            for other in list(self._batches):
                merged = lemma_price(len(rest.vertices | other.vertices))
                if merged < lemma_price(len(rest.vertices)) + lemma_price(len(other.vertices)):
                    rest.vertices |= other.vertices
                    rest.roots += other.roots
                    self._batches.remove(other)
                    other.steps.close()
            self._batches.append(rest)

    def _conclude(self, batch: _Batch) -> None:
        batch.sweeps = [sweep for sweep in batch.sweeps if sweep.next >= 0]
        if batch.lemma and batch.lemma.done:
            batch.steps.pour(self.steps.write)
            for root, steps in batch.roots:
                self.steps.write(steps + root.steps_by_lemma)
            self.trust = MOST_TRUST
        elif batch.roots or batch.sweeps:
            return
        elif batch.lemma and batch.lemma_effort >= 0.8 * batch.branching_effort:
            self.trust = max(min(self.trust, 1) / 3, LEAST_TRUST)
        elif batch.lemma and self.trust == FIRST_TRUST:
            self.trust = 1  # it lost on a small share, so it gets one fair trial
        self._batches.remove(batch)
        batch.steps.close()
