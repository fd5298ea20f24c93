"""A search that also writes a certificate of its bound. See docs/inside/certificates.md."""

import copy
import gzip
import json
import math
import os
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.constraints import Constraints
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.plan.bisection import MissingGap, SizeGap
from quasiclique.engine.problem import Problem
from quasiclique.engine.solve.certifying import CertifyingLadder, Write, numbers
from quasiclique.engine.vicinity import missing_among
from quasiclique.model.atomic import atomic_write, check_writable
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.running import Work

ProofPath = str | os.PathLike[str] | None

_FIRST_LINE = b"quasiclique proof 1\n"
_COMPRESSION = 1  # gzip's level 6 takes over twice as long, to save 4%


def certified(
    work: Work[Answer], proof: ProofPath, graph: Graph, question: Question, run: Run
) -> Work[Answer]:
    """`work`, followed by a certificate at the path `proof`, if one is given.

    The answer's bound is then the certificate's. The search's own is its `stats["search_bound"]`.
    If the file cannot be written, the search's own answer is given with that `failure`.
    """
    if proof is None:
        return work
    path = _checked_path(proof, run)
    terms = {
        "a weighted graph": graph._weights is not None,
        "exclude or within": run.within is not None or run.exclude,
        "a cluster": run.client is not None,
    }
    obstacles = [each.term for each in Constraints.of(question, 1)] + [
        name for name in terms if terms[name]
    ]
    if obstacles:
        raise InputError(f"a proof cannot be written with {obstacles[0]}: leave out one of the two")
    check_writable(path)

    def search_and_certify(problem: Problem, run: Context) -> Answer:
        ordered = OrderedGraph.of(problem.graph, run.stop)
        with _first_part_of(run) as part:
            found = work(problem, part)
        stats = {**found.stats, "search_bound": found.upper_bound}
        try:
            with atomic_write(path) as raw, gzip.GzipFile("", "wb", _COMPRESSION, raw, 0) as file:
                answer = _certify(problem, ordered, found, file.write, run)
        except InputError as error:
            return replace(found, stats=stats, heuristic=True, failure=error)
        return replace(answer, stats=stats, heuristic=True)

    return search_and_certify


def _certify(
    problem: Problem, ordered: OrderedGraph, found: Answer, write: Write, run: Context
) -> Answer:
    """Write rungs for as long as the run lasts. The best set may beat what was `found`."""
    graph, size, vertices = problem.graph, problem.question.size, found.vertices
    is_whole = len(ordered) == graph.vertex_count  # unless the run was stopped
    write(_header(graph, problem.question))
    write(numbers(ordered.original if is_whole else np.arange(graph.vertex_count)))
    bound = (
        graph.vertex_count if size is None else math.comb(size, 2) * (size <= graph.vertex_count)
    )
    if is_whole and bound:
        ladder = CertifyingLadder(graph, ordered, problem.allowed, run, write)
        known, run.topic = ladder.profile, "certificate"

        def now() -> Answer:
            if size is None:
                return Answer(known.best(known.largest), known.upper_bound)
            return Answer(known.best(size), math.comb(size, 2) - known.lower_bounds[size])

        def value(answer: Answer) -> int:
            count = len(answer.vertices)
            return (
                count
                if size is None
                else math.comb(count, 2) - missing_among(graph, answer.vertices)
            )

        def report() -> None:
            run.report(best=(graph, (answer := now()).vertices), upper_bound=answer.upper_bound)

        with run.unsaved(), run.watching(report):
            ladder.close_gap(SizeGap() if size is None else MissingGap(size), vertices)
        run.topic, last = "", now()
        if value(last) > found.upper_bound:
            raise RuntimeError("a set beats the search's bound. This is a bug: report it.")
        vertices, bound = max(found, last, key=value).vertices, last.upper_bound
    write(numbers([0, bound]))
    return Answer(vertices, bound)


def _header(graph: Graph, question: Question) -> bytes:
    counts = {"vertices": graph.vertex_count, "edges": graph.edge_count}
    checksum = zlib.crc32(graph._targets.astype("<i4", copy=False).data)
    terms = {"question": question.to_dict(), "graph": counts | {"crc32": checksum}}
    return _FIRST_LINE + json.dumps(terms).encode() + b"\n"


@contextmanager
def _first_part_of(run: Context) -> Iterator[Context]:
    """A copy of `run` that stops early, to leave part of the time limit for the certificate."""
    part = copy.copy(run)
    part.start_pool(_core.StopFlag(run.stop))
    seconds = params.SEARCH_SHARE * (run.time_limit - run.seconds)
    timer = threading.Timer(seconds, part.stop.set)
    if run.time_limit <= threading.TIMEOUT_MAX:
        with suppress(RuntimeError):  # with no thread for the timer, the search may take it all
            timer.start()
    try:
        yield part
    finally:
        timer.cancel()
        part.rest()


def _checked_path(proof: object, run: Run) -> str:
    path = os.fspath(proof) if isinstance(proof, os.PathLike) else proof
    if not isinstance(path, str) or not path or "\0" in path:
        raise InputError(f"proof must be the path of a file, not {proof!r}")
    if run.checkpoint and os.path.realpath(path) == os.path.realpath(run.checkpoint):
        raise InputError(f"cannot write the proof to {path}: it is the checkpoint")
    return path
