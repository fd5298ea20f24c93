"""Which work goes to the threads of a cluster, and what is done with their answers."""

import time
from collections import Counter
from concurrent.futures import Future
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple

from quasiclique import _core
from quasiclique.engine import params
from quasiclique.engine.params import Tuning
from quasiclique.engine.rung_search import Lane, RungSearch
from quasiclique.model.run import TICK_SECONDS

if TYPE_CHECKING:
    from quasiclique.engine.persistence.cluster.dispatch import Cluster


class _Loan(NamedTuple):
    search: RungSearch
    address: str
    ticket: int | None  # of one task, or None if the whole search is lent


class Lender:
    """Lends searches from the driver's pool to a cluster's workers.

    A trip to a worker takes as long as most searches do. So a search begins on the driver, unless
    the last one was long. If it goes on, it is lent whole, and later a task at a time. Heuristics
    and counts stay with the driver.
    """

    def __init__(self, cluster: "Cluster", pool: _core.Pool, tuning: Tuning) -> None:
        self._cluster, self._pool, self._tuning = cluster, pool, tuning
        self._workers: dict[str, int] = {}  # the threads of each
        self._numbers: dict[str, int] = {}  # the number by which the core knows each worker
        self._busy: Counter[str] = Counter()
        self._loans: dict[Future[Any], _Loan] = {}
        self._returned: SimpleQueue[Future[Any]] = SimpleQueue()
        self._last_effort = 0  # of the last search that was done
        self._idle_at = time.monotonic()  # when a thread of the cluster last had nothing to do

    @property
    def threads(self) -> int:
        return sum(self._workers.values())

    def is_available(self) -> bool:
        """Count the workers again, and say whether any takes tasks."""
        self._workers = self._cluster.workers()
        return bool(self._workers)

    def advance(self, lanes: list[Lane], tick: int) -> None:
        """Lend what the workers can take, work on the rest for a tick, and settle what is back."""
        self.is_available()
        is_working = self._pool.run([self._lend_from(lane) for lane in lanes], tick)
        if self._idle(0):
            self._idle_at = time.monotonic()
        is_short = time.monotonic() > self._idle_at + params.GROW_AFTER
        self._cluster.ask_for(2 * self.threads if is_short else 0)
        try:
            self._settle(self._returned.get(not is_working and bool(self._loans), TICK_SECONDS))
            while True:
                self._settle(self._returned.get_nowait())
        except Empty:
            pass

    def end(self, search: RungSearch) -> None:
        self._last_effort = search.effort if search.done else self._last_effort
        self.recall(search)

    def recall(self, search: RungSearch | None = None) -> None:
        """Give up the loans of one search, or of all, as if they had never been made."""
        for future, loan in list(self._loans.items()):
            if search in (None, loan.search):
                future.cancel()
                self._settle(future)

    def _idle(self, queued: int) -> list[str]:
        """The workers that can take a loan, least busy first. Each may have `queued` loans
        waiting."""
        free = (
            each for each, threads in self._workers.items() if self._busy[each] < threads + queued
        )
        return sorted(free, key=lambda each: self._busy[each] - self._workers[each])

    def _lend_from(self, lane: Lane) -> Lane:
        """Lend the searches that are worth a trip, and return the jobs that stay with the
        driver."""
        kept, allowance, least = (
            [],
            lane.allowance,
            params.DRIVER_SHARE * self._tuning.shortest_trip,
        )
        for job in lane.jobs:
            tickets = [loan.ticket for loan in self._loans.values() if loan.search is job]
            if not isinstance(job, RungSearch):
                kept.append(job)
            elif None in tickets:
                continue
            elif not self._workers or (max(job.effort, self._last_effort) < least and not tickets):
                kept.append(job)
            elif allowance > 0:
                allowance -= self._lend(job, allowance, is_out=bool(tickets))
        return Lane(kept, allowance)

    def _lend(self, search: RungSearch, allowance: int, is_out: bool) -> int:
        """Send idle workers some of a search, and return the effort granted to them. `is_out` says
        that some of its tasks are lent already."""
        tuning, given = self._tuning, 0
        stretch = min(1 + len(self._loans) // params.LOANS_AT_ONCE, params.MOST_STRETCH)
        if not is_out and 2 * search.effort < tuning.longest_trip:
            # The next search waits on the worker while the last one's answer travels.
            for address in self._idle(1)[:1]:
                given = max(tuning.longest_trip // 2, tuning.shortest_trip)
                self._send(_Loan(search, address, None), "search", search.remaining(), given)
            return given
        share = min(search.effort // (tuning.slices_a_thread * self.threads), tuning.longest_trip)
        effort = max(stretch * tuning.shortest_trip, share)
        for address in self._idle(0):
            others = [self._number(each) for each in self._workers if each != address]
            while given < allowance and self._busy[address] < self._workers[address]:
                if not (lent := search.lend(others, self.threads, effort)):
                    break
                self._send(_Loan(search, address, lent[0]), "work", lent[1], effort)
                given += effort
        return given

    def _number(self, address: str) -> int:
        return self._numbers.setdefault(address, len(self._numbers))

    def _send(self, loan: _Loan, function: str, work: object, effort: int) -> None:
        future = self._cluster.send(loan.address, function, loan.search, work, effort)
        self._loans[future] = loan
        self._busy[loan.address] += 1
        future.add_done_callback(self._returned.put)

    def _settle(self, future: Future[Any]) -> None:
        """Enter a worker's answer in its search. If the answer is lost, the work is pending
        again."""
        if future not in self._loans:
            return
        search, address, ticket = self._loans.pop(future)
        self._busy[address] -= 1
        answer, home = None if future.cancelled() else future.result(), self._number(address)
        if ticket is not None:
            search.take_back(ticket, answer, home)
        elif answer:
            best, missing, parts, nodes, effort = answer
            search.offer(best, missing)
            search.resume(parts, search.effort + effort, home)
            self._pool.add_work(effort, nodes)
