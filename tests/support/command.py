"""Running the command: in this process where that will do, since it is far quicker."""

import io
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import pytest

from quasiclique.cli import main

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples/les-miserables.edges"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
        main(list(map(str, arguments)))
    return Outcome(ended.value.code or 0, out.getvalue(), err.getvalue())


def start(*arguments):
    """The command as a process of its own, with pipes, and with Ctrl-C as in a terminal."""
    program = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "from quasiclique.cli import main; main()"
    )
    line = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8")


def benchmark(*arguments, folder=ROOT):
    line = [sys.executable, "-m", "benchmarks", *map(str, arguments)]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    return subprocess.run(line, cwd=folder, env=environment, capture_output=True, encoding="utf-8")


def edge_file(graph, folder):
    """Write the edges of `graph` to a file in `folder`, and return its path."""
    path, labels = folder / "graph.edges", graph.labels
    with path.open("w", encoding="utf-8") as file:
        for v in range(graph.vertex_count):
            for u in graph._targets[graph._offsets[v] : graph._offsets[v + 1]].tolist():
                if v < u:
                    print(labels[v], labels[u], file=file)
    return path
