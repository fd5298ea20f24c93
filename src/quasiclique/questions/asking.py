"""What every public search shares: its keywords, and the way from a method to a result.

A question is a function like this one::

    @takes_search_options
    def max_defective_clique(graph: object, k: int, **options: Unpack[Options]) -> Result:
        question, run = Question("defective", k=whole_number("k", k, least=0)), Context(**options)
        return search(as_graph(graph), question, "ladder", run, partial(defective, k=k))
"""

import functools
import inspect
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import replace
from typing import ParamSpec, Protocol, TypeVar

from quasiclique.engine.checkpoint.journal import Journal
from quasiclique.engine.cluster.connecting import check_client, cluster_of
from quasiclique.engine.context import Context
from quasiclique.engine.weights import in_input_units, plain_if_full
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.model.termination import termination_deferred
from quasiclique.questions.result import Result, Results, conclude
from quasiclique.questions.two_sided import warn_if_two_sided

P = ParamSpec("P")
T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

_OPTIONS_DOC = """\
Other Parameters
----------------
time_limit : float, optional
    Seconds after which the search stops and gives what it has.
threads : int, optional
    By default, the cores that this process may use.
seed : int, default 0
    With one thread and one seed, a run repeats exactly.
progress : bool or callable, optional
    True for a display on standard error, or a function that is given a `Progress`.
checkpoint : path, optional
    A file that the search saves its state to, and resumes from.
client : distributed.Client or str, optional
    A Dask cluster to search on, or its scheduler's address.

"""


class Work(Protocol[T_co]):
    """A method, with the question's terms bound to it."""

    def __call__(self, graph: Graph, /, *, run: Context) -> T_co: ...


def search(
    graph: Graph, question: Question, method: str, run: Context, work: Work[Answer]
) -> Result:
    """Run `work` and check its answer."""
    searched = plain_if_full(graph)

    def checked(run: Context) -> Result:
        answer = _in_units_of(graph, searched, question, work(searched, run=run))
        result = conclude(graph, question, answer, method, run)
        run.report(phase="done", size=result.size, upper_bound=result.upper_bound)
        return result

    return _execute(searched, question, run, checked)


def search_list(
    graph: Graph, question: Question, method: str, run: Context, work: Work[Iterable[Answer]]
) -> Results:
    """Run `work` and check each of its answers as it comes, so that a time limit covers that too.

    Work that is cut short must give an answer whose bound is above its set, if only an empty one
    at the end: that is how the list knows.
    """
    searched = plain_if_full(graph)

    def checked(run: Context) -> Results:
        results, members = [], set[int]()
        for found in work(searched, run=run):
            answer = _in_units_of(graph, searched, question, found)
            results.append(conclude(graph, question, answer, method, run))
            members.update(answer.vertices)
        run.topic = ""
        run.report(phase="done")
        return Results(results, question, graph, members)

    return _execute(searched, question, run, checked)


def refuse_weights(graph: Graph, what: str, instead: str) -> None:
    """For a search that only counts edges."""
    if graph._weights is not None:
        raise InputError(
            f"{what} counts edges, and cannot search a weighted graph.\n"
            f"Read it with --min-weight in place of --weighted, or {instead}."
        )


def _in_units_of(graph: Graph, searched: Graph, question: Question, answer: Answer) -> Answer:
    scale = graph._unit // searched._unit if question.counts_edges else 1
    return replace(answer, upper_bound=answer.upper_bound * scale)


def _execute(graph: Graph, question: Question, run: Context, work: Callable[[Context], T]) -> T:
    most = in_input_units(graph, graph.edge_count * graph._unit)
    warn_if_two_sided(graph, question)
    run.report(upper_bound=most if question.counts_edges else graph.vertex_count)
    if run.checkpoint is None and run.client is None:
        return run.execute(work)
    if run.client is not None:
        check_client(run.client)

    def long_search(run: Context) -> T:
        if run.checkpoint is not None:
            run.journal = Journal(run.checkpoint, graph, question)
        with nullcontext() if run.client is None else cluster_of(run) as run.scheduler.cluster:
            try:
                return work(run)
            finally:
                if run.journal:
                    run.journal.save()

    with nullcontext() if run.checkpoint is None else termination_deferred():
        return run.execute(long_search)


def takes_search_options(function: Callable[P, T]) -> Callable[P, T]:
    """Spell out a function's `**options` in its signature, and in its docstring."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    shared = inspect.signature(Run).parameters
    known = {*signature.parameters, *shared} - {"options"}
    text = inspect.getdoc(function) or ""  # the manual reads the wrapped function's
    function.__doc__ = text.replace("Examples\n", _OPTIONS_DOC + "Examples\n", 1)

    @functools.wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> T:
        for name in keywords.keys() - known:
            raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}")
        return function(*arguments, **keywords)

    checked.__signature__ = signature.replace(parameters=[*own, *shared.values()])  # type: ignore[attr-defined]
    return checked
