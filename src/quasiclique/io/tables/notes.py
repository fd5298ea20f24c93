"""Notes on a table that need its cells or its lines, which the audit does not have."""

from collections import Counter

from quasiclique.io.job import Job, counted, quoted
from quasiclique.io.source.text import Text
from quasiclique.io.tables import exports
from quasiclique.io.tables.columns import Choice
from quasiclique.io.tables.header import Table
from quasiclique.io.tables.sample import SAMPLE_ROWS
from quasiclique.io.tables.scanning import Scanner, split_line
from quasiclique.io.words.cells import filled
from quasiclique.model.graph import Graph

NEGATIVES = "skipped the rows marked negative, where no interaction was found"


def reviewed(
    job: Job, graph: Graph, choice: Choice, names: list[str], cells: list[list[str]]
) -> Graph:
    """The graph of a table by any route, with a note if an export's symbols are not its genes."""
    assert job.columns
    graph._guessed_columns = job.columns if choice.guessed else ()
    ids = exports.positions(choice.export.ids, names) if choice.export else []
    if ids[1:] and not job.options.columns:
        _note_symbols(job, choice, ids, cells)
    return graph


def _note_symbols(job: Job, choice: Choice, ids: list[int], cells: list[list[str]]) -> None:
    symbols = cells[choice.first] + cells[choice.second]
    genes = Counter(dict(zip(cells[ids[0]] + cells[ids[1]], symbols, strict=True)).values())
    shared = [symbol for symbol in filled(genes) if genes[symbol] > 1]
    if shared or len(cells[0]) >= SAMPLE_ROWS - 1:  # a longer table may have some further down
        example = f", such as {quoted(shared[0])}," if shared else ""
        job.note(
            f"genes of different organisms that share a symbol{example} are one vertex; "
            f"--columns {ids[0] + 1},{ids[1] + 1} goes by their ids"
        )


def note_odd_rows(text: Text, table: Table, scanner: Scanner, blank: str) -> None:
    job = text.job
    job.dropped["incomplete"] = job.dropped.get("incomplete", 0) + scanner.one_ended.count
    if scanner.one_ended.count:
        also = f" or a bare {blank}" * bool(blank)
        job.note(f"dropped {scanner.one_ended.describe('row')} with an empty end{also}")
    if text.ignored:
        job.note(f"skipped {counted(text.ignored, 'repeat')} of the header")
    if scanner.spanning.count:
        job.note(f"a quoted field holds a line break in {scanner.spanning.describe('row')}")
    if scanner.marked.count and not table.sample.tagged:
        rows = scanner.marked.describe("line")
        if scanner.layout.marked_rows_are_edges:
            job.note(f"read {rows} as edges, since a comment has a space after its # or %")
        else:
            job.note(f"skipped {rows} as comments; quote a name that starts with # or %")
    last = split_line(scanner.last_row.decode()[:-1], table.sample.dialect) or []
    above = table.body[:-1] if table.sample.whole else table.body
    if text.ends_mid_line and 1 < len(last) < min((len(row.cells) for row in above), default=0):
        job.note("the last line has fewer fields than the rest, so the file may be cut short")
