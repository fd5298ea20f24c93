"""Write and check a certificate for rows of the table of optima, against the plain search.

    python benchmarks/proofs.py
    python benchmarks/proofs.py --rows socfb-Maine59:0.95
    python benchmarks/proofs.py --threads 1 --cpu-time   # on a machine that is busy

Writing includes the search that finds the answer. DIMACS rows and γ < 0.8 need --all.
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import rows

import quasiclique as qc

LONG_SECONDS = 0.1  # the ratios are of rows whose plain search takes longer
CLASSES: dict[str, Callable[[rows.Row], bool]] = {
    "γ ≥ 0.9": lambda row: not row.is_dimacs and row.gamma * 10 >= 9,
    "γ = 0.8": lambda row: not row.is_dimacs and row.gamma * 10 == 8,
}


class Outcome(NamedTuple):
    row: rows.Row
    certified: bool
    plain: float
    writing: float
    checking: float
    size: int  # of the file


def main() -> None:
    parser = rows.parser(__doc__, time_limit=60)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--cpu-time", action="store_true", help="in place of the wall clock")
    parser.add_argument("--all", action="store_true")
    options = parser.parse_args()
    clock = time.process_time if options.cpu_time else time.perf_counter
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "proof.gz"
        chosen = rows.chosen(options)
        qc.max_quasi_clique([(1, 2)], 1, proof=path)
        qc.check_proof([(1, 2)], path)
        print(f"{'graph':22} γ      size  bound    plain  writing checking       kB")
        for row in chosen:
            if options.all or any(holds(row) for holds in CLASSES.values()):
                outcomes.append(measure(row, path, clock, options.threads, options.time_limit))
    summarise(outcomes)


def measure(
    row: rows.Row, path: Path, clock: Callable[[], float], threads: int | None, limit: float
) -> Outcome:
    graph, began = row.graph, clock()
    qc.max_quasi_clique(graph, row.gamma, threads=threads, time_limit=limit)
    searched = clock()
    result = qc.max_quasi_clique(graph, row.gamma, threads=threads, time_limit=limit, proof=path)
    written = clock()
    report = qc.check_proof(graph, path)
    times = searched - began, written - searched, clock() - written
    if report.upper_bound != result.upper_bound:
        sys.exit(f"{row}: the certificate is refused: {report.fault}")
    row.check(result.vertices, result.upper_bound)
    size = path.stat().st_size
    cells = " ".join(f"{seconds:8.3f}" for seconds in times)
    print(f"{row} {result.size:6} {result.upper_bound:6} {cells} {size / 1000:8.0f}", flush=True)
    return Outcome(row, result.optimal and times[1] + times[2] <= limit, *times, size)


def summarise(outcomes: list[Outcome]) -> None:
    print()
    for title, holds in CLASSES.items():
        own = [each for each in outcomes if holds(each.row)]
        certified = sum(each.certified for each in own)
        print(f"{title}: {certified} of {len(own)} written and checked within the limit")
    long = [each for each in outcomes if each.certified and each.plain > LONG_SECONDS]
    for name, most in [("writing", 3), ("checking", 10)] if long else []:
        ratios = {each.row: getattr(each, name) / each.plain for each in long}
        worst = max(ratios, key=ratios.__getitem__)
        print(
            f"{name} over the plain search, on {len(long)} rows over {LONG_SECONDS} s: mean"
            f" {statistics.geometric_mean(ratios.values()):.1f}, within {most} on"
            f" {sum(ratio <= most for ratio in ratios.values())}, at worst {ratios[worst]:.1f}"
            f" ({' '.join(str(worst).split())})"
        )
    print(f"largest file: {max((each.size for each in outcomes), default=0) / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
