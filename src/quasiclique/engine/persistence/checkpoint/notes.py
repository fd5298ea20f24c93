"""What constrained searches, `top` and blocks keep in a checkpoint, if the run has one."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from quasiclique.engine.persistence.checkpoint.facts import Blocks, Family, Groups, Known, Standing
from quasiclique.engine.persistence.checkpoint.journal import Journal
from quasiclique.engine.persistence.checkpoint.profiles import recount
from quasiclique.engine.persistence.fingerprint import of_structure, with_labels
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question, json_fraction


class Notes:
    """The best sets that are connected or obey a member rule, and the sizes refuted for such sets.

    Those refutations do not hold for other sets, so they are kept in a family of their own.
    Vertices are numbered as in the graph.
    """

    def __init__(
        self, journal: Journal | None, graph: Graph, connected: bool, member_gamma: Fraction | None
    ) -> None:
        self._journal, self._graph, self._connected = journal, graph, connected
        self._member_gamma = None if member_gamma is None else json_fraction(member_gamma)

    def best(self, required: Sequence[int]) -> list[list[int]]:
        if not self._journal:
            return []
        sets = self._journal.known(self._family(required)).orders
        for vertices in sets:
            recount(self._journal, self._graph, vertices)
            if not set(required) <= set(vertices):
                raise self._journal.damaged()
        return list(sets)

    def keep(self, required: Sequence[int], vertices: list[int]) -> None:
        """Store a best set. Larger ones stay too, since they may qualify at a lower γ."""
        if self._journal:
            known = self._journal.known(self._family(required))
            known.orders = [*(each for each in known.orders if len(each) > len(vertices)), vertices]

    def is_refuted(self, required: Sequence[int], size: int, budget: int) -> bool:
        if not self._journal:
            return False
        known = self._journal.facts.families.get(self._family(required), Known())
        return known.lower_bounds.get(size, 0) > budget

    def refute(
        self, required: Sequence[int], size: int, budget: int, further: Iterable[int] = ()
    ) -> None:
        """Record that no set of this size that holds `required` is within `budget`. That covers the
        sets that also hold a vertex of `further`, so their records are dropped."""
        if self._journal:
            self._journal.known(self._family(required)).prove(size, budget + 1)
            for vertex in further:
                self._journal.facts.families.pop(self._family([*required, vertex]), None)
            self._journal.keep_up()

    def _family(self, required: Sequence[int]) -> Family:
        assert self._journal
        graph = self._journal.family(self._graph).graph
        return Family(graph, tuple(sorted(required)), self._connected, self._member_gamma)


def stored_groups(journal: Journal | None, graph: Graph, question: Question) -> Groups:
    """The groups that are found so far. What is added to them is saved."""
    if not journal:
        return Groups()
    assert question.gamma
    key = json_fraction(question.gamma)
    key += f", member_gamma {json_fraction(share)}" if (share := question.member_gamma) else ""
    key += ", overlap" if question.overlap else ""
    key += "" if question.max_size is None else f", max_size {question.max_size}"
    if question.exclude or question.within is not None:  # the groups are numbered within the rest
        key += f", within {with_labels(of_structure(graph), graph.labels)}"
    stored = journal.facts.groups.setdefault(key, Groups())
    members = [v for group in stored.groups for v in group]
    repeats = len(set(members)) < len(members) and not question.overlap
    if repeats or max(members, default=-1) >= graph.vertex_count:
        raise journal.damaged()
    return stored


def stored_blocks(
    journal: Journal | None, graph: Graph, question: Question
) -> tuple[Blocks, Standing]:
    """What is known of the graph's blocks, and of this question. What is added to them is saved."""
    if not journal:
        return Blocks(), Standing()
    assert graph._origin.sides
    digest = hashlib.sha256(with_labels(of_structure(graph), graph.labels).encode())
    digest.update(graph._origin.sides.is_right.tobytes())
    blocks = journal.facts.blocks.setdefault(digest.hexdigest(), Blocks())
    # The journal has `contains`, and the graph is what `exclude` and `within` leave.
    terms = replace(question, contains=(), exclude=frozenset(), within=None).to_dict()
    standing = blocks.standings.setdefault(json.dumps(terms, sort_keys=True), Standing())
    recount(journal, graph, standing.best)
    return blocks, standing
