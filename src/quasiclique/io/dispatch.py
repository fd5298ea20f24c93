"""Hands a source to its reader and the graph to the audit: in earnest, or to try some advice."""

import io
import os
import re
import shlex
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

from quasiclique.io.audit import audit_graph
from quasiclique.io.catalogue import FORMATS, SELECTIVE_OPTIONS, WEIGHT_OPTIONS, Format
from quasiclique.io.formats.recognising import text_format
from quasiclique.io.job import Job, ReadingWatcher, Start, quoted
from quasiclique.io.options import Options
from quasiclique.io.source.signatures import binary_format
from quasiclique.io.source.stream import Stream
from quasiclique.io.source.text import Text
from quasiclique.io.source.unpacking import is_file, name_of, opened
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph

_TRIED_BYTES = 1 << 20  # of a file, once it is unpacked
_TRIED_ARCHIVE = 1 << 24  # bytes of a file that is opened again, for another of its parts
_TRIED_ROWS = 20_000  # of a table in memory
_PATH = re.compile(r"Try (?!--)(.+)\.")


def job_for(source: object, options: Options, watcher: ReadingWatcher | None = None) -> Job:
    if is_file(source):
        return Job(name_of(source), options, watcher, from_file=True)
    return Job(f"the {type(source).__name__}", options, watcher)


def dispatch(source: object, job: Job) -> Graph:
    if is_file(source):
        with opened(source, job) as stream:
            data = stream.start(_TRIED_BYTES)
            job.start = Start(data, len(data) < _TRIED_BYTES, stream.name, job.part)
            graph = _read_stream(_first_lines(stream, data) if job.is_trial else stream)
    else:
        from quasiclique.io.objects.libraries import from_object

        graph = from_object(source, job)
    if graph is not source:
        audit_graph(job, graph)
    return graph


def _read_stream(stream: Stream) -> Graph:
    job = stream.job
    named = FORMATS.get(job.options.format or "")
    chosen = named if named and named.binary else FORMATS.get(binary_format(stream) or "")
    content: Any = stream
    if chosen is None or (named and not named.may_be_in(chosen)):
        content = Text(stream)
        chosen = FORMATS[text_format(content)]
    elif named and named.binary:  # which says nothing of how its values are laid out
        job.options = replace(job.options, format=None)
    job.format, job.is_binary = chosen.name, chosen.binary
    _check_options(job, chosen)
    module, _, function = chosen.reader.partition(":")
    graph: Graph = getattr(import_module(f"quasiclique.io.{module}"), function)(content)
    if not graph.vertex_count:
        job.note("the file has no vertices")
    return graph


def _check_options(job: Job, chosen: Format) -> None:
    if job.part is not None and not chosen.has_parts:
        raise job.error(f"it is no archive or workbook, so it holds no {quoted(job.part)}")
    counts_rows = WEIGHT_OPTIONS * (job.options.combine == "count")
    for option in SELECTIVE_OPTIONS:
        given = getattr(job.options, option) != getattr(Options, option)
        if given and option not in chosen.options + counts_rows:
            raise job.error(
                f"--{option.replace('_', '-')} does not apply to {chosen.title}",
                "To read it as a table, use --format table." * (chosen.name == "sif"),
            )


def _first_lines(stream: Stream, data: bytes) -> Stream:
    """The whole lines among a text's first bytes. A binary format cannot be cut."""
    if len(data) < _TRIED_BYTES or binary_format(stream):
        return stream
    end = data.rfind(b"\n") + 1 or data.rfind(b"\r") + 1 or len(data)
    end += data[end : end + 1] == b"\0"  # the rest of that character, in UTF-16
    return Stream(stream.job, io.BytesIO(data[:end]).read, stream.name)


@dataclass
class Trial:
    """Tries the advice for a source that was refused."""

    source: object
    options: Options  # as the user gave them
    refused: Job

    def works(self, changes: dict[str, Any], sentence: str) -> bool:
        """Whether the advice gives a graph that the audit does not doubt, or cannot be tried."""
        other_part = self._part_in(sentence)
        source = other_part or (self._start() if changes else None)
        if source is None:
            return True
        job = job_for(source, self.options)
        job.is_trial = True
        if self.refused.start and not other_part:
            job.part = self.refused.start.part
            changes = {"encoding": self.refused.options.encoding} | changes
        try:
            job.options = Options.checked(**vars(self.options) | changes)
            graph = dispatch(source, job)
        except InputError as error:  # the first lines of a file are, of course, cut short
            return job.start is not None and not job.start.whole and "cut short" in str(error)
        has_rows = graph.edge_count or job.dropped.get("weak") or job.options.shared
        return bool(has_rows) and not job.doubted

    def _part_in(self, sentence: str) -> str | None:
        """The path that the advice gives to a part of the same file, if that file is small."""
        found, source = _PATH.fullmatch(sentence), self.source
        if not found or not isinstance(source, str | os.PathLike):
            return None
        path = os.path.expanduser(name_of(source))
        small = os.path.isfile(path) and os.path.getsize(path) < _TRIED_ARCHIVE
        return shlex.split(found[1])[0] if small else None

    def _start(self) -> object:
        """The start of the source, if it can be had again."""
        source: Any = self.source
        if start := self.refused.start:
            if not start.whole and self.refused.is_binary:
                return None
            file = io.BytesIO(start.data)
            file.name = start.name
            return file
        if is_file(source) or hasattr(source, "__next__"):
            return None
        rows = (
            source.shape[0] if getattr(source, "shape", ()) else getattr(source, "__len__", int)()
        )
        if rows <= _TRIED_ROWS:
            return source
        return (
            source[:_TRIED_ROWS]
            if isinstance(source, list | tuple) or hasattr(source, "head")
            else None
        )
