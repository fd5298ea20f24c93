"""The nodes and edges of CX and CX2, the JSON of NDEx and Cytoscape: a list of aspects."""

from collections import defaultdict
from typing import Any

from quasiclique.io.job import Job, quoted

_Objects = list[dict[str, Any]]


def is_cx(document: Any) -> bool:
    marks = {"CXVersion", "numberVerification", "metaData"}
    starts = document[:3] if isinstance(document, list) else ()
    return any(isinstance(aspect, dict) and marks & aspect.keys() for aspect in starts)


def elements(job: Job, document: list[Any]) -> tuple[_Objects, _Objects]:
    """The nodes and the edges, as node-link JSON would have them."""
    job.format = "cx2" if isinstance(document[0], dict) and "CXVersion" in document[0] else "cx"
    try:
        aspects: dict[str, _Objects] = defaultdict(list)
        for fragment in document:  # an aspect may come in several
            for name, part in fragment.items():
                aspects[name] += part if isinstance(part, list) else []
        for status in aspects["status"]:
            if status.get("success") is False:
                raise job.error(f"its writer marked it as failed: {quoted(status.get('error'))}")
        if len(aspects["cySubNetworks"]) > 1:
            raise job.error("it is a collection of several networks", "Export one of them alone.")
        read = _second_version if job.format == "cx2" else _first_version
        nodes, edges = read(aspects, "node"), read(aspects, "edge")
        return (
            [
                {"name": values.get("name"), "id": node.get("id", node.get("@id"))}
                for node, values in nodes
            ],
            [values | {"source": edge.get("s"), "target": edge.get("t")} for edge, values in edges],
        )
    except (AttributeError, KeyError, TypeError):
        raise job.error(
            "its JSON starts as CX, but its nodes or edges are not as CX has them"
        ) from None


def _second_version(aspects: dict[str, _Objects], kind: str) -> list[tuple[Any, dict[str, Any]]]:
    """Each element with its attributes. Declarations give their short names and their defaults."""
    declared: dict[str, Any] = {}
    for declarations in aspects["attributeDeclarations"]:
        declared |= declarations.get(f"{kind}s", {})
    names = {about["a"]: name for name, about in declared.items() if "a" in about}
    defaults = {name.lower(): about["v"] for name, about in declared.items() if "v" in about}
    return [
        (
            element,
            defaults | {names.get(k, k).lower(): v for k, v in (element.get("v") or {}).items()},
        )
        for element in aspects[f"{kind}s"]
    ]


def _first_version(aspects: dict[str, _Objects], kind: str) -> list[tuple[Any, dict[str, Any]]]:
    """Each element with its attributes, which are an aspect of their own."""
    values: dict[Any, dict[str, Any]] = defaultdict(dict)
    for attribute in aspects[f"{kind}Attributes"]:
        owners = attribute["po"]
        for owner in owners if isinstance(owners, list) else [owners]:
            values[owner][attribute["n"].lower()] = attribute.get("v")
    return [
        (element, values[element.get("@id")] | ({"name": element["n"]} if "n" in element else {}))
        for element in aspects[f"{kind}s"]
    ]
