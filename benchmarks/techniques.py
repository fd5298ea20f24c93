"""Show what each technique is worth: the time without it, over the time with all, on one thread.

It takes evenly spaced rows among those that the default proves in 0.05 s to a third of the limit.
A run that is cut short counts as the limit.
"""

import argparse
import math
from fractions import Fraction
from statistics import geometric_mean

from benchmarks.common import rows
from quasiclique.engine.context import Context
from quasiclique.engine.params import DEFAULT, Tuning
from quasiclique.engine.solve.largest import largest
from quasiclique.model.question import Question
from quasiclique.questions.running import search

WITHOUT = {
    "relaxations": Tuning(relaxation_patience=math.inf, wide_patience=math.inf),
    "heuristics": Tuning(heuristics=False),
    "wide plans": Tuning(wide_patience=math.inf),
    "lines": Tuning(line_patience=math.inf),
    "subproblems": Tuning(root_patience=0),
    "counting": Tuning(counting_patience=math.inf),
    "splitting": Tuning(splitting_patience=math.inf),
    "skeletons": Tuning(skeleton_from=2**62),
    "surrogate": Tuning(surrogate=False),
    "regrouping": Tuning(regrouping=False),
    "cuts": Tuning(cuts=False),
    "cover": Tuning(cover=False),
    "partition": Tuning(partition=False),
    "colouring": Tuning(colouring=False),
    "twins": Tuning(twins=False),
    "rest": Tuning(rest=False),
    "wide vectors": Tuning(instructions="baseline"),
    "early bound": Tuning(bisection_after=2**62),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rows.add_options(parser, time_limit=3)
    parser.add_argument("--count", type=int, default=24, help="how many rows")
    parser.add_argument(
        "--without", nargs="+", choices=WITHOUT, default=list(WITHOUT), metavar="NAME"
    )
    parser.add_argument("--member-gamma", type=Fraction, help="which the surrogate rule needs")


def run(options: argparse.Namespace) -> None:
    limit, share = options.time_limit, options.member_gamma
    times = {row: seconds(row, DEFAULT, limit / 3, share) for row in rows.chosen(options)}
    fitting = [row for row in times if 0.05 < times[row] < limit / 3]
    count = min(options.count, len(fitting))
    ratios: dict[str, dict[rows.Row, float]] = {name: {} for name in options.without}
    lost = dict.fromkeys(ratios, 0)
    for row in (fitting[i * len(fitting) // count] for i in range(count)):
        for name in ratios:
            without = seconds(row, WITHOUT[name], limit, share)
            ratios[name][row] = without / times[row]
            lost[name] += without == limit
    print(f"{count} rows\n{'without':13}  mean  cut short  most")
    for name, own in ratios.items():
        if worst := max(own, key=own.__getitem__, default=None):
            mean = geometric_mean(own.values())
            print(f"{name:13} {mean:5.2f} {lost[name]:10} {own[worst]:5.1f} on {worst}")


def seconds(row: rows.Row, tuning: Tuning, limit: float, member_gamma: Fraction | None) -> float:
    graph, question = row.graph, Question("solve", row.gamma, member_gamma=member_gamma)
    result = search(
        graph, question, "ladder", Context(tuning, threads=1, time_limit=limit), largest
    )
    if member_gamma is None:
        row.check(result.vertices, result.upper_bound)
    return min(result.seconds, limit) if result.optimal else limit
