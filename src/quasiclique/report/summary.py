"""What to say about results, in words and tables that text, notebooks and plots all lay out."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from quasiclique.model.gamma import gamma_text
from quasiclique.model.question import Question
from quasiclique.model.result import Solution, Solutions
from quasiclique.report import Outcome, groups_of

_WHY_UNPROVEN = {
    "time_limit": "time limit reached",
    "interrupted": "interrupted",
    "heuristic": "heuristic search",
}


def headline(outcome: Outcome) -> str:
    """The answer in one line: how large, to what question, and whether it is proven."""
    terms = _terms(outcome._question)
    if isinstance(outcome, Solutions):
        found = len(groups_of(outcome))
        noun = "size" if outcome._question.name == "profile" else "group"
        if outcome.complete:
            return f"{counted(found, noun)}{terms}, proven optimal"
        return f"{counted(found, noun)}{terms}, cut short: {_WHY_UNPROVEN[outcome.status]}"
    if outcome.status == "infeasible":
        size = outcome._question.size
        return f"infeasible: there is no set{f' of {size} vertices' if size else ''}{terms}"
    found_text = counted(outcome.size, "vertex", "vertices")
    if outcome._question.counts_edges:
        found_text += f" with {counted(outcome.edges, 'edge')}"
    if outcome.optimal:
        return f"{found_text}{terms}, proven optimal"
    return f"{found_text}{terms}, not proven: {_WHY_UNPROVEN[outcome.status]}"


def facts(result: Solution) -> list[tuple[str, str]]:
    """A result's figures, by name."""
    rows = []
    if result.status in _WHY_UNPROVEN:
        rows.append(("upper bound", bound_text(result)))
    if result.size:
        pairs = result.edges + result.missing_edges
        rows.append(("density", decimal(density_of(result))))
        rows.append(("edges", f"{result.edges} of {pairs}, {result.missing_edges} missing"))
        rows.append(("connected", "yes" if result.connected else "no"))
    return [*rows, ("time", f"{result.seconds:.{3 if result.seconds < 1 else 1}f} s")]


def bound_text(result: Solution) -> str:
    if result._question.counts_edges:
        return counted(int(result.upper_bound), "edge")
    return counted(int(result.upper_bound), "vertex", "vertices")


def table(results: Solutions[Any]) -> tuple[list[str], list[list[str]]]:
    """A list's column names, and a row for each of `groups_of(results)`."""
    groups = groups_of(results)
    header = ["size", "edges", "missing", "density", "proven"]
    rows = [
        [
            *map(str, (each.size, each.edges, each.missing_edges)),
            decimal(density_of(each)),
            "yes" if each.optimal else f"no (at most {bound_text(each)})",
        ]
        for _, each in groups
    ]
    if results._question.name == "profile":
        ranges = _range_texts(gamma_ranges(results))
        rows = [
            [*row, ranges.get(each.size, "")] for row, (_, each) in zip(rows, groups, strict=True)
        ]
        return [*header, "largest for" if results.complete else "largest found for"], rows
    rows = [[str(number), *row] for row, (number, _) in zip(rows, groups, strict=True)]
    return ["group", *header], rows


@dataclass(frozen=True)
class GammaRange:
    """The γ at which `result` is the largest set of a profile: above `low`, up to `high`."""

    result: Solution
    low: Fraction
    high: Fraction
    includes_low: bool  # true of the last range, which ends at the γ that was asked for


def gamma_ranges(profile: Solutions[Any]) -> list[GammaRange]:
    """The ranges from γ = 1 downward. A size that is no denser than a larger one has none."""
    ranges: list[GammaRange] = []
    low = profile._question.min_gamma or Fraction(0)
    for _, result in reversed(groups_of(profile)):
        high = density_of(result)
        if high > low or (high == low and not ranges):
            ranges.append(GammaRange(result, low, high, includes_low=not ranges))
            low = high
    return ranges[::-1]


def _range_texts(ranges: list[GammaRange]) -> dict[int, str]:
    # Ends are rounded down, so each line is exactly true of every γ with that many digits.
    digits = 4
    while any(r.low < r.high and decimal(r.low, digits) == decimal(r.high, digits) for r in ranges):
        digits += 1
    return {
        each.result.size: f"{decimal(each.low, digits)} {'<=' if each.includes_low else '< '} "
        f"gamma <= {decimal(each.high, digits)}"
        for each in ranges
    }


def density_of(result: Solution) -> Fraction:
    pairs = result.edges + result.missing_edges
    return Fraction(result.edges, pairs) if pairs else Fraction(1)


def decimal(value: Fraction, digits: int = 4) -> str:
    """`value` rounded down, so that a set never looks denser than it is.

    >>> decimal(Fraction(99_999, 100_000))
    '0.9999'
    """
    whole, part = divmod(math.floor(value * 10**digits), 10**digits)
    return f"{whole}.{part:0{digits}}"


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number} {one if number == 1 else many or one + 's'}"


def _terms(question: Question) -> str:
    terms = ""
    if question.min_gamma is not None:
        terms += f" down to gamma {gamma_text(question.min_gamma)}"
    elif question.gamma is not None:
        terms += f" at gamma {gamma_text(question.gamma)}"
    if question.k is not None:
        terms += f" missing at most {counted(question.k, 'edge')}"
    limits = ["connected"] if question.connected else []
    if question.contains:
        limits.append(
            f"holding {counted(len(question.contains), 'given vertex', 'given vertices')}"
        )
    return terms + (f" ({', '.join(limits)})" if limits else "")
