"""Graphviz's DOT, through Graphviz's own parser as PyGraphviz ships it."""

import re
from typing import IO

from quasiclique.io.formats import loaders
from quasiclique.io.formats.declared import DeclaredGraph
from quasiclique.io.job import Job
from quasiclique.io.limits import free_memory, in_units, most_unpacked
from quasiclique.io.source.text import Text
from quasiclique.model.extras import require
from quasiclique.model.graph import Graph

_BYTES_EACH = 50  # of memory for a byte of DOT: Graphviz and Python take 600 for an edge of 12
_LAST_BRACE = re.compile(rb"(?s)\}(?>[\s;]|(?://|\#)[^\n]*|/\*.*?\*/)*+\Z")
_OPEN_STRING = re.compile(rb'(?>[^"]|"(?>[^"\\]|\\.)*+")*+"')
# Even this warning is a fault: Graphviz reads the name 1a as the two nodes 1 and a.
_COMPLAINT = re.compile(r"(?m)^(?:Error:|Warning:(?=.*syntax)) (?:<stdin>: )?(.*)")
_LONGEST_TAIL = 1 << 15  # bytes of comments after it


def read(text: Text) -> Graph:
    job = text.job
    require("pygraphviz", extra="formats", purpose="Reading DOT")
    with text.as_file(_BYTES_EACH) as file:
        # A few bytes such as {a b c} -- {d e f} stand for many edges, as if they were packed.
        memory = min(most_unpacked(file.tell()), free_memory())
        _mark_end(file)
        job.show("parsing")
        try:
            loaded, said = loaders.load(loaders.dot, file, memory)
        except loaders.LoadError as error:
            cause = f"Graphviz cannot load it within {in_units(memory)} of memory"
            raise job.error(f"{cause} ({error})" if str(error) else cause) from None
    complaint = _COMPLAINT.search(said)
    if complaint or loaded is None:
        raise _refusal(job, complaint[1][:200] if complaint else "it holds no graph")
    directed, nodes, attributes, edges, whole = loaded
    if not whole:
        raise job.error(
            "a second graph, or other text, follows its first graph",
            "Save each in a file of its own.",
        )
    graph = DeclaredGraph(job, directed=directed)
    graph.default_weight = 1
    for identifier, name in nodes:
        if identifier.startswith("%"):
            raise job.error("Graphviz keeps no name that starts with %", "Rename that node.")
        graph.add_vertex(identifier, None if name == r"\N" else name)
    attributes = [name.lower() for name in attributes]
    for u, v, *values in edges:
        given = {name: value for name, value in zip(attributes, values, strict=True) if value}
        own = False if given.get("dir") in ("both", "none") else None
        if given.get("dir") == "back":
            u, v = v, u
        graph.add_edge(nodes[u][0], nodes[v][0], given, directed=own)
    return graph.graph()


def _mark_end(file: IO[bytes]) -> None:
    """Graphviz stops in silence where the first graph ends. A mark shows if the file ends there."""
    start = file.seek(max(0, file.tell() - _LONGEST_TAIL))
    tail, at = file.read(), 0
    while last := _LAST_BRACE.search(tail, at):
        at, line_start = last.start() + 1, tail.rfind(b"\n", 0, last.start()) + 1
        in_label = _OPEN_STRING.match(tail, line_start, at) and _LAST_BRACE.search(tail, at)
        if not in_label:
            file.seek(start + last.start())
            file.write(b" %b=1 %b" % (loaders.END_MARK, last[0]))
            return


def _refusal(job: Job, complaint: str) -> Exception:
    remedy = "Quote each name that is not a plain word or number." * ("ambiguity" in complaint)
    return job.error(f"it is not valid DOT, or is cut short ({complaint})", remedy)
