"""Write and check a certificate for each row, against the plain search.

Writing includes the search that finds the answer.
"""

import argparse
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import quasiclique as qc
from benchmarks.common import rows
from benchmarks.common.measuring import print_ratios, timed

SLOW = 0.1  # seconds; the ratios are of rows whose plain search takes longer


class Outcome(NamedTuple):
    row: rows.Row
    certified: bool
    plain: float
    writing: float
    checking: float
    size: int  # of the file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=60)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--all", action="store_true", help="also DIMACS, and γ below 0.8")


def run(options: argparse.Namespace) -> None:
    chosen = [row for row in rows.chosen(options) if options.all or "≥" in row.kind]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "proof.gz"
        qc.max_quasi_clique([(1, 2)], 1, proof=path)  # so that no row pays for the imports
        qc.check_proof([(1, 2)], path)
        print(f"{'graph':24} γ      size  bound    plain  writing checking       kB")
        summarise([measure(row, path, options.threads, options.time_limit) for row in chosen])


def measure(row: rows.Row, path: Path, threads: int | None, limit: float) -> Outcome:
    plain = row.solve(threads=threads, time_limit=limit)
    result = row.solve(threads=threads, time_limit=limit, proof=path)
    report, checking = timed(qc.check_proof, row.graph, path)
    if report.upper_bound != result.upper_bound:
        sys.exit(f"{row}: the certificate is refused: {report.fault}")
    times, size = (plain.seconds, result.seconds, checking), path.stat().st_size
    cells = " ".join(f"{seconds:8.3f}" for seconds in times)
    print(f"{row} {result.size:6} {result.upper_bound:6} {cells} {size / 1000:8.0f}")
    return Outcome(row, result.optimal and max(times[1:]) <= limit, *times, size)


def summarise(outcomes: list[Outcome]) -> None:
    for kind in dict.fromkeys(each.row.kind for each in outcomes):
        own = [each.certified for each in outcomes if each.row.kind == kind]
        print(f"{kind}: {sum(own)} of {len(own)} are written within the limit, and so checked")
    slow = [each for each in outcomes if each.certified and each.plain > SLOW]
    for name in "writing", "checking":
        ratios = {each.row: getattr(each, name) / each.plain for each in slow}
        print_ratios(f"{name}, where the plain search takes over {SLOW} s", ratios)
    print(f"largest file: {max((each.size for each in outcomes), default=0) / 1e6:.2f} MB")
