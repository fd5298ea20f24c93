"""The command's peak memory, against 150 MB plus 60 bytes an edge, and the time of --help. Linux.

python benchmarks/footprint.py --rows :0.8 --time-limit 5
"""

import json
import subprocess
import sys
import time

import rows

# The process reports its own peak: the one that its parent is told includes the parent's.
REPORTING = """
import atexit, sys, quasiclique.__main__ as command
status = lambda: open("/proc/self/status").read().partition("VmHWM")[2].partition("\\n")[0]
atexit.register(lambda: print(status(), file=sys.stderr))
command.launch()
"""
COMMAND = [sys.executable, "-c", REPORTING]


def main() -> None:
    options = rows.parser(__doc__, time_limit=60).parse_args()
    shares, proven = {}, 0
    for row in rows.chosen(options):
        terms = "--gamma", str(row.gamma), "--time-limit", str(options.time_limit), "--json"
        _, peak, printed = measure("solve", str(row.path), *terms)
        result = json.loads(printed)
        row.check(result["vertices"], result["upper_bound"])
        shares[row], proven = (
            peak / (150e6 + 60 * row.graph.edge_count),
            proven + (result["status"] == "optimal"),
        )
        cells = f"{result['size']:5} {result['upper_bound']:5} {result['seconds']:7.2f} s"
        print(f"{row} {cells} {peak / 1e6:5.0f} MB {shares[row]:5.0%}", flush=True)
    print(
        f"{proven} of {len(shares)} proven; {sum(s > 1 for s in shares.values())} over the allowance"
    )
    worst = max(shares, key=shares.__getitem__)
    print(f"at most {shares[worst]:.0%} of the allowance, on {worst}")
    print(f"--help: {sorted(measure('--help')[0] for _ in range(5))[2]:.2f} s")


def measure(*arguments: str) -> tuple[float, int, str]:
    """The seconds, the peak bytes and the output of one command."""
    began = time.perf_counter()
    done = subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, check=True)
    return time.perf_counter() - began, 1024 * int(done.stderr.split()[-2]), done.stdout


if __name__ == "__main__":
    main()
