"""The driver's side of a cluster. All that talks to Dask runs on the client's event loop."""

import asyncio
import inspect
import logging
import pickle
import sys
import time
import uuid
from collections.abc import Callable, Coroutine
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from distributed import KilledWorker

from quasiclique.engine.persistence.cluster import remote
from quasiclique.engine.persistence.cluster.remote import GraphName, Terms
from quasiclique.engine.rung_search import RungSearch, Workspace
from quasiclique.model.errors import InputError

T = TypeVar("T")

_COUNT_SECONDS = 0.5  # between two counts of the workers
_ANSWER_SECONDS = 5.0
_QUIET_SECONDS = 2.0  # workers that have taken no task for this long get a warning
_SLOWEST = 10  # a slice is given up after this many times its expected time, plus _ANSWER_SECONDS
_MOST_DEATHS = 5  # slices in a row whose workers died, beyond two for each thread
# A *wish* is a task that no worker can run, and so waits. An adaptive cluster asks for one thread
# for each five seconds of waiting tasks, and assumes that a task of a new kind needs half a second.
_WISHES_A_THREAD, _MOST_WISHES = 10, 10_000

_PYTHON = "{}.{}".format(*sys.version_info)

_log = logging.getLogger("quasiclique")


class _GivenUp(Exception):
    """A task's worker has left, is paused, or does not get to it."""


