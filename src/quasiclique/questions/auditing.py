"""What is wrong with a saved result: its figures, its sets, and the proof that comes with it."""

import json
import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from quasiclique.model.errors import InputError
from quasiclique.model.gamma import allowed_missing, gamma_text, parse_gamma
from quasiclique.model.graph import Graph
from quasiclique.model.question import json_fraction, whole_number
from quasiclique.questions.verify import Recount, Verification
from quasiclique.report.loading import Claims

if TYPE_CHECKING:
    from quasiclique.questions.checking import ProofReport

_COUNTS = ("size", "edges", "missing_edges", "density", "connected", "min_degree")
_WEIGHTS = ("weight", "weighted_density")

Record = dict[str, Any]


def audit_sets(
    graph: Graph, claims: Claims, gamma: Fraction | None, member_gamma: Fraction | None
) -> Iterator[Record]:
    """Each set's counts and `faults`. A share that is given takes the place of the saved one."""
    question = claims.question
    weighted = graph._weights is not None
    if not weighted and any(claim.get("weight") is not None for claim in claims.results):
        raise InputError("the result is of a weighted graph: give --weighted, as the search had")
    member_gamma = member_gamma or _saved(question, "member_gamma")
    required = question.get("contains", [])
    labels = [*required, *(label for claim in claims.results for label in claim["vertices"])]
    vertex = dict(zip(labels, graph._vertices_of(labels), strict=True))
    earlier: list[set[int]] = []
    for claim in claims.results:
        share = gamma or _saved(claim, "gamma") or _saved(question, "gamma") or member_gamma
        members = {vertex[label] for label in claim["vertices"]}
        recount = Recount(graph, members)
        counts = recount.verification(share or Fraction(0))
        figures = {name: getattr(counts, name) for name in _COUNTS + _WEIGHTS * weighted}
        degrees = [recount.degree(vertex[label]) for label in claim["vertices"]]
        faults = [*_miscounts(claim, figures, degrees)]
        if members or claim.get("status", "optimal") == "optimal":  # others may have found no set
            shortfalls = [*_shortfalls(graph, recount, counts, share, member_gamma)]
            if question.get("overlap") and not shortfalls:
                left = Recount(graph, members, earlier)
                if share and not left.verification(share, member_gamma):
                    shortfalls.append("it qualifies only with edges of an earlier group")
            faults += [*shortfalls, *_breaches(question, counts)]
            faults += [f"it lacks {label}" for label in required if vertex[label] not in members]
        if question.get("name") == "top":
            if not question.get("overlap") and not all(map(members.isdisjoint, earlier)):
                faults.append("it overlaps an earlier group")
            earlier.append(members)
        shares = {"gamma": share, "member_gamma": member_gamma}
        yield {
            **figures,
            **{k: v and json_fraction(v) for k, v in shares.items()},
            "faults": faults,
        }


def with_question_of(report: "ProofReport", claims: Claims) -> Claims:
    """Sets that do not say what was asked are taken to answer what the proof is about."""
    return Claims(claims.results, claims.question or dict(report.question))


def audit_proof(report: "ProofReport", claims: Claims, checks: list[Record]) -> Record:
    """The proof's bound, and its `faults` as a proof of the one result that `checks` recount."""
    record = {"question": dict(report.question), "upper_bound": report.upper_bound}
    faults = [report.fault] if report.fault else list(_gaps(report, claims, checks))
    return record | {"faults": faults}


def proven_in_words(question: Mapping[str, Any], bound: int) -> str:
    if question["name"] == "densest":
        return f"no {question['size']} vertices have more than {bound} edges"
    if question["name"] == "defective":
        return f"no set of more than {bound} vertices misses at most {question['k']} edges"
    gamma = gamma_text(Fraction(question["gamma"]))
    return f"no set of more than {bound} vertices qualifies at gamma {gamma}"


def _gaps(report: "ProofReport", claims: Claims, checks: list[Record]) -> Iterator[str]:
    bound, proven, asked = report.upper_bound or 0, report.question, claims.question
    shows = f"it shows that {proven_in_words(proven, bound)}"
    if len(checks) != 1:
        yield f"a proof is about one set, and the result has {len(checks)}"
        return
    (claim,), (check,) = claims.results, checks
    same_terms = all(asked.get(term) == proven.get(term) for term in ("name", "k", "size"))
    if not same_terms or _saved(check, "gamma") != _saved(proven, "gamma"):
        yield f"{shows}, which is not what the result is about"
        return
    value, stated = check["edges" if "size" in proven else "size"], claim.get("upper_bound", bound)
    if claim.get("status", "optimal") == "optimal" and value < bound:
        yield f"{shows}, which does not make this set optimal"
    elif not (isinstance(stated, int | float) and stated >= bound):
        yield f"{shows}, and not the file's bound of {json.dumps(stated)}"
    elif claim.get("status") == "infeasible" and (bound or "size" not in proven):
        yield f"{shows}, and not that there is no set"


def _saved(record: Mapping[str, Any], name: str) -> Fraction | None:
    return parse_gamma(record[name], f"the saved {name}") if record.get(name) else None


def _miscounts(claim: Record, figures: Record, degrees: list[int]) -> Iterator[str]:
    """Where the file's own figures are not the graph's."""
    for name, counted in figures.items():
        claimed = claim.get(name, counted)
        if claimed is None and name in _WEIGHTS:  # it was found without them
            continue
        if not (isinstance(claimed, int | float) and _are_close(claimed, counted)):
            yield f"the file says {name} is {json.dumps(claimed)}, not {json.dumps(counted)}"
    if claim.get("degrees", degrees) != degrees:
        yield "the file's degrees are not the graph's"


def _are_close(claimed: float, counted: float) -> bool:
    return abs(claimed) < 1e300 and math.isclose(claimed, counted, rel_tol=1e-12)


def _shortfalls(
    graph: Graph,
    recount: Recount,
    counts: Verification,
    gamma: Fraction | None,
    member_gamma: Fraction | None,
) -> Iterator[str]:
    """Where the set is not dense enough."""
    weighted = graph._weights is not None
    if gamma and not counts.qualifies:
        if weighted:
            yield f"its mean weight is below gamma {gamma_text(gamma)}"
        else:
            allowed = allowed_missing(gamma, counts.size)
            yield f"gamma {gamma_text(gamma)} allows only {allowed} missing"
    if member_gamma and (weak := recount.below(member_gamma)):
        has = "too little weight" if weighted else f"{recount.degree(weak[0])} of {counts.size - 1}"
        rule = f"member gamma {gamma_text(member_gamma)}"
        others = f", as do {len(weak) - 1} more" * (len(weak) > 1)
        links = "" if weighted else " links"
        yield f"{graph.labels[weak[0]]}, with {has}{links}, breaks {rule}{others}"


def _breaches(question: Record, counts: Verification) -> Iterator[str]:
    """Where the set is not what was asked for."""
    if "k" in question and counts.missing_edges > whole_number("k", question["k"], least=0):
        yield f"k allows only {question['k']} missing"
    if question.get("size", counts.size) != counts.size:
        yield f"{question['size']} vertices were asked for"
    if question.get("connected") and not counts.connected:
        yield "it is not connected"
