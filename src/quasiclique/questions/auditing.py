"""What is wrong with a saved result: its figures, its sets, and the proof that comes with it."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any, get_args

from quasiclique.engine.constraints import Constraints
from quasiclique.engine.vicinity import links_among
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import gamma_text, parse_gamma
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question, json_fraction, whole_number
from quasiclique.model.result import Status
from quasiclique.questions.verify import Recount, Verification
from quasiclique.report.loading import Claims

if TYPE_CHECKING:
    from quasiclique.questions.checking import ProofReport

_COUNTS = ("size", "edges", "missing_edges", "density", "connected", "min_degree")
_WEIGHTS = ("weight", "weighted_density")
_SCORES = ("expected_edges", "surprise")  # whose last digits depend on how they are summed
_STATUSES = get_args(Status)
_UNPROVEN = ("time_limit", "interrupted", "heuristic")  # statuses that claim no optimum
_MAY_BE_EMPTY = (*_UNPROVEN, "infeasible")
_ONE_SIDED = ("solve", "defective", "densest", "profile", "top", "enumerate")
_PROVEN_TERMS = ("name", "gamma", "k", "size")
# Terms that only rule sets out. A bound that was proven without them still holds with them.
_NARROWING_TERMS = ("contains", "connected", "member_gamma")
_LIST_TERMS = ("min_gamma", "min_size", "count", "overlap", "blocks", "seeds", "absent_seeds")
_SIDE_LIMITS = ("min_left", "min_right", "max_left", "max_right")
_RECOUNTED_TERMS = (*_PROVEN_TERMS, *_NARROWING_TERMS, *_LIST_TERMS, *_SIDE_LIMITS, "balanced")

Record = dict[str, Any]


def audit(
    graph: Graph,
    claims: Claims,
    gamma: Fraction | None = None,
    member_gamma: Fraction | None = None,
    report: "ProofReport | None" = None,
) -> Record:
    """The verdict, as `verify --json` prints it. `report` is a certificate's check, if any."""
    if report is not None and not claims.question:  # assume the certificate's question
        claims = Claims(claims.results, dict(report.question))
    checks = list(_audit_sets(graph, claims, gamma, member_gamma))
    valid = not any(check["faults"] for check in checks)
    record = {"valid": valid, "proof_checked": report is not None, "results": checks}
    if report is None:
        return record
    faults = [report.fault] if report.fault else list(_gaps(graph, report, claims, checks))
    proof = {"question": dict(report.question), "upper_bound": report.upper_bound, "faults": faults}
    return record | {"valid": valid and not faults, "proof": proof}


def _audit_sets(
    graph: Graph, claims: Claims, gamma: Fraction | None, member_gamma: Fraction | None
) -> Iterator[Record]:
    """Each set's counts and `faults`. A `gamma` or `member_gamma` replaces the saved one."""
    question = claims.question
    weighted = graph._weights is not None
    if not weighted and any(
        claim.get(name) is not None for claim in claims.results for name in _WEIGHTS
    ):
        raise InputError("the result is of a weighted graph: give --weighted, as the search had")
    member_gamma = member_gamma or _saved(question, "member_gamma")
    required = question.get("contains", [])
    labels = [*required, *(label for claim in claims.results for label in claim["vertices"])]
    vertex = dict(zip(labels, graph._vertices_of(labels), strict=True))
    earlier: list[set[int]] = []
    others = _other_constraints(graph, question)
    for claim in claims.results:
        share = gamma or _saved(claim, "gamma") or _saved(question, "gamma") or member_gamma
        members = {vertex[label] for label in claim["vertices"]}
        is_block = bool(question.get("blocks")) or claim.get("left") is not None
        if is_block and graph._origin.sides is None:
            raise InputError("the result is of a two-sided graph: give --bipartite")
        recount = Recount(graph, members, block=is_block)
        counts = recount.verification(share or Fraction(0))
        figures = {name: getattr(counts, name) for name in _COUNTS + _WEIGHTS * weighted}
        for name in ("edges_out", *_SCORES * (not weighted)):
            if claim.get(name) is not None:
                figures[name] = getattr(recount, name)()
        degrees = [recount.degree(vertex[label]) for label in claim["vertices"]]
        faults = [*_miscounts(claim, figures, degrees), *_contradictions(claim, question, counts)]
        faults += _misplacements(graph, claim, recount)
        if members or claim.get("status") not in _MAY_BE_EMPTY:
            shortfalls = [*_shortfalls(graph, recount, counts, share, member_gamma)]
            if question.get("overlap") and not shortfalls:
                left = Recount(graph, members, earlier)
                if share and not left.verification(share, member_gamma):
                    shortfalls.append("it qualifies only with edges of an earlier group")
            faults += [*shortfalls, *_breaches(question, counts)]
            if is_block and (
                objection := _side_limits(question).objection_to_shape(*map(len, recount.sides))
            ):
                faults.append(f"it {objection}")
            if others and (objection := others.objection(links_among(graph, list(members)))):
                faults.append(f"it {objection}")
            faults += [f"it lacks {label}" for label in required if vertex[label] not in members]
        if question.get("name") == "top":
            if not question.get("overlap") and not all(map(members.isdisjoint, earlier)):
                faults.append("it overlaps an earlier group")
            earlier.append(members)
        shares = {"gamma": share, "member_gamma": member_gamma}
        yield {
            **figures,
            **({"shape": list(map(len, recount.sides))} if is_block else {}),
            **{k: v and json_fraction(v) for k, v in shares.items()},
            "faults": faults,
        }


