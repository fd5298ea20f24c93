"""Time several threads against one, on the rows that one thread proves in over a second.

python benchmarks/threads.py --rows :0.8 --time-limit 20
"""

from statistics import geometric_mean

import rows

import quasiclique as qc

SLOW = 1  # second


def main() -> None:
    parser = rows.parser(__doc__, time_limit=20)
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    ratios = []
    for row in rows.chosen(options):
        one = solve(row, 1, options.time_limit)
        if one.optimal and one.seconds > SLOW:
            many = solve(row, options.threads, options.time_limit)
            ratios.append(one.seconds / many.seconds)
            print(f"{row} {one.seconds:7.2f} {many.seconds:7.2f} {ratios[-1]:6.2f}×", flush=True)
    if ratios:
        print(
            f"{geometric_mean(ratios):.2f}× on {len(ratios)} rows, from {min(ratios):.2f} to {max(ratios):.2f}"
        )


def solve(row: rows.Row, threads: int, limit: float) -> qc.Result:
    result = qc.max_quasi_clique(row.graph, row.gamma, threads=threads, time_limit=limit)
    row.check(result.vertices, result.upper_bound)
    return result


if __name__ == "__main__":
    main()
