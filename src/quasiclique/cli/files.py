"""The commands about graph files."""

import json
import math
import os
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from quasiclique.cli.flags import JsonFlag
from quasiclique.cli.source import GraphSource
from quasiclique.io.catalogue import WRITTEN
from quasiclique.model.errors import InputError
from quasiclique.model.printable import printable

if TYPE_CHECKING:
    from quasiclique.io.job import Job
    from quasiclique.model.graph import Graph

_DROPPED = {
    "loops": "loop",
    "repeats": "repeat",
    "reversed": "reversed pair",
    "zeros": "zero",
    "weak": "weak edge",
    "incomplete": "incomplete row",
}
_DROPPED_ON_REQUEST = {"missing": "missing end", "one_way": "one-way pair"}


def info(source: GraphSource, as_json: JsonFlag = False) -> None:
    """Show what was understood of a graph file."""
    facts = _facts(*source.examine())
    if as_json:
        print(json.dumps(facts))
        return
    for name, value in _in_words(facts).items():
        if value:
            print(f"{name:12}{printable(value)}")


def _facts(graph: "Graph", job: "Job") -> dict[str, Any]:
    import numpy as np

    degrees = np.diff(graph._offsets)
    return {
        "format": job.format,
        "columns": job.columns,
        "weight_column": job.weight_column,
        "vertices": graph.vertex_count,
        "edges": graph.edge_count,
        "sides": graph.sides and list(map(len, graph.sides)),
        "isolated": int(np.count_nonzero(degrees == 0)),
        "max_degree": int(degrees.max(initial=0)),
        "degeneracy": _degeneracy(graph),
        "first_labels": list(graph.labels[:5]),
        "dropped": dict.fromkeys(_DROPPED, 0) | job.dropped,
        "notes": job.notes,
    }


def _degeneracy(graph: "Graph") -> int:
    """The highest core number. Any k-core that is not empty holds the highest core, and a large k
    leaves few vertices to order. So k starts high, and falls until the core has a vertex."""
    from quasiclique.engine.ordered import OrderedGraph
    from quasiclique.model.adjacency import interruptibly

    degree = math.isqrt(2 * graph.edge_count)
    while degree:
        core = interruptibly(graph.edge_count, partial(OrderedGraph.of, graph, min_degree=degree))
        if len(core):
            return int(core.inner_degrees.max())
        degree = (degree + 2) // 4
    return 0


def _in_words(facts: dict[str, Any]) -> dict[str, str]:
    from quasiclique.io.job import counted

    nouns = _DROPPED | _DROPPED_ON_REQUEST
    dropped = [counted(n, nouns[kind]) for kind, n in facts["dropped"].items() if n]
    more = ["..."] * (facts["vertices"] > len(facts["first_labels"]))
    return {
        "format": facts["format"],
        "columns": " and ".join(facts["columns"] or ()),
        "weights": facts["weight_column"],
        "vertices": str(facts["vertices"]),
        "edges": str(facts["edges"]),
        "sides": "{} left, {} right".format(*facts["sides"]) if facts["sides"] else "",
        "labels": ", ".join([*map(repr, facts["first_labels"]), *more]),
        "dropped": ", ".join(dropped) or "nothing",
        "isolated": str(facts["isolated"]),
        "max degree": str(facts["max_degree"]),
        "degeneracy": str(facts["degeneracy"]),
    }


def convert(
    source: GraphSource,
    target: Annotated[
        str, typer.Argument(metavar="OUT", help="The file to write, or - for standard output.")
    ],
    to: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help=f"Its format, if its name does not say: {', '.join(WRITTEN)}."
        ),
    ] = None,
) -> None:
    """Write a graph in another format, without direction, loops or repeated edges."""
    from quasiclique.io.converting import format_for, write_graph

    format = format_for(target, to)
    paths = [os.path.expanduser(path) for path in (source.path, target) if path != "-"]
    if len(paths) == 2 and all(map(os.path.isfile, paths)) and os.path.samefile(*paths):
        raise InputError(f"{target} is the file that is read; choose another name to write to")
    write_graph(source.read(), target, format)