class Cluster:
    """Sends slices to the workers that take tasks.

    A worker counts once it has run a *probe*, an empty task, and until it lets a slice wait. So one
    that is paused for memory, or whose only thread runs this very search, is left out. While there
    is none, a probe waits for any worker, which makes an adaptive cluster start one.

    A worker that lacks a graph says so, and is then sent it. That serves the first workers, the
    late ones and the replacements alike, and leaves nothing on the scheduler.
    """

    def __init__(self, client: Any) -> None:
        self._client = client
        self._loop: asyncio.AbstractEventLoop = client.loop.asyncio_loop
        self._address = client.scheduler.address
        self._name = uuid.uuid4().hex
        self._entrance, self._version = remote.entrance(), remote.version()
        self._listed: dict[str, dict[str, Any]] = {}  # as the scheduler describes them
        self._probes: dict[str | None, asyncio.Task[None]] = {}
        # The thread count of each worker in use. It is replaced whole, since two threads read it.
        self._ready: dict[str, int] = {}
        self._last_ready = time.monotonic()
        self._complaint: str | None = None
        self._error: InputError | None = None
        self._deaths = self._most_threads = 0
        self._answer_seconds = _ANSWER_SECONDS
        self._counting: asyncio.Task[None] | None = None
        self._wishes: list[Any] = []
        self._deliveries: dict[tuple[str, GraphName], asyncio.Task[None]] = {}

    def open(self) -> Future[None]:
        """Count the workers, and check their versions."""
        return self._launch(self._open())

    def close(self) -> Future[None]:
        """Have the workers drop this run's graphs."""
        return self._launch(self._close())

    def workers(self) -> dict[str, int]:
        """The threads of each worker that takes tasks. Warns when there has come to be none."""
        if self._error:
            raise self._error
        ready, complaint = self._ready, None
        if self._client.status != "running":
            ready, complaint = {}, f"the Dask scheduler at {self._address} is lost"
        elif ready:
            self._last_ready = time.monotonic()
        elif not self._listed:
            complaint = f"the cluster at {self._address} has no workers"
        elif time.monotonic() > self._last_ready + _QUIET_SECONDS:
            complaint = f"every worker of the cluster at {self._address} is busy or paused"
        if complaint and complaint != self._complaint:
            _log.warning("%s; until that changes, the search runs here on one thread", complaint)
        self._complaint = complaint
        return ready

    def ask_for(self, threads: int) -> None:
        """Have an adaptive cluster grow to so many threads. It counts only waiting tasks, so it is
        given some that no worker can run."""
        count = min(_WISHES_A_THREAD * threads, _MOST_WISHES)
        if count != len(self._wishes) and self._client.status == "running":
            keys = [f"quasiclique_wish-{uuid.uuid4().hex}" for _ in range(count)]
            self._wishes = (
                self._client.map(int, range(count), key=keys, resources={"quasiclique_wish": 1})
                if count
                else []
            )

    def send(
        self, address: str, function: str, search: RungSearch, work: object, effort: int
    ) -> Future[Any]:
        """Call a searching function of `remote` on the worker at `address`. A lost answer is
        None. The future may be cancelled at any time."""
        name = GraphName(self._name, search.workspace.ordered.fingerprint)
        message = pickle.dumps((Terms(name, search.rung, effort, search.portfolio.odds > 1), work))
        seconds = _SLOWEST * effort / 1e6
        return self._launch(
            self._search(address, name, search.workspace, function, message, seconds)
        )

    def _launch(self, work: Coroutine[Any, Any, T]) -> Future[T]:
        try:
            return asyncio.run_coroutine_threadsafe(work, self._loop)
        except RuntimeError:  # the client was closed, and its loop with it
            work.close()
            future: Future[T] = Future()
            future.cancel()
            return future

    async def _open(self) -> None:
        try:
            await asyncio.wait_for(self._count(), _ANSWER_SECONDS)
        except OSError as error:
            raise InputError(f"the Dask scheduler at {self._address} does not answer") from error
        self._counting = asyncio.create_task(self._keep_counting())
        with suppress(OSError):  # a worker that is slow to answer is checked by its probe
            await asyncio.wait_for(self._check_python(None), _ANSWER_SECONDS)
            await asyncio.wait_for(self._tell("greet", ()), _ANSWER_SECONDS)

    async def _check_python(self, address: str | None) -> None:
        """Check the Python of one worker, or of all. Another version could not even start a
        task."""
        replies = await self._client.scheduler.broadcast(
            msg={"op": "versions"}, workers=address and [address], on_error="ignore"
        )
        for worker, reply in replies.items():
            if (found := ".".join(reply["host"]["python"].split(".")[:2])) != _PYTHON:
                raise InputError(
                    f"the worker at {worker} has Python {found}, and this is Python {_PYTHON}.\n"
                    "Use the same version on every worker."
                )

    async def _close(self) -> None:
        self._wishes = []
        for task in filter(None, [self._counting, *self._probes.values()]):
            task.cancel()
        for delivery in self._deliveries.values():
            delivery.cancel()
        if self._deliveries:
            with suppress(Exception):  # whoever cannot be told keeps a graph a little longer
                await self._tell("release", (self._name,))

    async def _count(self) -> None:
        # The versions of Dask that take `n_workers` list only a few workers by default.
        takes_count = "n_workers" in inspect.signature(self._client.scheduler_info).parameters
        identity = await self._client.scheduler.identity(**{"n_workers": -1} if takes_count else {})
        self._listed = identity["workers"]
        running = {each for each, about in self._listed.items() if about["status"] == "running"}
        for address in self._probes.keys() - running - {None}:
            self._leave_out(address)
        for address in running - self._probes.keys():
            self._probes[address] = asyncio.create_task(self._probe(address))
        if not running and (None not in self._probes or self._probes[None].done()):
            self._probes[None] = asyncio.create_task(self._probe(None))

    async def _keep_counting(self) -> None:
        while True:
            await asyncio.sleep(_COUNT_SECONDS)
            if self._client.status == "running":
                with suppress(OSError, RuntimeError):
                    await self._count()

    async def _probe(self, address: str | None) -> None:
        try:
            await self._check_python(address)
            await self._submit(address, "greet", pickle.dumps(()), lambda: True)
            if address is None:
                await self._count()
            else:
                self._ready = {**self._ready, address: self._listed[address]["nthreads"]}
                self._most_threads = max(self._most_threads, sum(self._ready.values()))
        except InputError as error:
            self._error = error
        except Exception:  # the next count tries again
            self._probes.pop(address, None)

    def _leave_out(self, address: str | None) -> None:
        """Send a worker no more slices until it has run another probe."""
        self._ready = {each: threads for each, threads in self._ready.items() if each != address}
        if probe := self._probes.pop(address, None):
            probe.cancel()

    async def _search(
        self,
        address: str,
        name: GraphName,
        workspace: Workspace,
        function: str,
        message: bytes,
        seconds: float,
    ) -> Any:
        def is_awaited() -> bool:
            if time.monotonic() > asked + seconds + self._answer_seconds and address in self._ready:
                self._answer_seconds *= 2  # or a slow cluster would never end a slice
                self._leave_out(address)
            return address in self._ready and self._client.status == "running"

        try:
            while True:
                asked, held = time.monotonic(), self._deliveries.get((address, name))
                had_graph = held is not None and held.done()
                if answer := await self._submit(address, function, message, is_awaited):
                    self._deaths = 0
                    return answer
                await self._deliver(address, name, workspace, again=had_graph)
        except (_GivenUp, KilledWorker) as error:
            self._deaths += address not in self._listed or isinstance(error, KilledWorker)
            if self._deaths > _MOST_DEATHS + 2 * self._most_threads:
                raise InputError(
                    "the cluster's workers keep dying in this search; see their logs and memory"
                ) from error
        except (CancelledError, OSError):  # the scheduler restarted, or is gone
            pass
        except Exception:
            if self._client.status == "running":
                raise
        return None

    async def _submit(
        self, address: str | None, function: str, message: bytes, is_awaited: Callable[[], bool]
    ) -> Any:
        """Call a function as a task of one worker, or of any."""
        key, workers = f"quasiclique-{uuid.uuid4().hex}", [address] if address else None
        call = self._entrance, self._version, function, message
        future = self._client.submit(*call, key=key, workers=workers)
        # Dask fetches results in shared batches, and one that is cancelled breaks the client.
        reply = asyncio.ensure_future(future.result())
        reply.add_done_callback(partial(_forget, future))
        try:
            while not (await asyncio.wait([reply], timeout=_COUNT_SECONDS))[0]:
                if not is_awaited():
                    raise _GivenUp
            return self._opened(
                f"the worker at {address}" if address else "a worker", reply.result()
            )
        finally:
            if not future.done():
                future.release()

    async def _deliver(
        self, address: str, name: GraphName, workspace: Workspace, again: bool
    ) -> None:
        """Send a graph, unless it is on its way."""

        async def deliver() -> None:
            with suppress(OSError):
                await self._tell("hold", (name, *remote.packed(workspace)), [address])

        delivery = self._deliveries.get((address, name))
        if delivery is None or (again and delivery.done()):
            delivery = self._deliveries[address, name] = asyncio.create_task(deliver())
        while not (await asyncio.wait([delivery], timeout=_COUNT_SECONDS))[0]:
            if address not in self._ready:  # if it has died, the scheduler takes long to give up
                raise _GivenUp
        delivery.result()

    async def _tell(
        self, function: str, arguments: tuple[object, ...], workers: list[str] | None = None
    ) -> None:
        """Call a function on some workers, or all, outside their queues of tasks."""
        call = self._entrance, self._version, function, pickle.dumps(arguments)
        replies = await self._client.run(*call, workers=workers, on_error="return")
        for worker, reply in replies.items():
            if not isinstance(reply, Exception):
                self._opened(f"the worker at {worker}", reply)
            elif not isinstance(reply, OSError):  # that one has left
                raise InputError(f"the worker at {worker} cannot search: {reply!r}") from reply

    def _opened(self, who: str, reply: tuple[str, bytes | None]) -> Any:
        """The value in a worker's reply, or an error if that worker has another version."""
        version, message = reply
        if message is None:
            raise InputError(
                f"{who} has {version}, and this is {self._version}.\n"
                "Install the same version on every worker."
            )
        return pickle.loads(message)


def _forget(future: Any, reply: asyncio.Future[Any]) -> None:
    future.release()
    if not reply.cancelled():
        reply.exception()  # or asyncio logs it, if its slice was called off
