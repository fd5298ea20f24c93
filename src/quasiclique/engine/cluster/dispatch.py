"""The driver's side of a cluster. All that talks to Dask runs on the client's event loop."""

import asyncio
import logging
import pickle
import time
import uuid
from collections.abc import Coroutine
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from distributed import KilledWorker

from quasiclique.engine.agenda import Report, Rung, Task, without_start
from quasiclique.engine.cluster import remote
from quasiclique.engine.cluster.remote import GraphName
from quasiclique.engine.ranked import Ranked
from quasiclique.engine.tuning import Tuning
from quasiclique.model.errors import InputError

T = TypeVar("T")

_COUNT_SECONDS = 0.5  # between two counts of the workers
_ANSWER_SECONDS = 5.0
_MOST_DEATHS = 5  # times in a row that Dask gives up on a slice whose workers keep dying

_log = logging.getLogger("quasiclique")


class Cluster:
    """Sends slices to whichever workers there are. A slice that is lost comes back untouched.

    A worker that lacks a graph says so, and is then sent it. That serves the first workers, the
    late ones and the replacements alike, and leaves nothing on the scheduler.
    """

    def __init__(self, client: Any) -> None:
        self._client = client
        self._loop: asyncio.AbstractEventLoop = client.loop.asyncio_loop
        self._address = client.scheduler.address
        self._name = uuid.uuid4().hex
        self._entrance, self._version = remote.entrance(), remote.version()
        self._threads: int | None = None  # until they are first counted
        self._complaint: str | None = None
        self._deaths = 0
        self._counting: asyncio.Task[None] | None = None
        self._closed = False
        self._deliveries: dict[tuple[str, GraphName], asyncio.Task[float]] = {}

    def open(self) -> Future[None]:
        """Count the workers, and check their versions."""
        return self._launch(self._open())

    def close(self) -> Future[None]:
        """Have the workers drop this run's graphs."""
        self._closed = True
        return self._launch(self._close())

    def threads(self) -> int:
        """How many the workers have now. Warns when that has become none."""
        complaint = None
        if self._client.status != "running":
            complaint = f"the Dask scheduler at {self._address} is lost"
        elif self._threads == 0:
            complaint = f"the cluster at {self._address} has no workers"
        if complaint and complaint != self._complaint:
            _log.warning("%s; until that changes, the search runs here on one thread", complaint)
        self._complaint = complaint
        return 0 if complaint else self._threads or 0

    def send(
        self, ranked: Ranked, tuning: Tuning, rung: Rung, task: Task, effort: int
    ) -> Future[Report]:
        """Search one slice. The future may be cancelled at any time."""
        name = GraphName(self._name, ranked.fingerprint)
        message = pickle.dumps((name, tuning, rung, without_start(task), effort))
        return self._launch(self._search(name, ranked, message, Report.untouched(task)))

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
        # A worker that is slow to answer is checked by its first slice.
        with suppress(OSError):
            await asyncio.wait_for(self._tell("greet", ()), _ANSWER_SECONDS)

    async def _close(self) -> None:
        for task in filter(None, [self._counting, *self._deliveries.values()]):
            task.cancel()
        if self._deliveries:
            with suppress(Exception):  # whoever cannot be told keeps a graph a little longer
                await self._tell("release", (self._name,))

    async def _count(self) -> None:
        self._threads = sum((await self._client.nthreads()).values())

    async def _keep_counting(self) -> None:
        while not self._closed:
            await asyncio.sleep(_COUNT_SECONDS)
            if self._client.status == "running":
                with suppress(OSError, RuntimeError):
                    await self._count()

    async def _search(
        self, name: GraphName, ranked: Ranked, message: bytes, untouched: Report
    ) -> Report:
        try:
            while True:
                asked = time.monotonic()
                answer: Report | str = await self._submit(message)
                if isinstance(answer, Report):
                    self._deaths = 0
                    return answer
                await self._deliver(answer, name, ranked, asked)
        except KilledWorker as error:
            self._deaths += 1
            if self._deaths > _MOST_DEATHS + 2 * (self._threads or 0):
                raise InputError(
                    "the cluster's workers keep dying in this search; see their logs and memory"
                ) from error
        except (CancelledError, OSError):  # the scheduler restarted, or is gone
            pass
        except Exception:
            if self._client.status == "running":
                raise
        return untouched

    async def _submit(self, message: bytes) -> Any:
        key = f"quasiclique-{uuid.uuid4().hex}"
        future = self._client.submit(self._entrance, self._version, "search", message, key=key)
        reply = asyncio.ensure_future(future.result())
        reply.add_done_callback(partial(_forget, future))
        try:
            # Dask fetches results in shared batches, and one that is cancelled breaks the client.
            return self._opened("a worker", await asyncio.shield(reply))
        finally:
            if not future.done():
                future.release()

    async def _deliver(self, worker: str, name: GraphName, ranked: Ranked, asked: float) -> None:
        """Send a graph, unless it was still on its way when the worker was `asked` for it."""

        async def deliver() -> float:
            with suppress(OSError):
                await self._tell("hold", (name, remote.bare(ranked)), [worker])
            return time.monotonic()

        delivery = self._deliveries.get((worker, name))
        if delivery is None or (delivery.done() and delivery.result() < asked):
            delivery = self._deliveries[worker, name] = asyncio.create_task(deliver())
        # If the worker has died, the scheduler takes long to give up. Another may have the graph.
        if (await asyncio.wait([delivery], timeout=_COUNT_SECONDS))[0]:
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
