"""The command `enumerate`."""

import json
import signal
import sys
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated

import typer

from quasiclique.cli.delivery import Delivery
from quasiclique.cli.flags import JsonFlag
from quasiclique.cli.search import (
    INTERRUPTED,
    ConnectedFlag,
    GammaFlag,
    OutputFlag,
    RunFlags,
    check_paths,
)
from quasiclique.cli.source import GraphSource
from quasiclique.model.gamma import parse_gamma
from quasiclique.model.printable import printable
from quasiclique.model.question import json_label, whole_number

if TYPE_CHECKING:
    from quasiclique.questions.enumeration import Enumeration

Batches = Iterator[list[list[int]]]  # of sets, by vertex number

_LABELS_KEPT = 1 << 16  # the most labels whose printable text is cached


def enumerate_sets(
    source: GraphSource,
    gamma: GammaFlag,
    min_size: Annotated[int, typer.Option(metavar="S", help="Leave out smaller groups.")],
    search: RunFlags,
    connected: ConnectedFlag = False,
    count: Annotated[
        int | None, typer.Option(metavar="N", help="The most groups to list. By default, all.")
    ] = None,
    as_json: JsonFlag = False,
    output: OutputFlag = None,
) -> None:
    """List every dense group that cannot take one more vertex, one a line."""
    from quasiclique.questions.enumeration import maximal_quasi_cliques

    share, options = parse_gamma(gamma), search.options()
    if search.progress is None and sys.stdout.isatty():
        options["progress"] = False  # the sets would run through the display
    least = whole_number("--min-size", min_size, least=1)
    most = None if count is None else whole_number("--count", count, least=0)
    check_paths(output or (), (), [source.path])
    graph = source.read(search.progress)
    sets = maximal_quasi_cliques(
        graph, share, min_size=least, connected=connected, count=most, **options
    )
    with (
        _ending_at_signal(sets),
        Delivery() as delivery,
        _saved(sets, output or (), delivery) as batches,
        delivery.printing(),
        closing(sets),
    ):
        for text in _as_json(sets, batches) if as_json else _as_lines(sets, batches):
            print(text, end="", flush=True)
    if sets.status == sets._run.cause == "interrupted":
        raise typer.Exit(INTERRUPTED)


@contextmanager
def _saved(sets: "Enumeration", paths: Sequence[str], delivery: Delivery) -> Iterator[Batches]:
    """Yield the sets, each written to the files as it goes by. They are whole after the block."""

    def writer(path: str) -> Generator[None, list[list[int]] | None, None]:
        """Write each batch that is sent, until None is. Ends early if the file fails."""
        from quasiclique.report.listing import saving_sets

        saving = saving_sets(path, sets._graph, sets._question, lambda: sets.status)
        with delivery.writing(), saving as save:
            while (batch := (yield)) is not None:
                for found in batch:
                    save(found)

    def send(batch: list[list[int]] | None) -> None:
        for each in writers:
            with suppress(StopIteration):
                each.send(batch)

    def batches() -> Batches:
        for batch in sets._batches():
            send(batch)
            yield batch

    with ExitStack() as files:
        writers = [files.enter_context(closing(writer(path))) for path in paths]
        send(None)  # starts each generator
        yield batches()
        send(None)


@contextmanager
def _ending_at_signal(sets: "Enumeration") -> Iterator[None]:
    """Let the first Ctrl-C or SIGTERM end the search, where an exception might cut a line in two
    and lose the files. SIGTERM then ends the process."""
    usual = {each: signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM)}
    received = []

    def halt(number: int, _: object) -> None:
        sets._run.halt("interrupted")
        received.append(number)
        signal.signal(signal.SIGINT, usual[signal.SIGINT])

    for each, handler in usual.items():
        if handler is not signal.SIG_IGN:
            signal.signal(each, halt)
    try:
        yield
    finally:
        for each, handler in usual.items():
            signal.signal(each, handler)
        if signal.SIGTERM in received:
            signal.raise_signal(signal.SIGTERM)


def _as_lines(sets: "Enumeration", batches: Batches) -> Iterator[str]:
    text = lru_cache(maxsize=_LABELS_KEPT)(lambda v: printable(sets._graph.labels[v]))
    for batch in batches:
        yield "".join("\t".join(map(text, found)) + "\n" for found in batch)


def _as_json(sets: "Enumeration", batches: Batches) -> Iterator[str]:
    """One object, in pieces, with what is known only at the end after the sets."""
    yield '{"sets": ['
    for number, batch in enumerate(batches):
        lines = (json.dumps(sets._graph._labels_of(found), default=json_label) for found in batch)
        yield (",\n" if number else "\n") + ",\n".join(lines)
    ending = {"count": sets.count, "status": sets.status, "complete": sets.complete}
    yield f"\n], {json.dumps(ending).removeprefix('{')}\n"
