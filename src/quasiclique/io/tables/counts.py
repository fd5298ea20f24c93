"""What an edge list says of its own size: in SNAP's or KONECT's comments, or on its first line."""

import re

import numpy as np

from quasiclique import _core
from quasiclique.io.build.edges import Edges
from quasiclique.io.job import Job
from quasiclique.io.source.text import Text
from quasiclique.io.tables.header import Table
from quasiclique.io.tables.scanning import AS_EDGE_LIST, Scanner, count_mismatch, counts_in

BANNER = re.compile(r"\s*+%*+\s*+Matrix\s?Market\s+(matrix|vector)\b", re.IGNORECASE)
KONECT = re.compile(r"%\s*(sym|asym|bip)\b")

_MANY = 100  # rows
_SNAP = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,30})$")


def konect_kind(comments: list[str]) -> str | None:
    """Which of sym, asym and bip the file says that it is."""
    match = KONECT.match(comments[0]) if comments else None
    return match[1] if match else None


def is_directed(comments: list[str]) -> bool:
    snap = any(comment.startswith("# Directed graph") for comment in comments)
    return snap or konect_kind(comments) == "asym"


def check_comments(text: Text, comments: list[str], edges: Edges, rows: int) -> None:
    """Refuse a file with fewer rows than it states, and add the vertices that it declares."""
    stated = next((int(match[1]) for match in map(_SNAP.match, comments) if match), 0)
    size = counts_in(" ".join(comments[1:2]).lstrip("%").split()) if konect_kind(comments) else None
    if size and len(size) == 3:
        stated = size[0]
    if rows < stated and 2 * rows != stated:  # some count an edge from both ends
        raise count_mismatch(text, stated, rows)
    if size and len(size) == 3 and edges.code_range()[0] >= 1:
        both = konect_kind(comments) == "bip"
        _declare(edges, range(1, size[1] + 1), range(1, size[2] + 1 if both else 1))


def _declare(edges: Edges, firsts: range, seconds: range = range(0)) -> None:
    edges.job.check_size(max(firsts.stop - 1, 0) + max(seconds.stop - 1, 0))
    if max(firsts.stop, seconds.stop) > _core.LARGEST_PLAIN_CODE + 1:
        edges.job.note("vertices that the header counts, but that have no edge, are left out")
    else:
        edges.add_vertices(*(np.arange(r.start, r.stop, dtype=np.int32) for r in (firsts, seconds)))


def first_row_counts(table: Table) -> list[int] | None:
    """The first row, if it has the form of "n m" or of "rows columns entries", or is "0,1"."""
    if table.names or len(table.body) < 2:
        return None
    first = table.body[0]
    counts = counts_in(first.cells[: first.width])
    return counts if counts and len(counts) in (2, 3) else None


def is_header(text: Text, table: Table, counts: list[int], scanner: Scanner) -> bool:
    """Whether the first row is no edge, judged once `scanner` has taken all the other rows."""
    job, edges, line = text.job, scanner.edges, table.body[0].line
    least, most = edges.code_range()
    if counts == [0, 1, 2][: len(counts)] and not table.sample.spaced and edges.rows > 3:
        return _numbers_columns(job, table, least)
    if len(counts) == 3:
        if least >= 1 and counts[2] == edges.rows and most <= max(counts[:2]) and edges.rows > 3:
            raise job.error(
                "this could be an edge, or the size line of a matrix that lost its banner",
                "If it is an edge, use --format edgelist.",
                "If it is the size, use --format mtx.",
                line=line,
            )
        return False

    vertices, stated = counts
    narrow = all(row.width > 2 for row in table.body[1:])
    among_names = not any(
        cell.lstrip("-").isdecimal() for row in table.body[1:] for cell in row.cells[:2]
    )
    holds_all = least >= 0 and most <= vertices
    no_vertex = stated > max(most, vertices)
    agrees = stated == edges.rows or (no_vertex and 2 * stated == edges.rows)
    # Among scattered ids, two numbers hardly count the rows and nearly the vertices by chance.
    slack = vertices // 5 if stated > _MANY and (least < 0 or most > 10 * stated) else 0
    if agrees and (
        holds_all or narrow or among_names or abs(edges.code_count() - vertices) <= slack
    ):
        job.note(
            f"line {line} is taken for the counts of vertices and edges; "
            "if it is an edge, use --format edgelist"
        )
        if holds_all and not job.options.two_sided and (least > 0 or most < vertices):
            _declare(edges, range(min(least, 1), vertices + min(least, 1)))
        return True
    if agrees and no_vertex and edges.rows > 3:
        raise job.error(
            f"it is at odds with its header, which promises {vertices:,} vertices",
            AS_EDGE_LIST,
            line=line,
        )
    if vertices - 1 <= stated <= vertices * (vertices - 1) and edges.rows >= 3:
        snug = holds_all and most >= 0.9 * vertices - 1
        if (snug and stated > vertices + 1) or (holds_all and narrow):
            raise count_mismatch(text, stated, edges.rows)
        if holds_all and stated > max(edges.rows, most):
            job.note(
                f"line {line} is taken for an edge; "
                "if it counts the vertices and edges, the file is cut short"
            )
    return False


def _numbers_columns(job: Job, table: Table, least: int) -> bool:
    """pandas heads unnamed columns 0 and 1. Were that an edge, its ends would likely recur."""
    line, below = table.body[0].line, {cell for row in table.body[1:] for cell in row.cells[:2]}
    if least not in (0, 1, 2) and below.isdisjoint("012"):
        job.note(f"line {line} is taken for a header; if it is an edge, use --format edgelist")
        return True
    if least > 0:
        job.note(f"line {line} is taken for an edge; if it numbers the columns, use --missing 0")
    return False
