"""Solve generated graphs of six kinds, with no data: what `make bench` runs.

The ladder runs on one thread and on all, and the paper's EQC-Pro and any rivals on one.
"""

import argparse
import sys
from fractions import Fraction
from functools import partial

import quasiclique as qc
from benchmarks.common import generated, rivals
from benchmarks.common.measuring import print_ratios

GRAPHS = {
    "followers": (partial(generated.planted, 400_000, 60, 0.85), ["0.98", "0.9", "0.8"]),
    "friends": (partial(generated.friends, 20_000, 30), ["0.98", "0.95", "0.9"]),
    "proteins": (partial(generated.complexes, 5_000, 600), ["0.98", "0.95", "0.9", "0.8"]),
    "authors": (partial(generated.papers, 50_000, 200), ["0.98", "0.95", "0.9", "0.8"]),
    "mesh": (lambda: generated.mesh(generated.triangles(20_000), 5), ["0.98", "0.95", "0.9"]),
    "random": (partial(generated.uniform, 150, 0.5), ["0.98", "0.95", "0.9"]),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--graphs", nargs="+", choices=GRAPHS, default=list(GRAPHS))
    parser.add_argument("--time-limit", type=float, default=8, help="seconds a run")
    rivals.add_option(parser)


def run(options: argparse.Namespace) -> None:
    limit, others = options.time_limit, ["eqc-pro", *(each.name for each in options.rival)]
    ratios: dict[str, dict[str, float]] = {name: {} for name in others}
    titles = "".join(f"{title:>12}" for title in ["ladder", "all threads", *others])
    print(f"{'graph':10} {'edges':>9} γ     size{titles}")
    for name in options.graphs:
        make, gammas = GRAPHS[name]
        graph = make()
        for gamma in gammas:
            solve = partial(qc.max_quasi_clique, graph, gamma, time_limit=limit)
            results = [solve(threads=1), solve(), solve(threads=1, method="eqc-pro")]
            size, bound = max(r.size for r in results), min(r.upper_bound for r in results)
            terms = graph, Fraction(gamma), size, rivals.Limits(limit)
            timings = [rival.prove(*terms) for rival in options.rival]
            if max([size, *(each.size or 0 for each in timings)]) > bound:
                sys.exit(f"{name} at {gamma}: a set is larger than a proven bound")
            times = [r.seconds if r.optimal else None for r in results]
            times += [each.seconds for each in timings]
            cells = "".join(f"{'–':>12}" if each is None else f"{each:12.3f}" for each in times)
            print(f"{name:10} {graph.edge_count:9,} {gamma:4} {size:5}{cells}")
            for other, seconds in zip(others, times[2:], strict=True):
                ratios[other][f"{name} {gamma}"] = (seconds or limit) / (times[0] or limit)
    print(f"Seconds to a proof. A dash is none, and counts as {limit:g} s.")
    for other in others:
        print_ratios(f"the ladder against {other}", ratios[other])
