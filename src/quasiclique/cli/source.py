"""The GRAPH argument and the flags that say how to read it."""

import sys
import time
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, ClassVar

import typer

from quasiclique.io.catalogue import FORMATS, format_named
from quasiclique.model.errors import InputError

if TYPE_CHECKING:
    from quasiclique.io.job import Job
    from quasiclique.model.graph import Graph


def _known_format(name: str | None) -> str | None:
    try:
        return None if name is None else format_named(name).name
    except InputError as error:
        raise typer.BadParameter(str(error).replace("\n", " ")) from None


@dataclass(frozen=True)
class GraphSource:
    """A graph file, and the options to read it with."""

    heading: ClassVar[str] = "Reading the graph"
    path: Annotated[
        str, typer.Argument(metavar="GRAPH", help="A graph file, or - for standard input.")
    ]
    format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            callback=_known_format,
            help=f"The file's format, in place of recognising it: {', '.join(FORMATS)}.",
        ),
    ] = None
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="The two columns that hold an edge's ends, by title or by position from 1.",
        ),
    ] = None
    weight_column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The column or attribute that holds the weights."),
    ] = None
    min_weight: Annotated[
        str | None, typer.Option(metavar="W", help="Keep only the edges of at least this weight.")
    ] = None
    max_weight: Annotated[
        str | None, typer.Option(metavar="W", help="Keep only the edges of at most this weight.")
    ] = None
    absolute: Annotated[bool, typer.Option("--absolute", help="Drop each weight's sign first.")] = (
        False
    )
    weighted: Annotated[
        bool, typer.Option("--weighted", help="Keep the weights, and search by them.")
    ] = False
    full_weight: Annotated[
        str | None,
        typer.Option(metavar="W", help="The greatest weight that a pair can have, if not 1."),
    ] = None
    mutual: Annotated[
        bool, typer.Option("--mutual", help="Keep a pair only if it is given both ways round.")
    ] = False
    missing: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LABEL",
            help="Drop the rows that have this label, such as NULL, at either end. Repeatable.",
        ),
    ] = None
    bipartite: Annotated[
        bool, typer.Option("--bipartite", help="The two columns are different kinds of vertex.")
    ] = False
    shared: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            help="Link two accounts (the first column) that have at least N merchants "
            "(the second) in common.",
        ),
    ] = None
    split: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="A cell lists several vertices, with this between them."),
    ] = None
    combine: Annotated[
        str | None,
        typer.Option(
            metavar="HOW",
            help="The weight of a pair with several rows: max (default), sum, mean, min or count.",
        ),
    ] = None
    names: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A table of labels and the names to show beside them."),
    ] = None
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The graph's code page, such as cp1251.")
    ] = None
    for_blocks: ClassVar[bool] = False

    def read(self, progress: bool | None = None) -> "Graph":
        """Read the graph, with notes on standard error. Progress shows by default on a terminal."""
        return self.examine(progress)[0]

    def examine(self, progress: bool | None = None) -> "tuple[Graph, Job]":
        """The graph, and what was understood of its file."""
        from quasiclique.io.options import Options
        from quasiclique.io.reading import log_notes, read

        flags = asdict(self)
        path, names, meter = flags.pop("path"), flags.pop("names"), _Meter()
        shown = meter.live if progress is None else progress
        try:
            graph, job = read(path, Options.checked(**flags), meter.show if shown else None, names)
        finally:
            meter.clear()
        log_notes(job.notes, self.for_blocks)
        return graph, job


class TwoSidedSource(GraphSource):
    """For a command that finds blocks, and so needs no warning that a graph is two-sided."""

    for_blocks = True


class _Meter:
    """How far a long reading is: one line that changes on a terminal, or a line now and then."""

    _BAR = 30

    def __init__(self) -> None:
        self.live = sys.stderr.isatty()
        self._pause = 0.1 if self.live else 2.0
        self._started = time.monotonic()
        self._last = self._started + 0.3 - self._pause  # a quick reading shows nothing
        self._phase, self._width = "", 0

    def show(self, phase: str, share: float | None) -> None:
        now = time.monotonic()
        new_step = self._width and phase.split()[0] != self._phase
        if now < self._last + self._pause and not new_step:
            return
        self._last, self._phase = now, phase.split()[0]
        if share is not None:
            bar = f" [{'#' * round(share * self._BAR):{self._BAR}}]" if self.live else ""
            phase = f"{phase}{bar} {share:.0%}"
        line = f"{phase} · {now - self._started:.1f} s"
        shown = f"\r{line:{self._width}}" if self.live else f"{line}\n"
        print(shown, end="", file=sys.stderr, flush=True)
        self._width = len(line)

    def clear(self) -> None:
        if self.live and self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
