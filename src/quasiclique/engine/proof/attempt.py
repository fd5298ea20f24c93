"""The work on one rung: a sweep over its roots, and a race for each cluster of hard ones."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile

import numpy as np

from quasiclique import _core
from quasiclique.engine.proof.knowledge import Claim
from quasiclique.engine.proof.workers import Job, Workers

_END_OF_RUNG = b"\0"
_BYTES_IN_MEMORY = 8 << 20  # of one rung or window; the rest waits in a temporary file
_MOST_WINDOW_VERTICES = 3_000  # beyond this the relaxation's matrices pass 100 MB
_MOST_CLUSTERS, _MOST_HARD_ROOTS = 64, 6_000  # past these, the sweep finishes each root it meets
_VERTICES_PER_THREAD = 200  # a smaller window gains nothing from another thread
_EASING = 8  # roots further in have fewer candidates, and take about this many times less
# A window is worth `trust` times the effort that branching is expected to take.
FIRST_TRUST, LEAST_TRUST, MOST_TRUST = 1 / 4, 1 / 16, 4

Task = tuple[Job, Callable[[_core.ProofSlice], None]]  # and what to do with its slice


def numbers(values: Iterable[int]) -> bytes:
    """Whole numbers as a certificate holds them."""
    array = values if isinstance(values, np.ndarray) else list(values)
    return _core.proof_numbers(np.asarray(array, dtype=np.int64))


def window_price(vertex_count: int) -> float:
    """The effort of a window where its bound is tight."""
    return 2_500 + vertex_count**2 / 3 if vertex_count <= _MOST_WINDOW_VERTICES else math.inf


class Spool(SpooledTemporaryFile[bytes]):
    """Steps that count only once they are complete."""

    def __init__(self) -> None:
        super().__init__(_BYTES_IN_MEMORY)

    def pour(self, write: Callable[[bytes], object]) -> None:
        self.seek(0)
        while chunk := self.read(1 << 20):
            write(chunk)


@dataclass(eq=False)
class _Cluster:
    """Roots that lie within `vertices`. Branching refutes them one by one, and a window at once."""

    vertices: set[int]
    roots: list[tuple[_core.ProofRoot, bytearray]] = field(default_factory=list)
    sweeps: list[_core.ProofSweep] = field(default_factory=list)  # roots that are not yet begun
    branching_effort: int = 0
    window_effort: int = 0
    sunk: int = 0  # effort that went into the roots before they came here
    marks: list[tuple[int, int]] = field(default_factory=list)  # effort, and the roots then left
    window: _core.ProofWindow | None = None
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

    def __init__(self, claim: Claim, workers: Workers, trust: float) -> None:
        self.claim, self.trust = claim, trust
        self.steps = Spool()
        self.steps.write(numbers([claim.size, claim.budget, claim.cap, *claim.floors]))
        self.effort = 0
        self.found: _core.ProofSlice | None = None
        self.done = False
        self.too_large = False  # some subproblem is, so the format cannot hold this rung
        self._workers, self._settings = workers, workers.settings
        self._claim = _core.ProofClaim(claim.size, claim.budget, claim.cap, claim.floors)
        reach = workers.ranked.core_size(claim.size - 1 - claim.cap)
        self._sweeps = [
            _core.ProofSweep(reach - 1 - i, workers.count) for i in range(workers.count)
        ]
        self._clusters: list[_Cluster] = []
        self._hard_roots = 0

    def close(self) -> None:
        for spool in [self.steps, *(cluster.steps for cluster in self._clusters)]:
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
        for cluster in list(self._clusters):
            self._conclude(cluster)
        if not (self._sweeps or self._clusters):
            self.steps.write(_END_OF_RUNG)
            self.done = True

    def _tasks(self) -> Iterator[Task]:
        """The most urgent first. Clusters wait for the sweep, since they grow with it."""
        yield from (self._sweep_task(sweep, None) for sweep in self._sweeps)
        for cluster in () if self._sweeps else self._clusters:
            if self._window_is_due(cluster):
                threads = min(self._workers.count, len(cluster.vertices) // _VERTICES_PER_THREAD)
                alone = self.trust >= FIRST_TRUST and threads > 1 and cluster is self._clusters[0]
                yield self._window_task(cluster, threads - 1 if alone else 0)
                if alone:
                    return
            yield from (self._root_task(cluster, *pair) for pair in cluster.roots)
            yield from (self._sweep_task(sweep, cluster) for sweep in cluster.sweeps)

    def _slice(self, effort_so_far: int) -> int:
        """Short at first, since a window may soon be due."""
        longest = self._settings.slice_effort
        return 1 + min(longest, (longest + effort_so_far) // 5)

    def _sweep_task(self, sweep: _core.ProofSweep, cluster: _Cluster | None) -> Task:
        patience = self._settings.root_patience
        effort = self._slice(cluster.branching_effort if cluster else self.effort)
        crowded = len(self._clusters) >= _MOST_CLUSTERS or self._hard_roots >= _MOST_HARD_ROOTS
        patience = effort if cluster or crowded else patience

        def record(done: _core.ProofSlice) -> None:
            self.steps.write(done.steps)
            if cluster:
                cluster.branching_effort += done.effort
            for root, steps in sweep.take_hard():
                self.too_large |= root.too_large
                (cluster or self._cluster_for(root)).roots.append((root, bytearray(steps)))

        stop = self._workers.stop
        return lambda prover: sweep.advance(prover, self._claim, effort, patience, stop), record

    def _root_task(self, cluster: _Cluster, root: _core.ProofRoot, steps: bytearray) -> Task:
        def record(done: _core.ProofSlice) -> None:
            steps.extend(done.steps)
            cluster.branching_effort += done.effort
            if root.done:
                self.steps.write(steps)
                cluster.roots = [pair for pair in cluster.roots if pair[0] is not root]

        effort = self._slice(cluster.branching_effort)
        return lambda prover: root.advance(prover, self._claim, effort, self._workers.stop), record

    def _window_task(self, cluster: _Cluster, helpers: int) -> Task:
        window = cluster.window = cluster.window or _core.ProofWindow(
            self._workers.provers[0], self._claim, sorted(cluster.vertices)
        )

        def record(done: _core.ProofSlice) -> None:
            cluster.steps.write(done.steps)
            cluster.window_effort += done.effort

        effort, stop = self._settings.slice_effort, self._workers.stop
        return lambda prover: window.advance(prover, effort, helpers, stop), record

    def _window_is_due(self, cluster: _Cluster) -> bool:
        """Branching always keeps a share, or its expected effort could never fall."""
        price = self._settings.window_patience * window_price(len(cluster.vertices))
        worth = max(self.trust, FIRST_TRUST) * cluster.expected_effort()
        if cluster.window is None:
            return worth >= price
        lead = min(16 * self.trust, 8) * cluster.branching_effort
        return not price or cluster.window_effort <= min(worth, 2 * price + lead)

    def _cluster_for(self, root: _core.ProofRoot) -> _Cluster:
        """The one whose window it makes least dearer, if by less than a window of its own."""
        vertices = set(root.vertices)

        def added(cluster: _Cluster) -> float:
            before, price = len(cluster.vertices), window_price(len(cluster.vertices | vertices))
            return price if price == math.inf else price - window_price(before)

        cluster = min(self._clusters, key=added, default=None)
        dearer = cluster is None or added(cluster) > window_price(len(vertices))
        if cluster is None or (dearer and len(self._clusters) < _MOST_CLUSTERS):
            self._clusters.append(cluster := _Cluster(set()))
        cluster.vertices |= vertices
        cluster.sunk += self._settings.root_patience
        self._hard_roots += 1
        return cluster

    def _gather_the_rest(self) -> None:
        """Once the roots that are left are few for the effort so far, they form one cluster."""
        reach = max((sweep.next + 1 for sweep in self._sweeps), default=0)
        if reach and 4 * self.effort >= self._settings.window_patience * window_price(reach):
            rest = _Cluster(set(range(reach)), sweeps=self._sweeps, sunk=self.effort)
            self._sweeps = []
            for other in list(self._clusters):
                merged = window_price(len(rest.vertices | other.vertices))
                if merged < window_price(len(rest.vertices)) + window_price(len(other.vertices)):
                    rest.vertices |= other.vertices
                    rest.roots += other.roots
                    self._clusters.remove(other)
                    other.steps.close()
            self._clusters.append(rest)

    def _conclude(self, cluster: _Cluster) -> None:
        cluster.sweeps = [sweep for sweep in cluster.sweeps if sweep.next >= 0]
        if cluster.window and cluster.window.done:
            cluster.steps.pour(self.steps.write)
            for root, steps in cluster.roots:
                self.steps.write(steps + root.steps_in_window)
            self.trust = MOST_TRUST
        elif cluster.roots or cluster.sweeps:
            return
        elif cluster.window and cluster.window_effort >= 0.8 * cluster.branching_effort:
            self.trust = max(min(self.trust, 1) / 3, LEAST_TRUST)
        elif cluster.window and self.trust == FIRST_TRUST:
            self.trust = 1  # it lost on a small share, so it gets one fair trial
        self._clusters.remove(cluster)
        cluster.steps.close()
