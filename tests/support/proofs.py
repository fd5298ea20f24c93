"""Certificates from the certifying search alone, and their parts, to put together differently."""

import gzip
import json
import math
import zlib
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np

from quasiclique import _core
from quasiclique.engine.bounds.profile import Profile
from quasiclique.engine.context import Context
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.problem import Problem
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Lane, Workspace
from quasiclique.engine.solve.certifying import CertifyingSearch
from quasiclique.model.question import Question
from quasiclique.model.result import Answer
from quasiclique.questions.proof import certified
from support.graphs import graph_of
from support.tunings import BARE, LADDER, SLICED

# A relaxation gets its price at once, and that is so high that branching gets nothing.
LEMMAS = replace(SLICED, root_patience=1, fixed_price=1e9, trial_after=0, shortest_slice=100)
# Without heuristics, each setting makes one part of the search do the work.
SETTINGS = {
    "default": LADDER,
    "branching": replace(BARE, relaxation_patience=math.inf, wide_patience=math.inf),
    "sliced": replace(SLICED, root_patience=1, longest_slice=2),
    "lemmas": replace(LEMMAS, sweep_share=math.inf),
    "one lemma": replace(LEMMAS, sweep_share=0),
    "both": replace(
        SLICED, root_patience=1, relaxation_patience=0.002, wide_patience=0, bisection_after=0
    ),
}


def certify(graph, question, path, settings=SETTINGS["default"], **options):
    """The answer of the certifying search, which is told nothing by an ordinary one."""
    run = Context(settings, **{"threads": 1} | options)

    def know_nothing(problem, run):
        vertices = range(question.size or 0) if (question.size or 0) <= graph.vertex_count else []
        return Answer(vertices, graph.vertex_count**2)

    work = certified(know_nothing, path, graph, question, run)
    return run.execute(lambda run: work(Problem.of(graph, question), run))


def one_rung(graph, size, budget, settings):
    """The numbers of a certificate that goes straight to this rung, with the loosest cap. Only so
    does a small graph need many steps."""
    run, body = Context(settings, threads=1), bytearray()
    ordered = OrderedGraph.of(graph, run.stop)
    profile = Profile.of(graph, ordered, lambda size: size**2, by_cores_alone=True)
    if budget >= profile.lower_bounds[size]:
        terms = Workspace(ordered, settings, certifies=True), body.extend, Rung(size, budget)
        search = CertifyingSearch(run.pool, *terms, _core.Portfolio(settings.core))
        while not search.done:
            run.advance([Lane([search])])
            search.poll()
        assert not search.best
        search.enter_in(profile)
        search.abandon()
    return [*ordered.original.tolist(), *decoded(body), 0, size * (size - 1) // 2 - budget - 1]


def question_for(index, graph, gamma):
    """Each of the three questions in turn."""
    return [
        Question("solve", gamma),
        Question("defective", k=index % 11),
        Question("densest", size=index % (graph.vertex_count + 2)),
    ][index % 3]


def true_bound(profile, question):
    """The optimum, from the fewest missing edges at each size. `question` is as files hold it."""
    if "size" in question:
        size = question["size"]
        return size * (size - 1) // 2 - profile[size] if size < len(profile) else 0
    slack = 1 - Fraction(question.get("gamma", 1))
    limits = [question.get("k", slack * s * (s - 1) / 2) for s in range(len(profile))]
    return max(size for size, missing in enumerate(profile) if missing <= limits[size])


def numbers_of(path):
    """A certificate's question, and all its numbers."""
    _, heading, body = gzip.decompress(path.read_bytes()).split(b"\n", 2)
    return json.loads(heading)["question"], decoded(body)


def decoded(body):
    numbers, value, shift = [], 0, 0
    for byte in body:
        value, shift = value | (byte & 127) << shift, shift + 7
        if byte < 128:
            numbers.append(value)
            value = shift = 0
    return numbers


def encoded(numbers):
    body = bytearray()
    for number in numbers:
        while number >= 128:
            body.append(number & 127 | 128)
            number >>= 7
        body.append(number)
    return bytes(body)


def assembled(graph, question, numbers):
    """The text of a certificate, not yet compressed, whose heading fits `graph`."""
    counts = {"vertices": graph.vertex_count, "edges": graph.edge_count}
    checksum = zlib.crc32(graph._targets.astype("<i4").tobytes())
    heading = json.dumps({"question": question, "graph": counts | {"crc32": checksum}})
    return b"quasiclique proof 1\n" + heading.encode() + b"\n" + encoded(numbers)


def edges_of(graph):
    sources = np.repeat(np.arange(graph.vertex_count), np.diff(graph._offsets))
    return [(u, v) for u, v in zip(sources.tolist(), graph._targets.tolist(), strict=True) if u < v]


def planted_graph(seed):
    """50 to 300 vertices of noise, with overlapping dense cores, tails that hang on, and twins."""
    rng = np.random.default_rng(seed)
    count = int(rng.integers(50, 301))
    base = count * 9 // 10
    matrix = rng.random((count, count)) < rng.uniform(1, 6) / count
    for _ in range(rng.integers(1, 4)):
        core = rng.choice(base, rng.integers(8, 12 + count // 10), replace=False)
        density = rng.uniform(0.75, 1.05)
        for u, v in combinations(core, 2):
            matrix[min(u, v), max(u, v)] |= rng.random() < density
        for tail in rng.choice(base, rng.integers(count // 5), replace=False):
            for v in core[rng.random(len(core)) < rng.uniform(0.1, 0.6)]:
                matrix[min(tail, v), max(tail, v)] = True
    matrix = np.triu(matrix, 1)
    matrix |= matrix.T
    for twin in range(base, count):
        model = rng.choice(core) if rng.random() < 0.2 else rng.integers(base)
        matrix[twin] = matrix[:, twin] = matrix[model].copy()
        matrix[twin, model] = matrix[model, twin] = rng.random() < 0.5
    return graph_of(np.argwhere(np.triu(matrix, 1)).tolist(), count)
