"""What to say about results, in words that text, notebooks, plots and the page all lay out."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from quasiclique.model.gamma import gamma_text
from quasiclique.model.links import Links
from quasiclique.model.printable import printable
from quasiclique.model.question import Question
from quasiclique.model.result import Solution, Solutions
from quasiclique.report import Outcome, groups_of, seeks_proof
from quasiclique.report.members import caption_of, weakest
from quasiclique.report.words import counted, decimal, plural, weight_text

_WHY_UNPROVEN = {
    "time_limit": "time limit reached",
    "interrupted": "interrupted",
    "heuristic": "heuristic search",
    "count_limit": "count reached",
}
_NOUNS = {"profile": "size", "enumerate": "maximal set"}
_MOST_IN_COMMON = 20  # values that are named; files have them all


def headline(outcome: Outcome) -> str:
    """The answer in one line: how large, to what question, and whether it is proven."""
    if isinstance(outcome, Solutions):
        return _list_headline(outcome)
    terms = _terms(outcome._question)
    noun = "block" if outcome._question.blocks else "set"
    if outcome.status == "infeasible":
        size = outcome._question.size
        return f"infeasible: there is no {noun}{f' of {size} vertices' if size else ''}{terms}"
    if not outcome.size and not outcome.optimal:
        return f"no {noun} found{terms}, but one may exist: {_WHY_UNPROVEN[outcome.status]}"
    found = size_text(outcome._links)
    if outcome._question.name == "discover":
        return _discovered(found + _claim(outcome._question), outcome.status)
    if outcome._question.counts_edges:
        found += f" with {_amount(outcome, outcome.weight or 0, outcome.edges)}"
        found += "," * (outcome._question.k is not None)
    if outcome.optimal:
        return f"{found}{terms}, proven optimal"
    return f"{found}{terms}, not proven: {_WHY_UNPROVEN[outcome.status]}"


def _list_headline(results: Solutions[Any]) -> str:
    groups = [group for _, group in groups_of(results)]
    in_all = sum(each.size > 0 for each in results._whole)
    found = counted(max(in_all, len(groups)), _noun(results._question))
    found = f"{len(groups)} of " * (len(groups) < in_all) + found
    if results._question.name == "discover":
        return _discovered(found + _claim(results._question), results.status)
    found += _terms(results._question)
    if results.complete:
        return f"{found}, proven optimal" if results._question.name != "enumerate" else found
    proven = sum(group.optimal for group in groups)
    if 0 < proven < len(groups):
        found += f", {proven} of them proven"
    state = (
        "cut short" if results.status != "heuristic" else "others not" if proven else "not proven"
    )
    return f"{found}, {state}: {_WHY_UNPROVEN[results.status]}"


def _noun(question: Question) -> str:
    return "block" if question.blocks else _NOUNS.get(question.name, "group")


def _claim(question: Question) -> str:
    if not (question.seeds or question.absent_seeds):
        return " that chance does not explain"
    absent = len(question.absent_seeds)
    claim = f" with more of the {counted(len(question.seeds) + absent, 'seed')} than chance gives"
    return claim + f" (the graph lacks {absent})" * (absent > 0)


def _discovered(found: str, status: str) -> str:
    ending = "" if status == "heuristic" else f", cut short: {_WHY_UNPROVEN[status]}"
    return f"{found}, by heuristic search{ending}"


def side_nouns(links: Links) -> tuple[str, str]:
    """What the vertices of each side are, in the plural."""
    left, right = _side_titles(links)
    return plural(left), plural(right)


def _side_titles(links: Links) -> tuple[str, str]:
    return (links.graph and links.graph.side_titles) or ("row", "column")


def size_text(links: Links) -> str:
    """Such as "12 vertices", or for a block "30 accounts × 12 merchants"."""
    if links.shape is None:
        return counted(links.size, "vertex", "vertices")
    sides = zip(links.shape, _side_titles(links), strict=True)
    return " × ".join(counted(size, printable(title), plural(title)) for size, title in sides)


def facts(result: Solution) -> list[tuple[str, str]]:
    """A result's figures, by name."""
    rows = []
    if result.status in _WHY_UNPROVEN and seeks_proof(result._question):
        rows.append(("upper bound", bound_text(result)))
    if result.size:
        pairs, density = result.edges + result.missing_edges, decimal(result._links.density)
        rows.append(("density", density + " by weight" * (result.weight is not None)))
        if result.weight is not None:
            rows.append(("weight", weight_text(result.weight)))
        rows.append(("edges", f"{result.edges} of {pairs}, {result.missing_edges} missing"))
        if result.edges_out is not None:
            rows.append(("edges out", str(result.edges_out)))
        if result.surprise is not None:
            rows.append(("surprise", surprise_text(result)))
        if pairs:
            rows.append(("weakest", weakest_text(result)))
        rows.append(("connected", "yes" if result.connected else "no"))
        if result.in_common is not None:
            rows.append(("in common", in_common_text(result)))
    if graph := graph_text(result._links):
        rows.append(("graph", graph))
    return [*rows, ("time", f"{result.seconds:.{3 if result.seconds < 1 else 1}f} s")]


def surprise_text(result: Solution) -> str:
    """The surprise and what it means. The result must have one."""
    verdict = "" if _beats_chance(result) else ", so chance could explain it"
    return f"{result.surprise:.1f}{verdict} ({expected_text(result)} edges expected by chance)"


