"""A list of results as the rows of a table."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from rich.cells import cell_len, set_cell_size

from quasiclique.model.result import Solution, Solutions
from quasiclique.report import groups_of, seeks_proof
from quasiclique.report.members import caption_of, required_members, strength_text, weakest
from quasiclique.report.summary import bound_text, chance_text, expected_text, size_text
from quasiclique.report.words import decimal, weight_text

_LONGEST_LABEL = 16  # in the column of weakest members


class Table(NamedTuple):
    columns: dict[str, list[str]]
    groups: list[Solution]  # one for each row
    remark: str = ""


def table(results: Solutions[Any]) -> Table:
    if results._question.name == "profile":
        return _profile_table(results)
    numbered = groups_of(results)
    groups = [group for _, group in numbered]
    columns = {"group": [str(number) for number, _ in numbered], **_figures(results, groups)}
    if results._question.seeds:
        columns["seeds"] = [str(required_members(each).sum()) for each in groups]
    if results._question.name != "discover":
        columns["weakest"] = list(map(_weakest_cell, groups))
    return Table(columns, groups, chance_text(results))


def _profile_table(profile: Solutions[Any]) -> Table:
    """A profile's table. Of the cliques that it begins with, only the largest has a row."""
    groups = [group for _, group in groups_of(profile)]
    skipped = 0
    while skipped + 1 < len(groups) and all(map(_is_clique, groups[skipped : skipped + 2])):
        skipped += 1
    groups = groups[skipped:]
    ranges = range_texts(gamma_ranges(profile))
    name = "largest for" if all(each.optimal for each in profile._whole) else "largest found for"
    columns = _figures(profile, groups) | {name: [ranges.get(each.size, "") for each in groups]}
    remark = f"every size up to {groups[0].size} has a clique" if skipped else ""
    return Table(columns, groups, remark)


def _is_clique(group: Solution) -> bool:
    return group.optimal and group._links.density == 1


def _figures(results: Solutions[Any], groups: list[Solution]) -> dict[str, list[str]]:
    columns = {
        "size": [size_cell(each) for each in groups],
        "edges": [str(each.edges) for each in groups],
    }
    densities = [decimal(each._links.density) for each in groups]
    if results._question.name == "discover":
        columns |= {"expected": list(map(expected_text, groups)), "density": densities}
    elif results._links.weights is None:
        columns |= {"missing": [str(each.missing_edges) for each in groups], "density": densities}
    else:
        weights = [weight_text(each.weight or 0) for each in groups]
        columns |= {"weight": weights, "weighted density": densities}
    if results._question.name != "profile" and all(each.surprise is not None for each in groups):
        columns["surprise"] = [f"{each.surprise:.1f}" for each in groups]
    if seeks_proof(results._question):
        columns["proven"] = list(map(proven_text, groups))
    return columns


def size_cell(group: Solution) -> str:
    return str(group.size) if group.left is None else size_text(group._links)


def proven_text(group: Solution) -> str:
    bound = bound_text(group) if group._question.counts_edges else group.upper_bound
    return "yes" if group.optimal else f"no (at most {bound})"


def _weakest_cell(group: Solution) -> str:
    member = weakest(group)
    label = caption_of(group._links, member)
    if cell_len(label) > _LONGEST_LABEL:
        label = set_cell_size(label, _LONGEST_LABEL - 3) + "..."
    return f"{label} ({strength_text(group._links, member)})"


@dataclass(frozen=True)
class GammaRange:
    """The γ at which `result` is the largest set of a profile: above `low`, up to `high`."""

    result: Solution
    low: Fraction
    high: Fraction
    includes_low: bool  # true of the last range, which ends at the γ that was asked for


def gamma_ranges(profile: Solutions[Any]) -> list[GammaRange]:
    """The ranges from γ = 1 downward. A size that is no denser than a larger one has none.

    They depend on the larger sizes, which a slice may have left out.
    """
    ranges: list[GammaRange] = []
    low = profile._question.min_gamma or Fraction(0)
    for result in reversed(profile._whole):
        high = result._links.density
        if result.size and (high > low or (high == low and not ranges)):
            ranges.append(GammaRange(result, low, high, includes_low=not ranges))
            low = high
    sizes = {result.size for result in profile}
    return [each for each in reversed(ranges) if each.result.size in sizes]


def range_texts(ranges: list[GammaRange]) -> dict[int, str]:
    # Ends are rounded down, so each line is exactly true of every γ with that many digits.
    digits = 4
    while any(r.low < r.high and decimal(r.low, digits) == decimal(r.high, digits) for r in ranges):
        digits += 1
    return {
        each.result.size: f"{decimal(each.low, digits)} {'<=' if each.includes_low else '< '} "
        f"gamma <= {decimal(each.high, digits)}"
        for each in ranges
    }
