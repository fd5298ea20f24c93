"""All the maximal γ-quasi-cliques."""

import logging
from collections import deque
from collections.abc import Generator, Hashable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Literal, Unpack

from quasiclique._core import Goal
from quasiclique.engine.reverse_search import Walk, averaged_down, budgets_up_to
from quasiclique.io import as_graph
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.graph import Graph
from quasiclique.model.question import whole_number
from quasiclique.model.run import Options, Run
from quasiclique.questions.asking import takes_search_options

_log = logging.getLogger("quasiclique")


class Enumeration(Iterator[tuple[Hashable, ...]]):
    """An iterator over sets that searches only while it is asked for the next one.

    Attributes
    ----------
    status : str
        "running" until the iterator ends. Then "complete", "time_limit" or "interrupted".
    count : int
        How many sets it has given.
    """

    def __init__(self, graph: Graph, gamma: Fraction, min_size: int, run: Run) -> None:
        self.status: Literal["running", "complete", "time_limit", "interrupted"] = "running"
        self.count = 0
        self._graph, self._run = graph, run
        self._rounds = _rounds(graph, gamma, min_size, run)
        self._ready: deque[list[int]] = deque()

    @property
    def complete(self) -> bool:
        """Whether every set has been given."""
        return self.status == "complete"

    def __next__(self) -> tuple[Hashable, ...]:
        while not self._ready:
            if self.status != "running":
                raise StopIteration
            self._search_on()
        self.count += 1
        return self._graph._labels_of(self._ready.popleft())

    def close(self) -> None:
        """End early, and free the search's memory and its progress display."""
        self._rounds.close()
        self._ready.clear()
        if self.status == "running":
            self.status = "interrupted"

    def _batches(self) -> Iterator[list[tuple[Hashable, ...]]]:
        """The same sets, in lists that end wherever the next set may take long."""
        for first in self:
            yield [first, *islice(self, len(self._ready))]

    def _search_on(self) -> None:
        try:
            self._ready.extend(next(self._rounds))
        except StopIteration as end:
            self.status = "complete" if end.value else self._run.cause or "interrupted"
            if not self.complete:
                cause = "the time limit" if self.status == "time_limit" else "an interrupt"
                _log.warning("%s cut the list short, after %d sets", cause, self.count)
        except BaseException as error:
            self.close()
            if isinstance(error, KeyboardInterrupt):
                error.result = self  # type: ignore[attr-defined]
            raise


@takes_search_options
def maximal_quasi_cliques(
    graph: object, gamma: GammaLike, *, min_size: int, **options: Unpack[Options]
) -> Enumeration:
    """Iterate over the γ-quasi-cliques that no one vertex extends, in constant memory.

    Such a set may still lie inside a quasi-clique that is larger by two or more. On one thread the
    order repeats. The time limit counts from the first set that is asked for, and `checkpoint` and
    `client` cannot be used.

    Parameters
    ----------
    graph : Graph, path or another library's graph
    gamma : float, str, Decimal or Fraction
    min_size : int
        Smaller sets are left out. The nearer this is to the largest size, the quicker the search.

    Returns
    -------
    Enumeration
        An iterator over tuples of labels. Once it ends, `complete` says whether that was all.

    Examples
    --------
    >>> import quasiclique as qc
    >>> graph = qc.Graph.from_edges(["ab", "ac", "bc", "cd", "ce", "de"])
    >>> sets = qc.maximal_quasi_cliques(graph, 0.9, min_size=3)
    >>> sorted(sets), sets.complete
    ([('a', 'b', 'c'), ('c', 'd', 'e')], True)
    """
    share, least = parse_gamma(gamma), whole_number("min_size", min_size, least=1)
    run = Run(**options)
    run.refuse_long_search("an enumeration")
    return Enumeration(as_graph(graph), share, least, run)


def _rounds(
    graph: Graph, gamma: Fraction, min_size: int, run: Run
) -> Generator[list[list[int]], None, bool]:
    """Yield the sets of each round of the search, and return whether they were all."""
    with run.started() as watcher:
        run.report(upper_bound=graph.vertex_count)
        walk = run.attend(lambda run: Walk(graph, run), watcher)
        bound = walk.order_bound(gamma)
        if bound < min_size or run.stopped:
            return bound < min_size
        budgets = averaged_down(budgets_up_to(gamma, bound), min_size)
        goal = Goal(min_size, budgets, maximal_only=True, edge_bound=True, candidate_bound=True)
        count = largest = 0
        while not (walk.finished or run.stopped):
            found = walk.advance(goal)  # short enough to run on the calling thread
            count, largest = count + len(found), max([largest, *map(len, found)])
            yield found
            run.report(phase=f"{count} sets", size=largest, upper_bound=bound)
            run.tick(watcher)
        return walk.finished
