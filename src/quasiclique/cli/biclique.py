"""The command `biclique`."""

import re
from dataclasses import replace
from typing import Annotated

import typer

from quasiclique.cli.labels import ContainsFlags
from quasiclique.cli.search import OutputFlags, SearchFlags, answer
from quasiclique.cli.shares import OptionalGammaFlag
from quasiclique.cli.source import TwoSidedSource
from quasiclique.model.errors import InputError


def biclique(
    source: TwoSidedSource,
    outputs: OutputFlags,
    search: SearchFlags,
    *,
    gamma: OptionalGammaFlag = None,
    k: Annotated[
        int | None,
        typer.Option("-k", "--k", metavar="K", help="In place of --gamma: the most missing edges."),
    ] = None,
    member_gamma: Annotated[
        str | None,
        typer.Option(metavar="G", help="The least share of the other side that a member links to."),
    ] = None,
    min_left: Annotated[
        int,
        typer.Option(
            metavar="N",
            help="The fewest members on the left: a table's first column, or a matrix's rows.",
        ),
    ] = 2,
    min_right: Annotated[
        int, typer.Option(metavar="N", help="The fewest members on the right.")
    ] = 2,
    max_left: Annotated[
        int | None, typer.Option(metavar="N", help="The most members on the left.")
    ] = None,
    max_right: Annotated[
        int | None, typer.Option(metavar="N", help="The most members on the right.")
    ] = None,
    balanced: Annotated[
        bool, typer.Option("--balanced", help="Make the sides equal, and as large as can be.")
    ] = False,
    contains: ContainsFlags,
    proof: Annotated[str | None, typer.Option(hidden=True)] = None,
) -> None:
    """Find the dense block of a two-sided graph that has the most edges."""
    from quasiclique.questions.biclique import block_question, max_quasi_biclique

    if gamma is None and k is None and member_gamma is None:
        raise typer.BadParameter(
            "none was given. Say how dense a block must be, as in --gamma 0.8, "
            "or give -k or --member-gamma.",
            param_hint="'--gamma'",
        )
    if gamma is not None and k is not None:
        raise typer.BadParameter(
            "it cannot be used with -k. Give one of the two.", param_hint="'--gamma'"
        )
    if proof is not None:
        raise InputError("a block has no certificate: leave out --proof")
    if source.shared is not None:
        raise InputError("--shared keeps only one side, and a block needs both: leave it out")
    try:  # before the graph is read
        block_question(
            gamma, k, (min_left, max_left), (min_right, max_right), balanced, member_gamma
        )
    except InputError as error:
        raise InputError(
            re.sub(r"\b(m[a-z]+)_(left|right|gamma)", r"--\1-\2", str(error))
        ) from None
    answer(
        max_quasi_biclique,
        replace(source, bipartite=True),
        search,
        outputs,
        gamma=gamma,
        k=k,
        min_left=min_left,
        min_right=min_right,
        max_left=max_left,
        max_right=max_right,
        balanced=balanced,
        member_gamma=member_gamma,
        contains=contains.labels(),
    )
