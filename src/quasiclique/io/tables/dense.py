"""From the entries and the labels of a dense matrix, in text or in memory, to its graph."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique.io.build.edges import Edges
from quasiclique.io.job import Job, quoted
from quasiclique.io.rows import Labels
from quasiclique.io.words.cells import TOTAL
from quasiclique.model.graph import Graph
from quasiclique.model.labels import typed_labels

BLOCK = 1 << 21  # entries that are handled at once

_REWRITTEN = re.compile(r"[\w. ]*|Unnamed: \d+")


class Entries(Edges):
    sums_last_row = sums_last_column = False  # each entry there is the sum of those before it


def entries(job: Job, blocks: Iterable[NDArray[Any]], *, directed: bool = True) -> Entries:
    """The edges in these blocks of rows. NaN is none, and 0 is one only among distances."""
    if job.options.columns or job.options.weight_column is not None:
        raise job.error("it is a matrix, so it has no columns to choose")
    edges, done, width = Entries(job, directed=directed, in_matrix=True), 0, 0
    edges.both_ways = not directed
    zeros, halves = [], set[int]()  # the sides of the diagonal that have other entries
    totals: Any = 0
    for block in blocks:
        us, vs = np.nonzero((block != 0) & (block == block))
        edges.add(us + done, vs, block[us, vs])
        if edges.zero_is_edge:
            halves.update(np.unique(np.sign(vs - us - done)).tolist())
            zeros.append((np.argwhere(block == 0) + np.array([done, 0])).astype(np.int32))
        done, width = done + len(block), block.shape[1]
        with np.errstate(all="ignore"):
            totals = totals + np.nansum(block, axis=0, dtype=np.float64)
            last = np.nan_to_num(block[-1].astype(np.float64))
            edges.sums_last_row = done > 2 and bool(np.allclose(totals, 2 * last))
            edges.sums_last_column = width > 2 and bool(np.isclose(last[:-1].sum(), last[-1]))
    triangle = done == width > 2 and len(halves - {0}) == 1 and not job.options.two_sided
    for pairs in zeros:
        given = np.isin(np.sign(pairs[:, 1] - pairs[:, 0]), list(halves)) | (not triangle)
        edges.add(pairs[given, 0], pairs[given, 1], np.zeros(np.count_nonzero(given)))
        if triangle and (pairs[~given, 0] != pairs[~given, 1]).any():
            job.note("one half of the matrix has only zeros, which are taken for blanks")
    return edges


def labelled(edges: Entries, rows: Labels, columns: Labels, *, crosstab: bool = False) -> Graph:
    """A row and a column with one label are one vertex, and with none in common are two sides.

    A `crosstab` has rows only for sources and columns only for targets, so the two may differ.
    """
    job, downs, acrosses = edges.job, list(map(str, rows)), list(map(str, columns))
    repeats = job.from_file and len({*downs}) < len(downs)
    if repeats and downs == acrosses and not job.options.two_sided:
        job.note("some vertices share a name, so all are labelled by their numbers")
        return edges.graph(range(1, len(downs) + 1))
    check_labels(job, downs, acrosses)
    are_sums = {downs[-1]: edges.sums_last_row} if downs else {}
    are_sums |= dict.fromkeys(acrosses[-1:], edges.sums_last_column)
    for name in (name for name in are_sums if TOTAL.fullmatch(name) or name == "All"):
        if are_sums[name]:
            job.options = replace(job.options, missing=(*job.options.missing, name))
        else:
            job.note(f"if {name!r} in the matrix holds sums, use --missing {name!r}")
    if not crosstab and set(downs) != set(acrosses) and are_same_labels(acrosses, downs):
        column, row = next(pair for pair in zip(acrosses, downs, strict=True) if pair[0] != pair[1])
        if column.casefold() == row.casefold():
            job.note(f"the column {quoted(column)} and the row {quoted(row)} are one vertex")
        acrosses = downs
    places = {name: at for at, name in enumerate(downs)}
    more = [label for label, name in zip(columns, acrosses, strict=True) if name not in places]
    if job.options.two_sided or len(more) == len(columns):
        return edges.graph(typed(job, rows), typed(job, columns))
    cut_short = job.from_file and downs == acrosses[: len(downs)]
    may_differ = job.options.format == "adjacency" or (crosstab and not cut_short)
    if (more or len(rows) != len(columns)) and not may_differ:
        raise job.error(
            f"the matrix has {len(rows):,} rows and {len(columns):,} columns, "
            f"and only {len(columns) - len(more):,} labels are on both"
            + (f"; {quoted(more[0])} has no row" if more else ""),
            "It may be cut short." * job.from_file,
            "If a label on both is one vertex, use --format adjacency.",
            "If rows and columns are different things, use --bipartite.",
        )
    places |= {str(label): at for at, label in enumerate(more, len(rows))}
    order = np.array([places[name] for name in acrosses], dtype=np.int32)
    for block in edges.blocks:
        block.seconds = order[block.seconds]
    return edges.graph(typed(job, (*rows, *more)))


def check_labels(job: Job, rows: Labels, columns: Labels) -> None:
    for names, kind in ((columns, "columns"), (rows, "rows")):
        for name, count in Counter(names).most_common(1):
            if count > 1:
                raise job.error(
                    f"two {kind} of the matrix are labelled {quoted(name)}",
                    "Give each a label of its own.",
                    "If it is a list of edges, use --format edgelist.",
                )
        if "" in names:
            job.note("a vertex of the matrix has a blank label")


def typed(job: Job, labels: Labels) -> Labels:
    return typed_labels(list(map(str, labels))) if job.from_file else tuple(labels)


def are_same_labels(heads: Sequence[object], labels: Sequence[object]) -> bool:
    """R and pandas rewrite a column's name, to an identifier or from a blank, but not a row's."""

    def key(label: object) -> str:
        text = re.sub(r"^(Unnamed: \d+|nan|NA|X)$", "", str(label))
        return re.sub(r"^X(?=[\d.])", "", re.sub(r"[\W_]", ".", text)).casefold()

    pairs = list(zip(map(str, heads), map(str, labels), strict=False))
    if any(not _REWRITTEN.fullmatch(h) and h.casefold() != own.casefold() for h, own in pairs):
        return False
    keys = ((key(head), key(label)) for head, label in pairs)
    differing = [(head, label) for head, label in keys if head != label]
    one_blank = len(heads) > 2 and len(differing) == 1 and "" in differing[0]
    return len(heads) == len(labels) and (not differing or one_blank)
