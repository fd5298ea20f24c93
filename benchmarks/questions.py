"""Time the questions beyond the plain one.

    python benchmarks/questions.py top        # all connected groups of each yeast network
    python benchmarks/questions.py contains   # the set around a vertex, for vertices of each degree
    python benchmarks/questions.py facebook   # ten groups of each Facebook graph

`contains` takes vertices at even steps through a graph's order by degree, and asks with and without
`connected`. A run that reaches the time limit counts as that long.
"""

import argparse
import logging
import os
import sys
import time
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median

import numpy as np

import quasiclique as qc

GRAPHS = [
    "ppi-collins",
    "ppi-yeast",
    "bio-grid-human",
    "ca-CondMat",
    "socfb-Caltech36",
    "inf-power",
]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("question", choices=["top", "contains", "facebook"])
    parser.add_argument(
        "--data", type=Path, default=os.environ.get("QUASICLIQUE_DATA", "../shared")
    )
    parser.add_argument("--gamma", nargs="+")
    parser.add_argument("--graphs", nargs="+", default=GRAPHS, help="for contains")
    parser.add_argument("--vertices", type=int, default=5, help="of each graph, for contains")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--time-limit", type=float, help="5 s for contains, and otherwise 60 s")
    options = parser.parse_args()
    if not options.data.is_dir():
        sys.exit(f"no data folder at {options.data}: give --data")
    logging.getLogger("quasiclique").setLevel(logging.ERROR)  # its notes on weights
    qc.top_quasi_cliques([(1, 2)], 1)  # so that no row pays for the imports
    {"top": time_top, "contains": time_contains, "facebook": time_facebook}[options.question](
        options
    )


def time_top(options):
    columns = "{:36} {:>5} {:>6} {:>6} {:>7}"
    print(columns.format("network", "gamma", "groups", "proven", "seconds"))
    paths = sorted(options.data.glob("ppi/*20??*.txt"))
    networks = [path for path in paths if "complexes" not in path.name]
    for gamma, path in product(options.gamma or ["0.8", "0.7"], networks):
        graph, began = qc.read_graph(path), time.perf_counter()
        groups = qc.top_quasi_cliques(
            graph,
            gamma,
            connected=True,
            threads=options.threads,
            time_limit=options.time_limit or 60,
        )
        proof = "yes" if groups.complete else "no", f"{time.perf_counter() - began:.2f}"
        print(columns.format(path.stem, gamma, len(groups), *proof), flush=True)


def time_facebook(options):
    """How many of the ten a run of two seconds lists, and how long their proofs take."""
    columns, proven = "{:22} {:>13} {:>6} {:>7}", []
    print(columns.format("graph", "listed in 2 s", "proven", "seconds"))
    for gamma, path in product(
        options.gamma or ["0.8"], sorted(options.data.glob("graphs/socfb-*"))
    ):
        ten = partial(
            qc.top_quasi_cliques, qc.read_graph(path), gamma, count=10, threads=options.threads
        )
        groups = ten(time_limit=2)
        listed = sum(each.size > 0 for each in groups)
        groups = groups if groups.complete else ten(time_limit=options.time_limit or 60)
        proven.append(groups.complete)
        cells = listed, sum(each.optimal for each in groups), f"{groups[-1].seconds:.1f}"
        print(columns.format(path.name.partition(".")[0], *cells), flush=True)
    print(f"all ten are proven on {sum(proven)} of {len(proven)}")


def time_contains(options):
    columns = "{:20} {:>5} {:>9} {:>6} {:>7} {:>7}"
    print(columns.format("graph", "gamma", "connected", "proven", "median", "longest"))
    limits = {"threads": options.threads, "time_limit": options.time_limit or 5}
    for name in options.graphs:
        graph = qc.read_graph(options.data / f"graphs/{name}.mtx.gz")
        order = np.argsort(np.diff(graph._offsets), kind="stable")
        labels = [
            graph.labels[part[len(part) // 2]] for part in np.array_split(order, options.vertices)
        ]
        for gamma, connected in product(options.gamma or ["0.95", "0.8", "0.6"], [False, True]):
            results = [
                qc.max_quasi_clique(graph, gamma, contains=[label], connected=connected, **limits)
                for label in labels
            ]
            seconds = [result.seconds for result in results]
            proven = f"{sum(result.optimal for result in results)}/{len(results)}"
            times = f"{median(seconds):.2f}", f"{max(seconds):.2f}"
            print(
                columns.format(name, gamma, "yes" if connected else "no", proven, *times),
                flush=True,
            )


if __name__ == "__main__":
    main()
