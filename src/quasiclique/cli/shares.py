"""The flags that say how dense a set must be."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated

import typer

from quasiclique.model.gamma import parse_gamma

GAMMA_HELP = "The least share of its possible edges that a group must hold: 0.9, 9/10 or 90%."
OptionalGammaFlag = Annotated[
    str | None,
    typer.Option("--gamma", "-g", metavar="G", help=f"{GAMMA_HELP} By default, --member-gamma."),
]


@dataclass(frozen=True)
class ShareFlags:
    """The density of the whole group, and that of each member's links."""

    gamma: OptionalGammaFlag = None
    member_gamma: Annotated[
        str | None,
        typer.Option(
            metavar="G",
            help="The least share of the other members that each member must be linked to.",
        ),
    ] = None

    def terms(self) -> dict[str, Fraction | None]:
        """The library's keywords for these flags, checked."""
        if self.gamma is None and self.member_gamma is None:
            raise typer.BadParameter(
                "none was given. Say how dense a group must be, as in --gamma 0.8, "
                "or give --member-gamma.",
                param_hint="'--gamma'",
            )
        member = (
            None if self.member_gamma is None else parse_gamma(self.member_gamma, "--member-gamma")
        )
        gamma = member if self.gamma is None else parse_gamma(self.gamma)
        return {"gamma": gamma, "member_gamma": member}
