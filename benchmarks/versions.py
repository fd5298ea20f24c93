"""Time this version against another, on one thread.

    python -m benchmarks versions OTHER/.venv/bin/python

The other Python must have its own quasiclique. A run that is cut short counts as the limit.
"""

import argparse
import json
import subprocess

from benchmarks.common import rows
from benchmarks.common.measuring import print_ratios

SLOW = 1  # second
OTHER = """
import functools, json, sys, quasiclique as qc
read = functools.lru_cache(1)(qc.read_graph)
qc.max_quasi_clique([(1, 2)], 1)
for line in sys.stdin:
    path, gamma, limit = json.loads(line)
    result = qc.max_quasi_clique(read(path), gamma, threads=1, time_limit=limit)
    print(json.dumps([result.seconds, result.optimal]), flush=True)
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("python")
    rows.add_options(parser, time_limit=60)


def run(options: argparse.Namespace) -> None:
    limit, ratios, slow, gained, lost = options.time_limit, {}, {}, 0, 0
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([options.python, "-I", "-c", OTHER], **pipes) as other:
        for row in rows.chosen(options):
            print(json.dumps([str(row.path), str(row.gamma), limit]), file=other.stdin, flush=True)
            seconds, optimal = json.loads(other.stdout.readline())
            result = row.solve(threads=1, time_limit=limit)
            ratios[row] = min(seconds, limit) / min(result.seconds, limit)
            if seconds > SLOW:
                slow[row] = ratios[row]
            gained, lost = gained + (result.optimal > optimal), lost + (result.optimal < optimal)
            print(f"{row} {seconds:8.3f} {result.seconds:8.3f} {ratios[row]:7.2f}×")
    print_ratios("all", ratios)
    print_ratios(f"where the other takes over {SLOW} s", slow)
    print(f"proofs: {gained} gained, {lost} lost")
