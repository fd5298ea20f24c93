"""A run, with what the engine adds to it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Unpack

from quasiclique import _core
from quasiclique.engine.checkpoint.journal import Journal
from quasiclique.engine.checkpoint.rungs import follow_search, leave_search
from quasiclique.engine.rung import Rung
from quasiclique.engine.scheduling.frontier import Frontier
from quasiclique.engine.scheduling.portfolio import Portfolio
from quasiclique.engine.scheduling.rung_search import RungSearch
from quasiclique.engine.scheduling.scheduler import Scheduler
from quasiclique.engine.scheduling.worker import Worker
from quasiclique.engine.tuning import DEFAULT, Tuning
from quasiclique.model.run import Options, Run


class Context(Run):
    """All the ladders of one question share a scheduler, a portfolio and a checkpoint."""

    def __init__(
        self,
        tuning: Tuning = DEFAULT,
        stop: _core.StopFlag | None = None,
        **options: Unpack[Options],
    ) -> None:
        super().__init__(**options)
        self.stop = stop or self.stop
        self.tuning = tuning
        self.scheduler = Scheduler(self, tuning)
        self.portfolio = Portfolio()
        self.journal: Journal | None = None  # the checkpoint, while it is open
        self.rungs = 0  # that are proven

    def begin(self, worker: Worker, rung: Rung) -> RungSearch:
        """The search of a rung, from where the checkpoint left it."""
        search = RungSearch(worker, rung)
        if self.journal:
            follow_search(self.journal, search)
        return search

    def end(self, search: RungSearch) -> None:
        if self.journal:
            leave_search(self.journal, search)

    def complete(self, worker: Worker, rung: Rung) -> RungSearch:
        """Search a rung that stands alone, until it is done or the run is stopped."""
        search = self.begin(worker, rung)

        def by_urgency() -> list[Frontier]:
            parts = list(search.by_urgency(self.portfolio))
            return [part[0] for part in parts] + [each for part in parts for each in part[1:]]

        while not (search.done or self.stopped):
            self.scheduler.dispatch(by_urgency)
            self.scheduler.collect()
            self.scheduler.abandon(*search.close_subproblems(self.portfolio))
            self.keep_up()
        self.scheduler.rest()
        if search.done:
            self.end(search)
        return search

    @contextmanager
    def unsaved(self) -> Iterator[None]:
        """Within the block, the checkpoint is neither read nor told anything."""
        journal, self.journal = self.journal, None
        try:
            yield
        finally:
            self.journal = journal

    def aside(self, stop: _core.StopFlag) -> "Context":
        """A run whose steps depend on nothing but its graph: one thread, one seed, and nothing
        learnt or stored."""
        return Context(self.tuning, stop, threads=1)

    def keep_up(self) -> None:
        """Save the checkpoint, if there is one and it is time to."""
        if self.journal:
            self.journal.keep_up()

    def stats(self) -> dict[str, Any]:
        return {"rungs": self.rungs, "nodes": self.scheduler.nodes, "effort": self.scheduler.effort}