def expected_text(result: Solution) -> str:
    return weight_text(result.expected_edges or 0, digits=2)


def _beats_chance(result: Solution) -> bool:
    return (result.surprise or 0) > 0


def chance_text(results: Solutions[Any]) -> str:
    """How many of a list's groups chance could explain. Empty for `profile` and `discover`."""
    groups = [group for _, group in groups_of(results) if group.surprise is not None]
    if not groups or results._question.name in ("profile", "discover"):
        return ""
    explained = sum(not _beats_chance(group) for group in groups)
    if not explained:
        return "chance explains none of these groups: each has a surprise above 0"
    return (
        f"chance could explain {explained} of {counted(len(groups), 'group')}, "
        "with a surprise of 0 or less"
    )


def in_common_text(result: Solution) -> str:
    """The values that most members have, each with how many do."""
    held = result.in_common or {}
    shown = [f"{printable(value)} ({held[value]})" for value in islice(held, _MOST_IN_COMMON)]
    rest = f" and {len(held) - len(shown)} more" * (len(held) > len(shown))
    return ", ".join(shown) + rest if held else "nothing that half of the members have"


def edge_meanings(links: Links) -> Iterator[str]:
    """Sentences that say what an edge stands for, as far as the reading of the graph tells."""
    if links.graph is None:
        return
    reading = links.graph.reading
    if "shared" in reading:
        title = links.graph.shared_title or "value"
        values = counted(reading["shared"], printable(title), plural(title))
        yield f"An edge joins two vertices that have at least {values} in common."
    elif links.is_right is not None or links.graph.side_titles:
        yield "An edge joins one of the {} to one of the {}.".format(*side_nouns(links))
    limits = {"at least": reading.get("min_weight"), "at most": reading.get("max_weight")}
    if kept := " and ".join(f"{k} {v}" for k, v in limits.items() if v is not None):
        weight = printable(reading.get("weight_column", "weight"))
        yield f"Only pairs with {'absolute ' * ('absolute' in reading)}{weight} {kept} were read."
    if reading.get("mutual"):
        yield "A pair counts only if it was given both ways round."


def graph_text(links: Links) -> str:
    """The size of the graph that was searched. Empty for an old pickle, which lacks it."""
    if links.graph is None:
        return ""
    vertices, edges, columns, *_ = links.graph
    text = f"{counted(vertices, 'vertex', 'vertices', ',')} and {counted(edges, 'edge', '', ',')}"
    if links.weights is not None:
        text += f", with full weight {weight_text(float(links.full_weight))}"
    if columns:
        text += f", from the guessed columns {' and '.join(map(printable, columns))}"
    return text


def weakest_text(result: Solution) -> str:
    """The weakest member of a set of two or more, and how well it is linked."""
    links, member = result._links, weakest(result)
    label, others = caption_of(links, member), links.possible_links[member]
    if links.is_right is not None:
        facing = side_nouns(links)[not links.is_right[member]]
        return f"{label}, linked to {links.degrees[member]} of the {others} {facing}"
    if links.weights is None:
        return f"{label}, linked to {links.degrees[member]} of the other {others}"
    mean = weight_text(float(links.least_share * links.full_weight), digits=3)
    return f"{label}, with a mean weight of {mean} to the other {others}"


def bound_text(result: Solution) -> str:
    if result._question.balanced:
        return f"{result.upper_bound} on each side"
    if result._question.counts_edges or result._question.blocks:
        return _amount(result, result.upper_bound, int(result.upper_bound))
    return counted(int(result.upper_bound), "vertex", "vertices")


def _amount(result: Solution, weight: float, edges: int) -> str:
    return counted(edges, "edge") if result.weight is None else f"weight {weight_text(weight)}"


def _terms(question: Question) -> str:
    terms = ""
    if question.min_gamma is not None:
        terms += f" down to gamma {gamma_text(question.min_gamma)}"
    elif question.gamma is not None:
        terms += f" at gamma {gamma_text(question.gamma)}"
    if question.k is not None:
        terms += f" missing at most {counted(question.k, 'edge')}"
    limits = list(_side_limits(question))
    if question.member_gamma is not None:
        limits.append(f"member gamma {gamma_text(question.member_gamma)}")
    if question.connected:
        limits.append("connected")
    if question.max_size is not None:
        limits.append(f"at most {counted(question.max_size, 'vertex', 'vertices')}")
    if question.within is not None:
        limits.append(f"within {counted(len(question.within), 'given vertex', 'given vertices')}")
    if question.exclude:
        limits.append(f"without {counted(len(question.exclude), 'given vertex', 'given vertices')}")
    if question.overlap:
        limits.append("may overlap")
    if question.contains:
        limits.append(
            f"holding {counted(len(question.contains), 'given vertex', 'given vertices')}"
        )
    return terms + (f" ({', '.join(limits)})" if limits else "")


def _side_limits(question: Question) -> Iterator[str]:
    """The limits on a block's sides, in words. The default of at least two is left out."""
    if question.balanced:
        yield "balanced"
    left, right = (question.min_left, question.max_left), (question.min_right, question.max_right)
    sides = (
        {"on each side": left} if left == right else {"on the left": left, "on the right": right}
    )
    for where, (least, most) in sides.items():
        if most is not None:
            yield f"{most} {where}" if least == most else f"{least} to {most} {where}"
        elif least not in (None, 2):
            yield f"at least {least} {where}"
