"""The sets of an enumeration as files, written while they come: there may be no end to them."""

import json
import logging
import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from quasiclique.model.atomic import atomic_write
from quasiclique.model.graph import Graph
from quasiclique.model.links import Links
from quasiclique.model.question import Question
from quasiclique.model.result import Solution, Solutions
from quasiclique.report.members import column_names, rows
from quasiclique.report.saving import (
    DELIMITERS,
    WRITERS,
    encoded,
    json_head,
    saved_kind,
    table_text,
)

_log = logging.getLogger("quasiclique")
_MOST_HELD = 10_000  # sets kept in memory, for a format that is written only at the end
_UNPROVEN_FIELDS = ("upper_bound", "method", "seconds", "stats")  # an enumerated set has none


@contextmanager
def saving_sets(
    path: str | os.PathLike[str], graph: Graph, question: Question, status: Callable[[], str]
) -> Iterator[Callable[[list[int]], None]]:
    """Yield a function that adds a set to the file. `status` is asked how the list ended."""
    kind = saved_kind(path)
    writer = _Json if kind == "json" else _Table if kind in DELIMITERS else _Held
    with atomic_write(path) as file:
        listing = writer(file, kind, graph, question)
        yield listing.add
        listing.end(status())


class _Listing:
    def __init__(self, file: BinaryIO, kind: str, graph: Graph, question: Question) -> None:
        self._file, self._kind, self._graph, self._question = file, kind, graph, question
        self._count = 0
        self._write(self._opening())

    def add(self, vertices: list[int]) -> None:
        self._count += 1
        self._write(self._entry(vertices))

    def end(self, status: str) -> None:
        self._write(self._closing(status))

    def _opening(self) -> str:
        return ""

    def _entry(self, vertices: list[int]) -> str:
        raise NotImplementedError

    def _closing(self, status: str) -> str:
        return ""

    def _write(self, text: str) -> None:
        self._file.write(encoded(text))

    def _recounted(self, vertices: list[int]) -> Solution:
        links = Links(self._graph, np.array(vertices, dtype=np.int64))
        return Solution.of(links, self._question, "maximal", math.inf, "reverse search", 0.0, {})


class _Table(_Listing):
    def _opening(self) -> str:
        return table_text([column_names(self._recounted([])._links, self._question)], self._kind)

    def _entry(self, vertices: list[int]) -> str:
        return table_text(rows(self._count, self._recounted(vertices)), self._kind)


class _Json(_Listing):
    def _opening(self) -> str:
        head = json_head(self._recounted([])._links, self._question)
        return json.dumps(head).removesuffix("}") + ', "results": ['

    def _entry(self, vertices: list[int]) -> str:
        record = self._recounted(vertices).to_dict()
        known = {name: value for name, value in record.items() if name not in _UNPROVEN_FIELDS}
        return "," * (self._count > 1) + "\n" + json.dumps(known)

    def _closing(self, status: str) -> str:
        tail = {"count": self._count, "status": status, "complete": status == "complete"}
        return f"\n], {json.dumps(tail).removeprefix('{')}\n"


class _MaximalSets(Solutions[Solution]):
    """A list whose status is that of its enumeration."""

    status: Any = None

    @property
    def complete(self) -> bool:
        return bool(self.status == "complete")


class _Held(_Listing):
    def _opening(self) -> str:
        self._held: list[list[int]] = []
        return ""

    def _entry(self, vertices: list[int]) -> str:
        if self._count <= _MOST_HELD:
            self._held.append(vertices)
        return ""

    def _closing(self, status: str) -> str:
        members = (v for vertices in self._held for v in vertices)
        recounted = list(map(self._recounted, self._held))
        sets = _MaximalSets(recounted, self._question, self._graph, members)
        sets.status = status
        if self._count > len(sets):
            sets.status = "count_limit"
            _log.warning(
                f"the .{self._kind} file has only the first {len(sets):,} sets; "
                ".json, .csv and .tsv take them all"
            )
        return WRITERS[self._kind](sets)
