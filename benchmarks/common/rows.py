"""A row is a graph and a γ, with what is known of the answer."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import quasiclique as qc
from benchmarks.common import data


@dataclass(frozen=True)
class Row:
    name: str
    path: Path
    gamma: Fraction
    size: int  # of the best known set
    bound: int | None

    @property
    def collection(self) -> str:
        return data.catalogue().get(self.name, {}).get("collection", "other")

    @property
    def kind(self) -> str:
        """The class that summaries count it in."""
        if self.collection == "DIMACS":
            return "DIMACS"
        tenths = self.gamma * 10
        return "γ ≥ 0.9" if tenths >= 9 else "γ ≥ 0.8" if tenths >= 8 else "γ < 0.8"

    @property
    def graph(self) -> qc.Graph:
        return data.read(self.path)

    def __str__(self) -> str:
        return f"{self.name:24} {float(self.gamma):<4g}"

    def solve(self, **options: object) -> qc.Result:
        result = qc.max_quasi_clique(self.graph, self.gamma, **options)
        self.check(result.vertices, result.upper_bound, options.get("member_gamma"))
        return result

    def check(self, vertices: Sequence[object], bound: float, member_gamma: object = None) -> None:
        """End the benchmark if an answer fails its recount or contradicts the row."""
        recount = qc.verify(self.graph, vertices, self.gamma, member_gamma=member_gamma)
        too_large = self.bound is not None and len(vertices) > self.bound
        if too_large or bound < self.size or not recount:
            sys.exit(f"{self}: size {len(vertices)} and bound {bound} are wrong")
        if 0 < self.size < len(vertices):
            print(f"{self} has a set larger than the table's:", *vertices)


def add_options(parser: argparse.ArgumentParser, time_limit: float) -> None:
    data.add_option(parser)
    parser.add_argument(
        "--table",
        nargs="+",
        type=Path,
        metavar="TSV",
        help="with the columns graph and gamma, and perhaps size and bound",
    )
    parser.add_argument(
        "--rows",
        nargs="+",
        default=[""],
        metavar="NAME[:GAMMA]",
        help="the rows whose graph begins so, such as socfb:0.95 or :0.8; by default, all",
    )
    parser.add_argument("--time-limit", type=float, default=time_limit, help="seconds a run")


def chosen(options: argparse.Namespace, table: str | None = None) -> list[Row]:
    """The rows of `--table`, or else of this one among the data, or else of `results.tsv`."""
    found, rows, absent = data.Data(options.data), [], {}
    paths = options.table or [found.file(f"{table}.tsv") if table else data.RESULTS]
    for line in (line for path in paths for line in data.lines_of(path)):
        name, gamma = line["graph"], Fraction(line["gamma"])
        wanted = (each.partition(":")[::2] for each in options.rows)
        if not any(name.startswith(n) and Fraction(g or gamma) == gamma for n, g in wanted):
            continue
        size = int(line.get("size") or line.get("best_known") or 0)
        bound = line.get("bound") or (size if line.get("proven") == "yes" else None)
        if path := found.find_graph(name):
            rows.append(Row(name, path, gamma, size, int(bound) if bound else None))
        else:
            absent[name] = None
    data.name_absent(absent)
    if not rows:
        raise data.Absent("no row has its graph in --data" if absent else "no row matches --rows")
    return rows
