"""The checker's Python half. It reads a certificate's heading, and derives the claim from the
*floors*: the proven lower bounds on the edges that a set of each size misses.

With cpp/checker this is all that a checked bound rests on. It uses nothing of the search.
"""

import gzip
import json
import os
import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import comb
from pathlib import Path
from typing import Any

from quasiclique import _checker
from quasiclique._checker import Refusal
from quasiclique.io import as_graph
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph

_VERSION = 1
_LONGEST_LINE = 1 << 14
_CHUNK = 1 << 16
_TERMS = {"solve": "gamma", "defective": "k", "densest": "size"}


@dataclass(frozen=True)
class ProofReport:
    """What `check_proof` found. It is true if the proof holds.

    Attributes
    ----------
    upper_bound : int or None
        What the proof shows, if it holds: no larger set qualifies, or, where the size is given,
        no set of it has more edges.
    question : mapping
        What the bound is about, as in a saved result: `{"name": "solve", "gamma": "9/10"}`.
    fault : str or None
        Why the proof does not hold.
    """

    upper_bound: int | None
    question: Mapping[str, Any] = field(default_factory=dict, hash=False)
    fault: str | None = None

    def __bool__(self) -> bool:
        return self.fault is None


def check_proof(graph: object, path: str | os.PathLike[str]) -> ProofReport:
    """Check a certificate that a search wrote with `proof=path`. See docs/guide/proofs.md.

    Parameters
    ----------
    graph : Graph, path or another library's graph
        With its vertices in the same order as when the proof was written.
    path : path

    Returns
    -------
    ProofReport
        True if the proof holds, with the `upper_bound` that it proves. A file that is damaged, or
        is about another graph, gives a false report whose `fault` says so.

    Raises
    ------
    InputError
        If the file cannot be opened, or the graph is weighted.

    Examples
    --------
    >>> import quasiclique as qc, tempfile
    >>> graph = qc.Graph.from_edges(["ab", "ac", "ad", "bc", "bd", "de"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     result = qc.max_quasi_clique(graph, gamma=0.8, proof=f"{folder}/proof")
    ...     report = qc.check_proof(graph, f"{folder}/proof")
    >>> bool(report), report.upper_bound, result.size
    (True, 4, 4)
    """
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"the proof must be the path of a file, not {path!r:.80}")
    graph = as_graph(graph)
    if graph._weights is not None:
        raise InputError("a proof says nothing of weights: read the graph without them")
    try:
        with gzip.open(Path(path).expanduser()) as file:
            question = _read_heading(file, graph)
            floors, claim = _checker.check(
                graph._offsets, graph._targets, lambda: file.read(_CHUNK)
            )
        if claim < (bound := _bound(question, memoryview(floors).cast("q"))):
            raise Refusal(f"it claims a bound of {claim}, but shows only {bound}")
    except Refusal as refusal:
        return ProofReport(None, fault=str(refusal))
    except (gzip.BadGzipFile, zlib.error, EOFError):
        return ProofReport(None, fault="the file is damaged, or is not a proof")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    return ProofReport(claim, question)


def _read_heading(file: gzip.GzipFile, graph: Graph) -> dict[str, Any]:
    """The certificate's question. The heading's counts only give a clear error for a wrong graph:
    every step is checked on the graph given."""
    first = re.fullmatch(rb"quasiclique proof (\d{1,9})\n", file.readline(_LONGEST_LINE))
    if not first:
        raise Refusal("the file is not a proof")
    if int(first[1]) != _VERSION:
        raise Refusal(f"its format is {int(first[1])}, and this version reads {_VERSION}: upgrade")
    try:
        heading = json.loads(file.readline(_LONGEST_LINE))
        question, stated = heading["question"], heading["graph"]
        _, term = (question[key] for key in ("name", _TERMS[question["name"]]))
        if question["name"] == "solve":
            above, below = map(int, re.fullmatch(r"(\d+)/(\d+)", term).groups())  # type: ignore[union-attr]
            usable = 0 < above <= below
        else:
            usable = type(term) is int and term >= 0
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        usable = False
    if not usable or len(question) != 2:
        raise Refusal("its heading is damaged")
    checksum = zlib.crc32(graph._targets.astype("<i4", copy=False).data)
    if stated != {"vertices": graph.vertex_count, "edges": graph.edge_count, "crc32": checksum}:
        raise Refusal("it is about another graph, or one that was read with other options")
    return dict(question)


def _bound(question: Mapping[str, Any], floors: Sequence[int]) -> int:
    """The upper bound that the floors prove. If no set of some size qualifies, no larger set does,
    since it would hold one of that size that did."""
    if question["name"] == "densest":
        size: int = question["size"]
        return comb(size, 2) - floors[size] if size < len(floors) else 0
    above, below = map(int, question.get("gamma", "1/1").split("/"))
    for size, floor in enumerate(floors):
        if floor > question.get("k", (below - above) * comb(size, 2) // below):
            return size - 1
    return len(floors) - 1
