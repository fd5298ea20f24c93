"""Results as JSON, CSV, TSV and GraphML. docs/results.md specifies each."""

import csv
import io
import json
import os
import re
from collections.abc import Callable
from functools import partial
from xml.etree import ElementTree

from quasiclique.model.atomic import atomic_write
from quasiclique.model.question import json_label
from quasiclique.report import Outcome, file_kind, results_of
from quasiclique.report.members import Member, members, subgraph

FORMAT_VERSION = 1

# What a spreadsheet would run as a formula. A cell that starts so gets an apostrophe in front.
# Apostrophes already there count as part of the pattern, so that the guard can be taken off again.
FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")
_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def save(outcome: Outcome, path: str | os.PathLike[str]) -> None:
    text = WRITERS[file_kind(path, WRITERS)](outcome)
    with atomic_write(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def _as_json(outcome: Outcome) -> str:
    record = {
        "format_version": FORMAT_VERSION,
        "question": outcome._question.to_dict(),
        "results": [result.to_dict() for result in results_of(outcome)],
    }
    return json.dumps(record, indent=2) + "\n"


def _as_table(outcome: Outcome, delimiter: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerow([*Member._fields, "status"])
    results = results_of(outcome)
    for label, group, degree in members(outcome):
        cell = json_label(label)
        if isinstance(cell, str) and FORMULA.match(cell):
            cell = "'" + cell
        writer.writerow([cell, group, degree, results[group - 1].status])
    return text.getvalue()


def _as_graphml(outcome: Outcome) -> str:
    root = ElementTree.Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    about = {
        "format_version": FORMAT_VERSION,
        "question": json.dumps(outcome._question.to_dict()),
        "status": outcome.status,
    }
    keys = [("graph", name, type(value)) for name, value in about.items()]
    keys += [("node", name, str if name == "label" else int) for name in Member._fields]
    for owner, name, kind in keys:
        declared = {
            "for": owner,
            "attr.name": name,
            "attr.type": "int" if kind is int else "string",
        }
        ElementTree.SubElement(root, "key", {"id": name} | declared)

    graph = ElementTree.SubElement(root, "graph", edgedefault="undirected")
    for name, value in about.items():
        ElementTree.SubElement(graph, "data", key=name).text = _xml_text(value)
    nodes, edges = subgraph(outcome)
    ids = {node.label: _xml_text(node.label) for node in nodes}
    if len(set(ids.values()) - {""}) < len(ids):  # such as the labels 1 and "1"
        ids = {label: f"n{place}" for place, label in enumerate(ids)}
    for node in nodes:
        element = ElementTree.SubElement(graph, "node", id=ids[node.label])
        for name, value in node._asdict().items():
            ElementTree.SubElement(element, "data", key=name).text = _xml_text(value)
    for u, v in edges:
        ElementTree.SubElement(graph, "edge", source=ids[u], target=ids[v])
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _xml_text(value: object) -> str:
    """`value` as text, with what XML cannot hold spelled out as an escape."""
    return _NOT_XML.sub(lambda found: found[0].encode("unicode_escape").decode(), str(value))


WRITERS: dict[str, Callable[[Outcome], str]] = {
    "json": _as_json,
    "csv": partial(_as_table, delimiter=","),
    "tsv": partial(_as_table, delimiter="\t"),
    "graphml": _as_graphml,
}
