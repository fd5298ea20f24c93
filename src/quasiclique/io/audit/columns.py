"""The marks of wrong columns: ends that give loops or hardly a graph, and weights that are ids."""

import math

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.job import Job, column_title, counted, flag
from quasiclique.io.rows import Labels, Rows
from quasiclique.io.words import vocabulary
from quasiclique.io.words.cells import HANDFUL
from quasiclique.model.adjacency import Ends
from quasiclique.model.graph import Graph

_NEARLY_ALL = 0.9
_UNIX_TIMES = 8e8, 2e9


def check_loops(job: Job, rows: Rows, sides: list[Labels]) -> None:
    """Two columns of a matrix's entries mostly agree, since most entries are zero."""
    table, count = job.table, sum(map(len, rows.blocks))
    if not table or not table.ends_guessed or sides[1:] or job.options.format == "edgelist":
        return
    if count > 3 and abs(count - table.width) <= 1:
        loops = rows.count_loops()
        if 2 * loops >= count:
            raise job.error(
                f"it is a square table, and {loops:,} of its {count:,} rows would be loops",
                "If it is a matrix, use --format adjacency.",
                "If it is a list of edges, use --format edgelist.",
            )


def check_weights(job: Job, rows: Rows) -> None:
    """A weight belongs to a pair. One that an end settles is that end's id, or its attribute."""
    table, weights, name = job.table, rows.first_weights, job.weight_column
    if not table or weights is None or name is None or vocabulary.weight_column([name]) == 0:
        return
    guessed, title = job.options.weight_column is None, column_title(name)
    if guessed and _are_idle_times(job, name, weights):
        raise job.error(
            f"{title} holds times, and it has no column of weights for {job.options.weight_flag}",
            "To go by the number of a pair's rows, use --combine count.",
            f"To go by the times, use {flag('weight_column', name)}.",
        )
    head = rows.blocks[0]
    for all_ends, column in zip((head.firsts, head.seconds), job.columns or (), strict=False):
        if not _settles(all_ends, weights):
            continue
        known = np.flatnonzero(~np.isnan(weights))
        ends = all_ends[known]
        distinct, firsts = np.unique(ends, return_index=True)
        if len(ends) - len(distinct) < 2:
            continue
        own = weights[known[firsts]]
        values = len(np.unique(own))
        are_ids = values == len(distinct) > 2 and bool((own == own.round()).all())
        cause = f"the weights in {title} depend on {column_title(column)} alone"
        others = [
            f"To go by {column_title(c)}, use {flag('weight_column', c)}." for c in table.numeric
        ]
        if are_ids and guessed and others and not vocabulary.is_measure(name):
            raise job.error(f"{cause}, so they may be its ids", *others[:3])
        if (are_ids and others) or (values > 2 and len(ends) - len(distinct) >= HANDFUL):
            return job.doubt(f"CHECK THE WEIGHTS: {cause}; --weight-column picks others")


def _settles(ends: Ends, weights: NDArray[np.floating]) -> bool:
    """Whether rows with the same end have the same weight."""
    by_end: dict[int, float] = {}
    rows = zip(ends.data, weights.astype(np.float64, copy=False).data, strict=False)
    return all(by_end.setdefault(end, weight) == weight for end, weight in rows if weight == weight)


def _are_idle_times(job: Job, name: str, weights: NDArray[np.floating]) -> bool:
    """Whether the weights are Unix times, and the threshold is far too small to be one."""
    if not _UNIX_TIMES[0] <= weights.min() <= weights.max() < 1000 * _UNIX_TIMES[1]:
        return False
    limits = [at for at in (job.options.min_weight, job.options.max_weight) if at is not None]
    titled = vocabulary.is_time(name) or name.isdecimal()
    return titled and any(at < _UNIX_TIMES[0] / 10 for at in limits)


def check_shape(job: Job, graph: Graph) -> None:
    """Columns that are no ends give a handful of vertices, or pairs that never meet."""
    table, vertices = job.table, graph.vertex_count
    if not table or not job.columns or table.width < 3 or job.options.shared:
        return
    titles = " and ".join(map(column_title, job.columns))
    wasted = job.dropped["loops"] + job.dropped["repeats"]
    rows = wasted + graph.edge_count + job.dropped["reversed"] + job.dropped["weak"]
    few = vertices <= HANDFUL and rows > 2 * vertices**2
    if not (table.ends_guessed or job.is_trial):
        return
    # A log of trips or calls repeats its pairs too, but it has many of them.
    wasteful = rows > HANDFUL and wasted > _NEARLY_ALL * rows and graph.edge_count < 10 * vertices
    # Two spellings of one thing often agree.
    if 3 * job.dropped["loops"] > rows > HANDFUL and table.has_rivals:
        wasteful |= not vocabulary.pairings(job.columns)
    if few or (wasteful and not job.is_trial):
        job.doubt(
            f"CHECK THE COLUMNS: {titles} give only {counted(vertices, 'vertex')} "
            f"and {counted(graph.edge_count, 'edge')} from {rows:,} rows, {wasted:,} of them "
            "loops or repeats; --columns picks others"
        )
    elif _has_one_partner_each(graph) and not vocabulary.pairings(job.columns):
        cause = f"each value of {column_title(job.columns[0])} has a single partner"
        if job.dropped["repeats"] and table.has_rivals:  # so its rows differ in something else
            if vertices == 2 * graph.edge_count:
                raise job.error(f"{cause}, so {titles} may name one thing twice", *table.advice)
            if vocabulary.is_row_id(job.columns[0]):
                raise job.error(f"{cause}, so {titles} may be no ends", *table.advice)
        job.doubt(f"CHECK THE COLUMNS: {cause}, as in a table of vertices; --columns picks others")


def _has_one_partner_each(graph: Graph) -> bool:
    """Whether the second column is only an attribute of the first."""
    sides = graph._origin.sides
    if sides is None or graph.edge_count < 3:
        return False
    if graph.edge_count != graph.vertex_count - np.count_nonzero(sides.is_right):
        return False  # each edge has one left end
    return bool((np.diff(graph._offsets)[~sides.is_right] == 1).all())


def check_completeness(job: Job, graph: Graph) -> None:
    """A table with a row for every pair says with a weight of 0 which pairs are no edges."""
    if (
        not job.table
        or not job.table.counts_from_zero
        or job.options.uses_weights
        or job.options.format == "edgelist"
    ):
        return
    sides = graph._origin.sides
    right = int(np.count_nonzero(sides.is_right)) if sides else 0
    pairs = right * (graph.vertex_count - right) or math.comb(graph.vertex_count, 2)
    if (
        graph.edge_count == pairs > HANDFUL
        and right not in (1, graph.vertex_count - 1)
        and not job.options.shared
    ):
        raise job.error(
            f"it has a row for every pair, and {column_title(job.weight_column or '')} is often 0",
            "If 0 means no edge, use --min-weight 1.",
            "If every row is an edge, use --format edgelist.",
        )
