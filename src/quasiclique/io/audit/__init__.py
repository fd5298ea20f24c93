"""Looks for the marks that a wrong reading leaves, whatever caused it and by whatever route.

Where a mark is clear, the audit mends the rows or refuses the source. Where it is not, it notes a
doubt. It looks at a sample of the labels and rows, and at more only where it finds a mark.
"""

from typing import NamedTuple

from quasiclique.io.audit import columns, labels, lists, numbering, strays
from quasiclique.io.job import Job
from quasiclique.io.rows import Labels, Mask, Rows
from quasiclique.model.graph import Graph


class Repairs(NamedTuple):
    dropped: list[Mask]  # for each block, the rows that are no edges; or else empty
    separator: str | None  # between the vertices that a label lists
    two_sided: bool  # the columns number different things


def audit_rows(job: Job, rows: Rows, sides: list[Labels]) -> Repairs:
    """Audit a table's rows while each still has its line. `sides` has each kind's labels."""
    columns.check_loops(job, rows, sides)
    columns.check_weights(job, rows)
    dropped, separator = strays.find(job, rows, sides), lists.find_separator(job, rows, sides)
    return Repairs(dropped, separator, numbering.are_two_sides(job, rows, sides))


def audit_graph(job: Job, graph: Graph) -> None:
    """Audit the finished graph of any source."""
    labels.check_labels(job, graph)
    job.audited.clear()
    columns.check_shape(job, graph)
    columns.check_completeness(job, graph)
