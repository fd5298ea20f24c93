"""What the searching commands share: their flags, and the way from a graph file to output."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

import typer

from quasiclique.cli.delivery import Delivery
from quasiclique.cli.flags import JsonFlag
from quasiclique.cli.labels import labels_in
from quasiclique.cli.shares import GAMMA_HELP
from quasiclique.cli.source import GraphSource
from quasiclique.cli.terminal import note, report_error
from quasiclique.model.atomic import check_writable
from quasiclique.model.errors import InputError
from quasiclique.model.termination import termination_deferred

if TYPE_CHECKING:
    from quasiclique.model.run import Options
    from quasiclique.questions.result import Result, Results

    Outcome = Result | Results

INTERRUPTED = 130

GammaFlag = Annotated[
    str,
    typer.Option("--gamma", "-g", metavar="G", help=GAMMA_HELP),
]
ConnectedFlag = Annotated[bool, typer.Option("--connected", help="Allow only connected groups.")]
MaxSizeFlag = Annotated[
    int | None, typer.Option(metavar="S", help="The most vertices that a group may have.")
]
OutputFlag = Annotated[
    list[str] | None,
    typer.Option(
        "--output", "-o", metavar="PATH", help="Also save as .json, .csv, .tsv, .graphml or .html."
    ),
]


@dataclass(frozen=True)
class RunFlags:
    """The flags that every search takes."""

    heading: ClassVar[str] = "The search"
    exclude: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL", help="A vertex to keep out of every group. Repeatable."),
    ] = None
    exclude_from: Annotated[
        str | None, typer.Option(metavar="PATH", help="A file of vertices to keep out, one a line.")
    ] = None
    within: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="Search only among the labels in this file, one a line."),
    ] = None
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Stop after this long, with what has been found."),
    ] = None
    threads: Annotated[
        int | None,
        typer.Option(metavar="N", help="How many threads. By default, one for each core."),
    ] = None
    seed: Annotated[
        int,
        typer.Option(metavar="N", help="The random seed. On one thread, a run repeats exactly."),
    ] = 0
    progress: Annotated[
        bool | None,
        typer.Option(help="Show progress on standard error. By default, only on a terminal."),
    ] = None

    def options(self) -> "Options":
        """The library's keywords for these flags, checked."""
        from quasiclique.model.run import Run

        options: Options = {
            "exclude": [*(self.exclude or ()), *labels_in(self.exclude_from)],
            "within": None if self.within is None else labels_in(self.within),
            "time_limit": self.time_limit,
            "threads": self.threads,
            "seed": self.seed,
            "progress": sys.stderr.isatty() if self.progress is None else self.progress,
        }
        Run(**options)
        return options


@dataclass(frozen=True)
class SearchFlags(RunFlags):
    """The flags of a search whose work can be saved and shared."""

    checkpoint: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="Save the search to this file, and resume from it."),
    ] = None
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Search on this Dask cluster.")
    ] = None

    def options(self) -> "Options":
        return {**super().options(), "checkpoint": self.checkpoint, "client": self.scheduler}


@dataclass(frozen=True)
class OutputFlags:
    """A group of flags that say where a result goes."""

    heading: ClassVar[str] = "Output"
    as_json: JsonFlag = False
    output: OutputFlag = None
    plot: Annotated[
        list[str] | None, typer.Option(metavar="PATH", help="Also draw as .png, .svg or .pdf.")
    ] = None

    def check(self, *in_use: str | None) -> None:
        check_paths(self.output or (), self.plot or (), in_use)

    def deliver(self, outcome: "Outcome") -> None:
        with Delivery() as delivery:
            with delivery.printing():
                if not self.as_json:
                    print(outcome)
                elif isinstance(outcome, list):
                    print(json.dumps([result.to_dict() for result in outcome]))
                else:
                    print(json.dumps(outcome.to_dict()))
            for write, paths in (outcome.save, self.output), (outcome.plot, self.plot):
                for path in paths or ():
                    with delivery.writing():
                        write(path)


def check_paths(saved: Sequence[str], drawn: Sequence[str], in_use: Iterable[str | None]) -> None:
    """Refuse, before a long search, each output path that would fail or overwrite a file in use."""
    for path in saved:
        from quasiclique.report.saving import saved_kind

        saved_kind(path)
    for path in drawn:
        from quasiclique.report.plotting import picture_kind

        picture_kind(path)
    taken = set(map(os.path.realpath, filter(None, in_use)))
    for path in [*saved, *drawn]:
        if os.path.realpath(path) in taken:
            raise InputError(f"cannot write {path}: the search reads it. Choose another name.")
        check_writable(path)


def answer(
    ask: Callable[..., "Outcome"],
    source: GraphSource,
    search: RunFlags,
    output: OutputFlags,
    **terms: Any,
) -> None:
    """Put the question `ask(graph, **terms)` and deliver its answer, even after a signal."""
    from quasiclique.report.advice import advice

    options = search.options()
    output.check(
        source.path, getattr(search, "checkpoint", None), search.exclude_from, search.within
    )
    graph = source.read(search.progress)
    status = 0
    with termination_deferred():
        try:
            outcome = ask(graph, **terms, **options)
        except KeyboardInterrupt as interrupt:
            if (best := getattr(interrupt, "result", None)) is None:
                raise
            outcome, status = best, INTERRUPTED
        except InputError as error:  # a certificate that cannot be written does not cost the answer
            if (best := getattr(error, "result", None)) is None:
                raise
            report_error(str(error))
            outcome, status = best, 1
        output.deliver(outcome)
    for remark in advice(outcome):
        note(remark)
    raise typer.Exit(status)
