"""Time `read_graph` against SciPy on integer files, and against NetworkX on named edges.

    python -m benchmarks reading [--edges 5000000] [--data FOLDER]

SciPy's side is `mmread` and then a symmetric CSR matrix with sorted rows, by the quickest route
that the file allows. Each time is the least of several runs, and both must find the same edges.
"""

import argparse
import gzip
import shutil
import tempfile
import time
from pathlib import Path

import networkx as nx
import numpy as np
import scipy.io

import quasiclique as qc
from benchmarks.common import data

COLUMNS = "{:34} {:>10} {:>8} {:>8} {:>7}"
MATRIX_MARKET = "%%MatrixMarket matrix coordinate {}\n{n} {n} {m}\n"
PUBLIC = ["socfb-Cornell5", "soc-twitter-follows", "ca-AstroPh"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--edges", type=int, default=5_000_000, help="of the integer files")
    parser.add_argument("--named-edges", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    data.add_option(parser)


def run(options: argparse.Namespace) -> None:
    print(COLUMNS.format("file", "edges", "ours", "theirs", "×"))
    with tempfile.TemporaryDirectory() as scratch:
        for path, peer, peer_path in cases(Path(scratch), options):
            ours, edges = least(options.repeats, with_quasiclique, path)
            theirs, their_edges = least(options.repeats, peer, peer_path)
            if edges != their_edges:
                raise SystemExit(f"{path.name}: {edges} edges, but {their_edges} to the peer")
            times = f"{ours:.3f}", f"{theirs:.3f}", f"{theirs / ours:.1f}"
            print(COLUMNS.format(path.name, edges, *times))


def cases(folder, options):
    """Yield our file, the peer, and the file that the peer reads."""
    for path in map(data.Data(options.data).find_graph, PUBLIC):
        if path and path.name.endswith(".mtx.gz"):
            yield path, with_scipy, path
            yield (plain := unpacked(path, folder)), with_scipy, plain

    edges = skewed_edges(options.edges)
    size = {"n": edges.max(), "m": len(edges)}
    symmetric = MATRIX_MARKET.format("pattern symmetric", **size)
    shuffled = np.random.default_rng(0).permutation(edges)
    for name, header, line, rows in [
        ("sorted.mtx", symmetric, "%d %d\n", edges),
        ("real-general.mtx", MATRIX_MARKET.format("real general", **size), "%d %d 0.25\n", edges),
        ("shuffled.mtx", symmetric, "%d %d\n", shuffled),
    ]:
        yield (path := written(folder / name, header, line, rows)), with_scipy, path
    yield written(folder / "shuffled.edges", "", "%d\t%d\n", shuffled), with_scipy, path

    named = np.random.default_rng(0).permutation(skewed_edges(options.named_edges))
    for name, line in [
        ("genes.txt", "G%d G%d\n"),
        ("proteins.txt", "9606.ENSP%011d 9606.ENSP%011d\n"),
    ]:
        yield (path := written(folder / name, "", line, named)), with_networkx, path


def skewed_edges(count):
    """About `count` distinct edges from 1 up, the larger end first, with a mean degree of 20."""
    rng, vertices = np.random.default_rng(0), count // 10
    ends = rng.permutation(vertices)[(vertices * rng.random((count, 2)) ** 2).astype(np.int64)] + 1
    keys = np.unique(ends.min(axis=1) << 32 | ends.max(axis=1))
    edges = np.column_stack([keys & 0xFFFFFFFF, keys >> 32])
    return edges[edges[:, 0] != edges[:, 1]]


def written(path, header, line, rows):
    with path.open("w") as file:
        file.write(header)
        for part in np.array_split(rows, len(rows) // 500_000 + 1):
            file.write(line * len(part) % tuple(part.ravel().tolist()))
    return path


def unpacked(path, folder):
    with gzip.open(path) as packed, (folder / path.stem).open("wb") as file:
        shutil.copyfileobj(packed, file)
    return folder / path.stem


def with_quasiclique(path):
    return qc.read_graph(path).edge_count


def with_scipy(path):
    matrix = scipy.io.mmread(path).tocsr()
    if scipy.io.mminfo(path)[-1] == "general":
        matrix = matrix + matrix.T
    return matrix.nnz // 2


def with_networkx(path):
    return nx.read_edgelist(path).number_of_edges()


def least(repeats, read, path):
    """The least time, and the number of edges."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        edges = read(path)
        runs.append((time.perf_counter() - start, edges))
    return min(runs)
