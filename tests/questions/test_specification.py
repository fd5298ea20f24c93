"""docs/proofs.md says enough to write a second checker, and says what the first one does."""

import random
from collections import Counter

from fuzz.proofs import Case, floors_of
from support.proofs import edges_of
from support.second_checker import RefusedError, SecondChecker

from quasiclique import _checker

STEPS = "branch", "by_lemma", "semidefinite"


def verdicts(graph, numbers):
    """Each checker's floors, or None for a refusal."""
    try:
        first = floors_of(graph, numbers)
    except _checker.Refusal:
        first = None
    try:
        second = SecondChecker(graph.vertex_count, edges_of(graph), numbers).floors()
    except RefusedError:
        second = None
    return first, second


def test_two_checkers_agree(tmp_path, monkeypatch):
    steps, rng = Counter(), random.Random(0)
    for name in STEPS:

        def counted(self, node, name=name, step=getattr(SecondChecker, name)):  # noqa: B008
            steps[name] += 1
            return step(self, node)

        monkeypatch.setattr(SecondChecker, name, counted)
    for _ in range(30):
        case = Case(rng, tmp_path / "proof")
        first, second = verdicts(case.graph, case.numbers)
        assert first == second is not None
        others = [(case.graph, case.mutant()) for _ in range(4)]
        for graph, numbers in [*others, (case.denser()[0], case.numbers)]:
            first, second = verdicts(graph, numbers)
            assert first == second, (edges_of(graph), numbers)
    assert min(steps[name] for name in STEPS) >= 10
