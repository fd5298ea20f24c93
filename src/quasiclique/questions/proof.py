"""A search that also writes a certificate of its bound. See docs/inside/certificates.md."""

import copy
import gzip
import json
import math
import os
import threading
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from quasiclique import _core
from quasiclique.engine.context import Context
from quasiclique.engine.proof.attempt import numbers
from quasiclique.engine.proof.climbing import Climb, Goal
from quasiclique.engine.proof.knowledge import Knowledge
from quasiclique.engine.proof.workers import Settings, Workers
from quasiclique.engine.ranked import Ranked
from quasiclique.model.atomic import atomic_write
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import allowed_missing
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question
from quasiclique.model.result import Answer
from quasiclique.model.run import Run

if TYPE_CHECKING:
    from quasiclique.questions.asking import Work

ProofPath = str | os.PathLike[str] | None

_FIRST_LINE = b"quasiclique proof 1\n"
_COMPRESSION = 1  # hints are mostly noise: level 6 takes over twice as long to save 4%
_SEARCH_SHARE = 0.4  # of a time limit, since the certificate takes longer than the search
_FALLBACK_FROM = 1 / 4  # of a time limit; most certificates are complete by then
# Weaker bounds then get this much effort for each unit that the true one gets. They get more, and
# from the start, if the search itself was cut short.
_FALLBACK_SHARE, _FALLBACK_SHARE_UNPROVEN = 1 / 5, 4


def certified(
    work: "Work[Answer]",
    proof: ProofPath,
    graph: Graph,
    question: Question,
    run: Run,
    settings: Settings | None = None,
) -> "Work[Answer]":
    """`work`, followed by a certificate at the path `proof`, if one is given.

    The answer's bound is then the certificate's. The search's own is its `stats["search_bound"]`.
    """
    if proof is None:
        return work
    path = _checked_path(proof, run)
    obstacles = {
        "a weighted graph": graph._weights is not None,
        "contains": question.contains,
        "connected": question.connected,
        "member_gamma": question.member_gamma,
        "a cluster": run.client is not None,
    }
    for name in (name for name, present in obstacles.items() if present):
        raise InputError(f"a proof cannot be written with {name}: leave out one of the two")

    def search_and_certify(graph: Graph, /, *, run: Context) -> Answer:
        with atomic_write(path) as raw, gzip.GzipFile("", "wb", _COMPRESSION, raw, 0) as file:
            ranked = Ranked.of(graph, run.stop)
            whole = len(ranked) == graph.vertex_count  # unless the run was stopped
            file.write(_header(graph, question))
            file.write(numbers(ranked.original if whole else np.arange(graph.vertex_count)))
            with _first_part_of(run) as part:
                found = work(graph, run=part)
            vertices, size = found.vertices, question.size
            bound = graph.vertex_count if size is None else math.comb(size, 2)
            if size is not None and size > graph.vertex_count:
                bound = 0
            elif whole and bound:
                target = _Target(Knowledge(ranked, _allowed(question), run), size)
                vertices = target.pursue(found, file.write, run, settings or Settings())
                bound = target.bound
            file.write(numbers([0, bound]))
        stats = {**found.stats, "search_bound": found.upper_bound}
        return Answer(vertices, bound, stats, heuristic=True)

    return search_and_certify


@dataclass(frozen=True)
class _Target:
    """What is to be bounded: the largest qualifying size, or the edges of a given `size`."""

    known: Knowledge
    size: int | None

    @property
    def bound(self) -> int:
        if self.size is None:
            return self.known.upper_bound
        return math.comb(self.size, 2) - self.known.floors[self.size]

    @property
    def _best_value(self) -> int:
        if self.size is None:
            return self.known.largest
        return math.comb(self.size, 2) - self.known.records.missing(self.size)

    def goal(self, ease: float) -> Goal | None:
        """What would prove the best set optimal, or lies the share `ease` of the way back."""
        known = self.known
        if self.size is None:
            best, bound = known.largest, known.upper_bound
            size = best + 1 + round(ease * (bound - best - 1))
            return (size, known.allowed[size]) if best < bound else None
        best, floor = known.records.missing(self.size), known.floors[self.size]
        return (self.size, best - 1 - round(ease * (best - 1 - floor))) if floor < best else None

    def pursue(
        self, found: Answer, write: Callable[[bytes], object], run: Run, settings: Settings
    ) -> Sequence[int]:
        """Write rungs for as long as the run lasts. Returns the best set, which may be new."""
        known, ranked = self.known, self.known.ranked
        run.report(phase="certificate", upper_bound=self.bound)
        start = ranked.from_original(found.vertices)
        known.offer(start)
        proven = found.upper_bound == self._best_value
        share = _FALLBACK_SHARE if proven else _FALLBACK_SHARE_UNPROVEN
        fallback_from = _FALLBACK_FROM * run.time_limit if proven else 0
        if self.goal(0) and not run.stopped:
            if settings.heuristics:
                known.survey(start)
            with (
                Workers(ranked, run, settings) as workers,
                closing(Climb(known, workers, self.goal, write)) as climb,
            ):
                while not run.stopped and climb.advance(share * (run.seconds >= fallback_from)):
                    run.report(size=self.size or known.largest, upper_bound=self.bound)
        if self._best_value > found.upper_bound:
            raise RuntimeError("a set beats the search's bound. This is a bug: report it.")
        return ranked.to_original(known.records.vertices(self.size or known.largest))


def _allowed(question: Question) -> Callable[[int], int]:
    """The most that a set of each size may miss. Sizes above a given one are of no interest."""
    gamma, k, given = question.gamma, question.k, question.size
    if gamma is not None:
        return lambda size: allowed_missing(gamma, size)
    if k is not None:
        return lambda size: k
    return lambda size: math.comb(size, 2) if size <= (given or 0) else -1


def _header(graph: Graph, question: Question) -> bytes:
    counts = {"vertices": graph.vertex_count, "edges": graph.edge_count}
    checksum = zlib.crc32(graph._targets.astype("<i4", copy=False).data)
    terms = {"question": question.to_dict(), "graph": counts | {"crc32": checksum}}
    return _FIRST_LINE + json.dumps(terms).encode() + b"\n"


@contextmanager
def _first_part_of(run: Context) -> Iterator[Context]:
    """The same run, but that it stops in time to leave the certificate its share of a limit."""
    part = copy.copy(run)
    part.stop = _core.StopFlag(run.stop)
    if run.time_limit > threading.TIMEOUT_MAX:
        yield part
        return
    timer = threading.Timer(_SEARCH_SHARE * (run.time_limit - run.seconds), part.stop.set)
    timer.start()
    try:
        yield part
    finally:
        timer.cancel()


def _checked_path(proof: object, run: Run) -> str:
    path = os.fspath(proof) if isinstance(proof, os.PathLike) else proof
    if not isinstance(path, str) or not path or "\0" in path:
        raise InputError(f"proof must be the path of a file, not {proof!r}")
    if run.checkpoint and os.path.realpath(path) == os.path.realpath(run.checkpoint):
        raise InputError(f"cannot write the proof to {path}: it is the checkpoint")
    return path
