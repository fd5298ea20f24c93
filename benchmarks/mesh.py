"""Solve generated finite-element meshes with the ladder and with EQC-Pro, on one thread.

    python -m benchmarks mesh

Each node has several unknowns, and all unknowns of one element are joined, as in the paper's
sc-ldoor. So the unknowns of a node are twins, and the same best set recurs all over the mesh.
"""

import argparse
import sys

import quasiclique as qc
from benchmarks.common.generated import cells, mesh, triangles


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scale", type=float, default=1, help="1 is about 20 million edges")
    parser.add_argument("--gamma", default="0.95")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--methods", nargs="+", default=["ladder", "eqc-pro"])


def run(options: argparse.Namespace) -> None:
    for title, elements, unknowns in (
        ("triangles", triangles(int(130_000 * options.scale)), 7),
        ("squares", cells(int(180_000 * options.scale), 2), 5),
        ("cubes", cells(int(175_000 * options.scale), 3), 3),
    ):
        graph, proven = mesh(elements, unknowns), set()
        print(f"{title}, {unknowns} unknowns a node: {graph}")
        for method in options.methods:
            result = qc.max_quasi_clique(
                graph, options.gamma, method=method, threads=1, time_limit=options.time_limit
            )
            print(f"  {method:8} {result.size:3} {result.status:10} {result.seconds:7.2f} s")
            proven |= {result.size} if result.optimal else set()
        if len(proven) > 1:
            sys.exit("the sizes differ")
