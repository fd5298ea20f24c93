"""A table with typed columns that is an adjacency matrix, and not a list of edges."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from quasiclique.io.edges import Edges, Labels
from quasiclique.io.job import Job
from quasiclique.io.tables.cells import is_number
from quasiclique.io.tables.square import are_serial, is_one_mode, is_zero
from quasiclique.model.graph import Graph
from quasiclique.model.labels import typed_labels

if TYPE_CHECKING:
    from quasiclique.io.tables.frames import Frame

_CORNER = 40


def read(job: Job, frame: "Frame", cells: list[list[str]], *, from_file: bool) -> Graph | None:
    """The graph, if the frame is a matrix. `cells` is the start of each column, as text."""
    forced = job.options.format == "adjacency"
    if not forced and (job.options.format == "edgelist" or job.options.columns or len(cells) < 3):
        return None
    names = list(map(str, frame.names))
    labelling = _column_of_labels(names, cells) if frame.index is None else None
    entries = [i for i in range(len(cells)) if i != labelling]
    if not (forced or frame.height == len(entries)):
        return None
    if not all(_are_entries(cells[i]) for i in entries[:_CORNER]):
        if forced:
            raise job.error("it is no adjacency matrix: its cells are not all numbers")
        return None
    rows = frame.index if labelling is None else _whole(frame, labelling)
    columns = [frame.names[i] for i in entries]
    corner = [cells[i][:_CORNER] for i in entries[:_CORNER]]
    in_order = frame.height == len(entries) and (forced or is_one_mode(corner))
    if rows is not None and set(map(str, rows)) == set(map(str, columns)):
        pass
    elif in_order and (rows is None or _are_made_up(rows)):
        rows = columns
    elif in_order and rows is not None and _are_made_up(columns):
        columns = list(rows)
    elif not forced:
        return None
    rows = range(frame.height) if rows is None else rows
    return _graph(job, frame, entries, rows, columns, from_file=from_file)


def _are_made_up(labels: Sequence[Hashable]) -> bool:
    return are_serial(list(map(str, labels)))


def _are_entries(cells: list[str]) -> bool:
    return all(is_zero(cell) or is_number(cell) or cell == "True" for cell in cells[:_CORNER])


def _column_of_labels(names: list[str], cells: list[list[str]]) -> int | None:
    """The first column, or the last, where pandas saves its index."""
    for at in (0, len(cells) - 1):
        named = len(set(cells[at])) == len(cells[at]) and set(cells[at]) <= set(names) - {names[at]}
        if named or not _are_entries(cells[at]):
            return at
    return None


def _whole(frame: "Frame", column: int) -> list[Any]:
    (values,) = next(iter(frame.batches([column], frame.height)))
    return values.tolist() if isinstance(values, np.ndarray) else values


def _graph(
    job: Job,
    frame: "Frame",
    entries: list[int],
    rows: Sequence[Hashable],
    columns: Sequence[Hashable],
    *,
    from_file: bool,
) -> Graph:
    """A row and a column with one label are one vertex, and with none in common are two sides."""
    places = {str(label): at for at, label in enumerate(rows)}
    if len(places) < len(rows) or len(set(map(str, columns))) < len(columns):
        raise job.error("the labels of a matrix's rows, and of its columns, must differ")
    two_sided = job.options.bipartite or places.keys().isdisjoint(map(str, columns))
    sides = (
        [rows, columns] if two_sided else [[*rows, *(c for c in columns if str(c) not in places)]]
    )
    places = {str(label): at for at, label in enumerate(sides[-1])}
    edges, done = Edges(job, directed=True, in_matrix=True), 0
    for batch in frame.batches(entries, max(1, (1 << 22) // len(entries))):
        try:
            block = np.array(batch, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise job.error(f"an adjacency matrix holds numbers ({error})") from None
        across, down = np.nonzero((block != 0) & ~np.isnan(block))
        seconds = np.array([places[str(label)] for label in columns])[across]
        edges.add(down + done, seconds, block[across, down])
        done += block.shape[1]

    def labels(side: Sequence[Hashable]) -> Labels:
        return typed_labels(list(map(str, side))) if from_file else tuple(side)

    job.format = "adjacency" if from_file else job.format
    return edges.graph(*map(labels, sides))
