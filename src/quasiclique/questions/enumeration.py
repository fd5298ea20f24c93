"""All the maximal γ-quasi-cliques."""

import logging
from collections import deque
from collections.abc import Generator, Hashable, Iterator
from fractions import Fraction
from typing import Literal, Unpack

from quasiclique._core import Goal
from quasiclique.engine.context import Context
from quasiclique.engine.problem import Problem
from quasiclique.engine.reverse_search import Walk, averaged_down, budgets_up_to
from quasiclique.engine.solve.listing import Listings
from quasiclique.io import as_graph
from quasiclique.model.errors import InputError
from quasiclique.model.gamma import GammaLike, parse_gamma
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question, whole_number
from quasiclique.model.run import TICK_SECONDS, Options
from quasiclique.questions.arguments import posed, takes_search_options
from quasiclique.questions.two_sided import warn_if_two_sided

_log = logging.getLogger("quasiclique")
_BATCH = 1000  # sets between checks of the time limit, since a writer may consume them slowly
_Status = Literal["running", "complete", "count_limit", "time_limit", "interrupted"]


class Enumeration(Iterator[tuple[Hashable, ...]]):
    """An iterator over sets that searches only while it is asked for the next one.

    Attributes
    ----------
    status : str
        "running" until the iterator ends. Then "complete", "count_limit", "time_limit" or
        "interrupted".
    count : int
        How many sets it has given.
    """

    def __init__(self, graph: Graph, question: Question, run: Context) -> None:
        self.status: _Status = "running"
        self.count = 0
        self._graph, self._question, self._run = graph, question, run
        self._rounds = _rounds(graph, question, run)
        self._ready: deque[list[int]] = deque()

    @property
    def complete(self) -> bool:
        """Whether every set has been given."""
        return self.status == "complete"

    def __next__(self) -> tuple[Hashable, ...]:
        if not self._has_next():
            raise StopIteration
        self.count += 1
        return self._graph._labels_of(self._ready.popleft())

    def close(self) -> None:
        """End early, and free the search's memory and its progress display."""
        self._rounds.close()
        self._ready.clear()
        if self.status == "running":
            self.status = "interrupted"

    def _batches(self) -> Iterator[list[list[int]]]:
        """Yield the sets as vertex numbers, in batches. A batch ends before any long wait."""
        while self._has_next():
            batch, self._ready = list(self._ready), deque()
            self.count += len(batch)
            yield batch

    def _has_next(self) -> bool:
        while not self._ready and self.status == "running":
            self._search_on()
        return bool(self._ready)

    def _search_on(self) -> None:
        try:
            self._ready.extend(next(self._rounds))
        except StopIteration as end:
            self.status = end.value
            if self.status in ("time_limit", "interrupted"):
                cause = "the time limit" if self.status == "time_limit" else "an interrupt"
                _log.warning("%s cut the list short, after %d sets", cause, self.count)
        except BaseException as error:
            self.close()
            if isinstance(error, KeyboardInterrupt):
                error.result = self  # type: ignore[attr-defined]
            raise


@takes_search_options
def maximal_quasi_cliques(
    graph: object,
    gamma: GammaLike,
    *,
    min_size: int,
    connected: bool = False,
    count: int | None = None,
    **options: Unpack[Options],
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
        Smaller sets are left out. The nearer this is to the largest size, the sooner it ends.
    connected : bool, default False
        Whether to give only those of the sets that are connected.
    count : int, optional
        The most sets to give. By default, all.

    Returns
    -------
    Enumeration
        An iterator over tuples of labels. Once it ends, `complete` says whether that was all.

    Raises
    ------
    InputError
        If the graph cannot be read or is weighted, or an argument cannot be used.

    Examples
    --------
    >>> import quasiclique as qc
    >>> graph = qc.Graph.from_edges(["ab", "ac", "bc", "cd", "ce", "de"])
    >>> sets = qc.maximal_quasi_cliques(graph, 0.9, min_size=3)
    >>> sorted(sets), sets.complete
    ([('a', 'b', 'c'), ('c', 'd', 'e')], True)
    """
    share, least = parse_gamma(gamma), whole_number("min_size", min_size, least=1)
    most = None if count is None else whole_number("count", count, least=0)
    question = Question("enumerate", share, connected=bool(connected), min_size=least, count=most)
    run = Context(**options)
    run.refuse_long_search("an enumeration")
    graph = as_graph(graph)
    if graph._weights is not None:
        raise InputError(
            "maximal sets cannot be enumerated on a weighted graph.\n"
            "Read it with --min-weight in place of --weighted, or ask `top` for its groups."
        )
    warn_if_two_sided(graph, question)
    question, _ = posed(graph, question, run)
    return Enumeration(graph, question, run)


def _rounds(
    graph: Graph, question: Question, run: Context
) -> Generator[list[list[int]], None, _Status]:
    """Yield the sets in batches, and return why there are no more."""
    gamma, min_size = question.gamma or Fraction(1), question.min_size or 1
    part, names = Problem.of(graph, question).restricted(run)
    assert part
    whole, graph = graph, part.graph
    with run.started() as watcher:
        run.report(upper_bound=graph.vertex_count)
        walk = run.attend(lambda run: Walk(graph, run, greedy=True), watcher)
        bound = walk.order_bound(gamma)
        if bound < min_size:
            return "complete"
        if run.cause:
            return run.cause
        budgets = averaged_down(budgets_up_to(gamma, bound), min_size)
        listings = Listings(part, budgets, min_size, run)
        goal = Goal(
            min_size,
            budgets,
            maximal_only=True,
            edge_bound=True,
            candidate_bound=True,
            connected_only=question.connected,
        )
        count, largest, next_shown = 0, list[int](), 0.0
        found: list[list[int]] = []
        rung = None
        while count != question.count:
            if not found and (rung is None or walk.finished):
                if not (rung := run.attend(lambda _: listings.next(walk.visits), watcher)):
                    return run.cause or "complete"
                walk.begin_at(rung, run.tuning)
                goal.least_costs = listings.least_costs
            elif not found and walk.wants_help and listings.may_gather:
                sets = run.attend(lambda _: listings.gather(), watcher)
                if sets is not None:
                    walk.begin_again(sets)
            if run.stopped:
                return run.cause or "interrupted"
            found = found or walk.advance(goal)  # short enough to run on the calling thread
            wanted = _BATCH if question.count is None else min(_BATCH, question.count - count)
            batch, found = found[:wanted], found[wanted:]
            batch = batch if names is None else [names[each].tolist() for each in batch]
            count, largest = count + len(batch), max([largest, *batch], key=len)
            yield batch
            run.report(phase=f"{count} sets", best=(whole, largest), upper_bound=bound)
            run.tick(None)
            if watcher and (run.seconds >= next_shown or run.stopped):
                next_shown = run.seconds + TICK_SECONDS
                run.tick(watcher)
        return "count_limit"
