"""The way from a question and a method to a checked result.

A question is a function like this one::

    @takes_search_options
    def max_defective_clique(graph: object, k: int, **options: Unpack[Options]) -> Result:
        question, run = Question("defective", k=whole_number("k", k, least=0)), Context(**options)
        return search(as_graph(graph), question, "ladder", run, largest)
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import TypeVar

from quasiclique.engine import params
from quasiclique.engine.context import Context
from quasiclique.engine.persistence.checkpoint.journal import Journal
from quasiclique.engine.persistence.cluster.connecting import check_client, cluster_of
from quasiclique.engine.problem import Problem
from quasiclique.engine.weights import in_input_units, plain_if_full
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question
from quasiclique.model.result import Answer
from quasiclique.model.termination import termination_deferred
from quasiclique.questions.arguments import posed
from quasiclique.questions.result import Result, Results, conclude
from quasiclique.questions.two_sided import warn_if_two_sided

T = TypeVar("T")
# A method of search. Its problem has only the vertices that the constraints allow.
Work = Callable[[Problem, Context], T]


def search(
    graph: Graph,
    question: Question,
    method: str,
    run: Context,
    work: Work[Answer],
    start: object = (),
) -> Result:
    """Run `work` and check its answer."""
    problem = Problem.of(plain_if_full(graph), *posed(graph, question, run, start))

    def checked(run: Context) -> Result:
        (answer,) = answers_to(problem, run, lambda part, run: [work(part, run)], graph._unit)
        result = conclude(graph, problem.question, answer, method, run)
        run.report(phase="done", best=(graph, answer.vertices), upper_bound=result.upper_bound)
        if answer.failure:
            answer.failure.result = result  # type: ignore[attr-defined]
            raise answer.failure
        return result

    return _execute(problem, run, checked)


def search_list(
    graph: Graph,
    question: Question,
    method: str,
    run: Context,
    work: Work[Iterable[Answer]],
    on_whole_graph: bool = False,
) -> Results:
    """Run `work` and check each of its answers as it comes, so that a time limit covers that too.

    Work that is cut short must give an answer whose bound is above its set, if only an empty one
    at the end: that is how the list knows. Work `on_whole_graph` heeds the constraints itself.
    """
    problem = Problem.of(plain_if_full(graph), *posed(graph, question, run))

    def checked(run: Context) -> Results:
        results, members = [], set[int]()
        answers = (
            work(problem, run) if on_whole_graph else answers_to(problem, run, work, graph._unit)
        )
        for answer in answers:
            results.append(conclude(graph, problem.question, answer, method, run))
            members.update(answer.vertices)
        run.topic = ""
        run.report(phase="done")
        return Results(results, problem.question, graph, members)

    return _execute(problem, run, checked)


def answers_to(
    problem: Problem, run: Context, work: Work[Iterable[Answer]], unit: int
) -> Iterator[Answer]:
    """Run `work` on the vertices that the constraints allow. Yield its answers with the whole
    graph's vertex numbers, and with any bound on weight in `unit`s."""
    part, names = problem.restricted(run)
    scale = unit // problem.graph._unit if problem.question.counts_edges else 1
    for answer in [Answer([], 0)] if part is None else work(part, run):
        if names is not None:
            answer = replace(answer, vertices=names[list(answer.vertices)].tolist())
        yield answer if scale == 1 else replace(answer, upper_bound=answer.upper_bound * scale)


def _execute(problem: Problem, run: Context, work: Callable[[Context], T]) -> T:
    graph, question = problem.graph, problem.question
    warn_if_two_sided(graph, question)
    most = in_input_units(graph, graph.edge_count * graph._unit) if question.counts_edges else None
    run.report(upper_bound=graph.vertex_count if most is None else most)

    def work_and_rest(run: Context) -> T:
        try:
            return work(run)
        finally:
            run.rest()

    def long_search(run: Context) -> T:
        with ExitStack() as stack:
            if run.checkpoint is not None:
                run.journal = Journal(run.checkpoint, graph, question)
                stack.callback(run.journal.save)
            if run.client is not None:
                run.lender = stack.enter_context(cluster_of(run))
            return work_and_rest(run)

    if run.client is not None:
        check_client(run.client)
    if run.checkpoint is not None:
        with termination_deferred():
            return run.execute(long_search)
    if run.client is not None:
        return run.execute(long_search)
    is_brief = graph.vertex_count <= params.BRIEF_GRAPH
    return (run.execute_briefly if is_brief else run.execute)(work_and_rest)
