"""The largest set under a member rule, on the rows of `reference/members.tsv`, on one thread.

    python benchmarks/members.py --iterqc PATH

With the path of IterQC's program, both are timed. A run that is cut short counts as the limit.
"""

import csv
import sys
from statistics import geometric_mean

import peers
import rows

import quasiclique as qc

SLOW = 0.1  # seconds; the ratio is of rows where either takes longer


def main() -> None:
    parser = rows.parser(__doc__, time_limit=6)
    parser.add_argument("--iterqc", metavar="PATH")
    options = parser.parse_args()
    limit, ratios = options.time_limit, []
    proven: dict[bool, list[bool]] = {True: [], False: []}  # by whether the table has a size
    for line in csv.DictReader(rows.table(options, "members").open(newline=""), delimiter="\t"):
        if not rows.is_chosen(options, line["graph"], gamma := line["gamma"]):
            continue
        graph = rows.read(options.data / f"graphs/{line['graph']}.mtx.gz")
        result = qc.max_quasi_clique(graph, gamma, member_gamma=gamma, threads=1, time_limit=limit)
        published = int(line["size"] or 0)
        recount = qc.verify(graph, result.vertices, gamma, member_gamma=gamma)
        if result.upper_bound < published or not recount:
            sys.exit(f"{line['graph']} {gamma}: size {result.size} or its bound is wrong")
        proven[bool(published)].append(result.optimal)
        cells = f"{line['size']:>4} {result.size:4} {result.upper_bound:4} {result.seconds:7.3f}"
        if options.iterqc:
            theirs = peers.degree_based(options.iterqc, graph, gamma, peers.Limits(limit))
            seconds = limit if theirs.seconds is None else theirs.seconds
            cells += f" {seconds:7.3f} {theirs.status}"
            if max(seconds, result.seconds) > SLOW and theirs.status != "failed":
                ratios.append(seconds / min(result.seconds, limit))
        print(f"{line['graph']:24} {gamma:4} {cells}", flush=True)
        if 0 < published < result.size:
            print("  larger than the table's:", *result.vertices)
    for has_size, title in ((True, "that IterQC proves"), (False, "that it does not")):
        print(f"proven: {sum(proven[has_size])} of the {len(proven[has_size])} rows {title}")
    if ratios:
        print(f"{geometric_mean(ratios):.1f}× on {len(ratios)} rows, at worst {min(ratios):.2f}×")


if __name__ == "__main__":
    main()
