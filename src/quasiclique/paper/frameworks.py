"""EQC-TD, EQC-BU, EQC-Pro and EQC-NH: the largest quasi-clique, by calls of solve-defect.

All rest on one fact: a γ-quasi-clique of s vertices exists just when solve-defect(get-k(s)) ≥ s.
"""

from collections.abc import Callable

from quasiclique.paper.heuristics import degen_opt, eqc_heu_pro
from quasiclique.paper.instance import Instance, exact_method


@exact_method
def eqc_td(instance: Instance) -> int:
    """Top down from UpperBound. Each call gives a tighter upper bound, until its set qualifies."""
    k = instance.get_k(instance.bound)
    while True:
        s = len(instance.solve_defect(k))
        if k == instance.get_k(s):
            return s
        k = instance.get_k(s)


@exact_method
def eqc_bu(instance: Instance) -> int:
    """From one vertex up, in steps that double and then halve."""

    def check(s: int) -> bool:
        return len(instance.solve_defect(instance.get_k(s))) >= s

    ub = instance.graph.vertex_count
    lb = lb_new = min(1, ub)  # corrected: set even if the first check fails
    gap = 1
    while lb + gap <= ub and check(lb + gap):
        lb_new = lb + gap
        gap *= 2
    return _halve(lb_new, min(lb + gap - 1, ub), check)


@exact_method
def eqc_pro(instance: Instance) -> int:
    """EQC-BU from a heuristic set, with a memo, and with each set expanded by EQC-Heu-Pro."""
    return _improved(
        instance, lambda g: eqc_heu_pro(instance.graph, instance.get_k, g, instance.run)
    )


@exact_method
def eqc_nh(instance: Instance) -> int:
    """EQC-Pro without EQC-Heu-Pro."""
    return _improved(instance, lambda g: g)


def _improved(instance: Instance, expand: Callable[[list[int]], list[int]]) -> int:
    memo: dict[int, list[int]] = {}

    def memoized_search(k: int) -> int:
        if k in memo:
            instance.stats["memo_hits"] += 1
        else:
            memo[k] = instance.solve_defect(k)
        g = memo[k]
        # Corrected: a set that falls short of the size asked for need not be a quasi-clique.
        if instance.offer(g):
            instance.offer(g := expand(g))
        return len(g)

    instance.offer(g := degen_opt(instance.ordered, instance.get_k, instance.run))
    instance.offer(g := expand(g))
    instance.stats.update(heuristic_size=len(g), memo_hits=0)
    ub = instance.graph.vertex_count
    lb = lb_new = len(g)
    gap = 1
    while lb + gap <= ub:
        s = lb + gap
        found = memoized_search(instance.get_k(s))
        if found < s:
            break
        lb_new = found
        gap *= 2
    ub_new = min(lb + gap - 1, ub)  # corrected: no more than the graph has
    return _halve(lb_new, ub_new, lambda mid: memoized_search(instance.get_k(mid)) >= mid)


def _halve(lb_new: int, ub_new: int, check: Callable[[int], bool]) -> int:
    while lb_new != ub_new:
        mid = (lb_new + ub_new + 1) // 2
        if check(mid):
            lb_new = mid
        else:
            ub_new = mid - 1
    return lb_new
