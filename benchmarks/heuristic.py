"""How soon `method="heuristic"` has its set, against NuQClq.

    python -m benchmarks heuristic --rows :0.85 :0.95 --nuqclq PATH

The rows are those of --table, or else of dimacs.tsv among the data. NuQClq runs to the limit, and
prints when it found its best. Ours is the time of the last gain in size.
"""

import argparse
from unittest import mock

from benchmarks.common import rivals, rows
from benchmarks.common.measuring import print_ratios
from quasiclique.model.run import Run

_TICK = 0.001  # seconds; NuQClq's clock is no finer


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=5)
    parser.add_argument("--nuqclq", metavar="PATH")


def run(options: argparse.Namespace) -> None:
    ratios, smaller = {}, 0
    for row in rows.chosen(options, "dimacs"):
        size, reached, whole = ours(row)
        cells = f"table {row.size:4}  ours {size:4} at {reached:6.3f} s of {whole:4.2f}"
        if options.nuqclq:
            their_size, theirs = nuqclq(options.nuqclq, row, options.time_limit)
            cells += f"  NuQClq {their_size:4} at {theirs:6.3f} s"
            smaller += size < their_size
            if size == their_size:
                ratios[row] = max(theirs, _TICK) / max(reached, _TICK)
        print(f"{row} {cells}")
    if options.nuqclq:
        print(
            f"ours is smaller on {smaller} rows, and later on {sum(r < 1 for r in ratios.values())}"
        )
    print_ratios("where the sizes are equal", ratios)


def ours(row: rows.Row) -> tuple[int, float, float]:
    first_seen: dict[int, float] = {}
    report = Run.report

    def noting(run: Run, **state: object) -> None:
        first_seen.setdefault(state.get("size"), run.seconds)
        report(run, **state)

    with mock.patch.object(Run, "report", noting):
        result = row.solve(method="heuristic", threads=1)
    return result.size, first_seen[result.size], result.seconds


def nuqclq(path: str, row: rows.Row, limit: float) -> tuple[int, float]:
    rival = rivals.Rival.parse(f"nuqclq={path} {{dimacs}} {int(limit)} {{gamma}} 1")
    timing = rival.prove(row.graph, row.gamma, row.size, rivals.Limits(2 * limit))
    *_, size, seconds = timing.printed.split() or [0, limit]
    return int(size), float(seconds)
