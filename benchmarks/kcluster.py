"""Time `densest` on the k-cluster instances, and on the maximum diversity ones with `--weighted`.

Each answer is checked against the published value. `--save` keeps the times, and `--against`
compares with times that were kept so, by another version or on other settings.
"""

import argparse
import csv
import json
import os
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import quasiclique as qc

_FULL_WEIGHT = 9  # of the maximum diversity instances
_SLACK = 0.01  # their weights are kept to six places of that


def instances(options: argparse.Namespace) -> Iterator[tuple[str, qc.Graph, int, int]]:
    """Yield each row's name, graph, size and published value."""
    table = options.data / "reference" / ("weighted.tsv" if options.weighted else "kcluster.tsv")
    if not table.is_file():
        print(f"skipped: there is no {table}; give --data")
        sys.exit(0)
    with table.open(newline="") as file:
        rows = list(csv.reader(file, delimiter="\t"))[1:]
    for name, size, value in rows:
        if not name.startswith(tuple(options.rows)):
            continue
        if options.weighted:
            path = options.data / "weighted" / f"{name}.csv.gz"
            graph = qc.read_graph(path, weighted=True, full_weight=_FULL_WEIGHT)
        else:
            graph = qc.read_graph(options.data / "kcluster" / f"{name}.mtx.gz")
        yield f"{name}:{size}", graph, int(size), int(value)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    data = os.environ.get("QUASICLIQUE_DATA", "../shared")
    parser.add_argument("--data", type=Path, default=data)
    parser.add_argument("--rows", nargs="+", default=[""], help="how the graphs' names begin")
    parser.add_argument("--weighted", action="store_true")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds a row")
    parser.add_argument("--cpu-time", action="store_true", help="for a busy machine")
    parser.add_argument("--save", type=Path, metavar="JSON")
    parser.add_argument("--against", type=Path, metavar="JSON")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    clock = time.process_time if options.cpu_time else time.perf_counter
    qc.densest_k_subgraph([(1, 2)], 2)  # so that no row pays for the imports
    proven: dict[str, float] = {}
    gaps = []
    for name, graph, size, published in instances(options):
        start = clock()
        result = qc.densest_k_subgraph(
            graph, size, threads=options.threads, time_limit=options.time_limit
        )
        seconds = clock() - start
        value = float(result.weight or 0) if options.weighted else result.edges
        beats_optimum = value > published and not options.weighted
        if beats_optimum or result.upper_bound < published - _SLACK:
            sys.exit(f"{name}: {value} with a bound of {result.upper_bound} is wrong")
        if result.optimal:
            proven[name] = seconds
        gaps.append(result.upper_bound / published - 1)
        print(
            f"{name:22} {value:8g} of {published:<6} bound {result.upper_bound:8g}"
            f" {seconds:6.2f} s {'proven' if result.optimal else ''}",
            flush=True,
        )
    print(f"proven: {len(proven)} of {len(gaps)}; widest gap: {max(gaps, default=0):.1%}")
    if options.save:
        options.save.write_text(json.dumps(proven))
    if options.against:
        other = json.loads(options.against.read_text())
        ratios = [other[name] / seconds for name, seconds in proven.items() if name in other]
        print(f"{statistics.geometric_mean(ratios):.1f} times as fast on {len(ratios)} rows")


if __name__ == "__main__":
    main()
