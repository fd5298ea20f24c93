"""The time and peak memory of --shared on payments, and of --weighted on correlations. Linux.

python benchmarks/shaping.py [--data FOLDER] [--seeds 3]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from footprint import measure

CORRELATIONS = """
import sys, numpy
numpy.save(sys.argv[1], numpy.corrcoef(numpy.random.default_rng(0).normal(size=(2000, 50))))
"""  # in a process of its own, since a child's peak memory starts from its parent's


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument(
        "--data", type=Path, default=os.environ.get("QUASICLIQUE_DATA", "../shared")
    )
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        table, result, matrix = (f"{scratch}/{name}" for name in ("p.csv", "r.json", "c.npy"))
        for seed in range(1, options.seeds + 1):
            generate = [sys.executable, options.data / "generate.py", "payments", table, str(seed)]
            ring = subprocess.check_output(generate, text=True).split()
            cost = measure("solve", table, "--shared", "5", "--gamma", "0.95", "--output", result)
            found = sorted(json.loads(Path(result).read_text())["results"][0]["vertices"])
            show(f"payments {seed}, {'exactly' if found == ring else 'NOT'} the ring", *cost)
        subprocess.check_call([sys.executable, "-c", CORRELATIONS, matrix])
        show("reading 2,000 by 2,000 weights", *measure("info", matrix, "--weighted"))


def show(what: str, seconds: float, peak: int) -> None:
    print(f"{what:34} {seconds:5.2f} s {peak / 1e6:4.0f} MB", flush=True)


if __name__ == "__main__":
    main()
