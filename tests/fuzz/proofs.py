"""Attacks the checker: whatever it accepts must be true by brute force, and it must never crash.

Valid certificates of small graphs are altered, their claims raised, and edges added to their graphs
with the checksum mended. Usage: python tests/fuzz/proofs.py ROUNDS SEED
"""

import gzip
import io
import random
import sys
import tempfile
from collections import Counter
from itertools import combinations
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.graphs import GAMMAS, graph_of, random_graph, small_graphs
from support.oracle import Oracle
from support.proofs import (
    SETTINGS,
    assembled,
    certify,
    edges_of,
    encoded,
    numbers_of,
    question_for,
    true_bound,
)

from quasiclique import _checker
from quasiclique.model.question import Question
from quasiclique.questions.checking import check_proof

ROUNDS_PER_GRAPH = 100
EXTREMES = [0, 1, 127, 128, 8192, 8193, 65534, 2**30, 2**31 - 1, 2**32, 2**33, 2**63 - 1, 2**70]


class Case:
    """A small graph with a valid certificate."""

    def __init__(self, rng, path):
        self.rng, self.path = rng, path
        seed = rng.getrandbits(32)
        if rng.random() < 0.7:  # these need branches and hints
            self.graph = random_graph(rng.randint(11, 15), rng.uniform(0.3, 0.8), seed)
            question = Question("densest", size=rng.randint(5, 9))
        else:
            self.graph = rng.choice(list(small_graphs(5, seed=seed, max_vertices=14)))
            question = question_for(seed, self.graph, rng.choice(GAMMAS))
        certify(self.graph, question, path, rng.choice([*SETTINGS.values(), SETTINGS["windows"]]))
        self.question, self.numbers = numbers_of(path)
        self.profile = Oracle(self.graph).fewest_missing()
        assert floors_hold(self.graph, self.numbers, self.profile), "a true certificate is refused"

    def altered_numbers(self):
        rng, numbers = self.rng, list(self.numbers)
        for _ in range(rng.choice([1, 1, 1, 2, 5])):
            first = min(self.graph.vertex_count, len(numbers) - 1) if rng.random() < 0.9 else 0
            at, span = rng.randrange(first, len(numbers)), rng.choice([1, 1, 2, 3, 9])
            other = rng.randrange(len(numbers))
            match rng.randrange(7):
                case 0 | 1:
                    numbers[at] = max(0, numbers[at] + rng.choice([-2, -1, 1, 1, 2]))
                case 2:
                    numbers[at] = rng.choice([*EXTREMES, rng.randrange(16), 2 * numbers[at]])
                case 3:
                    numbers[at : at + span] = [0] * (len(numbers) <= span)
                case 4:
                    numbers[at:at] = numbers[other : other + span]
                case 5:
                    numbers[at], numbers[other] = numbers[other], numbers[at]
                case _:
                    numbers[at:] = [0] * rng.randint(1, 3) + numbers[-1:]
        return floors_hold(self.graph, numbers, self.profile)

    def added_edge(self):
        edges, count = edges_of(self.graph), self.graph.vertex_count
        absent = sorted(set(combinations(range(count), 2)) - set(edges))
        graph = graph_of(edges + self.rng.sample(absent, min(len(absent), 1)), count)
        return floors_hold(graph, self.numbers, None)

    def false_rung(self):
        """After all that is true, a rung whose budget some set just meets, with few steps."""
        rng, count = self.rng, self.graph.vertex_count
        size = rng.randint(0, count)
        budget, below = self.profile[size], self.profile[max(size - 1, 0)]
        cap = max(0, min(budget - below + rng.choice([-1, 0, 0, 1, 2, 99]), budget, size - 1))
        floors = floors_of(self.graph, self.numbers)[: cap + 1]
        parts = rng.choice([[], [], [2, count, *[1] * count]])
        numbers = [*self.numbers[:-2], size, budget, cap, *floors, *parts, 0, 0, 0]
        return floors_hold(self.graph, numbers, self.profile)

    def raised_claim(self):
        question, (*numbers, claim) = dict(self.question), self.numbers
        term = next(name for name in question if name != "name")
        if self.rng.random() < 0.5:
            claim = max(0, claim - 1)
        elif term == "gamma":
            question[term] = "{0.numerator}/{0.denominator}".format(self.rng.choice(GAMMAS))
        else:
            question[term] += self.rng.choice([-1, 1, 2])
        text = assembled(self.graph, question, [*numbers, claim])
        return self._file_holds(gzip.compress(text, 1))

    def damaged_bytes(self):
        rng, text = self.rng, assembled(self.graph, self.question, self.numbers)
        inside = rng.random() < 0.7
        data = bytearray(text if inside else gzip.compress(text, 1))
        at = rng.randrange(min(len(data), rng.choice([130, len(data)])))
        junk = [b"", rng.randbytes(1), b"\xff" * 12, b"[" * 5000, b"9" * 5000, b"-", b"null", b"\n"]
        data[at : at + rng.choice([0, 1, 1, 4, len(data)])] = rng.choice(junk)
        return self._file_holds(gzip.compress(data, 1) if inside else data)

    def _file_holds(self, data):
        self.path.write_bytes(data)
        if report := check_proof(self.graph, self.path):
            assert report.upper_bound >= true_bound(self.profile, report.question), data
        return bool(report)


def floors_of(graph, numbers):
    return _checker.check(graph._offsets, graph._targets, io.BytesIO(encoded(numbers)).read)[0]


def floors_hold(graph, numbers, profile):
    """Whether the checker accepts. If it does, its floor at every size must be true."""
    try:
        floors = floors_of(graph, numbers)
    except _checker.Refusal:
        return False
    pairs = zip(floors, profile or Oracle(graph).fewest_missing(), strict=True)
    assert all(floor <= least for floor, least in pairs), (edges_of(graph), numbers)
    return True


ATTACKS = [
    *[Case.altered_numbers, Case.added_edge, Case.false_rung] * 3,
    Case.raised_claim,
    Case.damaged_bytes,
]


def attack(rounds, seed):
    """How often each attack was accepted, and how often refused."""
    rng, tally = random.Random(seed), Counter()
    with tempfile.TemporaryDirectory() as folder:
        for index in range(rounds):
            if index % ROUNDS_PER_GRAPH == 0:
                case = Case(rng, Path(folder) / "proof")
            chosen = rng.choice(ATTACKS)
            tally[chosen.__name__, chosen(case)] += 1
    return tally


if __name__ == "__main__":
    counts = attack(*map(int, sys.argv[1:]))
    accepted = sum(count for (_, holds), count in counts.items() if holds)
    print(f"proofs: {counts.total()} altered, {accepted} still true and the rest refused, no fault")
