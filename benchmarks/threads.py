"""Time several threads against one, on the rows that one proves in a second or more."""

import argparse

from benchmarks.common import rows
from benchmarks.common.measuring import print_ratios

SLOW = 1  # second


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=20)
    parser.add_argument("--threads", type=int, default=2)


def run(options: argparse.Namespace) -> None:
    ratios = {}
    for row in rows.chosen(options):
        one = row.solve(threads=1, time_limit=options.time_limit)
        if one.optimal and one.seconds > SLOW:
            many = row.solve(threads=options.threads, time_limit=3 * options.time_limit)
            ratios[row] = one.seconds / many.seconds
            print(f"{row} {one.seconds:7.2f} {many.seconds:7.2f} {ratios[row]:6.2f}×")
    print_ratios(f"{options.threads} threads", ratios)