def _other_constraints(graph: Graph, question: Record) -> Constraints:
    """The constraints that no function here recounts. Each term is labels or a whole number."""
    terms: Record = {}
    for term in fields(Question):
        if term.name in _RECOUNTED_TERMS or (value := question.get(term.name)) is None:
            continue
        if isinstance(value, list):
            terms[term.name] = frozenset(graph._labels_of(graph._vertices_of(value)))
        elif "frozenset" in str(term.type):
            raise InputError(f"the saved {term.name} must be a list of labels")
        else:
            terms[term.name] = whole_number(f"the saved {term.name}", value, least=0)
    return Constraints.of(Question("solve", **terms), graph._unit)


def _side_limits(question: Record) -> Question:
    given = (name for name in _SIDE_LIMITS if question.get(name) is not None)
    terms: Record = {
        name: whole_number(f"the saved {name}", question[name], least=0) for name in given
    }
    return Question("biclique", balanced=bool(question.get("balanced")), **terms)


def proven_in_words(question: Mapping[str, Any], bound: int) -> str:
    if question["name"] == "densest":
        return f"no {question['size']} vertices have more than {bound} edges"
    if question["name"] == "defective":
        return f"no set of more than {bound} vertices misses at most {question['k']} edges"
    gamma = gamma_text(Fraction(question["gamma"]))
    return f"no set of more than {bound} vertices qualifies at gamma {gamma}"


def _gaps(
    graph: Graph, report: "ProofReport", claims: Claims, checks: list[Record]
) -> Iterator[str]:
    """The file's claims that no better set exists, where the certificate does not show them."""
    bound, proven = report.upper_bound or 0, report.question
    shows = f"it shows that {proven_in_words(proven, bound)}"
    if len(checks) != 1:
        yield f"a proof is about one set, and the result has {len(checks)}"
        return
    (claim,), (check,) = claims.results, checks
    value = check["edges" if "size" in proven else "size"]
    status, stated = claim.get("status", "optimal"), claim.get("upper_bound", bound)
    if claim.get("left") is not None or not _is_about(proven, claims.question, claim, check):
        yield f"{shows}, which is not what the result is about"
    elif uncovered := sorted(claims.question.keys() - {*_PROVEN_TERMS, *_NARROWING_TERMS}):
        yield f"{shows}, and says nothing of the question's {uncovered[0]}"
    elif status == "infeasible" and proven.get("size", 0) <= graph.vertex_count:
        yield f"{shows}, and not that there is no set"
    elif status not in _MAY_BE_EMPTY and value < bound:
        yield f"{shows}, which does not make this set optimal"
    elif not (_is_number(stated) and (stated >= bound if status in _UNPROVEN else stated == bound)):
        yield f"{shows}, and not the file's bound of {json.dumps(stated)}"


def _is_about(proven: Mapping[str, Any], asked: Record, claim: Record, check: Record) -> bool:
    """Whether the certificate's question agrees with every term that the file states."""
    gammas = {_saved(each, "gamma") for each in (proven, asked, claim, check) if "gamma" in each}
    return gammas == {_saved(proven, "gamma")} and all(
        asked.get(term) == proven.get(term) for term in _PROVEN_TERMS if term != "gamma"
    )


