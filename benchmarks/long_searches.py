"""Time what a cluster and a checkpoint cost, as ratios within one run.

    python benchmarks/long_searches.py cluster brock200_2:0.9
    python benchmarks/long_searches.py checkpoint keller4:0.95 random-300-0.5:0.92

`cluster` times two one-thread Dask workers against two local threads. `checkpoint` times a search
with and without a checkpoint, and also the opening and saving alone, which noise hides less.
"""

import argparse
import os
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import quasiclique as qc
from quasiclique.engine.checkpoint.journal import Journal

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support.cluster import Processes
from support.graphs import random_graph


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("figure", choices=["cluster", "checkpoint"])
    add_rows(parser)
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        compare = cluster if options.figure == "cluster" else checkpoint
        compare([row for row in rows(options) for _ in range(options.repeats)], Path(folder))


def add_rows(parser):
    parser.add_argument("rows", nargs="+", metavar="GRAPH:GAMMA", help="or random-N-P:GAMMA")
    parser.add_argument(
        "--data", type=Path, default=os.environ.get("QUASICLIQUE_DATA", "../shared")
    )


def rows(options):
    for row in options.rows:
        name, _, gamma = row.rpartition(":")
        if name.startswith("random-"):
            _, count, density = name.split("-")
            yield row, random_graph(int(count), float(density)), gamma
        else:
            yield row, qc.read_graph(options.data / f"graphs/{name}.mtx.gz"), gamma


def cluster(rows, folder):
    from distributed import Client

    for row, graph, gamma in rows:
        local = qc.max_quasi_clique(graph, gamma, threads=2)
        with Processes(Path(tempfile.mkdtemp(dir=folder))) as processes:
            processes.add_worker()
            processes.add_worker()
            with Client(processes.address) as client:
                client.wait_for_workers(2)
                shared = qc.max_quasi_clique(graph, gamma, client=client)
        check(local, shared)
        print(
            f"{row}: two threads {local.seconds:.1f} s, two workers {shared.seconds:.1f} s, "
            f"speed {local.seconds / shared.seconds:.0%}, "
            f"effort {shared.stats['effort'] / max(1, local.stats['effort']):.0%}",
            flush=True,
        )


def checkpoint(rows, folder):
    """On one thread, where both searches take the same steps."""
    for row, graph, gamma in rows:
        path, spent = folder / "checkpoint.json", []
        path.unlink(missing_ok=True)
        plain = qc.max_quasi_clique(graph, gamma, threads=1)
        with timing(Journal, "__init__", spent.append), timing(Journal, "save", spent.append):
            saved = qc.max_quasi_clique(graph, gamma, threads=1, checkpoint=path)
        check(plain, saved)
        print(
            f"{row}: without {plain.seconds:.1f} s, with {saved.seconds:.1f} s, "
            f"{saved.seconds / plain.seconds - 1:+.1%}; {len(spent)} writes took "
            f"{1000 * sum(spent):.0f} ms, {sum(spent) / saved.seconds:.2%}",
            flush=True,
        )


@contextmanager
def timing(owner, name, report, clock=time.perf_counter):
    """Give `report` the seconds of each call of a method."""
    method = getattr(owner, name)

    def timed(*arguments):
        began = clock()
        try:
            return method(*arguments)
        finally:
            report(clock() - began)

    with mock.patch.object(owner, name, timed):
        yield


def check(first, second):
    if (first.size, first.status) != (second.size, second.status):
        sys.exit("the answers differ")


if __name__ == "__main__":
    main()
