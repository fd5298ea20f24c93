"""What a checkpoint holds. Each entry is true of the graph, whichever question led to it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from quasiclique.engine.rung import Rung
from quasiclique.engine.tasks import Part


class Family(NamedTuple):
    """The sets of one graph that hold the `required` vertices, and meet the constraints."""

    graph: str  # a fingerprint of its structure
    required: tuple[int, ...] = ()
    connected: bool = False
    member_gamma: str | None = None  # as "1/2"


@dataclass
class Known:
    """What is known of a family of sets. Vertices are numbered as in its graph."""

    lower_bounds: dict[int, int] = field(default_factory=dict)  # on missing edges, by size
    orders: list[list[int]] = field(default_factory=list)  # each prefix of one is a good set
    min_degree: int | None = None  # a hint: vertices of lower degree were not yet ordered

    def prove(self, size: int, lower_bound: int) -> None:
        if lower_bound > self.lower_bounds.get(size, 0):
            self.lower_bounds[size] = lower_bound


class Begun(NamedTuple):
    """A rung whose search was begun, and the `parts` of that search that are left.

    If any set is within the rung's budget, and the rung's `below` holds, a best set lies in those
    parts. Vertices are numbered by their place in a degeneracy order. `best` is the set, if any,
    that lowered the budget to what it is.
    """

    ranking: str  # a fingerprint of that order
    rung: Rung
    parts: list[Part]
    best: list[int]
    effort: int

    def is_about(self, ranking: str, rung: Rung) -> bool:
        """Whether `rung` looks among the same sets."""
        own, other = ((r.size, r.connected, r.member_cap, {*r.required}) for r in (self.rung, rung))
        return self.ranking == ranking and own == other and self.rung.block == rung.block


@dataclass
class Groups:
    """The groups that `top` has found for one question.

    A *level* is all the groups of one size that miss equally many edges. The first `settled` groups
    make up whole levels. Among the vertices that those leave, no group has more than `size`
    vertices, none of that size misses fewer edges than `least`, and `lower_bounds` hold by size.
    """

    groups: list[list[int]] = field(default_factory=list)
    settled: int = 0
    size: int = 0
    least: int = 0
    lower_bounds: list[int] = field(default_factory=list)

    def put(self, place: int, group: list[int]) -> None:
        """Set the group at this place. If that changes it, the later groups are discarded."""
        if self.groups[place : place + 1] != [group]:
            self.groups[place:] = [group]

    def settle(self, count: int, size: int, least: int, lower_bounds: Sequence[int]) -> None:
        """End a level, which had `count` groups."""
        self.settled += count
        del self.groups[self.settled :]
        self.size, self.least, self.lower_bounds = size, least, list(lower_bounds)


@dataclass
class Standing:
    """How far one question about blocks has come."""

    best: list[int] = field(default_factory=list)
    # Bounds on a block's value, by the side that its rows are on and by their number. A bound is −1
    # if no such block exists.
    upper_bounds: dict[tuple[int, int], int] = field(default_factory=dict)


@dataclass
class Blocks:
    """What is known of the blocks of one graph, by their sizes on the left and on the right."""

    lower_bounds: dict[tuple[int, int], int] = field(default_factory=dict)  # none misses fewer
    reached: dict[tuple[int, int], int] = field(default_factory=dict)  # one misses this; a hint
    standings: dict[str, Standing] = field(default_factory=dict)  # by the question's terms


@dataclass
class Facts:
    """All that a checkpoint holds. The first three fields say which search it belongs to."""

    graph: str  # a fingerprint of structure and labels
    contains: list[int]
    connected: bool
    families: dict[Family, Known] = field(default_factory=dict)
    rungs: list[Begun] = field(default_factory=list)
    groups: dict[str, Groups] = field(default_factory=dict)  # by γ, as "9/10", and other terms
    blocks: dict[str, Blocks] = field(default_factory=dict)  # by a fingerprint, with the sides
