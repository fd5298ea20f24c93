"""The members of results: how strong each is, and the rows of tables and nodes of graphs."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from importlib import import_module
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique.model.extras import require
from quasiclique.model.links import Links
from quasiclique.model.printable import printable
from quasiclique.model.question import Question
from quasiclique.model.result import Solution
from quasiclique.report import Outcome, groups_of

WEAK_SHARE = Fraction(1, 2)  # a member that has less of its possible links is called weak

Attributes = dict[str, Any]


class Member(NamedTuple):
    """The columns that every table of members begins with."""

    label: Hashable
    group: int
    degree_in_group: int


def captions(
    labels: Sequence[Hashable],
    names: Sequence[str | None] | None,
    spell: Callable[[Hashable], str] = printable,
) -> list[str]:
    """What people are shown of each vertex.

    >>> captions([7157, 4193], ["TP53", None])
    ['TP53 (7157)', '4193']
    """
    return [
        spell(label) if name is None else f"{printable(name)} ({spell(label)})"
        for label, name in zip(labels, names or repeat(None), strict=False)
    ]


def short_captions(links: Links, longest: int) -> list[str]:
    """For pictures: the name alone, where there is no room for the label beside it."""
    pairs = zip(captions(links.labels, links.names), links.names or repeat(None), strict=False)
    return [printable(name) if name and len(whole) > longest else whole for whole, name in pairs]


def caption_of(links: Links, member: int) -> str:
    return captions([links.labels[member]], links.names and [links.names[member]])[0]


def weak_members(links: Links) -> NDArray[np.bool_]:
    most = links.possible_links * links.unit
    return links.strengths * WEAK_SHARE.denominator < most * WEAK_SHARE.numerator


def required_members(group: Solution) -> NDArray[np.bool_]:
    """Which members the question names, in `contains` or as seeds."""
    required = {*group._question.contains, *group._question.seeds}
    return np.array([label in required for label in group.vertices], dtype=bool)


def weakest(group: Solution) -> int:
    """The place of the member with the least share of links. A tie goes to a required member."""
    shares = group._links.strengths / np.maximum(group._links.possible_links, 1)
    return int(np.lexsort((~required_members(group), shares))[0])


def strongest_first(group: Solution) -> NDArray[np.intp]:
    """The order to draw members in. Each piece stays together, the largest first.

    A block's left side comes before its right.
    """
    links, piece = group._links, np.zeros(group.size, dtype=np.intp)
    if not group.connected:
        from scipy.sparse import coo_array, csgraph

        edges = links.joining_edges()
        matrix = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(links.size, links.size))
        piece[:] = csgraph.connected_components(matrix, directed=False)[1]
    keys = [-links.strengths, piece, -np.bincount(piece)[piece]]
    return np.lexsort(keys if links.is_right is None else [*keys, links.is_right])


def strength_text(links: Links, member: int) -> str:
    """A member's links over the most that it could have, or its mean weight to the others."""
    if links.weights is None:
        return f"{links.degrees[member]}/{links.possible_links[member]}"
    return f"{links.in_input_units(int(links.strengths[member])) / max(1, links.size - 1):.3g}"


def column_names(links: Links, question: Question) -> list[str]:
    """The columns of a table of members. `links` are those of any set of the same search."""
    weighted = links.weights is not None
    optional = {
        "weight_in_group": weighted,
        "edges_out": True,
        "expected_edges": not weighted,
        "surprise": not weighted,
        "side": question.blocks,
        "name": links.names is not None,
        "seed": bool(question.seeds),
        "in_common": links.in_common is not None,
    }
    return [*Member._fields, "status", *(name for name, applies in optional.items() if applies)]


def rows(number: int, group: Solution) -> Iterator[tuple[Any, ...]]:
    """A row of `column_names` for each member."""
    names = column_names(group._links, group._question)
    return zip(*(_column(name, number, group) for name in names), strict=False)


def _column(name: str, number: int, group: Solution) -> Iterable[Any]:
    links = group._links
    match name:
        case "label":
            return group.vertices
        case "group":
            return repeat(number)
        case "degree_in_group":
            return group.degrees
        case "weight_in_group":
            return map(links.in_input_units, links.strengths.tolist())
        case "side":
            return ("right" if each else "left" for each in np.asarray(links.is_right))
        case "name":
            return links.names or ()
        case "seed":
            return map(int, required_members(group))
        case "in_common":
            held = (group.in_common or {}).items()
            return repeat("; ".join(f"{value} ({count})" for value, count in held))
    return repeat(getattr(group, name))


def subgraph(
    outcome: Outcome,
) -> tuple[dict[Hashable, Attributes], list[tuple[Hashable, Hashable, Attributes]]]:
    """Each vertex once, in its first group, and all edges among them, between groups too."""
    links, overlapping = outcome._links, outcome._question.may_overlap
    names = column_names(links, outcome._question)[1:]
    nodes: dict[Hashable, Attributes] = {}
    for number, group in groups_of(outcome):
        for label, *values in rows(number, group):
            if label not in nodes:
                nodes[label] = {k: v for k, v in zip(names, values, strict=True) if v is not None}
                del nodes[label]["status"]
            if overlapping:
                nodes[label]["groups"] = f"{nodes[label].get('groups', '')} {number}".lstrip()

    if links.weights is None:
        marks: list[Attributes] = [{}] * links.edge_count
    else:
        marks = [{"weight": links.in_input_units(weight)} for weight in links.weights.tolist()]
    ends = ((links.labels[u], links.labels[v]) for u, v in links.edges().tolist())
    edges = zip(ends, marks, strict=True)
    return nodes, [(u, v, mark) for (u, v), mark in edges if u in nodes and v in nodes]


def to_networkx(outcome: Outcome) -> Any:
    nodes, edges = subgraph(outcome)
    graph = import_module("networkx").Graph()
    graph.add_nodes_from(nodes.items())
    graph.add_edges_from(edges)
    return graph


def to_pandas(outcome: Outcome) -> Any:
    pandas = require("pandas", extra="pandas", purpose="A data frame")
    members = [row for number, group in groups_of(outcome) for row in rows(number, group)]
    return pandas.DataFrame(members, columns=column_names(outcome._links, outcome._question))
