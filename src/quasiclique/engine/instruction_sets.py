"""The widest instruction set whose code solves a tiny problem as the baseline's does.

That code is compiled on machines that cannot run it, so a compiler's fault would first show here.
"""

import logging
from functools import cache

import numpy as np

from quasiclique import _core
from quasiclique.engine.params import Tuning
from quasiclique.engine.rung import Rung
from quasiclique.engine.tasks import Task, branching
from quasiclique.model.graph import FULL_WEIGHT

_VERTICES, _RELAXED = 70, 20  # a row of several words; and the few that the relaxation gets
_SIZE, _BUDGET = 6, 4
_NO_LIMIT = 10**9  # effort


@cache
def widest_instruction_set() -> _core.InstructionSet:
    baseline, *wider = _core.supported_instruction_sets()
    expected = _answers(baseline) if wider else None
    for instructions in reversed(wider):
        if _answers(instructions) == expected:
            return instructions
        logging.getLogger("quasiclique").warning(
            "The %s code of this build fails its test, so slower code is used. Answers are not "
            "affected. Please report this, with your compiler and processor.",
            instructions.name,
        )
    return baseline


def _answers(instructions: _core.InstructionSet) -> list[object]:
    """Branch and bound is in integers, so even its count of nodes is the same with every set."""
    stop, labels = _core.StopFlag(), np.arange(1, _VERTICES + 1)
    scrambled = np.multiply.outer(labels, labels) * np.add.outer(labels, labels) % 101
    linked = (scrambled < 25) & ~np.eye(_VERTICES, dtype=bool)
    offsets = np.concatenate([[0], linked.sum(axis=1).cumsum()])
    offsets, targets, inner, _ = _core.rank(offsets, linked.nonzero()[1].astype(np.int32), 0, stop)
    sources = np.repeat(np.arange(_VERTICES, dtype=np.int32), np.diff(offsets))
    weights = FULL_WEIGHT - (sources + targets) % 7 * (FULL_WEIGHT // 10)
    # A small set would be grown on the adjacency lists, which use no vectors.
    settings = _core.Params(Tuning(heuristics=False, largest_grown=0), instructions)
    plain, weighted = (
        _core.Workspace(offsets, targets, inner, each, settings, False)
        for each in (None, _core.WeightedGraph(offsets, targets, weights, 0, stop))
    )

    def search(
        workspace: _core.Workspace, task: Task, size: int, budget: int
    ) -> tuple[object, ...]:
        best, missing, rest, _, nodes, _ = workspace.run(Rung(size, budget), task, _NO_LIMIT, stop)
        return len(best), missing, rest, nodes

    pool, incumbents = _core.Pool(1, 0, settings, stop), _core.Incumbents([_BUDGET] * _SIZE)
    survey = _core.Heuristics(pool, plain, incumbents, ((), (), False), 0)
    pool.run([([survey], _NO_LIMIT)], _NO_LIMIT)
    roots = branching((), range(_VERTICES)[::-1])
    return [
        plain.ego_cores.tolist(),
        search(plain, roots, _SIZE, _BUDGET),
        search(weighted, roots, _SIZE // 2, _BUDGET * FULL_WEIGHT),
        search(plain, ((), range(_RELAXED), 0), _SIZE, _SIZE**2),
    ]
