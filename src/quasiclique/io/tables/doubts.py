"""Notes on what may have been misread, which show only once the whole table is scanned."""

import re
import unicodedata

import numpy as np

from quasiclique import _core
from quasiclique.io.job import Job, counted, quoted
from quasiclique.io.scanning import Scanner
from quasiclique.io.tables.cells import count_rows
from quasiclique.io.tables.columns import Choice
from quasiclique.io.tables.header import Table
from quasiclique.io.tables.vocabulary import are_roles
from quasiclique.io.text import Text
from quasiclique.model.graph import Graph
from quasiclique.model.labels import PLAIN_INTEGER, Names, locate

_EXAMINED = 1 << 22  # bytes of names
# How pandas and R write a whole number in a column that they hold as floats.
_WHOLE_FLOAT = re.compile(r"\0(\d{1,15}\.0+|\d(?:\.\d{1,9})?[eE]\+\d\d)(?=\0)")


def note_odd_rows(text: Text, table: Table, scanner: Scanner) -> None:
    job = text.job
    job.dropped["incomplete"] = scanner.one_ended.count
    if scanner.one_ended.count:
        job.note(f"dropped {scanner.one_ended.describe('row')} with an empty end")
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
    last = _core.split_row(scanner.last_row, table.sample.dialect)
    if re.match(rb'(?i)"?(grand )?total[":]?[\t,; ]', scanner.last_row):
        job.note(
            f"the last line, {quoted(scanner.last_row.decode().strip())}, is taken for an edge"
        )
    above = table.body[:-1] if table.sample.whole else table.body
    if (
        text.ends_mid_line
        and last
        and above
        and 1 < len(last[0]) < min(len(r.cells) for r in above)
    ):
        job.note("the last line has fewer fields than the rest, so the file may be cut short")


def note_possible_header(job: Job, table: Table, choice: Choice, graph: Graph) -> None:
    """A header that was taken for an edge leaves two names that occur nowhere else."""
    first = table.body[0]
    ends = [first.cells[i] for i in (choice.first, choice.second) if i < len(first.cells)]
    found = np.array(list(locate(graph.labels, ends).values()))
    alone = len(found) == 2 and (graph._offsets[found + 1] - graph._offsets[found] == 1).all()
    if alone or are_roles(ends):
        job.note(
            f"line {first.line} is taken for an edge; "
            f"if it is a header, say so with --columns {quoted(','.join(ends))}"
        )


def note_counted_header(job: Job, table: Table) -> None:
    """pandas heads unnamed columns 0 and 1. Were that an edge, vertex 0 would likely recur."""
    first, rest = table.body[0], table.body[1:]
    counted_off = first.cells[:2] == ["0", "1"] and count_rows(first.cells)
    alone = len(rest) > 9 and not any("0" in row.cells[:2] for row in rest)
    if counted_off and alone and table.sample.dialect.separator == ",":
        job.note(f"line {first.line} is taken for an edge; if it numbers the columns, remove it")


def note_odd_names(job: Job, names: Names) -> None:
    """Point out two spellings of what may be one vertex, or a few names among integers."""
    if twins := _twins(names):
        first, second = (ascii(twin)[:60] for twin in twins)
        job.note(f"labels stay as typed, so {first} and {second} are two vertices")
    # Integers come first, if there are any.
    elif len(names) > 6 and all(
        PLAIN_INTEGER.fullmatch(names[at]) for at in (0, -1 - max(2, len(names) // 100))
    ):
        job.note(f"labels are text, since a few such as {quoted(names[-1])} are no plain integers")


def _twins(names: Names) -> tuple[str, str] | None:
    """Two names that differ only in padding, in Unicode form, or in how a number is written."""
    start = names.packed.rfind(b"\0", 0, max(0, len(names.packed) - _EXAMINED)) + 1
    text = "\0" + names.packed[start:].decode()
    usual = {}
    if PLAIN_INTEGER.fullmatch(names[0]):
        usual = {f"{float(name):.15g}": name for name in _WHOLE_FLOAT.findall(text)}
    if " \0" in text or "\0 " in text or not unicodedata.is_normalized("NFKC", text):
        forms = ((unicodedata.normalize("NFKC", name).strip(), name) for name in text.split("\0"))
        usual |= {form: name for form, name in forms if form != name}
    twin = min(map(str, locate(names, usual)), default=None) if usual else None
    return None if twin is None else (twin, usual[twin])
