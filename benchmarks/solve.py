"""Solve rows, check each answer, and count what is proven.

    python -m benchmarks solve --data FOLDER
    python -m benchmarks solve --method heuristic --time-limit 2

A set that is larger than the table's is printed whole.
"""

import argparse
from typing import NamedTuple

import quasiclique as qc
from benchmarks.common import rows

NEAR = 0.1  # a bound this share above the size


class Outcome(NamedTuple):
    row: rows.Row
    result: qc.Result
    early_bound: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=60)
    parser.add_argument("--method", default="ladder")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--early", type=int, default=10, help="seconds, for a second bound")


def run(options: argparse.Namespace) -> None:
    chosen, outcomes = rows.chosen(options), []
    terms = {"method": options.method, "threads": options.threads, "time_limit": options.time_limit}
    print(f"{'graph':24} γ     table   size  bound  at {options.early} s  seconds")
    for row in chosen:
        ticks: list[qc.Progress] = []
        result = row.solve(progress=ticks.append, **terms)
        early = min(tick.upper_bound for tick in ticks if tick.seconds <= options.early)
        outcomes.append(Outcome(row, result, early))
        cells = f"{row.size:6} {result.size:6} {result.upper_bound:6} {early:8}"
        print(f"{row} {cells} {result.seconds:8.3f}")
    summarise(outcomes, options.early)


def summarise(outcomes: list[Outcome], early_seconds: int) -> None:
    early = f"within {NEAR:.0%} at {early_seconds} s"
    print(f"\n{'class':8} rows  proven  size reached  {early}  slowest proof")
    for kind in dict.fromkeys(each.row.kind for each in outcomes):
        own = [each for each in outcomes if each.row.kind == kind]
        proofs = [each.result.seconds for each in own if each.result.optimal]
        reached = sum(each.result.size >= each.row.size for each in own)
        near = sum(each.early_bound <= (1 + NEAR) * each.result.size for each in own)
        cells = f"{len(own):4} {len(proofs):7} {reached:13} {near:{len(early) + 1}}"
        print(f"{kind:8} {cells} {max(proofs, default=0):12.2f} s")
    print(f"slowest run: {max(each.result.seconds for each in outcomes):.2f} s")
