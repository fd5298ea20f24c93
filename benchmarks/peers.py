"""Time other teams' solvers, each given by the path of its program.

| Kind      | Project               | It is run as                     |
| --------- | --------------------- | -------------------------------- |
| `kdc-two` | LijunChang/kDC-two    | `PROGRAM -t -b -g FOLDER -k K`   |
| `bbres`   | Thaumaturge2020/BBRes | `PROGRAM -b -g FOLDER -k K`      |
| `wodc`    | SNUCSE-CTA/WODC       | `PROGRAM FOLDER K`               |
| `fpce`    | ahsanur-research/FPCE | `PROGRAM M -l SIZE FILE GAMMA`   |
| IterQC    | SmartProbiotics/IterQC | `PROGRAM FILE GAMMA`            |

The first three find a largest k-defective clique, and print its size and the time that they took
after reading the graph. For a *head start*, the program must take the environment variable
`HEAD_START` as the size of a set that it already has. One that ignores it is timed without.

FPCE lists the quasi-cliques of at least a size, which is one above the head start. It has no clock
of its own, so its time includes reading the graph.
"""

import os
import re
import resource
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Literal

import numpy as np

from quasiclique import Graph
from quasiclique.model.gamma import allowed_missing

KINDS = ("kdc-two", "bbres", "wodc", "fpce")
_READING_SECONDS_PER_EDGE = 2e-7  # allowed on top of the limit, which is on the search alone


@dataclass(frozen=True)
class Limits:
    """What one run may use. On a busy machine, count its processor time and not the clock's."""

    seconds: float
    memory: int | None = None  # bytes of address space
    cpu_time: bool = False

    @property
    def patience(self) -> float:
        """How long to wait by the clock."""
        return self.seconds * (50 if self.cpu_time else 1)

    def impose(self, spare_seconds: float = 0) -> None:
        """Cap this process's memory, and have it sent SIGPROF when its processor time is up."""
        if self.memory:
            resource.setrlimit(resource.RLIMIT_AS, (self.memory, self.memory))
        if self.cpu_time:
            signal.setitimer(signal.ITIMER_PROF, self.seconds + spare_seconds)


@dataclass(frozen=True)
class Timing:
    """How a run ended. Only one that is `optimal` has a size and a time."""

    status: Literal["optimal", "time_limit", "failed", "unsupported"]
    size: int | None = None
    seconds: float | None = None


def defective(
    kind: str, program: str | Path, graph: Graph, k: int, limits: Limits, head_start: int = 0
) -> Timing:
    """Time the search for a largest k-defective clique."""
    if kind == "fpce" or (k == 0 and kind != "wodc"):
        return Timing("unsupported")
    arguments = {
        "kdc-two": ["-t", "-b", "-g", ".", "-k", str(k)],
        "bbres": ["-b", "-g", ".", "-k", str(k)],
        "wodc": [".", str(k)],
    }[kind]
    with tempfile.TemporaryDirectory() as folder:
        _write_binary(graph, Path(folder))
        ended = _execute([os.path.abspath(program), *arguments], folder, graph, limits, head_start)
    if isinstance(ended, Timing):
        return ended
    printed, whole = ended
    sizes = re.findall(r"(?:Maximum kDefectiveClique Size|Size of the maximum).*?: (\d+)", printed)
    clock = re.search(r"Total Time: ([\d,.e+-]+) (sec|\(microseconds\))", printed)
    if not (sizes and clock):
        return Timing("failed")
    own = float(clock[1].replace(",", "")) * (1 if clock[2] == "sec" else 1e-6)
    # Its own clock runs on while it waits for a processor, and ours counts its reading.
    return _within(limits, int(sizes[-1]), min(own, whole))


def proof(
    kind: str, program: str | Path, graph: Graph, gamma: Fraction, size: int, limits: Limits
) -> Timing:
    """Time the one call that proves that no γ-quasi-clique is larger than a known one of `size`.

    That is less than any framework over the solver could cost. A larger size refutes the claim.
    """
    if kind != "fpce":
        return defective(kind, program, graph, allowed_missing(gamma, size + 1), limits, size)
    command = [os.path.abspath(program), "M", "-l", str(size + 1), "graph.grh", str(float(gamma))]
    with tempfile.TemporaryDirectory() as folder:
        _write_later_neighbours(graph, Path(folder, "graph.grh"))
        ended = _execute(command, folder, graph, limits, size)
    if isinstance(ended, Timing):
        return ended
    printed, whole = ended
    # If it finds any set, it prints their number, and then the number at each size from 0.
    counts = [int(line) for line in printed.splitlines() if line.isdecimal()][1:]
    return _within(limits, max([size, *(s for s, count in enumerate(counts) if count)]), whole)


def degree_based(program: str | Path, graph: Graph, gamma: str, limits: Limits) -> Timing:
    """Time IterQC's search for a largest set under a member rule."""
    with tempfile.TemporaryDirectory() as folder:
        _write_binary(graph, Path(folder))
        parts = (Path(folder, name).read_bytes() for name in ("b_degree.bin", "b_adj.bin"))
        Path(folder, "graph.bin").write_bytes(b"".join(parts))
        ended = _execute([os.path.abspath(program), "graph.bin", gamma], folder, graph, limits, 0)
    if isinstance(ended, Timing):
        return ended
    found = re.search(r"Running Time: ([\d.e+-]+)s\nres: (\d+)", ended[0])
    return _within(limits, int(found[2]), float(found[1])) if found else Timing("failed")


def _within(limits: Limits, size: int, seconds: float) -> Timing:
    return Timing("optimal", size, seconds) if seconds <= limits.seconds else Timing("time_limit")


def _execute(
    command: list[str], folder: str, graph: Graph, limits: Limits, head_start: int
) -> tuple[str, float] | Timing:
    """What the program printed and how long it ran, or else why it gave no answer."""
    clock = partial(cpu_seconds, resource.RUSAGE_CHILDREN) if limits.cpu_time else time.perf_counter
    reading = 0.05 + _READING_SECONDS_PER_EDGE * graph.edge_count
    began = clock()
    try:
        process = subprocess.run(
            command,
            cwd=folder,  # some of them leave files behind
            env={**os.environ, "HEAD_START": str(head_start)},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=limits.patience + reading,
            preexec_fn=lambda: limits.impose(reading),
        )
    except subprocess.TimeoutExpired:
        return Timing("time_limit")
    if process.returncode:
        return Timing("time_limit" if process.returncode == -signal.SIGPROF else "failed")
    return process.stdout, clock() - began


def cpu_seconds(whose: int = resource.RUSAGE_SELF) -> float:
    """Processor time. While a limit on it is set, `time.process_time` moves only in ticks."""
    usage = resource.getrusage(whose)
    return usage.ru_utime + usage.ru_stime


def _write_binary(graph: Graph, folder: Path) -> None:
    header = [4, graph.vertex_count, 2 * graph.edge_count]
    np.concatenate([header, np.diff(graph._offsets)]).astype("<u4").tofile(folder / "b_degree.bin")
    graph._targets.astype("<u4").tofile(folder / "b_adj.bin")


def _write_later_neighbours(graph: Graph, path: Path) -> None:
    with path.open("w") as file:
        for v, (start, end) in enumerate(pairwise(graph._offsets.tolist())):
            print(*(u for u in graph._targets[start:end].tolist() if u > v), file=file)
