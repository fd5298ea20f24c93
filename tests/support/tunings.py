"""Settings under which a method must give the same answers."""

import math
from dataclasses import replace

from quasiclique.engine.params import Tuning

# A graph that is small enough for brute force would otherwise never reach a ladder.
LADDER = Tuning(tiny_graph=0)
# Small sets would otherwise be grown on the lists, and never reach the rules of the kernel.
BARE = replace(
    LADDER,
    heuristics=False,
    largest_grown=0,
    counting_patience=math.inf,
    splitting_patience=math.inf,
    screening_patience=0,
)
# Every thread is woken at once, and every task is split and handed back as often as it can be.
SHARED = {"solo_effort": 0, "least_shared": 0}
SLICED = replace(BARE, shortest_slice=1, longest_slice=1, **SHARED)
TUNINGS = {
    "default": LADDER,
    "bare": BARE,
    "lists": replace(BARE, matrix_limit=0),
    "mixed": replace(BARE, matrix_limit=12),
    "sliced": SLICED,
    "sliced lists": replace(SLICED, matrix_limit=0),
    "large": replace(BARE, large_graph=0, region_from=0),
    "large, heuristics": replace(LADDER, large_graph=0, region_from=0),
    "relaxations": replace(BARE, relaxation_patience=0, candidates_a_thread=1, **SHARED),
    "subproblems": replace(SLICED, root_patience=1, relaxation_patience=0.002),
    "wide": replace(SLICED, relaxation_patience=0, wide_patience=0, candidates_a_thread=1),
    "bisection": replace(SLICED, bisection_after=0),
    "counting": replace(BARE, counting_patience=0, large_graph=10),
    "splitting": replace(SLICED, splitting_patience=0, large_graph=10),
    "shared": replace(LADDER, survey_slice=1, counting_patience=0, bisection_after=0, **SHARED),
    "lines": replace(SLICED, relaxation_patience=0, wide_patience=0, line_patience=0),
}


def seed_of(name):
    """A different stream of graphs for each tuning."""
    return list(TUNINGS).index(name)


class StoppedAfter:
    """Patches a run so that its time runs out at its n-th report, wherever that falls."""

    def __init__(self, run, reports):
        self._run, self._left = run, reports
        run.report = self

    def __call__(self, **_):
        self._left -= 1
        if self._left < 0:
            self._run.halt("time_limit")
