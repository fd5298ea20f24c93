"""The vector path that searches take: the widest that answers a tiny problem as the baseline does.

A path is compiled on machines that cannot run it, so a compiler's fault would first show here.
"""

import logging
from functools import cache

import numpy as np

from quasiclique import _core
from quasiclique.model.graph import FULL_WEIGHT

_log = logging.getLogger("quasiclique")

_VERTICES, _RELAXED = 70, 20  # a row of several words; and the few that the relaxation gets
_SIZE, _BUDGET = 6, 4
_NO_LIMIT = 10**9  # effort


@cache
def widest_path() -> _core.Path:
    baseline, *wider = _core.supported_paths()
    expected = _answers(baseline) if wider else None
    for path in reversed(wider):
        if _answers(path) == expected:
            return path
        _log.warning(
            "The %s code of this build fails its test, so slower code is used. Answers are not "
            "affected. Please report this, with your compiler and processor.",
            path.name,
        )
    return baseline


def _answers(path: _core.Path) -> list[object]:
    """Branch and bound is in integers, so even its count of nodes is the same on every path."""
    stop, labels = _core.StopFlag(), np.arange(1, _VERTICES + 1)
    scrambled = np.multiply.outer(labels, labels) * np.add.outer(labels, labels) % 101
    linked = (scrambled < 25) & ~np.eye(_VERTICES, dtype=bool)
    offsets = np.concatenate([[0], linked.sum(axis=1).cumsum()])
    offsets, targets, inner, _ = _core.rank(offsets, linked.nonzero()[1].astype(np.int32), 0, stop)
    sources = np.repeat(np.arange(_VERTICES, dtype=np.int32), np.diff(offsets))
    weights = FULL_WEIGHT - (sources + targets) % 7 * (FULL_WEIGHT // 10)
    weighted = _core.WeightedGraph(offsets, targets, weights, 0, stop)
    ego_cores, techniques = inner - 1, _core.Techniques(True, True, True, True, True, 8192, True)

    def search(searcher: _core.Searcher, size: int, budget: int) -> tuple[list[int], int, int]:
        rung, roots = _core.Rung(size, budget, 0, [], [], False), (_VERTICES - 1, -1, _VERTICES)
        found = searcher.search(rung, [], *roots, techniques, _NO_LIMIT, 0, stop)
        return found.best, found.missing, found.nodes

    survey = _core.Records([_BUDGET] * _SIZE), ego_cores, np.zeros_like(inner), _NO_LIMIT, stop
    _core.Scout(offsets, targets, inner, path).survey(0, 1, *survey)
    terms = range(_RELAXED), _SIZE, _SIZE**2, 0, _NO_LIMIT, stop, path
    relaxed = _core.search_semidefinite(offsets, targets, [], *terms, rounding=False)
    return [
        ego_cores.tolist(),
        search(_core.Searcher(offsets, targets, inner, ego_cores, path), _SIZE, _BUDGET),
        search(weighted.searcher(path), _SIZE // 2, _BUDGET * FULL_WEIGHT),
        (relaxed.missing, relaxed.unfinished),
    ]
