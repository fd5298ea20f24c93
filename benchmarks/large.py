"""Read and solve generated graphs of the largest published sizes, with a planted answer.

    python -m benchmarks large FOLDER [--scale 0.1 1] [--kind skewed road]

`skewed` has 59 million vertices and 92 million edges at scale 1, with degrees that follow a power
law. `road` has 24 million vertices and 29 million edges: a grid with streets missing and a few
diagonals. The files take 2 GB in FOLDER, and are kept for the next run. Each graph is solved in a
process of its own, so that the peak memory is its alone.
"""

import argparse
import json
import resource
import subprocess
import sys
import time
from itertools import combinations
from pathlib import Path

import numpy as np

import quasiclique as qc

COLUMNS = "{:7} {:>6} {:>11} {:>11} {:>8} {:>8} {:>8} {:>5} {:>8} {:>12}"
GAMMA = "0.95"
BATCH = 1 << 20


def skewed(rng, scale):
    """One end of an edge is any vertex, and the other is of rank r in proportion to r^(-2/3)."""
    vertices, edges = int(59e6 * scale), int(92e6 * scale)
    by_rank = rng.permutation(vertices).astype(np.int32)

    def batches():
        for start in range(0, edges, BATCH):
            count = min(BATCH, edges - start)
            hubs = by_rank[(vertices * rng.random(count) ** 3).astype(np.int64)]
            yield np.arange(start, start + count) * vertices // edges, hubs

    return vertices, batches(), 40


def road(rng, scale):
    side = int((24e6 * scale) ** 0.5)

    def batches():
        for start in range(0, side * side, BATCH):
            here = np.arange(start, min(start + BATCH, side * side))
            east, south = here % side < side - 1, here < side * (side - 1)
            for step, fits, share in (
                (1, east, 0.58),
                (side, south, 0.58),
                (side + 1, east & south, 0.05),
            ):
                kept = here[fits & (rng.random(len(here)) < share)]
                yield kept, kept + step

    return side * side, batches(), 6


KINDS = {"skewed": skewed, "road": road}


def generate(kind, scale, path):
    """Write Matrix Market, with the planted vertices in a comment."""
    rng = np.random.default_rng(0)
    vertices, batches, size = KINDS[kind](rng, scale)
    planted = np.sort(rng.choice(vertices, size, replace=False))
    pairs = rng.permutation(list(combinations(planted, 2)))
    pairs = pairs[len(pairs) // 20 :]  # as many are missing as γ allows
    draft, entries = path.with_suffix(".draft"), 0
    with draft.open("w") as file:
        file.write("%%MatrixMarket matrix coordinate pattern symmetric\n")
        file.write(f"% planted {json.dumps((planted + 1).tolist())}\n")
        size_line = file.tell()
        file.write(" " * 40 + "\n")
        for batch in (batches, [pairs.T]):
            for us, vs in batch:
                ends = np.column_stack([np.maximum(us, vs), np.minimum(us, vs)]) + 1
                file.write("%d %d\n" * len(ends) % tuple(ends.ravel().tolist()))
                entries += len(ends)
        file.seek(size_line)
        file.write(f"{vertices} {vertices} {entries}")
    draft.rename(path)


def solve(path):
    """Print the measurements of one graph as JSON."""
    with path.open() as file:
        planted = json.loads([file.readline(), file.readline()][1].removeprefix("% planted"))
    start = time.perf_counter()
    graph = qc.read_graph(path)
    read, read_peak = time.perf_counter(), peak_gigabytes()
    result = qc.max_quasi_clique(graph, GAMMA)
    searched = time.perf_counter()
    if not result.optimal or sorted(result.vertices) != planted:
        sys.exit(f"{path.name}: {result.status} with {result.size} vertices, not the planted set")
    sizes = graph.vertex_count, graph.edge_count, result.size
    print(json.dumps([*sizes, read - start, searched - read, read_peak, peak_gigabytes()]))


def peak_gigabytes():
    """This process's own peak. On Linux, getrusage would count its parent's before the fork."""
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, nargs="+", default=[0.1, 1])
    parser.add_argument("--kind", choices=KINDS, nargs="+", default=list(KINDS))
    parser.add_argument("--solve", help=argparse.SUPPRESS)


def run(options: argparse.Namespace) -> None:
    if options.solve:
        return solve(options.folder / options.solve)

    options.folder.mkdir(parents=True, exist_ok=True)
    titles = "graph,scale,vertices,edges,read s,search s,× before,size,read GB,solve GB"
    print(COLUMNS.format(*titles.split(",")))
    for kind in options.kind:
        before = None
        for scale in options.scale:
            if not (path := options.folder / f"{kind}-{scale:g}.mtx").exists():
                generate(kind, scale, path)
            command = [
                sys.executable,
                "-m",
                "benchmarks",
                "large",
                options.folder,
                "--solve",
                path.name,
            ]
            vertices, edges, size, read, search, *peaks = json.loads(
                subprocess.check_output(command)
            )
            growth = f"{(read + search) / before:.1f}" if before else ""
            times, memory = (f"{read:.2f}", f"{search:.2f}"), (f"{peak:.2f}" for peak in peaks)
            print(
                COLUMNS.format(kind, scale, vertices, edges, *times, growth, size, *memory),
            )
            before = read + search
