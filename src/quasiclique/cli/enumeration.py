"""The command `enumerate`."""

import json
import signal
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated

import typer

from quasiclique.cli.flags import JsonFlag
from quasiclique.cli.search import INTERRUPTED, GammaFlag, RunFlags, until_pipe_closes
from quasiclique.cli.source import GraphSource
from quasiclique.model.gamma import parse_gamma
from quasiclique.model.printable import printable
from quasiclique.model.question import json_label, whole_number

if TYPE_CHECKING:
    from quasiclique.questions.enumeration import Enumeration


def enumerate_sets(
    source: GraphSource,
    gamma: GammaFlag,
    min_size: Annotated[int, typer.Option(metavar="S", help="Leave out smaller sets.")],
    search: RunFlags,
    as_json: JsonFlag = False,
) -> None:
    """List the quasi-cliques that no one vertex extends, a set a line."""
    from quasiclique.questions.enumeration import maximal_quasi_cliques

    share, options = parse_gamma(gamma), search.options()
    if search.progress is None and sys.stdout.isatty():
        options["progress"] = False  # the sets would run through the display
    least = whole_number("--min-size", min_size, least=1)
    sets = maximal_quasi_cliques(source.read(search.progress), share, min_size=least, **options)
    with until_pipe_closes(), closing(sets), _ending_at_ctrl_c(sets):
        for text in _as_json(sets) if as_json else _as_lines(sets):
            print(text, end="", flush=True)
        if sets.status == "interrupted":
            raise typer.Exit(INTERRUPTED)


@contextmanager
def _ending_at_ctrl_c(sets: "Enumeration") -> Iterator[None]:
    """Let the first Ctrl-C end the search, where an exception might cut a line in two."""

    def halt(*_: object) -> None:
        sets._run.halt("interrupted")
        signal.signal(signal.SIGINT, usual)

    usual = signal.getsignal(signal.SIGINT)
    if usual is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, halt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def _as_lines(sets: "Enumeration") -> Iterator[str]:
    text = lru_cache(maxsize=1 << 16)(printable)
    for batch in sets._batches():
        yield "".join("\t".join(map(text, found)) + "\n" for found in batch)


def _as_json(sets: "Enumeration") -> Iterator[str]:
    """One object, in pieces, with what is known only at the end after the sets."""
    yield '{"sets": ['
    for number, batch in enumerate(sets._batches()):
        lines = (json.dumps(found, default=json_label) for found in batch)
        yield (",\n" if number else "\n") + ",\n".join(lines)
    ending = {"count": sets.count, "status": sets.status, "complete": sets.complete}
    yield f"\n], {json.dumps(ending).removeprefix('{')}\n"
