"""The command `solve`."""

from typing import Annotated

import typer

from quasiclique.cli.labels import ContainsFlags, StartFlag, labels_in
from quasiclique.cli.proof import ProofFlag, proving
from quasiclique.cli.search import ConnectedFlag, MaxSizeFlag, OutputFlags, SearchFlags, answer
from quasiclique.cli.shares import ShareFlags
from quasiclique.cli.source import GraphSource
from quasiclique.model.question import whole_number
from quasiclique.questions import methods


def solve(
    source: GraphSource,
    shares: ShareFlags,
    outputs: OutputFlags,
    search: SearchFlags,
    contains: ContainsFlags,
    connected: ConnectedFlag = False,
    max_size: MaxSizeFlag = None,
    start: StartFlag = None,
    method: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="ladder proves its answer, heuristic is quick, and the rest are for comparison: "
            f"{', '.join(methods.METHODS)}.",
        ),
    ] = "ladder",
    defect_solver: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help=f"What the exact eqc methods call: {' or '.join(methods.DEFECT_SOLVERS)}.",
        ),
    ] = "ladder",
    proof: ProofFlag = None,
) -> None:
    """Find the largest dense group, and prove that none is larger."""
    from quasiclique.questions.solve import max_quasi_clique

    methods.load(method, defect_solver)  # a wrong name is refused before the graph is read
    terms = {
        "method": method,
        "contains": contains.labels(),
        "connected": connected,
        "max_size": None if max_size is None else whole_number("--max-size", max_size, least=1),
        "start": labels_in(start),
    }
    ask = proving(max_quasi_clique, proof, source, outputs)
    answer(ask, source, search, outputs, defect_solver=defect_solver, **shares.terms(), **terms)
