"""Edge tables with typed columns: pandas, Polars and Arrow, Parquet files, and NumPy arrays."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from quasiclique.io.build.edges import Edges
from quasiclique.io.job import Job, counted
from quasiclique.io.tables import dense, notes
from quasiclique.io.tables.adjacency import (
    CORNER,
    are_entries,
    are_made_up,
    have_gaps,
    is_on_both,
    is_one_mode,
    names_ends,
)
from quasiclique.io.tables.coding import MISSING, Coder, Column, as_list, is_missing
from quasiclique.io.tables.columns import DEEP_ROWS, choose_columns, neighbour_columns
from quasiclique.io.tables.edge_names import find_edge_names
from quasiclique.io.tables.notation import Notation, as_weights, notation_of
from quasiclique.io.tables.sample import SAMPLE_ROWS
from quasiclique.io.words.cells import BLANKS, all_integers, count_rows, is_number
from quasiclique.io.words.vocabulary import end_pair, heads_crosstab, pairings
from quasiclique.model.graph import Graph

_BATCH = 1 << 18  # rows; another number would give another order of vertices, as `Coder` warns


@dataclass(frozen=True)
class Frame:
    names: Sequence[Hashable]
    height: int
    # Given the positions of columns and a number of rows, yields those columns batch by batch.
    batches: Callable[[Sequence[int], int], Iterable[Sequence[Column]]]
    index: Sequence[Hashable] | None = None  # the labels of its rows, if it has any
    pivoted: bool = False  # the names of its columns are values, as in a cross-tabulation
    axes: tuple[str, str] | None = None  # the names of the two columns that it was pivoted from

    def start(self, rows: int, columns: Sequence[int] = ()) -> list[list[Any]]:
        first = next(iter(self.batches(columns or range(len(self.names)), rows)))
        return list(map(as_list, first))

    def text(self, rows: int, columns: Sequence[int] = ()) -> list[list[str]]:
        """The first cells as a file would have them, where an id beside a gap is no float."""
        return [
            ["" if is_missing(value) else str(value).removesuffix(".0") for value in column]
            for column in self.start(rows, columns)
        ]


def sliced(names: Sequence[Hashable], height: int, part: Callable[[int, slice], Column]) -> Frame:
    """A frame over a table in memory, of which `part` gives some rows of one column."""

    def batches(columns: Sequence[int], size: int) -> Iterator[list[Column]]:
        for start in range(0, height, size):
            yield [part(column, slice(start, start + size)) for column in columns]

    return Frame(names, height, batches)


def arrow_column(values: Any) -> Column:
    """A gap among floats is NaN, and leaves them their precision."""
    kinds = ("float", "double") if values.null_count else ("float", "double", "int", "uint")
    return np.asarray(values) if str(values.type).startswith(kinds) else values.to_pylist()


def from_rows(job: Job, names: Sequence[Hashable], rows: Sequence[Sequence[Any]]) -> Graph:
    return from_frame(job, sliced(names, len(rows), lambda i, at: [row[i] for row in rows[at]]))


def from_two_rows(job: Job, *ends: Column) -> Graph:
    """An edge to a column, as in PyTorch Geometric's `edge_index`."""
    job.note("the two rows are taken for the two ends, with an edge to each column")
    return from_frame(job, sliced(["", ""], len(ends[0]), lambda i, at: ends[i][at]))


def from_frame(job: Job, frame: Frame) -> Graph:
    if not frame.height or not frame.names:
        return Edges(job).graph(())
    if (graph := from_matrix(job, frame)) is not None:
        return graph
    cells = frame.text(SAMPLE_ROWS)
    if run := neighbour_columns(job, frame.names, cells):
        heads, *lists = frame.start(frame.height, [0, *run])
        rows = [(u, v) for u, *vs in zip(heads, *lists, strict=True) for v in vs if _is_named(v)]
        return from_rows(job, ["source", "target"], rows)
    titles = list(map(str, frame.names))
    if any(titles) and not end_pair(titles) and (found := find_edge_names(job, titles, cells)):
        whole = zip(*frame.start(frame.height), strict=True)
        named = [(*found.ends(job, str(row[found.column])), *row) for row in whole]
        return from_rows(job, ["source", "target", *frame.names], named)
    choice = choose_columns(job, frame.names, cells, partial(frame.text, DEEP_ROWS))
    export, wanted, notation = choice.export, [choice.first, choice.second], Notation()
    if negative := choice.negative:
        wanted.append(negative)
    if weighs := job.options.weighs and choice.weight is not None:
        wanted.append(choice.weight or 0)
        notation = notation_of(job, cells[wanted[-1]], scored=choice.scored)

    edges, coder = Edges(job), Coder(job, export.no_end if export else "")
    edges.weighted, incomplete = choice.weighted, 0
    edges.aliases = export.aliases if export else ""
    for batch in frame.batches(wanted, _BATCH):
        us, vs = coder.codes(batch[0]), coder.codes(batch[1])
        kept = (us != MISSING) & (vs != MISSING)
        incomplete += len(kept) - int(kept.sum())
        if negative and any(marked := [str(value).lower() == "true" for value in batch[2]]):
            job.note(notes.NEGATIVES)
            kept &= ~np.array(marked)
        weights = as_weights(job, batch[-1], notation)[kept] if weighs else None
        edges.add(us[kept], vs[kept], weights)
    job.dropped["incomplete"] = incomplete
    if incomplete:
        job.note(f"dropped {counted(incomplete, 'row')} with an empty end")
    coder.unite(edges.sides())
    graph = edges.coded_graph(coder.labels_of)
    return notes.reviewed(job, graph, choice, titles, cells)


