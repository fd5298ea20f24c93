"""Finding graphs and tables in the folders that the user gives."""

import argparse
import csv
import os
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import accumulate
from pathlib import Path

import numpy as np

import quasiclique as qc

RESULTS = Path(__file__).parents[1] / "results.tsv"
Line = dict[str, str]


class Absent(Exception):
    """A benchmark lacks its data."""


def add_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        nargs="+",
        type=Path,
        default=[Path(os.environ.get("QUASICLIQUE_DATA", "../shared"))],
        metavar="FOLDER",
        help="searched at any depth; by default $QUASICLIQUE_DATA, or else ../shared",
    )


class Data:
    """The files under some folders, by name."""

    def __init__(self, folders: list[Path]) -> None:
        self._where = " or ".join(map(str, folders))
        self._files: dict[str, list[Path]] = defaultdict(list)
        for path in (path for folder in folders for path in sorted(folder.rglob("*"))):
            if path.is_file():  # a name may hold a dot, as in C125.9.clq, and KONECT's begin "out."
                for key in accumulate(map(_key, path.name.removeprefix("out.").split("."))):
                    self._files[key].append(path)

    def file(self, name: str) -> Path:
        """The file of this name, which may have further extensions."""
        if found := self._files.get(_key(name)):
            return found[0]
        raise Absent(f"there is no {name} in {self._where}; give --data")

    def table(self, name: str) -> list[Line]:
        return lines_of(self.file(f"{name}.tsv"))

    def find_graph(self, name: str) -> Path | None:
        """One that `results.tsv` lists goes by either of its names, and must have its counts."""
        listed = catalogue().get(name)
        paths = [*self._files.get(_key(name), ())]
        if listed is None:
            return next(iter(paths), None)
        paths += self._files.get(_key(listed["published_as"]), ())
        wanted = int(listed["vertices"]), int(listed["edges"])
        return next((path for path in paths if _counts_in(path) == wanted), None)

    def graph(self, name: str) -> qc.Graph:
        if path := self.find_graph(name):
            return read(path)
        raise Absent(f"there is no graph {name} in {self._where}; give --data")


def name_absent(graphs: Iterable[str]) -> None:
    if names := " ".join(graphs):
        print("absent, or with other counts than results.tsv gives:", names)


def lines_of(path: Path) -> list[Line]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@cache
def catalogue() -> dict[str, Line]:
    """A line of `results.tsv` for each graph."""
    return {line["graph"]: line for line in lines_of(RESULTS)}


@lru_cache(maxsize=1)
def read(path: Path) -> qc.Graph:
    return qc.read_graph(path)


def counts_of(graph: qc.Graph) -> tuple[int, int]:
    """Copies of a graph differ in the vertices that have no edge, so those are not counted."""
    return int(np.count_nonzero(np.diff(graph._offsets))), graph.edge_count


@cache
def _counts_in(path: Path) -> tuple[int, int] | None:
    try:
        return counts_of(read(path))
    except qc.InputError:
        return None


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()
