"""Score `discover` on planted rings, rewired graphs, protein complexes, gene lists and payments.

    python -m benchmarks discover                      # every part but `large`
    python -m benchmarks discover rings --seeds 6 10
    python -m benchmarks discover large                # needs no data

`rings` needs the tables that TABLES names, and a generate.py that plants a ring in one. `complexes`
needs the files of the command `complexes`. `diseases` needs menche2015.tsv and disease-genes.tsv,
which has a disease and then its genes on each line. `rewired` needs all these graphs.
"""

import argparse
import contextlib
import io
import json
import runpy
import tempfile
from pathlib import Path

import numpy as np

import quasiclique as qc
from benchmarks import complexes
from benchmarks.common import data, generated
from benchmarks.common.measuring import cost_of_command, timed
from quasiclique.questions.verify import Recount

TABLES = ["bitcoin-otc", "yelpchi", "opsahl-forum", "disgenet", "movielens-small"]
LEAST_F1 = 0.95
LIKE_DEGREE = 50  # a gene's stand-in is at most so many places from it, in the order of degrees


def add_arguments(parser: argparse.ArgumentParser) -> None:
    data.add_option(parser)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of: {' '.join(PARTS)}")
    parser.add_argument("--seeds", nargs=2, type=int, default=[1, 5], metavar=("FIRST", "LAST"))


def run(options: argparse.Namespace) -> None:
    seeds = range(options.seeds[0], options.seeds[1] + 1)
    for name in options.parts or list(PARTS)[:-1]:
        if name not in PARTS:
            raise qc.InputError(f"there is no part {name}")
        with tempfile.TemporaryDirectory() as folder:
            PARTS[name](data.Data(options.data), seeds, Path(folder) / "payments.csv")


def f1(planted, found):
    """On the side where it is lower."""
    return min(2 * len(a & set(b)) / (len(a) + len(b)) for a, b in zip(planted, found, strict=True))


def pooled_f1(planted, found):
    """Of both sides as one set."""
    return f1([set().union(*planted)], [found])


def without_hangers_on(graph, sides):
    """What is left of a planted ring once no member's leaving would raise its surprise."""
    members = set(graph._vertices_of(set().union(*sides)))
    while True:
        choices = [members, *(members - {v} for v in members)]
        best = max(choices, key=lambda each: Recount(graph, each, block=True).surprise())
        if best is members:
            return [side.intersection(graph._labels_of(members)) for side in sides]
        members = best


def rings(found, seeds, path):
    planter = runpy.run_path(str(found.file("generate.py")))
    runs = []
    print("the best F1 among the first three blocks; * marks a ring with too many hangers-on")
    for table in TABLES:
        for kind in planter["RINGS"]:
            print(f"{table:16} {kind:12}", end="")
            for seed in seeds:
                with contextlib.redirect_stdout(io.StringIO()) as printed:
                    host = found.file(f"{table}.mtx")
                    planter["write_ring"](np.random.default_rng(seed), path, kind, host)
                ring = [set(line.split()) for line in printed.getvalue().splitlines()]
                blocks, seconds = timed(qc.discover_groups, graph := qc.read_graph(path), count=3)
                best = max((f1(ring, (each.left, each.right)) for each in blocks), default=0)
                barred = best < LEAST_F1 and f1(ring, without_hangers_on(graph, ring)) < LEAST_F1
                pooled = max((pooled_f1(ring, each.vertices) for each in blocks), default=0)
                runs.append((best, barred, pooled, seconds))
                print(f" {best:.2f}{'*' if barred else ' '}", end="")
            print()
    scores, barred, pooled, seconds = np.array(runs).T
    print(
        f"{np.sum(scores >= LEAST_F1)} of {len(runs)} reach {LEAST_F1}, and {barred.sum():.0f} "
        f"more are marked; mean {scores.mean():.3f}, least {scores.min():.2f}; "
        f"{np.sum(pooled >= LEAST_F1)} reach it with both sides as one set; "
        f"at most {seconds.max():.2f} s"
    )


def rewired(found, seeds, _):
    names = [*(f"{table}.mtx" for table in TABLES), "menche2015.tsv"]
    for name in names + [file for file, *_ in complexes.NETWORKS.values()]:
        graph = qc.read_graph(found.file(name))
        counts = [len(qc.discover_groups(generated.rewired(graph, seed))) for seed in seeds]
        print(f"{name:40} no group in {counts.count(0)} of {len(counts)}")


def known_complexes(found, *_):
    print("network  groups matching share accuracy    MMR seconds")
    for network in complexes.NETWORKS:
        graph, known = complexes.load(found, network)
        listed, seconds = timed(qc.discover_groups, graph)
        groups = [set(each.vertices) for each in listed]
        share = complexes.matched(known, groups)
        print(
            f"{network:8} {len(groups):6} {share * len(groups):8.0f} {share:5.1%} "
            f"{complexes.accuracy(known, groups):8.3f} "
            f"{complexes.matching_ratio(known, groups):6.3f} {seconds:7.2f}"
        )


def diseases(found, seeds, _):
    graph = qc.read_graph(found.file("menche2015.tsv"))
    lines = found.file("disease-genes.tsv").read_text().splitlines()
    lists = [sorted(graph._locate(line.split("\t")[1].split()).values()) for line in lines]
    rng, count = np.random.default_rng(seeds[0]), graph.vertex_count
    by_degree = np.lexsort((rng.random(count), np.diff(graph._offsets)))
    lowest = np.clip(np.argsort(by_degree) - LIKE_DEGREE, 0, count - 2 * LIKE_DEGREE)
    stand_ins = [
        by_degree[lowest[genes] + rng.integers(2 * LIKE_DEGREE, size=len(genes))]
        for genes in lists * len(seeds)
    ]
    for title, chosen in ("disease", lists), ("random", stand_ins):
        runs = []
        for genes in (set(graph._labels_of(each)) for each in chosen):
            groups, seconds = timed(qc.discover_groups, graph, seeds=genes)
            held = max((len(genes.intersection(each.vertices)) for each in groups), default=0)
            runs.append((held, seconds * 1000))
        held, milliseconds = np.array(runs).T
        print(
            f"{len(runs)} {title} lists: {np.mean(held >= 4):.1%} get a group with four genes, "
            f"{np.mean(held > 0):.1%} any group; "
            f"{milliseconds.mean():.0f} ms a list, at most {milliseconds.max():.0f}"
        )


def large(_, seeds, path):
    for rows in (10**6, 10**7):
        ring = generated.write_payments(path, rows, seeds[0])
        cost = cost_of_command("discover", path, "--json")
        first, *others = json.loads(cost.printed)
        print(
            f"{rows:,} payments: F1 {f1(ring, (first['left'], first['right'])):.2f} and "
            f"{len(others)} other blocks, in {cost.seconds:.1f} s and {cost.peak / 1e6:.0f} MB"
        )


PARTS = {
    "rings": rings,
    "rewired": rewired,
    "complexes": known_complexes,
    "diseases": diseases,
    "large": large,
}
