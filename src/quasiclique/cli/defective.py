"""The command `defective`."""

from typing import Annotated

import typer

from quasiclique.cli.labels import StartFlag, labels_in
from quasiclique.cli.proof import ProofFlag, proving
from quasiclique.cli.search import OutputFlags, SearchFlags, answer
from quasiclique.cli.source import GraphSource
from quasiclique.model.question import whole_number


def defective(
    source: GraphSource,
    k: Annotated[
        int, typer.Option("-k", metavar="K", help="The most missing edges. 0 finds a clique.")
    ],
    outputs: OutputFlags,
    search: SearchFlags,
    start: StartFlag = None,
    proof: ProofFlag = None,
) -> None:
    """Find the largest group that misses at most K edges."""
    from quasiclique.questions.defective import max_defective_clique

    ask = proving(max_defective_clique, proof, source, outputs)
    answer(ask, source, search, outputs, k=whole_number("k", k, least=0), start=labels_in(start))
