"""The command `discover`."""

from typing import Annotated

import typer

from quasiclique.cli.labels import labels_in
from quasiclique.cli.search import OutputFlags, RunFlags, answer
from quasiclique.cli.source import TwoSidedSource
from quasiclique.model.errors import InputError
from quasiclique.model.question import whole_number


def discover(
    source: TwoSidedSource,
    outputs: OutputFlags,
    search: RunFlags,
    count: Annotated[
        int | None, typer.Option(metavar="N", help="The most groups to give. By default, all.")
    ] = None,
    seeds: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="A list of vertices, one a line. Find the groups that are rich in them.",
        ),
    ] = None,
) -> None:
    """Find the groups that chance does not explain. Start here."""
    from quasiclique.questions.discover import discover_groups

    if source.weighted:  # before reading, whose own advice on weights would be in vain
        raise InputError(
            "discover counts edges, and cannot use --weighted.\n"
            "Give --min-weight in its place, or use top, which searches by weight."
        )
    count = None if count is None else whole_number("--count", count, least=0)
    if not (labels := labels_in(seeds)) and seeds is not None:
        raise InputError(f"{seeds} holds no label")
    outputs.check(seeds)
    answer(discover_groups, source, search, outputs, count=count, seeds=labels)
