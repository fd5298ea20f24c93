"""Connecting to the cluster that a search was given as `client`, and disconnecting."""

import logging
import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from quasiclique.engine.context import Context
from quasiclique.engine.persistence.cluster.lending import Lender
from quasiclique.model.errors import InputError
from quasiclique.model.extras import require
from quasiclique.model.run import TICK_SECONDS, Run

_CONNECT_SECONDS = 5
_WAITING_SHARE = 1 / 2  # of a time limit, for a scheduler or workers that are slow to answer
_PARTING_SECONDS = 0.3  # Ctrl-C must not wait for a cluster that has gone

_log = logging.getLogger("quasiclique")


def check_client(client: object) -> None:
    """Refuse what is neither an address nor a client that the calling thread can wait for."""
    distributed = require("distributed", extra="cluster", purpose="A search on a cluster")
    if isinstance(client, str) and client.strip():
        return
    if not isinstance(client, distributed.Client):
        raise InputError(
            f"client must be a distributed.Client or a scheduler's address, not {client!r:.80}"
        )
    if client.asynchronous:
        raise InputError("client is asynchronous; make one with Client(address) for the search")
    if client.status != "running":
        raise InputError(f"client is {client.status}: it has no scheduler to search on")


@contextmanager
def cluster_of(run: Context) -> Iterator[Lender | None]:
    """A lender to the run's cluster. If the scheduler does not answer in time it is None, and the
    driver searches alone."""
    from quasiclique.engine.persistence.cluster.dispatch import Cluster  # it loads Dask

    run.report(phase="connecting")
    with ExitStack() as stack:
        client = run.client
        if isinstance(client, str):
            connection = _connect(client)
            if not _ends(connection, run):
                _log.warning(
                    "the scheduler at %s did not answer in time, so the search runs here", client
                )
                connection.add_done_callback(_close)
                yield None
                return
            client = connection.result()
            stack.callback(_close, connection)
        cluster = Cluster(client)
        stack.callback(lambda: wait([cluster.close()], _PARTING_SECONDS))
        if _ends(opening := cluster.open(), run):
            opening.result()
            cluster.workers()  # a search that needs no worker still says that there are none
        yield Lender(cluster, run.pool, run.tuning)


def _connect(address: str) -> Future[Any]:
    """Connect on a thread of its own, since Dask's wait cannot be cut short."""
    connection: Future[Any] = Future()

    def attempt() -> None:
        try:
            distributed = require("distributed", extra="cluster", purpose="A search on a cluster")
            client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            connection.set_result(client)
        except Exception as error:
            cause = str(error).partition("\n")[0] or type(error).__name__
            connection.set_exception(
                InputError(
                    f"cannot reach a Dask scheduler at {address}: {cause}\n"
                    "Start one with `dask scheduler`, and give the address that it prints."
                )
            )

    threading.Thread(target=attempt, name="quasiclique", daemon=True).start()
    return connection


def _ends(future: Future[Any], run: Run) -> bool:
    """Wait for `future`, and say whether it ended. Gives up so as to leave time for the search."""
    while not wait([future], min(TICK_SECONDS, run.time_limit / 20)).done:
        if run.stopped or run.seconds > _WAITING_SHARE * run.time_limit:
            return False
    return True


def _close(connection: Future[Any]) -> None:
    with suppress(InputError, OSError):
        connection.result().close(timeout=_PARTING_SECONDS)
