"""Edges as a reader finds them, until they are a simple graph and the notes on what was dropped.

Every option that shapes the graph is applied here, so that it means the same by any route. The
order is: the audit of a table's rows, `split`, `missing`, `absolute`, `combine`, the thresholds,
`mutual`, and `shared`.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.audit import audit_rows
from quasiclique.io.build.cleaning import drop_missing, drop_rows
from quasiclique.io.build.combining import combine_weights
from quasiclique.io.build.projection import project
from quasiclique.io.build.sides import both_sides, find_sides, note_two_sides
from quasiclique.io.build.splitting import merge_aliases, split_labels
from quasiclique.io.build.weights import Millionths, Thresholds, no_weights
from quasiclique.io.job import Job, counted
from quasiclique.io.options import COMBINATIONS
from quasiclique.io.rows import Block, Labels, Lines, Rows
from quasiclique.model.adjacency import (
    UNSET,
    Adjacency,
    Ends,
    build_adjacency,
    greatest_by_arc,
    rank_codes,
)
from quasiclique.model.graph import Graph
from quasiclique.model.origin import Holdings, Origin, Sides

_AUDITED_WEIGHTS = 5000


class Edges(Rows):
    def __init__(self, job: Job, *, directed: bool = False, in_matrix: bool = False) -> None:
        super().__init__()
        self.job = job
        self.directed = directed  # the source says so
        self.both_ways = False  # the source says that the edges now being added are undirected
        self.weighted = False  # the source has weights, whether or not they were read
        self.in_columns = False  # they are the rows of a table, and no format vouches for them
        self.aliases = ""  # stands between several ids of one vertex, if the source has such
        self.rows = 0  # all that were added, kept or not
        self._in_matrix = in_matrix
        # In a matrix a zero is no edge, unless small is strong: then it is the closest pair.
        self.zero_is_edge = not in_matrix or job.options.max_weight is not None
        self._thresholds = Thresholds(job)
        self._millionths = Millionths(job)
        self._zeros = self._one_way = 0

    def add(
        self, firsts: Any, seconds: Any, weights: Any = None, lines: Lines | None = None
    ) -> None:
        """Take a block of rows."""
        us, vs = (np.require(ends, np.int32, ["C", "W"]) for ends in (firsts, seconds))
        if not len(us):
            return
        options, block = self.job.options, Block(us, vs, self.both_ways, lines=lines)
        self.rows += len(us)
        self.job.check_size(0, self.rows)
        if weights is not None:
            weights = np.asarray(weights)
            weights = weights if weights.dtype.kind == "f" else weights.astype(np.float64)
            block.weights = np.abs(weights) if options.absolute else weights
            if not self.zero_is_edge and not (edge := np.abs(weights) > 0).all():
                block = block.take(edge)
                self._zeros += len(us) - len(block)
            if options.weighs and not self.blocks:
                self.first_weights = weights[:_AUDITED_WEIGHTS].copy()
        elif options.weighs:
            no_weights(self.job)
        if not options.combines:
            self._apply_thresholds(block)
        self.blocks.append(block)

    def _apply_thresholds(self, block: Block) -> None:
        if block.weights is not None:
            kept = self._thresholds.apply(block.weights)
            block.kept = None if kept.all() else kept
            self.weighted |= self._thresholds.weights_vary
        if not self.job.options.weighted or self.job.options.shared is not None:
            block.weights = None

    def add_vertices(self, firsts: Any, seconds: Any = ()) -> None:
        """Take the codes of vertices that count even without an edge, for each side."""
        for lone, codes in zip(self.lone, (firsts, seconds), strict=True):
            lone.append(np.array(codes, dtype=np.int32))

    def sides(self, *, two_sided: bool = False) -> list[list[Ends]]:
        """The blocks of ends, for each kind of vertex."""
        firsts, seconds = self.side(0), self.side(1)
        return [firsts, seconds] if two_sided or self.job.options.two_sided else [firsts + seconds]

    def code_range(self) -> tuple[int, int]:
        """The least and the greatest code so far. A negative one is a name."""
        blocks = [block for block in self.side(0) + self.side(1) if len(block)]
        return (
            min((int(block.min()) for block in blocks), default=0),
            max((int(block.max()) for block in blocks), default=0),
        )

    def code_count(self) -> int:
        return len(rank_codes([block.copy() for block in self.side(0) + self.side(1)]))

    def coded_graph(self, labels_of: Callable[[Ends], Labels], *, two_sided: bool = False) -> Graph:
        """The graph, where ends are codes. `labels_of` turns distinct codes into their labels."""
        self.job.show("numbering the vertices")
        self.in_columns = not self.both_ways
        codes = list(map(rank_codes, self.sides(two_sided=two_sided)))
        return self._graph([labels_of(side) for side in codes], declared=False)

    def graph(self, labels: Labels, right: Labels | None = None) -> Graph:
        """The graph, where ends are vertices. With `right`, second ends count among those."""
        if right is None and self.job.options.shared is not None:
            raise self.job.error("it has one kind of vertex, and --shared needs two")
        return self._graph([labels] if right is None else [labels, right], declared=True)

    def matrix_graph(self, rows: int, columns: int, *, first: int) -> Graph:
        """The same for a matrix that is numbered from `first`. Only a square can be one-sided."""
        one_sided = rows == columns and not self.job.options.two_sided
        right = None if one_sided else range(first, first + columns)
        return self.graph(range(first, first + rows), right)

    def _graph(self, sides: list[Labels], *, declared: bool) -> Graph:
        job, sides = self.job, self._cleaned(sides, declared=declared)
        if len(sides) == 1:
            count = len(sides[0])
            is_right = find_sides(count, self.side(0), self.side(1)) if self.in_columns else None
            origin = Origin(sides=None if is_right is None else Sides(is_right, job.titles))
            return self.finish(self.build(count), sides[0], origin)
        if job.options.mutual:
            raise job.error("it is two-sided, so --mutual would leave no edge")
        left, right = sides
        job.check_size(len(left) + len(right), self.rows)
        for block in self.blocks:
            block.seconds += len(left)
        built = self.build(len(left) + len(right))
        if job.options.shared is not None:
            return self._projected(built, left, right)
        note_two_sides(job, len(left), len(right))
        is_right = np.arange(len(left) + len(right)) >= len(left)
        origin = Origin(sides=Sides(is_right, job.titles))
        return self.finish(built, both_sides(job, left, right), origin)

    def _cleaned(self, sides: list[Labels], *, declared: bool) -> list[Labels]:
        """The labels, once each row is an edge and each end is one vertex."""
        job, separator = self.job, self.job.options.split
        if self.in_columns and self.blocks:
            repairs = audit_rows(job, self, sides)
            separator = separator or repairs.separator
            if repairs.two_sided:  # each side then loses the labels that it has no row for
                sides = [sides[0], sides[0]]
            if repairs.dropped or repairs.two_sided:
                sides = drop_rows(job, self, sides, repairs.dropped)
        if self.aliases and not separator:
            sides = merge_aliases(job, self, sides, self.aliases)
        if separator:
            sides = split_labels(job, self, sides, separator)
        if job.options.missing:
            sides = drop_missing(job, self, sides, declared=declared)
        return sides

    def build(self, count: int) -> Adjacency:
        """The simple graph of the rows, with its weights if they are kept. It takes the rows."""
        job, options = self.job, self.job.options
        if options.combines:
            combine_weights(job, self.blocks)
            for block in self.blocks:
                self._apply_thresholds(block)
        plain = not (options.mutual or options.weighted) or options.shared is not None
        job.check_size(count, sum(map(len, self.blocks)) * (1 if plain else 3))
        job.show("building the graph")
        firsts, seconds, undirected, weights = self._take_kept()
        if plain:
            return build_adjacency(count, firsts, seconds)
        built = build_adjacency(count, firsts.copy(), seconds.copy())
        if options.mutual:
            built = self._mutual(built, firsts, seconds, undirected)
        return self._with_weights(built, firsts, seconds, weights) if options.weighted else built

    def _take_kept(self) -> tuple[list[Ends], list[Ends], list[bool], list[Any]]:
        """The kept rows of each block. Nothing else holds them, so building can free them."""
        blocks, self.blocks, self.lone = self.blocks, [], ([], [])
        for at, block in enumerate(blocks):
            blocks[at] = block if block.kept is None else block.take(block.kept)
        return (
            [block.firsts for block in blocks],
            [block.seconds for block in blocks],
            [block.both_ways for block in blocks],
            [block.weights for block in blocks],
        )

    def _mutual(
        self, built: Adjacency, firsts: list[Ends], seconds: list[Ends], undirected: list[bool]
    ) -> Adjacency:
        blocks = zip(firsts, seconds, undirected, strict=True)
        arcs = [ends for us, vs, both in blocks for ends in [(us, vs), (vs, us)][: 1 + both]]
        tails, heads = [us for us, _ in arcs], [vs for _, vs in arcs]
        given = greatest_by_arc(built, tails, heads, tails) != UNSET
        given &= greatest_by_arc(built, heads, tails, tails) != UNSET
        self._one_way = (len(given) - int(np.count_nonzero(given))) // 2
        return built.keeping(given)

    def _with_weights(
        self, built: Adjacency, firsts: list[Ends], seconds: list[Ends], weights: list[NDArray[Any]]
    ) -> Adjacency:
        values = []
        for us, vs in zip(firsts, seconds, strict=True):
            # A loop is dropped, so a matrix's diagonal may hold anything.
            values.append(self._millionths.of(np.where(us == vs, 0, weights.pop(0))))
        self._millionths.finish()
        ends = firsts + seconds, seconds + firsts
        return built._replace(weights=greatest_by_arc(built, *ends, values + values))

    def _projected(self, two_sided: Adjacency, left: Labels, right: Labels) -> Graph:
        job, least = self.job, self.job.options.shared or 1
        firsts, seconds, weights = [], [], []
        for us, vs, shared in project(job, two_sided, right):
            firsts.append(us)
            seconds.append(vs)
            if job.options.weighted:
                weights.append(shared.astype(np.float32))
        job.show("building the graph")
        if job.options.weighted:
            built = build_adjacency(len(left), firsts.copy(), seconds.copy())
            built = self._with_weights(built, firsts, seconds, weights)
        else:
            built = build_adjacency(len(left), firsts, seconds)
        where = f"values of {job.columns[1]!r}" if job.columns else "columns"
        job.note(
            f"linked {counted(len(built.targets) // 2, 'pair')} of vertices that share at least "
            f"{least} of the {len(right):,} {where}"
            + ("; a lower --shared may link some" if least > 1 and not len(built.targets) else "")
        )
        self.directed = False
        offsets = two_sided.offsets[: len(left) + 1]
        places = two_sided.targets[: offsets[-1]] - np.int32(len(left))
        held = Holdings(offsets[:-1], offsets[1:], places, right, job.titles and job.titles[1])
        return self.finish(built._replace(repeats=two_sided.repeats), left, Origin(holdings=held))

    def finish(self, built: Adjacency, labels: Labels, origin: Origin | None = None) -> Graph:
        job, zeros = self.job, 0
        if built.weights is not None and not built.weights.all():
            zeros = (len(built.weights) - int(np.count_nonzero(built.weights))) // 2
            built = built.keeping(built.weights != 0)
        self._note_dropped(built, zeros)
        if job.options.shared is None:
            edges = len(built.targets) // 2
            self._thresholds.note_effect(len(labels), edges, has_weights=self.weighted)
        full = job.options.full_weight
        return Graph(built.offsets, built.targets, labels, built.weights, full, origin=origin)

    def _note_dropped(self, built: Adjacency, weightless: int) -> None:
        job, options = self.job, self.job.options
        symmetric = self._in_matrix and built.reversed == len(built.targets) // 2 + weightless
        if job.sides or options.mutual or (symmetric and not options.combines):
            self.directed, built = False, built._replace(reversed=0)  # it had no direction to lose
        job.dropped |= {
            "loops": built.loops,
            "repeats": built.repeats,
            "reversed": built.reversed,
            "zeros": self._zeros + weightless,
            "weak": self._thresholds.outside + self._thresholds.unweighed,
        }
        weighs_pairs = options.combines or (built.weights is not None and not options.shared)
        merged = f"; a pair has {COMBINATIONS[options.combine]}" * weighs_pairs
        if options.mutual:
            job.dropped["one_way"] = self._one_way
            none_left = self._one_way and not len(built.targets)
            advice = "; if edges have no direction, leave out --mutual" if none_left else ""
            job.note(f"dropped {counted(self._one_way, 'pair')} given one way round only{advice}")
        elif built.reversed:
            pairs = counted(built.reversed, "pair")
            job.note(f"direction is ignored: {pairs} given both ways round, each one edge{merged}")
        elif self.directed:
            job.note("direction is ignored: each arc is an edge")
        if built.loops:
            job.note(f"dropped {counted(built.loops, 'loop')} from a vertex to itself")
        if built.repeats:
            verb = "merged" if options.combines else "dropped"
            job.note(f"{verb} {counted(built.repeats, 'repeat')} of an earlier edge{merged}")
        if self._zeros:
            job.note(f"dropped {counted(self._zeros, 'entry')} stored as zero, which is no edge")
        if weightless:
            job.note(f"dropped {counted(weightless, 'pair')} of weight 0, which is no edge")
        self._thresholds.note_dropped()
        idle = ["--absolute"] * options.absolute + ["--combine"] * (options.combine != "max")
        for flag in idle * (not options.uses_weights):
            job.note(f"{flag} changes nothing without --min-weight, --max-weight or --weighted")
