"""Large relaxations take turns."""

from quasiclique import _core
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.memory import MemoryBudget
from quasiclique.engine.scheduling.tasks import Relaxation, Roots


def relaxation_of(count):
    return Frontier(None, Rung(10, 5), [Relaxation((), range(count))])


def test_a_second_large_relaxation_waits_for_the_first_and_nothing_else_does():
    budget, first, second = MemoryBudget(2), relaxation_of(3000), relaxation_of(2000)
    assert budget.admits(first)
    assert not budget.admits(second)
    assert budget.admits(first)
    assert budget.admits(relaxation_of(100))
    assert budget.admits(Frontier(None, Rung(10, 5), [Roots.all(5000)]))
    first.abandon()
    assert not first.done
    assert budget.admits(second)


class Start(_core.WarmStart):
    nbytes = 10 << 20


def test_a_deep_tree_keeps_only_the_latest_warm_starts():
    tree = Frontier(
        None, Rung(10, 5), [Relaxation((v,), range(1500), 0, Start()) for v in range(20)]
    )
    assert MemoryBudget(2).admits(tree)
    assert [task.chosen for task in tree.pending] == [(v,) for v in range(20)]
    assert [task.start is not None for task in tree.pending] == [False] * 16 + [True] * 4
