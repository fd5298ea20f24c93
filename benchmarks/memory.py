"""The command's peak memory on each row, against 150 MB plus 60 bytes an edge. Needs Linux."""

import argparse
import json

from benchmarks.common import rows
from benchmarks.common.measuring import cost_of_command


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=60)


def run(options: argparse.Namespace) -> None:
    shares, proven = {}, 0
    for row in rows.chosen(options):
        terms = "--gamma", row.gamma, "--time-limit", options.time_limit, "--json"
        _, peak, printed = cost_of_command("solve", row.path, *terms)
        result = json.loads(printed)
        row.check(result["vertices"], result["upper_bound"])
        shares[row] = peak / (150e6 + 60 * row.graph.edge_count)
        proven += result["status"] == "optimal"
        cells = f"{result['size']:5} {result['upper_bound']:5} {result['seconds']:7.2f} s"
        print(f"{row} {cells} {peak / 1e6:5.0f} MB {shares[row]:5.0%}")
    worst, over = max(shares, key=shares.__getitem__), sum(s > 1 for s in shares.values())
    print(f"{proven} of {len(shares)} proven, and {over} over the allowance")
    print(f"at most {shares[worst]:.0%} of the allowance, on {worst}")
    print(f"--help: {sorted(cost_of_command('--help').seconds for _ in range(5))[2]:.2f} s")
