"""Time the search of weighted graphs, and score its groups against the CYC2008 protein complexes.

    python -m benchmarks weighted                      # every part
    python -m benchmarks weighted yeast correlations   # some parts

yeast         `solve` and all of `top` on three protein networks
correlations  2,000 variables with planted modules, each run in a process of its own for its memory
diversity     MDPLIB's SOM-b: the value after two seconds, and the proofs at 100 vertices
full          every weight full, against the plain search; and one weight a millionth less
lists         all of `top` on 100 and on 1,000 planted groups, on one thread
complexes     groups with and without weights, at several γ
"""

import argparse
import logging
import multiprocessing
import resource
import sys
from fractions import Fraction

import numpy as np
import scipy.sparse

import quasiclique as qc
from benchmarks.common import data
from benchmarks.common.measuring import timed
from benchmarks.complexes import NETWORKS, accuracy, load, matching_ratio

VARIABLES = 2_000
# Samples, the modules' sizes, the range of loadings, and the loading on a factor that all share.
DESIGNS = {
    "varied": (200, [120, 100, 80, 60, 50, 40, 30, 20], (0.7, 0.95), 0),
    "alike": (100, [50] * 10, (0.85, 0.95), 0),
    "even": (250, [100, 80, 60, 40], (0.9, 0.9), 0),
    "market": (250, [100, 100, 80, 60, 40, 40], (0.65, 0.85), 0.45),
}
OPPOSED = 0.2  # the share of a module's variables that move against it
FULL_ROWS = [("socfb-Amherst41", 0.95), ("email-Enron", 0.9), ("ca-GrQc", 0.7), ("polblogs", 0.8)]
# Each network's weights have a scale of their own, so they need a wider range of γ.
GAMMAS = {"plain": ["0.95", "0.85", "0.75"], "weighted": ["0.85", "0.7", "0.55", "0.4", "0.3"]}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("parts", nargs="*", default=list(PARTS), metavar="part")
    data.add_option(parser)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--time-limit", type=float, default=60)


def run(options: argparse.Namespace) -> None:
    if unknown := set(options.parts) - set(PARTS):
        sys.exit(f"there is no part {min(unknown)}")
    limits = {"threads": options.threads, "time_limit": options.time_limit}
    for part in options.parts:
        print(f"\n{part}")
        PARTS[part](data.Data(options.data), limits)


def show(name, outcome, seconds, more=""):
    print(f"  {name:32} {outcome:28} {seconds:7.2f} s  {more}".rstrip(), flush=True)


def yeast(files, limits):
    for network in NETWORKS:
        graph = load(files, network, weighted=True)[0]
        for gamma in (0.9, 0.7, 0.5):
            found, seconds = timed(qc.max_quasi_clique, graph, gamma, **limits)
            show(f"{network} {gamma}", f"size {found.size}, {found.status}", seconds)
        groups, seconds = timed(qc.top_quasi_cliques, graph, 0.6, member_gamma=0.4, **limits)
        proof = "proven" if groups.complete else "cut short"
        show(f"{network} top 0.6, members 0.4", f"{len(groups)} groups, {proof}", seconds)


def correlation_matrix(design):
    samples, sizes, loadings, market = DESIGNS[design]
    random = np.random.default_rng(1)
    own = np.zeros((VARIABLES, 1))
    own[: sum(sizes)] = random.uniform(*loadings, (sum(sizes), 1))
    modules = np.repeat(range(len(sizes) + 1), [*sizes, VARIABLES - sum(sizes)])
    values = own * random.normal(size=(len(sizes) + 1, samples))[modules]
    values *= np.where(random.random(own.shape) < OPPOSED, -1, 1)
    values += market * random.normal(size=samples)
    values += np.sqrt(1 - own**2 - market**2) * random.normal(size=values.shape)
    return np.corrcoef(random.permutation(values))


def solve_correlations(design, absolute, gamma, limits):
    logging.getLogger("quasiclique").setLevel(logging.ERROR)
    graph, reading = timed(
        qc.read_graph, correlation_matrix(design), weighted=True, absolute=absolute
    )
    found, seconds = timed(qc.max_quasi_clique, graph, gamma, **limits)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    name = f"{design} {gamma}{', absolute' if absolute else ''}"
    more = f"and {reading:.2f} s to read; {megabytes:.0f} MB"
    show(name, f"size {found.size}, {found.status}", seconds, more)


