"""Check the counts of maximal quasi-cliques, and time `enumerate` against FPCE.

    python -m benchmarks enumeration --fpce PATH/TO/fpce
    python -m benchmarks enumeration --fpce PATH/TO/fpce --case ppi-yeast 0.9 8
    python -m benchmarks enumeration --first
    python -m benchmarks enumeration --optima jazz polblogs

FPCE (github.com/ahsanur-research/FPCE) and the command both run as whole processes that read the
graph and write every set to a file. `library` is reading and listing in this process: the same work
without Python's start. Each time is the least of several runs. `--first` times the first sets of
lists that are too long to finish. `--optima` times all the largest sets at γ = 0.9 against `solve`.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import quasiclique as qc
from benchmarks.common import data
from benchmarks.common.measuring import timed
from benchmarks.common.rivals import write_later_neighbours

COLUMNS = "{:20} {:>5} {:>4} {:>8} {:>9} {:>8} {:>8} {:>8} {:>9} {:>9}"
MOST_OPTIMA = 10_000
ENDLESS = [
    ("collins2007", "0.9", 10),
    ("ca-GrQc", "0.9", 10),
    ("socfb-Amherst41", "0.9", 10),
    ("socfb-Duke14", "0.8", 40),
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    data.add_option(parser)
    parser.add_argument("--fpce", type=Path, help="FPCE's program; without it, only ours is timed")
    parser.add_argument("--case", nargs=3, action="append", metavar=("GRAPH", "GAMMA", "MIN_SIZE"))
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--first", action="store_true", help="time the first sets of long lists")
    parser.add_argument("--optima", nargs="+", metavar="GRAPH", help="list their largest sets")


def run(options: argparse.Namespace) -> None:
    found = data.Data(options.data)
    if options.first:
        return time_first_sets(found, options)
    if options.optima:
        return time_optima(found, options)
    lines = [] if options.case else [list(line.values()) for line in found.table("maximal")]
    expected = {tuple(line[:3]): int(line[3]) for line in lines}
    names = "graph gamma min sets FPCE-sets library command FPCE ×library ×command"
    print(COLUMNS.format(*names.split()))
    wrong = []
    with tempfile.TemporaryDirectory() as scratch:
        for case in map(tuple, options.case or expected):
            count = measure(found, *case, options, Path(scratch))
            if count != expected.get(case, count):
                wrong.append(f"{' '.join(case)}: {count} sets, not {expected[case]}")
    sys.exit("\n".join(wrong) or None)


def time_first_sets(found, options):
    for name, gamma, min_size in ENDLESS:
        graph, times = found.graph(name), []
        for count in (1, 100, 1000):
            terms = {"min_size": min_size, "count": count, "threads": options.threads}
            sets = qc.maximal_quasi_cliques(graph, gamma, **terms)
            times.append(f"{count} in {timed(list, sets)[1]:.3f} s")
        print(f"{name} at {gamma}, from {min_size} vertices: {', '.join(times)}")


def time_optima(found, options):
    for name in options.optima:
        graph, threads = found.graph(name), options.threads
        best, solving = timed(qc.max_quasi_clique, graph, 0.9, threads=threads)
        terms = {"min_size": best.size, "count": MOST_OPTIMA, "time_limit": 10 * solving + 10}
        sets = qc.maximal_quasi_cliques(graph, 0.9, threads=threads, **terms)
        listing = timed(list, sets)[1]
        outcome = f"{sets.count:5} sets of {best.size:3} in {listing:6.3f} s"
        print(f"{name:24} {outcome}, {sets.status}; solved in {solving:.3f} s")


def measure(found, name, gamma, min_size, options, scratch):
    """Print one row, and return how many sets the command wrote."""
    path, output = found.find_graph(name) or found.file(name), scratch / "sets"

    def least_seconds(work):
        return min(timed(work)[1] for _ in range(options.repeats))

    def execute(*command, into=os.devnull):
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
    command = least_seconds(lambda: execute(*ours, into=output))
    count = output.read_bytes().count(b"\n")

    peer_count, against = "-", ["-"] * 3
    if options.fpce:
        lists = scratch / "graph.grh"
        write_later_neighbours(qc.read_graph(path), lists)
        peer = least_seconds(
            lambda: execute(options.fpce, "M", "-l", min_size, lists, gamma, output)
        )
        peer_count = output.read_bytes().count(b"\n")
        against = [f"{peer:.3f}", f"{peer / library:.1f}", f"{peer / command:.1f}"]
    times = f"{library:.3f}", f"{command:.3f}"
    print(COLUMNS.format(name, gamma, min_size, count, peer_count, *times, *against))
    return count
