"""Time several threads against one, on the rows that one proves in the limit.

It gives the speed-up, the processor time against one thread's, and the *serial* share of a run on
one thread: what the driver does outside the pool, which no other thread could take. From that share
and the extra work, Amdahl's law predicts the speed-up on as many cores as threads.
"""

import argparse
import time
from statistics import geometric_mean
from unittest import mock

import quasiclique as qc
from benchmarks.common import rows
from benchmarks.common.measuring import print_ratios, timed
from quasiclique import _core


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=20)
    parser.add_argument("--threads", type=int, nargs="+", default=[2])
    parser.add_argument(
        "--least", type=float, default=0.5, help="seconds; quicker rows are left out"
    )


def run(options: argparse.Namespace) -> None:
    speed_ups, work = ({threads: {} for threads in options.threads} for _ in range(2))
    serial = {}
    for row in rows.chosen(options):
        in_pool: list[float] = []
        with timing_the_pool(in_pool):
            one, one_processor = solve(row, 1, options.time_limit)
        if not (one.optimal and one.seconds > options.least):
            continue
        serial[row] = 1 - sum(in_pool) / one.seconds
        line = f"{row} {one.seconds:7.3f} s, {serial[row]:5.1%} serial"
        for threads in options.threads:
            many, processor = solve(row, threads, 3 * options.time_limit)
            speed_ups[threads][row], work[threads][row] = (
                one.seconds / many.seconds,
                processor / one_processor,
            )
            line += f"; {threads}: {speed_ups[threads][row]:4.2f}× for {work[threads][row]:4.2f}×"
        print(line)
    print_ratios("serial share", serial)
    for threads in options.threads if serial else ():
        print_ratios(f"speed-up on {threads} threads", speed_ups[threads])
        print_ratios("processor time", work[threads])
        times = (
            serial[row] + (extra - serial[row]) / threads for row, extra in work[threads].items()
        )
        print(f"predicted on {threads} cores: {1 / geometric_mean(times):.1f}×")


def solve(row: rows.Row, threads: int, limit: float):
    """The result, and the processor time that it took."""
    graph, began = row.graph, time.process_time()
    result = qc.max_quasi_clique(graph, row.gamma, threads=threads, time_limit=limit)
    taken = time.process_time() - began
    row.check(result.vertices, result.upper_bound)
    return result, taken


def timing_the_pool(seconds: list[float]):
    """Within the block, the time of each call that hands work to the pool is added to the list."""

    def timing(function):
        def call(*arguments):
            result, taken = timed(function, *arguments)
            seconds.append(taken)
            return result

        return call

    class Pool(_core.Pool):
        run = timing(_core.Pool.run)

    loops = {name: timing(getattr(_core, name)) for name in ("sift", "dense_parts")}
    return mock.patch.multiple(_core, Pool=Pool, **loops)
