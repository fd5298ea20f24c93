"""The command `top`."""

from typing import Annotated

import typer

from quasiclique.cli.search import ConnectedFlag, MaxSizeFlag, OutputFlags, SearchFlags, answer
from quasiclique.cli.shares import ShareFlags
from quasiclique.cli.source import GraphSource
from quasiclique.model.question import whole_number
from quasiclique.questions import methods


def top(
    source: GraphSource,
    shares: ShareFlags,
    outputs: OutputFlags,
    search: SearchFlags,
    count: Annotated[
        int | None, typer.Option(metavar="N", help="The most groups to find. By default, all.")
    ] = None,
    min_size: Annotated[
        int, typer.Option(metavar="S", help="The fewest vertices that a group may have.")
    ] = 3,
    max_size: MaxSizeFlag = None,
    connected: ConnectedFlag = False,
    overlap: Annotated[
        bool, typer.Option("--overlap", help="Let groups share vertices, but no edge.")
    ] = False,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="ladder proves each group, and heuristic is quick.")
    ] = "ladder",
) -> None:
    """List the dense groups, the largest first.

    Each is the largest in what the earlier ones left. In a list that was cut short, any group may
    be unproven, and not just the last.
    """
    from quasiclique.questions.top import top_quasi_cliques

    terms = {
        **shares.terms(),
        "overlap": overlap,
        "method": methods.check_for_top(method),
        "count": None if count is None else whole_number("--count", count, least=0),
        "min_size": whole_number("--min-size", min_size, least=1),
        "max_size": None
        if max_size is None
        else whole_number("--max-size", max_size, least=min_size),
        "connected": connected,
    }
    answer(top_quasi_cliques, source, search, outputs, **terms)
