"""Time one thread against the best of other solvers, each given as a command.

    python -m benchmarks rivals --rows socfb:0.95 --rival 'wodc=PATH {folder} {k}'
    python -m benchmarks rivals --gamma 1 --rival 'mc-brb=PATH MC-BRB {folder}'

A run that is cut short counts as the limit, and a row that neither side finishes is left out.
"""

import argparse
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from benchmarks.common import rivals, rows
from benchmarks.common.measuring import print_ratios

NOTICEABLE = 0.2  # seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=60)
    rivals.add_option(parser, required=True)
    parser.add_argument("--gamma", type=Fraction, help="ask each graph once, at this γ")
    parser.add_argument(
        "--head-start", action="store_true", help="tell rivals the answer, in $HEAD_START"
    )


def run(options: argparse.Namespace) -> None:
    limit, chosen = options.time_limit, rows.chosen(options)
    if options.gamma:
        chosen = [
            *{r.name: replace(r, gamma=options.gamma, size=0, bound=None) for r in chosen}.values()
        ]
    ratios: dict[str, dict[rows.Row, float]] = defaultdict(dict)
    for row in chosen:
        result = row.solve(threads=1, time_limit=limit)
        ours = result.seconds if result.optimal else limit
        theirs, name = best_rival(options, row, max(row.size, result.size), result.upper_bound)
        print(f"{row} ours {ours:8.4f}  {name:8} {theirs:8.4f} {theirs / ours:8.1f}×")
        if min(ours, theirs) < limit:
            groups = ["all", f"{row.collection} at {float(row.gamma):g}"]
            groups += [f"where either takes over {NOTICEABLE} s"] * (max(ours, theirs) > NOTICEABLE)
            for group in groups:
                ratios[group][row] = theirs / ours
    for group in sorted(ratios):
        print_ratios(group, ratios[group])


def best_rival(
    options: argparse.Namespace, row: rows.Row, size: int, bound: float
) -> tuple[float, str]:
    """Each is stopped once it has taken longer than the best before it."""
    best = options.time_limit, "none"
    for rival in options.rival:
        timing = rival.prove(row.graph, row.gamma, size, rivals.Limits(best[0]), options.head_start)
        if timing.status == "failed":
            print(f"{row} {rival.name} failed")
        elif (timing.size or 0) > bound:
            print(f"{row} {rival.name} DISAGREES: it finds {timing.size}, and the bound is {bound}")
        elif timing.seconds is not None:
            best = max(timing.seconds, 1e-6), rival.name
    return best
