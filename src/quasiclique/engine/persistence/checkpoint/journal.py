"""A run's checkpoint: opened, kept up with the search, and saved now and then."""

import errno
import logging
import math
import os
import time
from collections.abc import Callable, Hashable
from pathlib import Path

from quasiclique.engine.persistence import fingerprint
from quasiclique.engine.persistence.checkpoint import file
from quasiclique.engine.persistence.checkpoint.facts import Facts, Family, Known
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question

_INTERVAL_VARIABLE = "QUASICLIQUE_CHECKPOINT_SECONDS"
_DEFAULT_SECONDS = 30.0
_OF_BLOCKS = " as blocks"  # after the fingerprint, so that no other search resumes from it
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

_log = logging.getLogger("quasiclique")


class Journal:
    """Holds a run's facts and saves them. Only the driver's thread uses it, so it has no lock."""

    def __init__(self, path: str | os.PathLike[str], graph: Graph, question: Question) -> None:
        self._path = Path(path).expanduser()
        self._interval = _interval()
        self._due = time.monotonic() + self._interval
        self._failing = self._refused = False
        self._sources: dict[Hashable, Callable[[], None]] = {}
        self._whole = fingerprint.of_structure(graph)
        self._latest = graph, self._whole
        contains = sorted(graph._vertices_of(question.contains))
        owner = fingerprint.with_labels(self._whole, graph.labels) + _OF_BLOCKS * question.blocks
        self.facts = Facts(owner, contains, question.connected)
        if os.path.isfile(self._path):
            self._resume()
        else:
            self._begin()

    def family(self, graph: Graph) -> Family:
        """The family of all sets of `graph`, which is the run's graph or a part of it. Moving to a
        new part discards the facts about earlier parts."""
        if graph is not self._latest[0]:
            self._latest = graph, fingerprint.of_structure(graph)
            if (name := self._latest[1]) != self._whole:
                self._gather()
                self._sources.clear()
                families = self.facts.families.items()
                self.facts.families = {
                    key: known for key, known in families if key.graph in (name, self._whole)
                }
        return Family(self._latest[1])

    def known(self, family: Family) -> Known:
        return self.facts.families.setdefault(family, Known())

    def follow(self, key: Hashable, source: Callable[[], None] | None) -> None:
        """Call `source` before each save, to bring the facts up to date. An earlier source with
        this key is called one last time, and replaced."""
        if earlier := self._sources.pop(key, None):
            earlier()
        if source:
            self._sources[key] = source

    def forget(self, key: Hashable) -> None:
        """Drop a source without calling it again."""
        self._sources.pop(key, None)

    def keep_up(self) -> None:
        """Save, if it is time to."""
        if time.monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        """A file that cannot be written is no reason to lose the search."""
        if self._refused:
            return
        self._gather()
        try:
            file.write(self._path, self.facts)
            self._failing = False
        except InputError as error:
            self._warn(error)
        self._due = time.monotonic() + self._interval

    def damaged(self) -> InputError:
        """The error for facts that do not fit the graph. Nothing is saved after it."""
        self._refused = True
        return file.refusal(self._path, "it is damaged (it does not fit the graph)")

    def _gather(self) -> None:
        for source in self._sources.values():
            source()

    def _resume(self) -> None:
        wanted, stored = self.facts, file.read(self._path)
        if stored.graph.removesuffix(_OF_BLOCKS) != wanted.graph.removesuffix(_OF_BLOCKS):
            raise file.refusal(self._path, "it belongs to another graph")
        if stored.graph != wanted.graph:
            sought = "blocks" if stored.graph.endswith(_OF_BLOCKS) else "groups, not blocks"
            raise file.refusal(self._path, f"it belongs to a search for {sought}")
        if stored.contains != wanted.contains:
            raise file.refusal(self._path, "it belongs to a search with another 'contains'")
        if stored.connected != wanted.connected:
            word = "with" if stored.connected else "without"
            raise file.refusal(self._path, f"it belongs to a search {word} 'connected'")
        self.facts = stored

    def _begin(self) -> None:
        """Write at once, so that a wrong path shows before the search and not after it."""
        if os.path.exists(self._path) and not self._path.is_char_device():
            raise InputError(f"cannot use {self._path} as a checkpoint: it is not a file")
        try:
            file.write(self._path, self.facts)
        except InputError as error:
            if getattr(error.__cause__, "errno", None) not in _NO_ROOM:
                raise
            self._warn(error)

    def _warn(self, error: InputError) -> None:
        if not self._failing:
            _log.warning("%s. The search goes on, and the checkpoint is not up to date.", error)
        self._failing = True


def _interval() -> float:
    text = os.environ.get(_INTERVAL_VARIABLE)
    try:
        seconds = float(text) if text else _DEFAULT_SECONDS
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise InputError(f"{_INTERVAL_VARIABLE} must be a number of seconds, not {text!r}")
    return seconds
