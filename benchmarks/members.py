"""The largest set whose every member has the share γ of its links, on one thread.

    python -m benchmarks members --rival 'iterqc=PATH {bin} {gamma}'

The rows are those of --table, or else of members.tsv among the data. A run that is cut short counts
as the limit.
"""

import argparse
from collections import defaultdict

from benchmarks.common import rivals, rows
from benchmarks.common.measuring import print_ratios

SLOW = 0.1  # seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=6)
    rivals.add_option(parser)


def run(options: argparse.Namespace) -> None:
    limit = options.time_limit
    ratios: dict[str, dict[rows.Row, float]] = defaultdict(dict)
    proven: dict[str, list[bool]] = defaultdict(list)
    for row in rows.chosen(options, "members"):
        result = row.solve(member_gamma=row.gamma, threads=1, time_limit=limit)
        proven["with a size" if row.size else "without a size"].append(result.optimal)
        cells = f"{row.size or '':>4} {result.size:4} {result.upper_bound:4} {result.seconds:7.3f}"
        for rival in options.rival:
            theirs = rival.prove(row.graph, row.gamma, result.size, rivals.Limits(limit))
            seconds = limit if theirs.seconds is None else theirs.seconds
            cells += f" {seconds:7.3f} {theirs.size or theirs.status}"
            if max(seconds, result.seconds) > SLOW and theirs.status != "failed":
                ratios[rival.name][row] = seconds / min(result.seconds, limit)
        print(f"{row} {cells}")
    for title, own in proven.items():
        print(f"proven: {sum(own)} of the {len(own)} rows {title} in the table")
    for name, own in ratios.items():
        print_ratios(f"against {name}, where either takes over {SLOW} s", own)
