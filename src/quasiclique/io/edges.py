"""Edges as a reader finds them, until they are a simple graph and the notes on what was dropped."""

import math
from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.job import Job, column_title, counted
from quasiclique.model.adjacency import Adjacency, Ends, build_adjacency, rank_codes
from quasiclique.model.graph import Graph
from quasiclique.model.labels import Integers, Names

Labels = Sequence[Hashable]


class Edges:
    """Blocks of edges. Their ends are vertices, or else codes as the core's scanner gives them."""

    def __init__(self, job: Job, *, directed: bool = False, in_matrix: bool = False) -> None:
        self.job = job
        self.directed = directed  # the source says so
        self.weighted = False  # the source has weights, whether or not they were read
        self.rows = 0  # all that were added, kept or not
        self.firsts: list[Ends] = []
        self.seconds: list[Ends] = []
        self._in_matrix = in_matrix  # where a zero is no edge
        self._lone: tuple[list[Ends], list[Ends]] = ([], [])  # vertices without a kept edge
        self._lightest, self._heaviest = math.inf, -math.inf
        self._zeros = self._weak = self._unweighed = 0

    def add(self, firsts: Any, seconds: Any, weights: Any = None) -> None:
        """Take a block of edges, keeping only the strong ones if the user asked for that."""
        us, vs = (np.require(ends, np.int32, ["C", "W"]) for ends in (firsts, seconds))
        if not len(us):
            return
        self.rows += len(us)
        self.job.check_size(0, self.rows)
        if weights is not None and not (kept := self._strong(np.asarray(weights))).all():
            self.add_vertices(us[~kept], vs[~kept])
            us, vs = us[kept], vs[kept]
        self.firsts.append(us)
        self.seconds.append(vs)

    def add_vertices(self, firsts: Any, seconds: Any = ()) -> None:
        """Take the codes of vertices that count even without an edge, for each side."""
        for lone, codes in zip(self._lone, (firsts, seconds), strict=True):
            lone.append(np.array(codes, dtype=np.int32))

    def _strong(self, weights: NDArray[Any]) -> NDArray[np.bool_]:
        if weights.dtype.kind != "f":
            weights = weights.astype(np.float64)
        missing = np.isnan(weights)
        kept = (weights != 0) & ~missing if self._in_matrix else np.ones(len(weights), np.bool_)
        self._zeros += len(kept) - int(np.count_nonzero(kept))
        if len(known := weights[kept & ~missing]):
            self._lightest = min(self._lightest, float(known.min()))
            self._heaviest = max(self._heaviest, float(known.max()))
            self.weighted |= not self._lightest == self._heaviest == 1
        if (least := self.job.options.min_weight) is not None:
            strong = weights >= least  # in the weights' own precision: float32's 0.7 is 0.7
            self._unweighed += int(np.count_nonzero(kept & missing))
            self._weak += int(np.count_nonzero(kept & ~strong & ~missing))
            kept &= strong
        return kept

    def code_range(self) -> tuple[int, int]:
        """The least and the greatest code so far. A negative one is a name."""
        blocks = [block for block in chain(self.firsts, self.seconds, *self._lone) if len(block)]
        return (
            min((int(block.min()) for block in blocks), default=0),
            max((int(block.max()) for block in blocks), default=0),
        )

    def code_count(self) -> int:
        return len(rank_codes([b.copy() for b in chain(self.firsts, self.seconds, *self._lone)]))

    def coded_graph(self, labels_of: Callable[[Ends], Labels], *, two_sided: bool) -> Graph:
        """The graph, where ends are codes. `labels_of` turns distinct codes into their labels."""
        self.job.show("numbering the vertices")
        left, right = self.firsts + self._lone[0], self.seconds + self._lone[1]
        codes = [rank_codes(side) for side in ((left, right) if two_sided else (left + right,))]
        del left, right
        return self.graph(*map(labels_of, codes))

    def graph(self, labels: Labels, right: Labels | None = None) -> Graph:
        """The graph, where ends are vertices. With `right`, second ends count among those."""
        if right is not None:
            self.job.check_size(len(labels) + len(right), self.rows)
            for block in self.seconds:
                block += len(labels)
            note_two_sides(self.job, len(labels), len(right))
            labels = _both_sides(self.job, labels, right)
        built = self.build(len(labels))
        self.note_dropped(built)
        return Graph(built.offsets, built.targets, labels)

    def build(self, count: int) -> Adjacency:
        self.job.check_size(count, self.rows)
        self.job.show("building the graph")
        self._lone = ([], [])
        return build_adjacency(count, self.firsts, self.seconds)

    def note_dropped(self, built: Adjacency) -> None:
        job = self.job
        if job.sides or (self._in_matrix and 2 * built.reversed == len(built.targets)):
            self.directed, built = False, built._replace(reversed=0)  # it had no direction to lose
        job.dropped |= {
            "loops": built.loops,
            "repeats": built.repeats,
            "reversed": built.reversed,
            "zeros": self._zeros,
            "weak": self._weak + self._unweighed,
        }
        if built.reversed:
            pairs = counted(built.reversed, "pair")
            job.note(f"direction is ignored: {pairs} given both ways round, each one edge")
        elif self.directed:
            job.note("direction is ignored: each arc is an edge")
        if built.loops:
            job.note(f"dropped {counted(built.loops, 'loop')} from a vertex to itself")
        if built.repeats:
            job.note(f"dropped {counted(built.repeats, 'repeat')} of an earlier edge")
        if self._zeros:
            job.note(f"dropped {counted(self._zeros, 'entry')} stored as zero, which is no edge")
        self._note_weights()

    def _note_weights(self) -> None:
        job, least = self.job, self.job.options.min_weight
        where = f" in {column_title(job.weight_column)}" if job.weight_column else ""
        if least is None:
            if self.weighted:
                job.note(f"weights{where} are ignored; --min-weight keeps only the strong edges")
        elif self._lightest <= self._heaviest:
            job.note(
                f"dropped {self._weak:,} of {counted(self.rows - self._zeros, 'row')} for a weight "
                f"below {least:g}; weights{where} run from {self._lightest:g} to {self._heaviest:g}"
            )
        if self._unweighed:
            job.note(f"dropped {counted(self._unweighed, 'row')} without a weight{where}")


