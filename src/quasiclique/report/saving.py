"""Results as JSON, CSV, TSV, GraphML and HTML. docs/guide/saved-files.md specifies each."""

import csv
import io
import json
import os
import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from quasiclique.model import graphml
from quasiclique.model.atomic import atomic_write
from quasiclique.model.links import Links
from quasiclique.model.question import Question, json_label
from quasiclique.report import Outcome, file_kind, groups_of, results_of
from quasiclique.report.members import column_names, rows, subgraph
from quasiclique.report.page import as_page, require_bokeh

FORMAT_VERSION = 1
DELIMITERS = {"csv": ",", "tsv": "\t"}

# What a spreadsheet would run as a formula. A cell that starts so gets an apostrophe in front.
# Apostrophes already there count as part of the pattern, so that the guard can be taken off again.
FORMULA = re.compile(r"'*\s*[=+\-@\t\r]")


def save(outcome: Outcome, path: str | os.PathLike[str]) -> None:
    text = WRITERS[saved_kind(path)](outcome)
    with atomic_write(path) as file:
        file.write(encoded(text))


def saved_kind(path: str | os.PathLike[str]) -> str:
    """The format to save `path` in, or an error if it cannot be saved."""
    kind = file_kind(path, WRITERS)
    if kind == "html":
        require_bokeh()
    return kind


def encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")


def json_head(links: Links, question: Question) -> dict[str, Any]:
    """What a JSON file holds before its results."""
    reading = dict(links.graph.reading) if links.graph else {}
    return {"format_version": FORMAT_VERSION, "question": question.to_dict(), "reading": reading}


def _as_json(outcome: Outcome) -> str:
    results = [result.to_dict() for result in results_of(outcome)]
    record = json_head(outcome._links, outcome._question) | {"results": results}
    return json.dumps(record, indent=2) + "\n"


def _as_table(outcome: Outcome, kind: str) -> str:
    members = (row for number, group in groups_of(outcome) for row in rows(number, group))
    return table_text([column_names(outcome._links, outcome._question), *members], kind)


def table_text(lines: Iterable[Sequence[Any]], kind: str) -> str:
    """Rows that each begin with a label."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=DELIMITERS[kind])
    for label, *rest in lines:
        writer.writerow(map(_guarded, [json_label(label), *rest]))
    return text.getvalue()


def _guarded(cell: object) -> object:
    return "'" + cell if isinstance(cell, str) and FORMULA.match(cell) else cell


def _as_graphml(outcome: Outcome) -> str:
    about = {
        "format_version": FORMAT_VERSION,
        "question": json.dumps(outcome._question.to_dict()),
        "status": outcome.status,
    }
    nodes, edges = subgraph(outcome)
    ids = {label: graphml.xml_text(label) for label in nodes}
    if len(set(ids.values()) - {""}) < len(ids):  # such as the labels 1 and "1"
        ids = {label: f"n{place}" for place, label in enumerate(ids)}
    nodes = {label: {"label": str(label)} | data for label, data in nodes.items()}
    elements = [graphml.element("node", data, id=ids[label]) for label, data in nodes.items()]
    elements += (
        graphml.element("edge", data, source=ids[u], target=ids[v]) for u, v, data in edges
    )
    node_keys = {name: value for data in nodes.values() for name, value in data.items()}
    return "".join(graphml.document(about, node_keys, edges[0][2] if edges else {}, elements))


WRITERS: dict[str, Callable[[Outcome], str]] = {
    "json": _as_json,
    "csv": partial(_as_table, kind="csv"),
    "tsv": partial(_as_table, kind="tsv"),
    "graphml": _as_graphml,
    "html": as_page,
}
