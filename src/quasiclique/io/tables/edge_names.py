"""A column that names whole edges, as Cytoscape's "A (interacts with) B" does."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from quasiclique.io.job import Job, column_title, quoted
from quasiclique.io.words.cells import all_numbers, overlap
from quasiclique.io.words.vocabulary import end_pair, plain

# Forms that only an edge's name has: Cytoscape's, and a pair as Python prints it.
_SURE = [
    re.compile(r"([^()]+) \([^()]+\) ([^()]+)"),
    re.compile(r"\('?([^(),']+)'?, '?([^(),']+)'?\)"),
]
# Forms that a vertex's name may have too. GeneMANIA puts the kind of edge after a second bar.
_JOINED = [
    re.compile(r"([^|]+)\|([^|]+)(?:\|[^|]*)?"),
    *(
        re.compile(rf"((?:(?!{mark}).)+){mark}((?:(?!{mark}).)+)")
        for mark in ("<->", "->", "--", "~", " - ", "_", ":", "-")
    ),
]
_EDGE_TITLE = re.compile(r"(.* )?(edge|pair)( name)?")


class EdgeNames(NamedTuple):
    column: int
    form: re.Pattern[str]

    def ends(self, job: Job, name: str, line: int | None = None) -> list[str]:
        if not (found := self.form.fullmatch(name)):
            raise job.error(f"{quoted(name)} names no edge", line=line)
        return [end.strip() for end in found.groups()]


def find_edge_names(job: Job, names: Sequence[str], cells: list[list[str]]) -> EdgeNames | None:
    """The column that holds both ends, if there is one. `cells` has the start of each column."""
    if job.options.columns or job.options.format == "edgelist" or end_pair(names[2:]):
        return None
    named = [at for at, name in enumerate(names) if name in ("name", "shared name")]
    alone = [0] * all_numbers(cell for column in cells[1:] for cell in column)
    tried = [EdgeNames(at, form) for at in named or alone for form in _SURE]
    by_cytoscape = named and {"selected", "interaction"} <= {*names} and not end_pair(names)
    if by_cytoscape:  # whose table of edges has no column for an end
        kinds = "|".join(map(re.escape, {*cells[names.index("interaction")]}))
        forms = [re.compile(rf"(.+) \((?:{kinds})\) (.+)"), *_JOINED]
        tried += (EdgeNames(at, form) for at in named for form in forms)
    elif alone and names and _EDGE_TITLE.fullmatch(plain(names[0])):
        tried += (EdgeNames(0, form) for form in _JOINED if _ends_meet(form, cells[0]))
    for found in tried:
        if all(map(found.form.fullmatch, cells[found.column])):
            title = names[found.column] if names else ""
            job.note(f"both ends are taken from {column_title(title or '1')}")
            return found
    if by_cytoscape:
        raise job.error(
            "it is Cytoscape's table of edges, and their names do not show their ends",
            "Export the network itself, as SIF or GraphML, or choose the ends with --columns.",
        )
    return None


def _ends_meet(form: re.Pattern[str], cells: list[str]) -> bool:
    """Whether the two halves have values in common, as "edge" and "7" in "edge_7" have not."""
    halves = [found.groups() for found in map(form.fullmatch, cells) if found]
    return bool(halves) and overlap(*zip(*halves, strict=True)) > 0
