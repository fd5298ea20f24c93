"""Show what each technique is worth: the time without it, over the time with all, on one thread.

It takes evenly spaced rows among those that the default proves in 0.05 s to a third of the limit.
A run that is cut short counts as the limit.
"""

import argparse
import math
from statistics import geometric_mean

from benchmarks.common import rows
from quasiclique.engine.context import Context
from quasiclique.engine.tuning import DEFAULT, Tuning
from quasiclique.questions.solve import ladder

WITHOUT = {
    "relaxations": Tuning(relaxation_patience=math.inf, wide_patience=math.inf),
    "heuristics": Tuning(heuristics=False),
    "wide plans": Tuning(wide_patience=math.inf),
    "subproblems": Tuning(root_patience=0),
    "counting": Tuning(counting_patience=math.inf),
    "splitting": Tuning(splitting_patience=math.inf),
    "cuts": Tuning(cuts=False),
    "cover": Tuning(cover=False),
    "partition": Tuning(partition=False),
    "colouring": Tuning(colouring=False),
    "twins": Tuning(twins=False),
    "rest": Tuning(rest=False),
    "wide vectors": Tuning(path="baseline"),
    "early bound": Tuning(bisection_after=2**62),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=3)
    parser.add_argument("--count", type=int, default=24, help="how many rows")


def run(options: argparse.Namespace) -> None:
    limit = options.time_limit
    fitting = [
        row for row in rows.chosen(options) if 0.05 < seconds(row, DEFAULT, limit / 3) < limit / 3
    ]
    count = min(options.count, len(fitting))
    ratios: dict[str, dict[rows.Row, float]] = {name: {} for name in WITHOUT}
    lost = dict.fromkeys(WITHOUT, 0)
    for row in (fitting[i * len(fitting) // count] for i in range(count)):
        whole = seconds(row, DEFAULT, limit)
        for name, tuning in WITHOUT.items():
            without = seconds(row, tuning, limit)
            ratios[name][row] = without / whole
            lost[name] += without == limit
    print(f"{count} rows\n{'without':13}  mean  cut short  most")
    for name, own in ratios.items():
        if worst := max(own, key=own.__getitem__, default=None):
            mean = geometric_mean(own.values())
            print(f"{name:13} {mean:5.2f} {lost[name]:10} {own[worst]:5.1f} on {worst}")


def seconds(row: rows.Row, tuning: Tuning, limit: float) -> float:
    graph, run = row.graph, Context(tuning, threads=1, time_limit=limit)
    answer = run.execute(lambda run: ladder(graph, row.gamma, run))
    taken = run.seconds
    row.check(graph._labels_of(answer.vertices), answer.upper_bound)
    return min(taken, limit) if len(answer.vertices) == answer.upper_bound else limit
