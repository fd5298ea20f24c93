"""What runs on a Dask worker. Messages are bytes, opened only by the version that packed them."""

import asyncio
import functools
import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable
from dataclasses import replace
from importlib import metadata
from typing import Any, NamedTuple

import numpy as np
from distributed import get_worker

from quasiclique import _core
from quasiclique.engine import agenda, tuning, worker
from quasiclique.engine.agenda import Report, Rung, Task, without_start
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import DEFAULT, Tuning
from quasiclique.engine.worker import Worker

_WATCH_SECONDS = 0.025
_MOST_GRAPHS = 8  # a driver that is killed never says that it is done with its own


class GraphName(NamedTuple):
    run: str
    ranking: str


class _Held(NamedTuple):
    ranked: Ranked
    workers: dict[Tuning, Worker]


_graphs: dict[GraphName, _Held] = {}


@functools.cache
def version() -> str:
    """The release, and a digest of the code that gives messages their meaning."""
    try:
        release = metadata.version("quasiclique")
    except metadata.PackageNotFoundError:
        release = "unreleased"
    code = "".join(map(inspect.getsource, (agenda, tuning, worker, sys.modules[__name__])))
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


def _search(name: GraphName, settings: Tuning, rung: Rung, task: Task, effort: int) -> Report | str:
    """One slice, or this worker's address if it lacks the graph."""
    host: Any = get_worker()
    if (held := _graphs.get(name)) is None:
        return str(host.address)
    if settings not in held.workers:
        own = replace(settings, path=DEFAULT.path)  # this processor may not be the driver's kind
        held.workers[settings] = Worker(held.ranked, own)
    stop = _core.StopFlag()
    host.loop.add_callback(_stop_if_called_off, host, host.get_current_task(), stop)
    try:
        report = held.workers[settings].work(rung, task, effort, stop)
    finally:
        stop.set()
    return report._replace(rest=[without_start(task) for task in report.rest])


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
