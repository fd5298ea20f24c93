"""The flag `--proof` of the searching commands."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from quasiclique.cli.search import OutputFlags
from quasiclique.cli.source import GraphSource
from quasiclique.cli.terminal import note
from quasiclique.model.atomic import check_writable
from quasiclique.model.errors import InputError

if TYPE_CHECKING:
    from quasiclique.questions.result import Result

ProofFlag = Annotated[
    str | None,
    typer.Option(metavar="PATH", help="Also write a certificate, which verify --proof checks."),
]


def proving(
    ask: Callable[..., "Result"], proof: str | None, source: GraphSource, outputs: OutputFlags
) -> Callable[..., "Result"]:
    """Wrap `ask` so that it writes a certificate to `proof`. The user gets a note if the
    certificate proves less than the search did."""
    if proof is None:
        return ask
    for other in source.path, *(outputs.output or ()), *(outputs.plot or ()):
        if _real(other) == _real(proof):
            raise InputError(f"cannot write the proof to {proof}: the command also uses that file")
    check_writable(proof)

    def ask_with_proof(*arguments: Any, **terms: Any) -> "Result":
        try:
            result = ask(*arguments, proof=proof, **terms)
        except KeyboardInterrupt as interrupt:
            if best := getattr(interrupt, "result", None):
                _note_if_weaker(best)
            raise
        _note_if_weaker(result)
        return result

    return ask_with_proof


def _real(path: str) -> str:
    return os.path.realpath(os.path.expanduser(path))


def _note_if_weaker(result: "Result") -> None:
    own, proven = result.stats["search_bound"], result.upper_bound
    if result.status == "heuristic":
        note(f"a subproblem is too large for a certificate, which proves only a bound of {proven}")
    elif not result.optimal and result.status != "infeasible":
        note(f"the certificate was cut short, and proves a bound of {proven}")
    if own < proven:
        note(f"without a certificate, the search reached a bound of {own}")
