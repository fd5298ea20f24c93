"""Check the counts of maximal quasi-cliques, and time `enumerate` against FPCE.

    python benchmarks/enumeration.py --fpce PATH/TO/fpce
    python benchmarks/enumeration.py --fpce PATH/TO/fpce --case ppi-yeast 0.9 8
    python benchmarks/enumeration.py --first

FPCE (github.com/ahsanur-research/FPCE) and the command both run as whole processes that read the
graph and write every set to a file. `library` is reading and listing in this process: the same work
without Python's start. Each time is the least of several runs. `--first` times the first sets of
lists that are too long to finish.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

import quasiclique as qc

COLUMNS = "{:20} {:>5} {:>4} {:>8} {:>9} {:>8} {:>8} {:>8} {:>9} {:>9}"
ENDLESS = [
    ("ppi/collins2007.txt", "0.9", 10),
    ("graphs/ca-GrQc.mtx.gz", "0.9", 10),
    ("graphs/socfb-Amherst41.mtx.gz", "0.9", 10),
    ("graphs/socfb-Duke14.mtx.gz", "0.8", 40),
]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument(
        "--data", type=Path, default=os.environ.get("QUASICLIQUE_DATA", "../shared")
    )
    parser.add_argument("--fpce", type=Path, help="FPCE's program; without it, only ours is timed")
    parser.add_argument("--case", nargs=3, action="append", metavar=("GRAPH", "GAMMA", "MIN_SIZE"))
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--first", action="store_true", help="time the first sets of long lists")
    options = parser.parse_args()
    if not options.data.is_dir():
        sys.exit(f"no data folder at {options.data}: give --data")
    if options.first:
        return time_first_sets(options)

    with (options.data / "reference/maximal.tsv").open() as table:
        _, *rows = csv.reader(table, delimiter="\t")
    expected = {tuple(row[:3]): int(row[3]) for row in rows}
    names = "graph gamma min sets FPCE-sets library command FPCE ×library ×command"
    print(COLUMNS.format(*names.split()))
    wrong = []
    with tempfile.TemporaryDirectory() as scratch:
        for case in map(tuple, options.case or expected):
            count = measure(*case, options, Path(scratch))
            if count != expected.get(case, count):
                wrong.append(f"{' '.join(case)}: {count} sets, not {expected[case]}")
    sys.exit("\n".join(wrong) or None)


def time_first_sets(options):
    for name, gamma, min_size in ENDLESS:
        graph, times = qc.read_graph(options.data / name), []
        for count in (1, 100, 1000):
            terms = {"min_size": min_size, "count": count, "threads": options.threads}
            sets = qc.maximal_quasi_cliques(graph, gamma, **terms)
            times.append(f"{count} in {seconds_of(partial(list, sets)):.3f} s")
        print(f"{name} at {gamma}, from {min_size} vertices: {', '.join(times)}", flush=True)


def measure(name, gamma, min_size, options, scratch):
    """Print one row, and return how many sets the command wrote."""
    path, output = options.data / f"graphs/{name}.mtx.gz", scratch / "sets"

    def least_seconds(work):
        return min(seconds_of(work) for _ in range(options.repeats))

    def run(*command, into=os.devnull):
        with open(into, "wb") as file:
            subprocess.run(list(map(str, command)), stdout=file, stderr=subprocess.PIPE, check=True)

    def in_library():
        sets = qc.maximal_quasi_cliques(
            path, gamma, min_size=int(min_size), threads=options.threads
        )
        return sum(1 for _ in sets)

    library = least_seconds(in_library)
    ours = [sys.executable, "-m", "quasiclique", "enumerate", path, "--gamma", gamma]
    ours += ["--min-size", min_size, "--threads", options.threads]
    command = least_seconds(lambda: run(*ours, into=output))
    count = output.read_bytes().count(b"\n")

    peer_count, against = "-", ["-"] * 3
    if options.fpce:
        lists = scratch / "graph.grh"
        write_later_neighbours(qc.read_graph(path), lists)
        peer = least_seconds(lambda: run(options.fpce, "M", "-l", min_size, lists, gamma, output))
        peer_count = output.read_bytes().count(b"\n")
        against = [f"{peer:.3f}", f"{peer / library:.1f}", f"{peer / command:.1f}"]
    times = f"{library:.3f}", f"{command:.3f}"
    print(COLUMNS.format(name, gamma, min_size, count, peer_count, *times, *against), flush=True)
    return count


def seconds_of(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def write_later_neighbours(graph, path):
    """FPCE's format: line v, from 0, lists v's neighbours of a higher number."""
    with path.open("w") as file:
        for v, (start, end) in enumerate(pairwise(graph._offsets)):
            print(*(u for u in graph._targets[start:end].tolist() if u > v), file=file)


if __name__ == "__main__":
    main()
