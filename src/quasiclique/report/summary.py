"""What to say about results, in words that text, notebooks, plots and the page all lay out."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from quasiclique.model.gamma import gamma_text
from quasiclique.model.links import Links
from quasiclique.model.printable import printable
from quasiclique.model.question import Question
from quasiclique.model.result import Solution, Solutions
from quasiclique.report import Outcome, groups_of
from quasiclique.report.members import weakest

_WHY_UNPROVEN = {
    "time_limit": "time limit reached",
    "interrupted": "interrupted",
    "heuristic": "heuristic search",
    "count_limit": "count reached",
}
_NOUNS = {"profile": "size", "enumerate": "maximal set"}
_WEIGHT_DIGITS = 6  # significant ones: weights are kept to six places, so more would show noise


def headline(outcome: Outcome) -> str:
    """The answer in one line: how large, to what question, and whether it is proven."""
    if isinstance(outcome, Solutions):
        return _list_headline(outcome)
    terms = _terms(outcome._question)
    if outcome.status == "infeasible":
        size = outcome._question.size
        return f"infeasible: there is no set{f' of {size} vertices' if size else ''}{terms}"
    found = counted(outcome.size, "vertex", "vertices")
    if outcome._question.counts_edges:
        found += f" with {_amount(outcome, outcome.weight or 0, outcome.edges)}"
    if outcome.optimal:
        return f"{found}{terms}, proven optimal"
    return f"{found}{terms}, not proven: {_WHY_UNPROVEN[outcome.status]}"


def _list_headline(results: Solutions[Any]) -> str:
    groups = [group for _, group in groups_of(results)]
    in_all = sum(each.size > 0 for each in results._whole)
    found = counted(max(in_all, len(groups)), _NOUNS.get(results._question.name, "group"))
    found = f"{len(groups)} of " * (len(groups) < in_all) + found + _terms(results._question)
    if results.complete:
        return f"{found}, proven optimal" if results._question.name != "enumerate" else found
    proven = sum(group.optimal for group in groups)
    if 0 < proven < len(groups):
        found += f", {proven} of them proven"
    state = (
        "cut short" if results.status != "heuristic" else "others not" if proven else "not proven"
    )
    return f"{found}, {state}: {_WHY_UNPROVEN[results.status]}"


def facts(result: Solution) -> list[tuple[str, str]]:
    """A result's figures, by name."""
    rows = []
    if result.status in _WHY_UNPROVEN:
        rows.append(("upper bound", bound_text(result)))
    if result.size:
        pairs, density = result.edges + result.missing_edges, decimal(result._links.density)
        rows.append(("density", density + " by weight" * (result.weight is not None)))
        if result.weight is not None:
            rows.append(("weight", weight_text(result.weight)))
        rows.append(("edges", f"{result.edges} of {pairs}, {result.missing_edges} missing"))
        if result.size > 1:
            rows.append(("weakest", weakest_text(result)))
        rows.append(("connected", "yes" if result.connected else "no"))
    if graph := graph_text(result._links):
        rows.append(("graph", graph))
    return [*rows, ("time", f"{result.seconds:.{3 if result.seconds < 1 else 1}f} s")]


def graph_text(links: Links) -> str:
    """What was solved. A result from an old pickle does not know."""
    if links.graph is None:
        return ""
    vertices, edges, columns = links.graph
    text = f"{counted(vertices, 'vertex', 'vertices', ',')} and {counted(edges, 'edge', '', ',')}"
    if links.weights is not None:
        text += f", with full weight {weight_text(float(links.full_weight))}"
    if columns:
        text += f", from the guessed columns {' and '.join(map(printable, columns))}"
    return text


def weakest_text(result: Solution) -> str:
    """The weakest member of a set of two or more, and how well it is linked."""
    links, member, others = result._links, weakest(result), result.size - 1
    label = printable(links.labels[member])
    if links.weights is None:
        return f"{label}, linked to {links.degrees[member]} of the other {others}"
    mean = weight_text(float(links.least_share * links.full_weight), digits=3)
    return f"{label}, with a mean weight of {mean} to the other {others}"


def bound_text(result: Solution) -> str:
    if result._question.counts_edges:
        return _amount(result, result.upper_bound, int(result.upper_bound))
    return counted(int(result.upper_bound), "vertex", "vertices")


def _amount(result: Solution, weight: float, edges: int) -> str:
    return counted(edges, "edge") if result.weight is None else f"weight {weight_text(weight)}"


def weight_text(weight: float, digits: int = _WEIGHT_DIGITS) -> str:
    """A weight without an exponent, and with all its whole digits.

    >>> weight_text(332.99997), weight_text(-0.25), weight_text(12_345_678.9)
    ('333', '-0.25', '12345679')
    """
    digits = max(digits, len(str(int(abs(weight)))))
    return np.format_float_positional(weight, digits, fractional=False, trim="-")


def decimal(value: Fraction, digits: int = 4) -> str:
    """`value` rounded down, so that a set never looks denser than it is.

    >>> decimal(Fraction(99_999, 100_000)), decimal(Fraction(-1, 3))
    ('0.9999', '-0.3334')
    """
    scaled = math.floor(value * 10**digits)
    whole, part = divmod(abs(scaled), 10**digits)
    return f"{'-' * (scaled < 0)}{whole}.{part:0{digits}}"


def counted(number: int, one: str, many: str = "", spec: str = "") -> str:
    return f"{number:{spec}} {one if number == 1 else many or one + 's'}"


def _terms(question: Question) -> str:
    terms = ""
    if question.min_gamma is not None:
        terms += f" down to gamma {gamma_text(question.min_gamma)}"
    elif question.gamma is not None:
        terms += f" at gamma {gamma_text(question.gamma)}"
    if question.k is not None:
        terms += f" missing at most {counted(question.k, 'edge')}"
    limits = []
    if question.member_gamma is not None:
        limits.append(f"member gamma {gamma_text(question.member_gamma)}")
    if question.connected:
        limits.append("connected")
    if question.overlap:
        limits.append("may overlap")
    if question.contains:
        limits.append(
            f"holding {counted(len(question.contains), 'given vertex', 'given vertices')}"
        )
    return terms + (f" ({', '.join(limits)})" if limits else "")
