"""Time the frameworks' solve-defect against kDC-two, on the same calls and in processor time.

    python -m benchmarks solve-defect PATH/TO/kDC

Half of the calls are evenly spaced rows of defective.tsv, among the data. The others are evenly
spaced among the calls that end a framework at γ ≥ 0.9. Both start from nothing but the graph. A run
that is cut short counts as the limit, and a call that neither finishes is left out.
"""

import argparse
import statistics
import sys
import time
from fractions import Fraction
from pathlib import Path

from benchmarks.common import data, rivals
from quasiclique.engine.context import Context
from quasiclique.engine.ranked import Ranked
from quasiclique.model.gamma import allowed_missing
from quasiclique.paper.defect import DefectSolver


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", type=Path, help="kDC-two's program")
    data.add_option(parser)
    parser.add_argument("--calls", type=int, default=26)
    parser.add_argument("--time-limit", type=float, default=3)


def run(options: argparse.Namespace) -> None:

    limit, every_ratio, found = options.time_limit, [], data.Data(options.data)
    rival = rivals.Rival.parse(f"kDC-two={options.program} -t -b -g {{folder}} -k {{k}}")
    for title, calls in calls_by_source(found).items():
        count, ratios = min(len(calls), max(1, options.calls // 2)), []
        for name, k in (calls[(2 * i + 1) * len(calls) // (2 * count)] for i in range(count)):
            graph = found.graph(name)
            ours = solve_defect(graph, k, limit)
            theirs = rival.run(graph, rivals.Limits(limit, cpu_time=True), k=k)
            print(f"{name:22} k = {k:<4} ours {shown(ours)}  kDC-two {shown(theirs)}")
            if ours.size and theirs.size and ours.size != theirs.size:
                sys.exit("the sizes differ")
            if (ours.size or theirs.size) and theirs.status != "failed":
                times = [each.seconds if each.size else limit for each in (theirs, ours)]
                ratios.append(max(times[0], 1e-6) / times[1])
        summarise(title, ratios)
        every_ratio += ratios
    summarise("all", every_ratio)


def calls_by_source(found):
    last_calls = [
        (row["graph"], allowed_missing(Fraction(row["gamma"]), int(row["size"]) + 1))
        for row in data.lines_of(data.RESULTS)
        if row["size"] == row["bound"] and float(row["gamma"]) >= 0.9
    ]
    return {
        "published calls": [(row["graph"], int(row["k"])) for row in found.table("defective")],
        "last calls": [(name, k) for name, k in last_calls if k],  # kDC-two refuses k = 0
    }


def solve_defect(graph, k, limit):
    deadline = time.process_time() + limit

    def watch(progress):
        if time.process_time() > deadline:
            run.halt("time_limit")

    def timed(run):
        began = time.process_time()
        found = DefectSolver(Ranked.of(graph, run.stop), run).solve(k)
        seconds = time.process_time() - began
        if run.stopped or seconds > limit:
            return rivals.Timing("time_limit")
        return rivals.Timing("optimal", len(found.vertices), seconds)

    run = Context(threads=1, progress=watch)
    return run.execute(timed)


def shown(timing):
    return f"{timing.size:4} in {timing.seconds:8.5f} s" if timing.size else f"{timing.status:>18}"


def summarise(title, ratios):
    if ratios:
        mean, faster = statistics.geometric_mean(ratios), sum(ratio > 1 for ratio in ratios)
        print(f"{title}: kDC-two takes {mean:.2f} times as long, longer on {faster}/{len(ratios)}")
