"""Libraries that a damaged file can crash or hold up, each called in a process of its own.

That process runs this file, so it imports nothing heavy.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import IO, Any

END_MARK = b"quasiclique_end"  # an attribute that is put last in a DOT file


class LoadError(Exception):
    """The library did not load the file. Its last words are the message."""


def load(loader: Callable[[IO[bytes]], Any], file: IO[bytes], memory: int = 0) -> tuple[Any, str]:
    """What `loader` makes of the file, within `memory` bytes if given, and what it warned of."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    command = [sys.executable, "-P", "-W", "ignore", __file__, loader.__name__, str(memory)]
    file.flush()
    process = subprocess.run(command, stdin=file, capture_output=True, env=environment)
    said = process.stderr.decode(errors="replace").strip()
    if process.returncode:
        raise LoadError(said.rpartition("\n")[2][:200])
    return pickle.loads(process.stdout), said


def matlab(file: IO[bytes]) -> Any:
    return import_module("scipy.io").loadmat(file)


def dot(file: IO[bytes]) -> Any:
    """The first graph, if Graphviz finds one: whether it is directed, its nodes with their names,
    the attributes of its edges, its edges with their values, and whether it has the `END_MARK`."""
    cgraph = import_module("pygraphviz.graphviz")

    def each(first: Any, following: Callable[[Any], Any]) -> list[Any]:
        found = []
        with suppress(StopIteration):
            while first is not None:
                found.append(first)
                first = following(first)
        return found

    def text(value: bytes | str | None) -> str:
        return value.decode(errors="replace") if isinstance(value, bytes) else value or ""

    try:
        graph = cgraph.agread(file, None)
    except ValueError:
        return None
    nodes = each(cgraph.agfstnode(graph), lambda node: cgraph.agnxtnode(graph, node))
    places = {int(node): at for at, node in enumerate(nodes)}
    symbols: list[Any] = []
    with suppress(StopIteration):
        while symbol := cgraph.agnxtattr(graph, cgraph.AGEDGE, symbols[-1] if symbols else None):
            symbols.append(symbol)
    edges = [
        (at, places[int(cgraph.aghead(edge))], *(text(cgraph.agxget(edge, s)) for s in symbols))
        for at, node in enumerate(nodes)
        for edge in each(cgraph.agfstout(graph, node), lambda e: cgraph.agnxtout(graph, e))
    ]
    named = [
        (
            text(cgraph._graphviz.agnameof(node)),
            text(cgraph.agget(node, b"name") or cgraph.agget(node, b"label")),
        )
        for node in nodes
    ]
    attributes = [text(cgraph.agattrname(symbol)) for symbol in symbols]
    whole = bool(cgraph.agget(graph, END_MARK))
    return bool(cgraph.agisdirected(graph)), named, attributes, edges, whole


def _serve(loader: str, memory: str) -> None:
    if int(memory) and sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower limit stands already
            resource.setrlimit(resource.RLIMIT_DATA, (int(memory), int(memory)))
    os.lseek(0, 0, os.SEEK_SET)
    pickle.dump(globals()[loader](sys.stdin.buffer), sys.stdout.buffer, protocol=5)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