def _saved(record: Mapping[str, Any], name: str) -> Fraction | None:
    return None if record.get(name) is None else parse_gamma(record[name], f"the saved {name}")


def _is_number(value: object) -> bool:
    return type(value) in (int, float)


def _contradictions(claim: Record, question: Record, counts: Verification) -> Iterator[str]:
    """The faults where the file contradicts itself, whatever the graph."""
    status = claim.get("status", "optimal")
    if status not in _STATUSES:
        yield f"the status {json.dumps(status)} is none of {', '.join(_STATUSES)}"
    if status == "infeasible" and counts.size:
        yield "it has members, though its status is infeasible"
    if "status" in claim and len(claim["vertices"]) > counts.size:
        yield "it lists a vertex twice"
    is_block = claim.get("left") is not None or question.get("blocks")
    if is_block and question.get("name") in _ONE_SIDED:
        yield f"it is a block, and {question['name']} gives none"
    own, asked = _saved(claim, "gamma"), _saved(question, "gamma")
    if own and asked and own != asked:
        yield f"its gamma is {gamma_text(own)}, and the question's is {gamma_text(asked)}"


def _miscounts(claim: Record, figures: Record, degrees: list[int]) -> Iterator[str]:
    """The faults where the file's figures differ from the recount."""
    for name, counted in figures.items():
        claimed = claim.get(name, counted)
        if claimed is None and name in _WEIGHTS:  # the search ignored the weights
            continue
        if not (isinstance(claimed, int | float) and _are_close(claimed, counted, name)):
            yield f"the file says {name} is {json.dumps(claimed)}, not {json.dumps(counted)}"
    if claim.get("degrees", degrees) != degrees:
        yield "the file's degrees are not the graph's"


def _are_close(claimed: float, counted: float, name: str) -> bool:
    slack = {"rel_tol": 1e-8, "abs_tol": 1e-6} if name in _SCORES else {"rel_tol": 1e-12}
    return abs(claimed) < 1e300 and math.isclose(claimed, counted, **slack)


def _misplacements(graph: Graph, claim: Record, recount: Recount) -> Iterator[str]:
    """The faults in the members' sides, and in what the file says they have in common."""
    for name, side in zip(("left", "right"), recount.sides, strict=False):
        if claim.get(name) is not None and set(graph._vertices_of(claim[name])) != side:
            yield f"the file's {name} side is not the graph's"
    if claim.get("in_common") is not None:
        held = graph._in_common(set().union(*recount.sides))
        if held is not None and claim["in_common"] != {str(k): n for k, n in held.items()}:
            yield "what the file says the members have in common is not what they have"


def _shortfalls(
    graph: Graph,
    recount: Recount,
    counts: Verification,
    gamma: Fraction | None,
    member_gamma: Fraction | None,
) -> Iterator[str]:
    """The faults where the set, or one of its members, has too few links."""
    weighted = graph._weights is not None
    if gamma and not counts.qualifies:
        if weighted:
            yield f"its mean weight is below gamma {gamma_text(gamma)}"
        else:
            allowed = math.floor((1 - gamma) * (counts.edges + counts.missing_edges))
            yield f"gamma {gamma_text(gamma)} allows only {allowed} missing"
    if member_gamma and (weak := recount.below(member_gamma)):
        has = f"{recount.degree(weak[0])} of {recount.possible_links(weak[0])}"
        has = "too little weight" if weighted else has
        rule = f"member gamma {gamma_text(member_gamma)}"
        others = f", as do {len(weak) - 1} more" * (len(weak) > 1)
        links = "" if weighted else " links"
        yield f"{graph.labels[weak[0]]}, with {has}{links}, breaks {rule}{others}"


def _breaches(question: Record, counts: Verification) -> Iterator[str]:
    """The faults where the set breaks another term of the question."""
    if "k" in question and counts.missing_edges > whole_number("k", question["k"], least=0):
        yield f"k allows only {question['k']} missing"
    if question.get("size", counts.size) != counts.size:
        yield f"{question['size']} vertices were asked for"
    if question.get("connected") and not counts.connected:
        yield "it is not connected"
