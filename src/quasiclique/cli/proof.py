"""The flag `--proof` of the searching commands."""

from typing import TYPE_CHECKING, Annotated

import typer

from quasiclique.cli.terminal import note

if TYPE_CHECKING:
    from quasiclique.questions.result import Result

ProofFlag = Annotated[
    str | None,
    typer.Option(metavar="PATH", help="Also write a certificate, which verify --proof checks."),
]


def note_weaker_proof(result: "Result") -> None:
    """Say so if the search's own bound is better than the one that the certificate proves."""
    own = result.stats["search_bound"]
    if own < result.upper_bound:
        cause = (
            "is at the limits of its format" if result.status == "heuristic" else "was cut short"
        )
        note(
            f"the certificate {cause}. It proves the bound of {result.upper_bound} that is shown; "
            f"the search reached {own} without one"
        )