def correlations(_, limits):
    rows = [(d, a, gamma, limits) for d in DESIGNS for a in (False, True) for gamma in (0.8, 0.6)]
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        pool.starmap(solve_correlations, rows, chunksize=1)


def diversity(files, limits):
    for row in files.table("weighted"):
        path = files.file(row["graph"])
        graph, size = qc.read_graph(path, weighted=True, full_weight=9), int(row["size"])
        for limit in [2, limits["time_limit"]] if graph.vertex_count == 100 else [2]:
            found, seconds = timed(
                qc.densest_k_subgraph, graph, size, **limits | {"time_limit": limit}
            )
            more = f"best known {row['best_known']}, bound {found.upper_bound:.0f}"
            name = f"{row['graph']}, {size} of {graph.vertex_count}"
            show(name, f"weight {found.weight:.0f}, {found.status}", seconds, more)
            if found.optimal:
                break


def full(files, limits):
    for name, gamma in FULL_ROWS:
        plain = files.graph(name)
        found, base = timed(qc.max_quasi_clique, plain, gamma, **limits)
        show(f"{name} {gamma}", f"size {found.size}, {found.status}", base)
        for words, less in ("  every weight full", 0), ("  one a millionth less", 1):
            weights = np.full(len(plain._targets), 1_000_000, dtype=np.int32)
            weights[[0, plain._offsets[plain._targets[0]]]] -= less  # the first edge, both ways
            graph = qc.Graph(plain._offsets, plain._targets, plain.labels, weights)
            found, seconds = timed(qc.max_quasi_clique, graph, gamma, **limits)
            show(words, f"size {found.size}, {found.status}", seconds, f"× {seconds / base:.1f}")


def planted_groups(count):
    """Cliques of 5 to 15 with weights from 0.7 to 1, as many other vertices, and light edges."""
    rng = np.random.default_rng(1)
    sizes = rng.integers(5, 16, count)
    vertex_count = 2 * sizes.sum()
    cliques = [np.triu(rng.uniform(0.7, 1, (size, size)), 1) for size in sizes]
    heavy = scipy.sparse.block_diag([*cliques, scipy.sparse.coo_array((sizes.sum(),) * 2)])
    ends = np.unique(np.sort(rng.integers(0, vertex_count, (3 * vertex_count, 2))), axis=0)
    ends = ends[ends[:, 1] - ends[:, 0] > sizes.max()]
    light = scipy.sparse.coo_array((rng.uniform(0.05, 0.3, len(ends)), tuple(ends.T)), heavy.shape)
    upper = heavy.tocsr() + light.tocsr()
    return qc.read_graph(upper + upper.T, weighted=True)


def lists(_files, limits):
    graphs = {count: planted_groups(count) for count in (100, 1000)}
    for terms in {}, {"overlap": True}, {"member_gamma": 0.6}:
        for count, graph in graphs.items():
            options = terms | limits | {"threads": 1}
            found, seconds = timed(qc.top_quasi_cliques, graph, 0.7, min_size=5, **options)
            show(f"{count} {terms or ''}", f"{len(found)} groups, {found.status}", seconds)


def complexes(files, limits):
    limits = limits | {
        "time_limit": min(limits["time_limit"], 15)
    }  # the lowest γ are hard, and score worse
    for network in NETWORKS:
        for kind, gammas in GAMMAS.items():
            graph, known = load(files, network, weighted=kind == "weighted")
            for gamma in gammas:
                terms = {"min_size": 2, "connected": True, "member_gamma": Fraction(gamma) * 2 / 3}
                found, seconds = timed(qc.top_quasi_cliques, graph, gamma, **terms, **limits)
                groups = [set(each.vertices) for each in found]
                scores = accuracy(known, groups), matching_ratio(known, groups)
                outcome = f"{len(groups)} groups, {'proven' if found.complete else 'cut short'}"
                more = "accuracy {:.3f}, matching ratio {:.3f}".format(*scores)
                show(f"{network} {gamma}, {kind}", outcome, seconds, more)


PARTS = {each.__name__: each for each in (yeast, correlations, diversity, full, lists, complexes)}
