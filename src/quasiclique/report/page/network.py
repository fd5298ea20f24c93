"""The groups of a page as a network of their own, with the vertices around them."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from quasiclique.report import Outcome, groups_of, seeks_proof
from quasiclique.report.members import captions, strongest_first
from quasiclique.report.words import counted, weight_text

MOST_MAPPED = 500  # groups in the overview, whose layout takes quadratic time


class Network:
    """The vertices that a result knows, numbered from 0: its members, and then its surroundings.

    A slice also knows the members of the groups that it leaves out. Links are counted by their
    share of the full weight, and a negative one counts for nothing.
    """

    def __init__(self, outcome: Outcome) -> None:
        self.links = links = outcome._links
        numbered = groups_of(outcome)
        self.numbers = [number for number, _ in numbered]
        self.groups = [group for _, group in numbered]
        # Whether each group lacks a proof that its search was after.
        self.open = [seeks_proof(group._question) and not group.optimal for group in self.groups]
        self.mapped = min(len(self.groups), MOST_MAPPED)
        self.labels = captions(links.labels, links.names)
        if around := links.surroundings:
            self.labels += captions(around.labels, around.names)

        vertex = {label: v for v, label in enumerate(links.labels)}
        self.orders = [strongest_first(group) for group in self.groups]
        # Each group's vertices, in the order that they are drawn.
        self.members = [
            np.array([vertex[label] for label in group.vertices])[order]
            for group, order in zip(self.groups, self.orders, strict=True)
        ]

    def inner_edges(self) -> tuple[list[list[int]], list[int]]:
        """The edges whose ends share a group, and their weights."""
        edges, holds = self.links.edges(), self._holds
        weights = np.ones(len(edges), int) if self.links.weights is None else self.links.weights
        if max(map(len, self.members)) < self.links.size:  # else one group has them all
            inside = holds[edges[:, 0]].multiply(holds[edges[:, 1]]).sum(axis=1) > 0
            edges, weights = edges[inside], weights[inside]
        return edges.tolist(), weights.tolist()

    @cached_property
    def shared(self) -> NDArray[np.float64]:
        """For two mapped groups, how many members they have in common."""
        holds = self._holds[:, : self.mapped]
        return _off_diagonal(holds.T @ holds)

    @cached_property
    def between(self) -> NDArray[np.float64]:
        """For two mapped groups with no member in common, the links that join them."""
        joining = _off_diagonal(self._holds[:, : self.mapped].T @ self._links_into)
        return np.where(self.shared, 0, joining)

    def outsiders(self, most: int) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
        """Vertices of no group that have the most links into the mapped ones, and those links."""
        totals = self._links_into.sum(axis=1) * (self._holds.sum(axis=1) == 0)
        best = np.argsort(-totals, kind="stable")[: min(most, np.count_nonzero(totals))]
        return best, self._links_into[best].toarray()

    def links_text(self, links: float) -> str:
        if self.links.weights is None:
            return counted(round(links), "edge")
        return f"positive weight {weight_text(links * float(self.links.full_weight), digits=3)}"

    @property
    def member_count(self) -> int:
        return int(np.count_nonzero(self._holds.sum(axis=1)))

    @cached_property
    def _holds(self) -> Any:
        """A row for each vertex, with a 1 for each of its groups."""
        groups = np.repeat(np.arange(len(self.groups)), list(map(len, self.members)))
        entries = np.ones(len(groups)), (np.concatenate(self.members), groups)
        return csr_array(entries, shape=(len(self.labels), len(self.groups)))

    @cached_property
    def _links_into(self) -> Any:
        """A row for each vertex, with its links into each mapped group."""
        links, edges, count = self.links, self.links.edges(), len(self.labels)
        parts = [(edges, links.weights), (edges[:, ::-1], links.weights)]
        if around := links.surroundings:
            parts.append((around.links + np.array([links.size, 0]), around.weights))
        sources, targets = np.concatenate([arcs for arcs, _ in parts]).T
        shares = [np.ones(len(arcs)) if w is None else w.clip(0) / links.unit for arcs, w in parts]
        adjacency = csr_array((np.concatenate(shares), (sources, targets)), shape=(count, count))
        return adjacency @ self._holds[:, : self.mapped]


def _off_diagonal(matrix: Any) -> NDArray[np.float64]:
    dense: NDArray[np.float64] = matrix.toarray()
    np.fill_diagonal(dense, 0)
    return dense
