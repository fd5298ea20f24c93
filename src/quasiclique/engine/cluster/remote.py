"""What runs on a Dask worker. Messages are bytes, opened only by the version that packed them."""

import asyncio
import functools
import hashlib
import inspect
import itertools
import pickle
import sys
from collections.abc import Callable
from dataclasses import replace
from importlib import metadata
from typing import Any, NamedTuple

import numpy as np
from distributed import get_worker

from quasiclique import _core
from quasiclique.engine import rung, tuning
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling import tasks, worker
from quasiclique.engine.scheduling.tasks import Relaxation, RemoteStart, Report, Task
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.engine.tuning import Tuning

_WATCH_SECONDS = 0.025
_MOST_GRAPHS = 8  # a driver that is killed never says that it is done with its own
_START_BYTES = 80 << 20  # of warm starts, for each thread. The oldest go first.


class GraphName(NamedTuple):
    run: str
    ranking: str


class _Held(NamedTuple):
    ranked: Ranked
    workers: dict[Tuning, Worker]


_graphs: dict[GraphName, _Held] = {}
_starts: dict[int, tuple[str, _core.WarmStart]] = {}  # each with the name of its run
_keys = itertools.count()


@functools.cache
def version() -> str:
    """The release, and a digest of the code that gives messages their meaning."""
    try:
        release = metadata.version("quasiclique")
    except metadata.PackageNotFoundError:
        release = "unreleased"
    code = "".join(map(inspect.getsource, (rung, tasks, tuning, worker, sys.modules[__name__])))
    return f"quasiclique {release} ({hashlib.sha256(code.encode()).hexdigest()[:8]})"


def entrance() -> Callable[[str, str, bytes], tuple[str, bytes | None]]:
    """The one function that Dask is given. It answers with the worker's version and, if that is
    the driver's, the result of a function of this module.

    Being nested, it is sent whole. So it runs where the package is absent or different.
    """

    def quasiclique(wanted: str, function: str, message: bytes) -> tuple[str, bytes | None]:
        try:
            from quasiclique.engine.cluster import remote
        except ImportError as error:
            return f"no quasiclique that it can use ({error})", None
        found = remote.version()
        return found, remote.respond(function, message) if found == wanted else None

    return quasiclique


def respond(function: str, message: bytes) -> bytes:
    functions: dict[str, Callable[..., Any]] = {
        "greet": lambda: None,
        "hold": _hold,
        "search": _search,
        "release": _release,
    }
    return pickle.dumps(functions[function](*pickle.loads(message)))


def bare(ranked: Ranked) -> Ranked:
    """All that a worker needs of a graph: no labels, and no way back to them."""
    return replace(ranked, original=np.empty(0, dtype=np.int32))


def _hold(name: GraphName, ranked: Ranked) -> None:
    _graphs[name] = _Held(ranked, {})
    for oldest in list(_graphs)[:-_MOST_GRAPHS]:
        _graphs.pop(oldest, None)


def _search(
    name: GraphName, settings: Tuning, asked: Rung, task: Task, effort: int
) -> Report | None:
    """One slice, or None if this worker lacks the graph."""
    host: Any = get_worker()
    if (held := _graphs.get(name)) is None:
        return None
    if settings not in held.workers:
        held.workers[settings] = Worker(held.ranked, settings)
    if isinstance(task, Relaxation) and isinstance(task.start, RemoteStart):
        is_here = task.start.worker == host.address
        task = task._replace(
            start=_starts.pop(task.start.key, (None, None))[1] if is_here else None
        )
    stop = _core.StopFlag()
    host.loop.add_callback(_stop_if_called_off, host, host.get_current_task(), stop)
    try:
        report = held.workers[settings].work(asked, task, effort, stop)
    finally:
        stop.set()
    rest = [_leave_start(each, name.run, host.address) for each in report.rest]
    _trim_starts(_START_BYTES * host.state.nthreads)
    return report._replace(rest=rest)


def _leave_start(task: Task, run: str, address: str) -> Task:
    """Keep a task's warm start here, for when the task comes back."""
    if not (isinstance(task, Relaxation) and isinstance(task.start, _core.WarmStart)):
        return task
    _starts[key := next(_keys)] = run, task.start
    return task._replace(start=RemoteStart(address, key))


def _trim_starts(most_bytes: int) -> None:
    for key, (_, start) in list(_starts.items())[::-1]:
        if most_bytes < 0:
            _starts.pop(key, None)
        most_bytes -= start.nbytes


async def _stop_if_called_off(host: Any, key: str, stop: _core.StopFlag) -> None:
    """Dask cannot stop a running task, but it does mark one that nobody waits for."""
    while not stop.is_set():
        await asyncio.sleep(_WATCH_SECONDS)
        if key not in host.state.tasks or host.state.tasks[key].state == "cancelled":
            stop.set()


def _release(run: str) -> None:
    for name in list(_graphs):
        if name.run == run:
            _graphs.pop(name, None)
    for key, (owner, _) in list(_starts.items()):
        if owner == run:
            _starts.pop(key, None)
