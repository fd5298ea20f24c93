"""The rows of `reference/optima.tsv` and `hard.tsv`, for the benchmarks that run them."""

import argparse
import csv
import os
import re
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from pathlib import Path

import quasiclique as qc

_DIMACS = re.compile(r"C\d+\.\d|MANN_|brock|c-fat|hamming|johnson|keller|p_hat")


@dataclass(frozen=True)
class Row:
    """The best known size for a graph and γ, and what the trial and the best peer took."""

    path: Path
    gamma: Fraction
    size: int
    proven: bool
    trial_seconds: float | None  # infinite if it was cut short
    peer_seconds: float | None

    @property
    def name(self) -> str:
        return self.path.name.partition(".mtx")[0].removesuffix(".bin")

    @property
    def is_dimacs(self) -> bool:
        return bool(_DIMACS.match(self.name))

    @property
    def graph(self) -> qc.Graph:
        return read(self.path)

    def __str__(self) -> str:
        return f"{self.name:22} {float(self.gamma):<4g}"

    def check(self, vertices: tuple[int, ...], upper_bound: int) -> None:
        """End the benchmark if an answer fails its recount or contradicts the row."""
        too_large = self.proven and len(vertices) > self.size
        if too_large or upper_bound < self.size or not qc.verify(self.graph, vertices, self.gamma):
            sys.exit(f"{self}: size {len(vertices)} and bound {upper_bound} are wrong")


def parser(description: str, time_limit: float) -> argparse.ArgumentParser:
    """A command line with the options that choose rows."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    data = os.environ.get("QUASICLIQUE_DATA", "../shared")
    parser.add_argument("--data", type=Path, default=data, help="holds graphs/ and reference/")
    parser.add_argument(
        "--rows",
        nargs="+",
        default=[""],
        metavar="NAME[:GAMMA]",
        help="the rows whose graph begins so, such as socfb:0.95 or :0.8; by default, all",
    )
    parser.add_argument("--tables", nargs="+", choices=["optima", "hard"], default=["optima"])
    parser.add_argument(
        "--generated", type=Path, help="holds the generated graphs of hard.tsv, as NAME.mtx or .bin"
    )
    parser.add_argument("--time-limit", type=float, default=time_limit, help="seconds a run")
    return parser


def table(options: argparse.Namespace, name: str) -> Path:
    """A reference table. Without it, the benchmark is skipped."""
    path: Path = options.data / "reference" / f"{name}.tsv"
    if not path.is_file():
        print(f"skipped: there is no {path}; give --data")
        sys.exit(0)
    qc.max_quasi_clique([(1, 2)], 1)  # so that no row pays for the imports
    return path


def is_chosen(options: argparse.Namespace, graph: str, gamma: str) -> bool:
    wanted = (each.partition(":")[::2] for each in options.rows)
    return any(
        graph.startswith(name) and Fraction(own or gamma) == Fraction(gamma) for name, own in wanted
    )


def chosen(options: argparse.Namespace) -> list[Row]:
    """The rows that the options ask for."""
    rows = []
    for name in options.tables:
        with table(options, name).open(newline="") as file:
            lines = list(csv.DictReader(file, delimiter="\t"))
        for line in (each for each in lines if is_chosen(options, each["graph"], each["gamma"])):
            if not (path := _path_of(options, line["graph"])):
                print(f"left out: {line['graph']}, which is not in --data or --generated")
                continue
            proven = line.get("proven") == "yes" or line.get("bound") == line["size"]
            seconds = (_seconds(line.get(each, "-")) for each in ("trial_seconds", "peer_seconds"))
            rows.append(Row(path, Fraction(line["gamma"]), int(line["size"]), proven, *seconds))
    if not rows:
        sys.exit("no row matches --rows")
    return rows


def _path_of(options: argparse.Namespace, graph: str) -> Path | None:
    paths = [options.data / "graphs" / f"{graph}.mtx.gz"]
    if options.generated:
        paths += [options.generated / f"{graph}.{kind}" for kind in ("bin", "mtx")]
    return next(filter(Path.is_file, paths), None)


def _seconds(cell: str) -> float | None:
    return None if cell == "-" else float("inf" if cell.startswith(">") else cell)


@lru_cache(maxsize=1)
def read(path: Path) -> qc.Graph:
    return qc.read_graph(path)
