"""The command `verify`."""

import json
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Any

import typer

from quasiclique.cli.flags import JsonFlag
from quasiclique.cli.source import GraphSource
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import allowed_missing, gamma_text, parse_gamma
from quasiclique.model.printable import printable
from quasiclique.model.question import json_fraction, whole_number

if TYPE_CHECKING:
    from quasiclique.model.graph import Graph
    from quasiclique.questions.verify import Verification
    from quasiclique.report.loading import Claims

_COUNTS = ("size", "edges", "missing_edges", "density", "connected")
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
    as_json: JsonFlag = False,
) -> None:
    """Recount a result against the graph. Checks the set, not the proof."""
    from quasiclique.report.loading import load_claims

    share = None if gamma is None else parse_gamma(gamma)
    graph = source.read()
    claims = load_claims(result, set(map(str, graph.labels)))
    if share is None and any(each.keys() == {"vertices"} for each in claims.results):
        raise InputError(f"{result} does not say which density to check: give --gamma")
    checks = list(_check_all(graph, claims, share))
    valid = not any(check["faults"] for check in checks)

    if as_json:
        print(json.dumps({"valid": valid, "proof_checked": False, "results": checks}))
    else:
        for number, check in enumerate(checks, 1):
            print(f"set {number}: " * (len(checks) > 1) + printable(_in_words(check)))
        print(_SCOPE if checks else "The result holds no set to check.")
    if not valid:
        raise typer.Exit(1)


def _check_all(
    graph: "Graph", claims: "Claims", share: Fraction | None
) -> Iterator[dict[str, Any]]:
    from quasiclique.questions.verify import recount

    question = claims.question
    required = question.get("contains", [])
    labels = [*required, *(label for claim in claims.results for label in claim["vertices"])]
    vertex = dict(zip(labels, graph._vertices_of(labels), strict=True))
    taken: set[int] = set()
    for claim in claims.results:
        saved = claim.get("gamma") or question.get("gamma")
        gamma = share or (parse_gamma(saved, "the saved gamma") if saved else None)
        members = {vertex[label] for label in claim["vertices"]}
        counts = recount(graph, members, gamma or Fraction(0))
        faults = [*_miscounts(claim, counts)]
        if members or claim.get("status", "optimal") == "optimal":  # others may have found no set
            faults += _breaches(question, counts)
            faults += [f"it lacks {label}" for label in required if vertex[label] not in members]
        if question.get("name") == "top" and members & taken:
            faults.append("it overlaps an earlier group")
        taken |= members
        yield {name: getattr(counts, name) for name in _COUNTS} | {
            "gamma": json_fraction(gamma) if gamma else None,
            "faults": faults,
        }


def _miscounts(claim: dict[str, Any], counts: "Verification") -> Iterator[str]:
    """Where the file's own figures are not the graph's."""
    for name in _COUNTS:
        counted = getattr(counts, name)
        claimed = claim.get(name, counted)
        if not (isinstance(claimed, int | float) and math.isclose(claimed, counted, rel_tol=1e-12)):
            yield f"the file says {name} is {json.dumps(claimed)}, not {json.dumps(counted)}"


def _breaches(question: dict[str, Any], counts: "Verification") -> Iterator[str]:
    """Where the set is not what was asked for."""
    if not counts.qualifies:
        allowed = allowed_missing(counts.gamma, counts.size)
        yield f"gamma {gamma_text(counts.gamma)} allows only {allowed} missing"
    if "k" in question and counts.missing_edges > whole_number("k", question["k"], least=0):
        yield f"k allows only {question['k']} missing"
    if question.get("size", counts.size) != counts.size:
        yield f"{question['size']} vertices were asked for"
    if question.get("connected") and not counts.connected:
        yield "it is not connected"


def _in_words(check: dict[str, Any]) -> str:
    counts = "{size} vertices, {edges} edges, {missing_edges} missing".format(**check)
    if check["faults"]:
        return f"FAILED: {counts}; {'; '.join(check['faults'])}"
    if check["gamma"]:
        return f"ok: {counts}; qualifies at gamma {gamma_text(Fraction(check['gamma']))}"
    return f"ok: {counts}"
