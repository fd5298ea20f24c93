"""Time the questions beyond the plain one.

    python -m benchmarks questions top        # all connected groups of each yeast network
    python -m benchmarks questions contains   # the set around a vertex, for vertices of each degree
    python -m benchmarks questions facebook   # ten groups of each Facebook graph

`contains` takes vertices at even steps through a graph's order by degree, and asks with and without
`connected`. A run that reaches the time limit counts as that long.
"""

import argparse
import time
from functools import partial
from itertools import product
from statistics import median

import numpy as np

import quasiclique as qc
from benchmarks.common import data
from benchmarks.complexes import NETWORKS, load

GRAPHS = [
    "ppi-collins",
    "ppi-yeast",
    "bio-grid-human",
    "ca-CondMat",
    "socfb-Caltech36",
    "inf-power",
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("question", choices=["top", "contains", "facebook"])
    data.add_option(parser)
    parser.add_argument("--gamma", nargs="+")
    parser.add_argument("--graphs", nargs="+", default=GRAPHS, help="for contains")
    parser.add_argument("--vertices", type=int, default=5, help="of each graph, for contains")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--time-limit", type=float, help="5 s for contains, and otherwise 60 s")


def run(options: argparse.Namespace) -> None:
    measure = {"top": time_top, "contains": time_contains, "facebook": time_facebook}
    measure[options.question](data.Data(options.data), options)


def time_top(found, options):
    columns = "{:8} {:>5} {:>6} {:>6} {:>7}"
    print(columns.format("network", "gamma", "groups", "proven", "seconds"))
    for gamma, network in product(options.gamma or ["0.8", "0.7"], NETWORKS):
        graph, began = load(found, network)[0], time.perf_counter()
        groups = qc.top_quasi_cliques(
            graph,
            gamma,
            connected=True,
            threads=options.threads,
            time_limit=options.time_limit or 60,
        )
        proof = "yes" if groups.complete else "no", f"{time.perf_counter() - began:.2f}"
        print(columns.format(network, gamma, len(groups), *proof))


def time_facebook(found, options):
    """How many of the ten a run of two seconds lists, and how long their proofs take."""
    columns, proven = "{:22} {:>13} {:>6} {:>7}", []
    print(columns.format("graph", "listed in 2 s", "proven", "seconds"))
    names = [name for name, line in data.catalogue().items() if line["collection"] == "Facebook100"]
    for gamma, name in product(options.gamma or ["0.8"], filter(found.find_graph, names)):
        graph = found.graph(name)
        ten = partial(qc.top_quasi_cliques, graph, gamma, count=10, threads=options.threads)
        groups = ten(time_limit=2)
        listed = sum(each.size > 0 for each in groups)
        groups = groups if groups.complete else ten(time_limit=options.time_limit or 60)
        proven.append(groups.complete)
        cells = listed, sum(each.optimal for each in groups), f"{groups[-1].seconds:.1f}"
        print(columns.format(name, *cells))
    print(f"all ten are proven on {sum(proven)} of {len(proven)}")


def time_contains(found, options):
    columns = "{:20} {:>5} {:>9} {:>6} {:>7} {:>7}"
    print(columns.format("graph", "gamma", "connected", "proven", "median", "longest"))
    limits = {"threads": options.threads, "time_limit": options.time_limit or 5}
    for name in options.graphs:
        graph = found.graph(name)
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
            )
