"""Clocks, peak memory and ratios."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from statistics import geometric_mean
from typing import Any, NamedTuple, TypeVar
from unittest import mock

T = TypeVar("T")
Clock = Callable[[], float]

# The process reports its own peak: the one that its parent is told includes the parent's.
_REPORTING = """
import atexit, sys, quasiclique.__main__ as command
status = lambda: open("/proc/self/status").read().partition("VmHWM")[2].partition("\\n")[0]
atexit.register(lambda: print(status(), file=sys.stderr))
command.launch()
"""


class Cost(NamedTuple):
    seconds: float
    peak: int  # bytes
    printed: str


def cost_of_command(*arguments: object) -> Cost:
    """Run `quasiclique` in a process of its own. Needs Linux."""
    line = [sys.executable, "-c", _REPORTING, *map(str, arguments)]
    done, seconds = timed(subprocess.run, line, capture_output=True, text=True, check=True)
    return Cost(seconds, 1024 * int(done.stderr.split()[-2]), done.stdout)


def timed(work: Callable[..., T], *arguments: Any, **keywords: Any) -> tuple[T, float]:
    began = time.perf_counter()
    return work(*arguments, **keywords), time.perf_counter() - began


@contextmanager
def timing(
    owner: type, name: str, report: Callable[[float], None], clock: Clock = time.perf_counter
) -> Iterator[None]:
    """Give `report` the seconds of each call of a method."""
    method = getattr(owner, name)

    def reporting(*arguments: Any) -> Any:
        began = clock()
        try:
            return method(*arguments)
        finally:
            report(clock() - began)

    with mock.patch.object(owner, name, reporting):
        yield


def print_ratios(title: str, ratios: Mapping[Any, float]) -> None:
    """Their geometric mean, and the rows at both ends."""
    if ratios:
        ends = (end(ratios, key=ratios.__getitem__) for end in (min, max))
        low, high = (f"{ratios[row]:.2f} ({' '.join(str(row).split())})" for row in ends)
        mean = geometric_mean(ratios.values())
        print(f"{title}: {mean:.2f}× on {len(ratios)} rows, from {low} to {high}")
