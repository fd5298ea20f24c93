"""The members of results: how strong each is, and the rows of tables and nodes of graphs."""

from collections.abc import Hashable, Iterator
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quasiclique.model.extras import require
from quasiclique.model.links import Links
from quasiclique.model.result import Solution
from quasiclique.report import Outcome, groups_of

WEAK_SHARE = Fraction(1, 2)  # a member that has less of its possible links is called weak

Attributes = dict[str, Any]


class Member(NamedTuple):
    """The columns that every table of members begins with."""

    label: Hashable
    group: int
    degree_in_group: int


def weak_members(links: Links) -> NDArray[np.bool_]:
    most = (links.size - 1) * links.unit
    return links.strengths * WEAK_SHARE.denominator < most * WEAK_SHARE.numerator


def required_members(group: Solution) -> NDArray[np.bool_]:
    required = set(group._question.contains)
    return np.array([label in required for label in group.vertices], dtype=bool)


def weakest(group: Solution) -> int:
    """The place of the member with the least links: of several, one that was asked for."""
    return int(np.lexsort((~required_members(group), group._links.strengths))[0])


def strongest_first(links: Links) -> NDArray[np.intp]:
    """The order to draw members in. Each piece stays together, the largest first."""
    piece = np.zeros(links.size, dtype=np.intp)
    if not links.is_connected():
        from scipy.sparse import coo_array, csgraph

        edges = links.joining_edges()
        matrix = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(links.size, links.size))
        piece[:] = csgraph.connected_components(matrix, directed=False)[1]
    return np.lexsort((-links.strengths, piece, -np.bincount(piece)[piece]))


def strength_text(links: Links, member: int) -> str:
    """A member's links over the most that it could have, or its mean weight to the others."""
    if links.weights is None:
        return f"{links.degrees[member]}/{links.size - 1}"
    return f"{links.in_input_units(int(links.strengths[member])) / max(1, links.size - 1):.3g}"


def column_names(weighted: bool) -> list[str]:
    return [*Member._fields, "status", *["weight_in_group"] * weighted]


def rows(number: int, group: Solution) -> Iterator[tuple[Any, ...]]:
    """A row of `column_names` for each member."""
    links, size = group._links, group.size
    columns: list[Any] = [group.vertices, [number] * size, group.degrees, [group.status] * size]
    if links.weights is not None:
        columns.append(map(links.in_input_units, links.strengths.tolist()))
    return zip(*columns, strict=True)


def subgraph(
    outcome: Outcome,
) -> tuple[dict[Hashable, Attributes], list[tuple[Hashable, Hashable, Attributes]]]:
    """Each vertex once, in its first group, and all edges among them, between groups too."""
    links, overlapping = outcome._links, outcome._question.may_overlap
    names = column_names(links.weights is not None)[1:]
    nodes: dict[Hashable, Attributes] = {}
    for number, group in groups_of(outcome):
        for label, *values in rows(number, group):
            if label not in nodes:
                nodes[label] = dict(zip(names, values, strict=True))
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
    return pandas.DataFrame(members, columns=column_names(outcome._links.weights is not None))
