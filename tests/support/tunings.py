"""Settings under which a method must give the same answers."""

from dataclasses import replace

from quasiclique.engine.tuning import Tuning

BARE = Tuning(heuristics=False)
SLICED = replace(BARE, shortest_slice=1, longest_slice=1)
TUNINGS = {
    "default": Tuning(),
    "bare": BARE,
    "lists": replace(BARE, matrix_limit=0),
    "mixed": replace(BARE, matrix_limit=12),
    "sliced": SLICED,
    "sliced lists": replace(SLICED, matrix_limit=0),
    "large": replace(BARE, large_graph=0),
    "large, heuristics": Tuning(large_graph=0),
    "windows": replace(BARE, window_patience=0, lending_from=1),
    "knots": replace(SLICED, root_patience=1, window_patience=0.002),
    "leaps": replace(SLICED, window_patience=0, leap_patience=0, lending_from=1),
    "ceiling": replace(SLICED, ceiling_after=0),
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
