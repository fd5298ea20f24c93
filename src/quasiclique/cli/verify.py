"""The command `verify`."""

import json
from dataclasses import asdict, replace
from fractions import Fraction
from typing import Annotated, Any

import typer

from quasiclique.cli.flags import JsonFlag
from quasiclique.cli.source import GraphSource
from quasiclique.cli.terminal import note
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import gamma_text, parse_gamma
from quasiclique.model.printable import printable

_SCOPE = "This checks the set, not the proof that no better one exists."


def verify(
    source: GraphSource,
    result: Annotated[
        str,
        typer.Argument(
            metavar="RESULT",
            help="A result in JSON, CSV or TSV, or a list of labels; - for standard input.",
        ),
    ],
    gamma: Annotated[
        str | None,
        typer.Option(
            "--gamma", "-g", metavar="G", help="The density to check, if not the saved one."
        ),
    ] = None,
    member_gamma: Annotated[
        str | None,
        typer.Option(
            metavar="G", help="The share of the others that each member must be linked to."
        ),
    ] = None,
    proof: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="Also check this certificate of the result's bound."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Recount a result against the graph, and with --proof check that no better one exists."""
    from quasiclique.questions import auditing
    from quasiclique.questions.checking import check_proof
    from quasiclique.report.loading import load_claims, read_text, saved_reading

    share = None if gamma is None else parse_gamma(gamma)
    each = None if member_gamma is None else parse_gamma(member_gamma, "member_gamma")
    text = read_text(result)
    graph = _as_saved(source, saved_reading(text, result), result).read()
    claims = load_claims(text, result, set(map(str, graph.labels)), table_degrees=proof is not None)
    report = None if proof is None else check_proof(graph, proof)
    is_bare = any(
        claim.keys() <= {"vertices", "status", "left", "right"} for claim in claims.results
    )
    if is_bare and not (share or each or proof is not None):
        raise InputError(f"{result} does not say which density to check: give --gamma")
    record = auditing.audit(graph, claims, share, each, report)

    if as_json:
        print(json.dumps(record))
    else:
        checks, proven = record["results"], record.get("proof")
        for number, check in enumerate(checks, 1):
            print(f"set {number}: " * (len(checks) > 1) + printable(_in_words(check)))
        if proven is None:
            print(_SCOPE if checks else "The result holds no set to check.")
        elif proven["faults"]:
            print(printable(f"proof FAILED: {'; '.join(proven['faults'])}"))
        else:
            print("proof ok:", auditing.proven_in_words(proven["question"], proven["upper_bound"]))
    if not record["valid"]:
        raise typer.Exit(1)


def _as_saved(source: GraphSource, reading: dict[str, Any], path: str) -> GraphSource:
    """`source` with the reading options that the result saved, unless the user gave any."""
    flags = asdict(source)
    del flags["path"], flags["names"]
    encoding = flags.pop("encoding")
    if not reading or any(flags.values()):
        return source
    for name in reading.keys() - {*flags, "encoding"}:
        raise InputError(f"{path} was read with {name!r}, which this version lacks: upgrade it")
    note(
        printable(f"reading the graph as the search did: {json.dumps(reading, ensure_ascii=False)}")
    )
    return replace(source, **reading | ({"encoding": encoding} if encoding else {}))


def _in_words(check: dict[str, Any]) -> str:
    size = "a block of {} × {}".format(*check["shape"]) if "shape" in check else "{size} vertices"
    counts = (size + ", {edges} edges, {missing_edges} missing").format(**check)
    if "weight" in check:
        counts += ", weight {weight:.10g}, weighted density {weighted_density:.6g}".format(**check)
    if check["faults"]:
        return f"FAILED: {counts}; {'; '.join(check['faults'])}"
    shares = [
        f"{name.replace('_', ' ')} {gamma_text(Fraction(check[name]))}"
        for name in ("gamma", "member_gamma")
        if check[name]
    ]
    return f"ok: {counts}" + f"; qualifies at {' and '.join(shares)}" * bool(shares)
