"""The commands `densest` and `profile`."""

from typing import Annotated

import typer

from quasiclique.cli.labels import StartFlag, labels_in
from quasiclique.cli.proof import ProofFlag, proving
from quasiclique.cli.search import OutputFlags, SearchFlags, answer
from quasiclique.cli.source import GraphSource
from quasiclique.model.gamma import parse_gamma
from quasiclique.model.question import whole_number


def densest(
    source: GraphSource,
    size: Annotated[int, typer.Option(metavar="S", help="How many vertices to choose.")],
    outputs: OutputFlags,
    search: SearchFlags,
    start: StartFlag = None,
    proof: ProofFlag = None,
) -> None:
    """Find the group of a given size that has the most edges."""
    from quasiclique.questions.densest import densest_k_subgraph

    ask = proving(densest_k_subgraph, proof, source, outputs)
    answer(
        ask,
        source,
        search,
        outputs,
        size=whole_number("--size", size, least=0),
        start=labels_in(start),
    )


def profile(
    source: GraphSource,
    min_gamma: Annotated[
        str, typer.Option(metavar="G", help="The lowest density of interest: 0.8, 4/5 or 80%.")
    ],
    outputs: OutputFlags,
    search: SearchFlags,
) -> None:
    """Find the largest dense group for every gamma at once."""
    from quasiclique.questions.densest import density_profile

    share = parse_gamma(min_gamma, "--min-gamma")
    answer(density_profile, source, search, outputs, min_gamma=share)
