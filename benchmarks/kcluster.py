"""Time `densest` on the k-cluster instances, and check each against its published optimum.

    python -m benchmarks kcluster --threads 1 --rival 'mine=PATH {rudy} {size}'

It needs kcluster.tsv among the data, with the columns graph, size and edges. A run that is cut
short counts as the limit.
"""

import argparse
import sys
from collections import defaultdict

import quasiclique as qc
from benchmarks.common import data, rivals
from benchmarks.common.measuring import print_ratios

EARLY_SECONDS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    data.add_option(parser)
    rivals.add_option(parser)
    parser.add_argument("--rows", nargs="+", default=[""], help="how the graphs' names begin")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--time-limit", type=float, default=60, help="seconds a run")


def run(options: argparse.Namespace) -> None:
    found, limit, proven, gaps = data.Data(options.data), options.time_limit, 0, []
    ratios: dict[str, dict[str, float]] = defaultdict(dict)
    for line in found.table("kcluster"):
        if not line["graph"].startswith(tuple(options.rows)):
            continue
        graph, size, published = found.graph(line["graph"]), int(line["size"]), int(line["edges"])
        name, ticks = f"{line['graph']}:{size}", []
        terms = {"threads": options.threads, "time_limit": limit, "progress": ticks.append}
        result = qc.densest_k_subgraph(graph, size, **terms)
        if not result.edges <= published <= result.upper_bound:
            sys.exit(f"{name}: {result.edges} with a bound of {result.upper_bound} is wrong")
        proven += result.optimal
        gaps.append(min(t.upper_bound for t in ticks if t.seconds <= EARLY_SECONDS) / published - 1)
        cells = f"{result.edges:5} of {published:<5} bound {result.upper_bound:5}"
        cells += f" {result.seconds:7.3f} s"
        for rival in options.rival:
            theirs = rival.run(graph, rivals.Limits(limit), size=size)
            cells += f"  {rival.name} {theirs.seconds or limit:7.3f} s {theirs.status}"
            if theirs.status != "failed":
                ratios[rival.name][name] = (theirs.seconds or limit) / min(result.seconds, limit)
        print(f"{name:22} {cells}")
    print(f"proven: {proven} of {len(gaps)}")
    print(f"the bound after {EARLY_SECONDS} s is at most {max(gaps, default=0):.1%} too high")
    for name, own in ratios.items():
        print_ratios(f"against {name}", own)
