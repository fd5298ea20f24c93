"""Cutting and joining a frontier's tasks loses none of its work."""

from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.tasks import Relaxation, Roots


def test_merging_keeps_every_branch_and_leaves_other_tasks_alone():
    branches = [(root, 0, [], []) for root in (5, 3, 9, 7, 1)]
    others = [Roots([(20, 0, [], [])], range(15, 10, -1)), Relaxation((), range(4))]
    frontier = Frontier(None, Rung(4, 1), [*(Roots([each]) for each in branches), *others])
    frontier.merge(2)
    assert frontier.pending[:2] == others
    assert [[root for root, *_ in task.branches] for task in frontier.pending[2:]] == [
        [1, 5, 9],
        [3, 7],
    ]
