"""The checkpoint as a file. docs/inside/long-searches.md describes the format."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from quasiclique.engine.persistence.checkpoint.facts import (
    Begun,
    Blocks,
    Facts,
    Family,
    Groups,
    Known,
    Standing,
)
from quasiclique.engine.rung import NO_CAP, BlockTerms, Demand, Layout, Rung
from quasiclique.engine.tasks import BRANCH_VERSION, Part, branching
from quasiclique.model.atomic import atomic_write
from quasiclique.model.errors import InputError

FORMAT_VERSION = 2  # version 1 lacks the member rule's fields, and has other names for a few
_FORMAT = "quasiclique checkpoint"


def write(path: Path, facts: Facts) -> None:
    content = _canonical(
        {
            "graph": facts.graph,
            "contains": facts.contains,
            "connected": facts.connected,
            "families": [
                {
                    **family._asdict(),
                    "floors": sorted(known.lower_bounds.items()),
                    "orders": known.orders,
                    "min_degree": known.min_degree,
                }
                for family, known in facts.families.items()
                if known.lower_bounds or known.orders
            ],
            "branch_version": BRANCH_VERSION,
            "rungs": [_plain_rung(begun) for begun in facts.rungs],
            "groups": {gamma: _plain_groups(groups) for gamma, groups in facts.groups.items()},
            "blocks": {name: _plain_blocks(blocks) for name, blocks in facts.blocks.items()},
        }
    )
    head = {"format": _FORMAT, "format_version": FORMAT_VERSION, "sha256": _checksum(content)}
    with atomic_write(path) as file:
        file.write(f'{json.dumps(head)[:-1]}, "content": {content}}}\n'.encode())


def read(path: Path) -> Facts:
    try:
        with path.open("rb") as file:
            # A large file of another kind is not worth reading to its end.
            beginning = file.read(4096)
            if _FORMAT.encode() not in beginning:
                raise refusal(path, "it is damaged, or not a checkpoint")
            whole = json.loads(beginning + file.read())
        version = _count(whole["format_version"])
        if version > FORMAT_VERSION:
            raise InputError(
                f"cannot resume from {path}: it has format version {version}, and this release "
                f"reads up to {FORMAT_VERSION}.\nUpgrade quasiclique, or choose another path."
            )
        if whole["sha256"] != _checksum(_canonical(whole["content"])):
            raise refusal(path, "it is damaged (its checksum does not match)")
        return _facts(whole["content"])
    except OSError as error:
        raise InputError(f"cannot resume from {path}: {error.strerror or error}") from error
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise refusal(path, "it is damaged") from error


def refusal(path: Path, reason: str) -> InputError:
    return InputError(
        f"cannot resume from {path}: {reason}.\n"
        "It is left as it is. Choose another path, or delete it to start afresh."
    )


def _canonical(content: object) -> str:
    return json.dumps(content, sort_keys=True, separators=(",", ":"))


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _plain_groups(groups: Groups) -> dict[str, Any]:
    rest = {"size": groups.size, "least": groups.least, "floors": groups.lower_bounds}
    return {"groups": groups.groups, "settled": groups.settled, **rest}


def _plain_blocks(blocks: Blocks) -> dict[str, Any]:
    standings = {
        terms: {"best": each.best, "upper_bounds": sorted(each.upper_bounds.items())}
        for terms, each in blocks.standings.items()
    }
    lower_bounds, reached = sorted(blocks.lower_bounds.items()), sorted(blocks.reached.items())
    return {"lower_bounds": lower_bounds, "reached": reached, "standings": standings}


def _plain_rung(begun: Begun) -> dict[str, Any]:
    rung = begun.rung
    return {
        "ranking": begun.ranking,
        "size": rung.size,
        "budget": rung.budget,
        "below": rung.below,
        "required": list(rung.required),
        "connected": rung.connected,
        "member_cap": None if rung.member_cap == NO_CAP else rung.member_cap,
        "block": rung.block,
        "best": begun.best,
        "effort": begun.effort,
        "parts": [_plain_part(part) for part in begun.parts],
    }


def _plain_part(part: Part) -> dict[str, Any]:
    return {
        "roots": [[first, step, count] for _, first, step, count, _ in part.tasks if count],
        "branches": [branches for branches, *_ in part.tasks if branches],
        "among": part.among,
        "relaxations": [[chosen, candidates] for chosen, candidates, _ in part.relaxations],
        "efforts": part.efforts,
    }


def _facts(content: dict[str, Any]) -> Facts:
    facts = Facts(str(content["graph"]), _counts(content["contains"]), bool(content["connected"]))
    for each in content["families"]:
        family = Family(
            str(each["graph"]),
            (*_counts(each["required"]),),
            bool(each["connected"]),
            None if each.get("member_gamma") is None else str(each["member_gamma"]),
        )
        facts.families[family] = Known(
            {_count(size): _count(lower_bound) for size, lower_bound in each["floors"]},
            [_counts(order) for order in each["orders"]],
            None if each["min_degree"] is None else _count(each["min_degree"]),
        )
    if content["branch_version"] == BRANCH_VERSION:  # otherwise the rungs are searched afresh
        facts.rungs = [_begun(each) for each in content["rungs"]]
    for gamma, each in content["groups"].items():
        facts.groups[gamma] = Groups(
            [_counts(group) for group in each["groups"]],
            _count(each["settled"]),
            _count(each["size"]),
            _count(each["least"]),
            _counts(each["floors"]),
        )
    for name, each in content.get("blocks", {}).items():
        standings = {
            terms: Standing(_counts(own["best"]), _by_pair(own["upper_bounds"], least=-1))
            for terms, own in each["standings"].items()
        }
        lower_bounds, reached = _by_pair(each["lower_bounds"]), _by_pair(each["reached"])
        facts.blocks[name] = Blocks(lower_bounds, reached, standings)
    return facts


def _by_pair(items: Iterable[Any], least: int = 0) -> dict[tuple[int, int], int]:
    return {(_count(a), _count(b)): _count(value, least) for (a, b), value in items}


def _block_terms(layout: Any, height: int, width: int, demand: Any) -> BlockTerms:
    """They need no checks, since they are only ever compared with the terms of a new rung."""
    if demand is not None:
        demand = Demand._make(tuple(each) if isinstance(each, list) else each for each in demand)
    return BlockTerms(Layout(*layout), height, width, demand)


def _begun(plain: dict[str, Any]) -> Begun:
    rung = Rung(
        _count(plain["size"]),
        _count(plain["budget"], least=-1),
        _count(plain["below"]),
        required=_counts(plain["required"]),
        connected=bool(plain["connected"]),
        member_cap=NO_CAP if plain.get("member_cap") is None else _count(plain["member_cap"]),
        block=_block_terms(*plain["block"]) if plain.get("block") else None,
    )
    if rung.connected and "member_cap" not in plain:
        rung = _from_version_1(rung)
    parts = [_part(part) for part in plain["parts"]]
    return Begun(
        str(plain["ranking"]), rung, parts, _counts(plain["best"]), _count(plain["effort"])
    )


def _from_version_1(rung: Rung) -> Rung:
    """Every member of a connected set has a neighbour. Version 1 raised `below` to say so."""
    cap = rung.size - 2
    return rung._replace(member_cap=cap, below=0 if rung.cap >= cap else rung.below)


def _part(plain: dict[str, Any]) -> Part:
    tasks = []
    for first, step, count in plain["roots"]:
        if step >= 0 or _count(first) + step * (_count(count, least=1) - 1) < 0:
            raise ValueError("roots must fall, and not below 0")
        step = step if count > 1 else -1  # unused with one root, but it must fit the core's type
        tasks.append(branching((), range(first, first + step * count, step)))
    for stack in plain["branches"]:
        branches = [
            (_count(root), _count(non_neighbours, least=-1), _counts(taken), _counts(dropped))
            for root, non_neighbours, taken, dropped in stack
        ]
        tasks.append(branching(branches))
    among = None if plain["among"] is None else _counts(plain["among"])
    stored = plain["relaxations"] if "relaxations" in plain else plain["windows"]
    relaxations = [(_counts(chosen), _counts(rest), 0) for chosen, rest in stored]
    on_tasks, on_relaxations = _counts(plain["efforts"])
    return Part(tasks, among, relaxations, (on_tasks, on_relaxations))


def _count(value: object, least: int = 0) -> int:
    if type(value) is not int or not least <= value < 2**62:
        raise ValueError(f"{value!r} is not a count")
    return value


def _counts(values: Iterable[object]) -> list[int]:
    return [_count(value) for value in values]
