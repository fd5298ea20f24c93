"""Time this version against another, on one thread.

    python benchmarks/versions.py OTHER/.venv/bin/python --tables optima hard

The other Python must have its own quasiclique. A run that is cut short counts as the limit.
"""

import json
import os
import subprocess
from statistics import geometric_mean

import rows

import quasiclique as qc

SLOW = 1  # seconds
OTHER = """
import functools, json, sys, quasiclique as qc
read = functools.lru_cache(1)(qc.read_graph)
qc.max_quasi_clique([(1, 2)], 1)
for line in sys.stdin:
    path, gamma, limit = json.loads(line)
    result = qc.max_quasi_clique(read(path), gamma, threads=1, time_limit=limit)
    print(json.dumps([result.seconds, result.optimal]), flush=True)
"""


def main() -> None:
    parser = rows.parser(__doc__, time_limit=60)
    parser.add_argument("python")
    options = parser.parse_args()
    limit, ratios, slow, gained, lost = options.time_limit, [], [], 0, 0
    own_path = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "env": own_path}
    with subprocess.Popen([options.python, "-c", OTHER], **pipes) as other:
        for row in rows.chosen(options):
            print(json.dumps([str(row.path), str(row.gamma), limit]), file=other.stdin, flush=True)
            seconds, optimal = json.loads(other.stdout.readline())
            result = qc.max_quasi_clique(row.graph, row.gamma, threads=1, time_limit=limit)
            row.check(result.vertices, result.upper_bound)
            ratios.append(min(seconds, limit) / min(result.seconds, limit))
            slow += ratios[-1:] if seconds > SLOW else []
            gained, lost = gained + (result.optimal > optimal), lost + (result.optimal < optimal)
            print(f"{row} {seconds:8.3f} {result.seconds:8.3f} {ratios[-1]:7.2f}×", flush=True)
    print(f"{geometric_mean(ratios):.2f}× on all {len(ratios)} rows")
    if slow:
        print(f"{geometric_mean(slow):.2f}× on the {len(slow)} where the other takes over {SLOW} s")
    print(f"proofs: {gained} gained, {lost} lost")


if __name__ == "__main__":
    main()
