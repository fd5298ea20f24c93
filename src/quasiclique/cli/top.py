"""The command `top`."""

from typing import Annotated

import typer

from quasiclique.cli.search import ConnectedFlag, GammaFlag, OutputFlags, SearchFlags, answer
from quasiclique.cli.source import GraphSource
from quasiclique.model.gamma import parse_gamma
from quasiclique.model.question import whole_number


def top(
    source: GraphSource,
    gamma: GammaFlag,
    outputs: OutputFlags,
    search: SearchFlags,
    count: Annotated[
        int | None, typer.Option(metavar="N", help="The most groups to find. By default, all.")
    ] = None,
    min_size: Annotated[
        int, typer.Option(metavar="S", help="The fewest vertices that a group may have.")
    ] = 3,
    connected: ConnectedFlag = False,
) -> None:
    """Find disjoint quasi-cliques, each the largest in what the earlier ones left."""
    from quasiclique.questions.top import top_quasi_cliques

    terms = {
        "gamma": parse_gamma(gamma),
        "count": None if count is None else whole_number("--count", count, least=0),
        "min_size": whole_number("--min-size", min_size, least=1),
        "connected": connected,
    }
    answer(top_quasi_cliques, source, search, outputs, **terms)
