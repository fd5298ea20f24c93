"""The command `solve`."""

from typing import Annotated

import typer

from quasiclique.cli.search import ConnectedFlag, GammaFlag, OutputFlags, SearchFlags, answer
from quasiclique.cli.source import GraphSource
from quasiclique.model.gamma import parse_gamma
from quasiclique.questions import methods


def solve(
    source: GraphSource,
    gamma: GammaFlag,
    outputs: OutputFlags,
    search: SearchFlags,
    contains: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL", help="A vertex that the set must hold. Repeatable."),
    ] = None,
    connected: ConnectedFlag = False,
    method: Annotated[
        str, typer.Option(metavar="NAME", help=f"One of: {', '.join(methods.METHODS)}.")
    ] = "ladder",
) -> None:
    """Find the largest quasi-clique, and prove that none is larger."""
    from quasiclique.questions.solve import max_quasi_clique

    methods.load(method)  # a wrong name is refused before the graph is read
    terms = {"method": method, "contains": contains or (), "connected": connected}
    answer(max_quasi_clique, source, search, outputs, gamma=parse_gamma(gamma), **terms)