def no_weights(job: Job) -> None:
    """Refuse a threshold for a source that has nothing to compare it with."""
    if job.options.weighs or job.options.weight_column is not None:
        raise job.error("its edges have no weights, so --min-weight has nothing to go by")


def note_two_sides(job: Job, left: int, right: int) -> None:
    job.sides = left, right
    job.note(
        f"the graph is two-sided ({left:,} left, {right:,} right), "
        "so a group's density cannot go far above a half"
    )


def _both_sides(job: Job, left: Labels, right: Labels) -> Labels:
    """One list of labels. They stay as they are unless the sides have one in common."""
    if isinstance(left, range | Integers) and isinstance(right, range | Integers):
        ours, theirs = _values(left), _values(right)
        if np.result_type(ours, theirs).kind in "iu" and not np.isin(ours, theirs).any():
            return Integers(np.concatenate([ours, theirs]))
    elif _are_disjoint(*((left, right) if len(left) < len(right) else (right, left))):
        if isinstance(left, Names) or isinstance(right, Names):
            return Names.of(map(str, chain(left, right)))
        return (*left, *right)
    job.note("a label occurs on both sides, so each has left: or right: before it")
    sided = chain((f"left:{v}" for v in left), (f"right:{v}" for v in right))
    return tuple(sided) if isinstance(left, tuple) or isinstance(right, tuple) else Names.of(sided)


def _are_disjoint(fewer: Labels, more: Labels) -> bool:
    return set(map(str, fewer)).isdisjoint(map(str, more))


def _values(labels: range | Integers) -> NDArray[np.integer]:
    return np.arange(labels.start, labels.stop) if isinstance(labels, range) else labels.values
