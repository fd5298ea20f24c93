"""What the searches above the ladder keep in a checkpoint. With none, they keep nothing."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from quasiclique.engine.checkpoint.facts import Family, Groups, Known
from quasiclique.engine.checkpoint.profiles import recount
from quasiclique.model.graph import Graph
from quasiclique.model.question import json_fraction
from quasiclique.model.run import Run


class ConnectedNotes:
    """The best connected set, and the sizes that none reaches. Vertices are the graph's own."""

    def __init__(self, run: Run, graph: Graph) -> None:
        self._journal, self._graph = run.journal, graph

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
        """Larger sets stay, for another γ."""
        if self._journal:
            known = self._journal.known(self._family(required))
            known.orders = [*(each for each in known.orders if len(each) > len(vertices)), vertices]

    def is_refuted(self, required: Sequence[int], size: int, budget: int) -> bool:
        if not self._journal:
            return False
        known = self._journal.facts.families.get(self._family(required), Known())
        return known.floors.get(size, 0) > budget

    def refute(
        self, required: Sequence[int], size: int, budget: int, doors: Iterable[int] = ()
    ) -> None:
        """No such set is within `budget`. That covers those that also hold one of the `doors`."""
        if self._journal:
            self._journal.known(self._family(required)).prove(size, budget + 1)
            for door in doors:
                self._journal.facts.families.pop(self._family([*required, door]), None)
            self._journal.keep_up()

    def _family(self, required: Sequence[int]) -> Family:
        assert self._journal
        return self._journal.family(self._graph, tuple(sorted(required)), connected=True)


def stored_groups(run: Run, graph: Graph, gamma: Fraction) -> Groups:
    """The groups that are found so far. What is added to them is saved."""
    if not run.journal:
        return Groups()
    stored = run.journal.facts.groups.setdefault(json_fraction(gamma), Groups())
    members = [v for group in stored.groups for v in group]
    if len(set(members)) < len(members) or max(members, default=-1) >= graph.vertex_count:
        raise run.journal.damaged()
    return stored