def _is_named(cell: object) -> bool:
    return not is_missing(cell) and str(cell) not in BLANKS


def _with_labels_as_index(frame: Frame) -> Frame:
    """A pivot whose index became its first column or its last, as it was before."""
    width = len(frame.names)
    titles = list(map(str, frame.names))
    if frame.index is not None or width < 4 or names_ends(titles):
        return frame
    for at in (0, width - 1):
        rest, cells = [i for i in range(width) if i != at], frame.text(SAMPLE_ROWS, [at])[0]
        heads = [titles[i] for i in rest]
        numbered = all_integers(heads) and not count_rows(heads) and all_integers(cells)
        if is_number(titles[at]) or len(set(cells)) < len(cells):
            continue
        crosstab = heads_crosstab(titles[at], heads)
        crosstab = crosstab and have_gaps(frame.text(CORNER, rest[:CORNER]))
        if (numbered or crosstab or is_on_both(cells, heads)) and all(
            map(are_entries, frame.text(CORNER, rest[:CORNER]))
        ):
            return Frame(
                [frame.names[i] for i in rest],
                frame.height,
                lambda columns, size: frame.batches([i + (at == 0) for i in columns], size),  # noqa: B023
                index=frame.start(frame.height, [at])[0],
                pivoted=True,
                axes=(titles[at], ""),
            )
    return frame


def from_matrix(job: Job, frame: Frame) -> Graph | None:
    """The graph, if the frame's labels or its entries say that it is a matrix."""
    if not job.options.columns and job.options.format != "edgelist":
        frame = _with_labels_as_index(frame)
    width, forced = len(frame.names), job.options.format == "adjacency"
    if frame.pivoted and (width > 2 or frame.axes):
        forced |= all(map(are_entries, frame.text(CORNER, range(min(width, 2)))))
    square = frame.height in (width, width - 1) and (width > 2 or frame.index is not None)
    if not forced and (job.options.format == "edgelist" or job.options.columns or not square):
        return None
    rows, entries = frame.index, list(range(width))
    for at in (0, width - 1):  # where a column of labels would be
        (values,), names = frame.start(frame.height, [at]), set(map(str, frame.names))
        named = len(labels := {*map(str, values)}) == len(values) and labels <= names - {
            str(frame.names[at])
        }
        if rows is None and (named or not are_entries(frame.text(CORNER, [at])[0])):
            rows = values
            entries.remove(at)
    columns = [frame.names[at] for at in entries]
    corner = frame.text(CORNER, entries[:CORNER])
    in_order = frame.height == len(entries) and (forced or is_one_mode(corner))
    same = rows is not None and (
        set(map(str, rows)) == set(map(str, columns)) or dense.are_same_labels(columns, rows)
    )
    in_order &= not frame.axes
    if not same and in_order and (rows is None or are_made_up(rows)):
        rows = columns
    elif not same and in_order and rows is not None and are_made_up(columns):
        columns = list(rows)
    elif not forced and not (same and all(map(are_entries, corner))):
        return None
    job.format = "adjacency" if job.from_file else job.format
    batches = frame.batches(entries, 1 + dense.BLOCK // max(1, len(entries)))
    blocks = (np.array([as_weights(job, c) for c in batch]).T for batch in batches)
    rows = range(frame.height) if rows is None else rows
    job.columns = frame.axes if frame.axes and all(frame.axes) else None
    # Numbers on both axes may be those of users and of films, unless the axes' names are a pair.
    named = job.columns is not None and not all_integers(map(str, rows))
    crosstab = named or bool(
        frame.axes and (pairings(frame.axes) or heads_crosstab(frame.axes[0], []))
    )
    return dense.labelled(dense.entries(job, blocks), rows, columns, crosstab=crosstab)
