"""What runs on a Dask worker. Messages are bytes, opened only by the version that packed them."""

import asyncio
import functools
import hashlib
import inspect
import pickle
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from importlib import metadata
from typing import Any, NamedTuple

import numpy as np
from distributed import get_worker
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.engine import params, rung, rung_search, tasks
from quasiclique.engine.ordered import OrderedGraph
from quasiclique.engine.params import Tuning
from quasiclique.engine.rung import Rung
from quasiclique.engine.rung_search import Lane, RungSearch, Workspace
from quasiclique.engine.tasks import Part, Task

_WATCH_SECONDS = 0.025
_MOST_GRAPHS = 8  # that a worker holds, since a driver that is killed never releases its graphs


class GraphName(NamedTuple):
    run: str
    ranking: str


class Terms(NamedTuple):
    """What a worker must know of a search, beside what is left of it."""

    graph: GraphName
    rung: Rung
    effort: int
    favours_relaxation: bool


class _Held(NamedTuple):
    workspace: Workspace  # it also keeps the warm starts of the relaxations that were handed back
    portfolios: dict[tuple[int, bool], _core.Portfolio]  # by thread, and by what they favoured


_graphs: dict[GraphName, _Held] = {}


@functools.cache
def version() -> str:
    """The release, and a digest of the code that gives messages their meaning."""
    try:
        release = metadata.version("quasiclique")
    except metadata.PackageNotFoundError:
        release = "unreleased"
    code = "".join(
        map(inspect.getsource, (rung, tasks, params, rung_search, sys.modules[__name__]))
    )
    return f"quasiclique {release} ({hashlib.sha256(code.encode()).hexdigest()[:8]})"


def entrance() -> Callable[[str, str, bytes], tuple[str, bytes | None]]:
    """The one function that Dask is given. It returns the worker's version and, if that matches the
    driver's, the result of calling a function of this module.

    A nested function is pickled with its code, so it runs even where this package is absent.
    """

    def quasiclique(wanted: str, function: str, message: bytes) -> tuple[str, bytes | None]:
        try:
            from quasiclique.engine.persistence.cluster import remote
        except ImportError as error:
            return f"no quasiclique that it can use ({error})", None
        found = remote.version()
        return found, remote.respond(function, message) if found == wanted else None

    return quasiclique


def respond(function: str, message: bytes) -> bytes:
    functions: dict[str, Callable[..., Any]] = {
        "greet": lambda: None,
        "hold": _hold,
        "work": _work,
        "search": _search,
        "release": _release,
    }
    return pickle.dumps(functions[function](*pickle.loads(message)))


def packed(workspace: Workspace) -> tuple[OrderedGraph, NDArray[np.int32], Tuning]:
    """What a worker needs of a graph. That leaves out its labels and its own vertex numbers."""
    ordered = replace(workspace.ordered, original=np.empty(0, dtype=np.int32))
    return ordered, workspace.ego_cores, workspace.tuning


def _hold(
    name: GraphName, ordered: OrderedGraph, ego_cores: NDArray[np.int32], tuning: Tuning
) -> None:
    workspace = Workspace(ordered, tuning)
    workspace.ego_cores = ego_cores
    _graphs[name] = _Held(workspace, {})
    for oldest in list(_graphs)[:-_MOST_GRAPHS]:
        _graphs.pop(oldest, None)


def _work(terms: Terms, task: Task) -> tuple[Any, ...] | None:
    """The report of one slice of a task, or None if this worker lacks the graph."""
    if (held := _graphs.get(terms.graph)) is None:
        return None
    with _stop_flag() as stop:
        return held.workspace.run(terms.rung, task, terms.effort, stop)


def _search(terms: Terms, parts: Sequence[Part]) -> tuple[Any, ...] | None:
    """Search a whole rung for a while. Gives its best set, what that misses, the parts that are
    left, and the nodes and effort that it took; or None if this worker lacks the graph."""
    if (held := _graphs.get(terms.graph)) is None:
        return None
    settings, favours = held.workspace.tuning.core, terms.favours_relaxation
    portfolio = held.portfolios.setdefault(
        (threading.get_ident(), favours), _core.Portfolio(settings, favours)
    )
    with _stop_flag() as stop:
        pool = _core.Pool(1, 0, settings, stop)
        search = RungSearch(pool, held.workspace, terms.rung, portfolio)
        search.resume(parts)
        while (left := terms.effort - pool.effort) > 0 and pool.run([Lane([search], left)], left):
            pass
    search.poll()
    return search.best, search.missing, search.remaining(shelve=True), pool.nodes, pool.effort


@contextmanager
def _stop_flag() -> Iterator[_core.StopFlag]:
    host: Any = get_worker()
    stop = _core.StopFlag()
    host.loop.add_callback(_stop_if_called_off, host, host.get_current_task(), stop)
    try:
        yield stop
    finally:
        stop.set()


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
