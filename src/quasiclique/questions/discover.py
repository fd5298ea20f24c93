"""The groups that chance does not explain."""

import logging
from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from typing import Unpack

import numpy as np

from quasiclique import _core
from quasiclique.engine.constraints.within import Within
from quasiclique.engine.context import Context
from quasiclique.engine.problem import Problem
from quasiclique.io import as_graph
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question, whole_number
from quasiclique.model.result import Answer
from quasiclique.model.run import Options
from quasiclique.questions.arguments import refuse_weights, takes_search_options
from quasiclique.questions.result import Results
from quasiclique.questions.running import search_list

_log = logging.getLogger("quasiclique")


@takes_search_options
def discover_groups(
    graph: object,
    *,
    count: int | None = None,
    seeds: Iterable[Hashable] = (),
    **options: Unpack[Options],
) -> Results:
    """Find the dense groups that the degrees of their members do not explain.

    This is a heuristic: it may miss a group, and proves nothing. It needs no γ, and gives the same
    groups on any number of threads. It cannot use a checkpoint or a cluster.

    Parameters
    ----------
    graph : Graph, path or another library's graph
        Without weights. If it has `sides`, the groups are blocks, with a `left` and a `right`.
    count : int, optional
        The most groups to give. By default, all.
    seeds : iterable of labels, optional
        Give only groups that hold more of these than chance would, allowing for degrees. Labels
        that the graph lacks are passed over, with one note.

    Returns
    -------
    Results
        Groups with a `surprise` above 0, the most surprising first. Any two overlap in less than
        half of the smaller. Without `seeds`, dropping a member would not raise a group's surprise.
        The status is "heuristic", or says what cut the search short.

    Raises
    ------
    InputError
        If the graph cannot be read or has weights, or an argument cannot be used.
    KeyboardInterrupt
        Within a second of Ctrl-C. Its `result` is the list so far.

    Examples
    --------
    >>> import itertools, quasiclique as qc
    >>> circle = [(v, (v + 1) % 1000) for v in range(1000)]
    >>> club = itertools.combinations([0, 20, 40, 60, 80, 90], 2)
    >>> (group,) = qc.discover_groups(qc.Graph.from_edges([*circle, *club]))
    >>> group.vertices, group.edges, round(group.expected_edges, 1)
    ((0, 20, 40, 60, 80, 90), 15, 0.4)
    """
    count = None if count is None else whole_number("count", count, least=0)
    run = Context(**options)
    run.refuse_long_search("discover")
    graph = as_graph(graph)
    refuse_weights(graph, "discover", "use top, which searches by weight")
    vertices, absent = _located(graph, seeds)
    question = Question(
        "discover",
        count=count,
        blocks=graph._origin.sides is not None,
        seeds=graph._labels_of(vertices),
        absent_seeds=absent,
    )
    work = partial(discover, seeds=vertices)
    return search_list(graph, question, "discover", run, work, on_whole_graph=True)


def _located(graph: Graph, seeds: Iterable[Hashable]) -> tuple[list[int], tuple[Hashable, ...]]:
    """The vertices of the seeds, and the labels that the graph lacks."""
    try:
        if isinstance(seeds, str | bytes):
            raise TypeError
        labels = dict.fromkeys(seeds)
    except TypeError:
        raise InputError(f"seeds must be labels in a list, not {seeds!r:.80}") from None
    found = graph._locate(labels) if labels else {}
    vertices = sorted(set(found.values()))
    if absent := tuple(label for label in labels if label not in found):
        _log.warning(
            f"the graph lacks {len(absent)} of the {len(labels)} seeds, such as {absent[0]!r:.80}"
        )
    if len(vertices) == 1:
        command = "biclique" if graph._origin.sides else "solve"
        _log.warning(f"one seed cannot beat chance; for its own group, use {command} --contains")
    return vertices, absent


def _warn_of_unread_sides(graph: Graph) -> None:
    if graph.edge_count > 1 and _core.is_two_sided(graph._offsets, graph._targets):
        _log.warning(
            "the graph is two-sided: to find its blocks, read it as a table with --bipartite"
        )


def discover(problem: Problem, run: Context, seeds: list[int]) -> Iterator[Answer]:
    """Yield the groups. Nothing is proven, so each one's bound is the size of the whole graph."""
    graph, question, is_barred = problem.graph, problem.question, None
    if within := problem.constraints.get(Within):
        is_barred = np.ones(graph.vertex_count, dtype=bool)
        is_barred[within.restrict(problem, run)] = False
        seeds = [v for v in seeds if not is_barred[v]]
    if (question.seeds or question.absent_seeds) and not seeds:
        return
    run.report(phase="looking for groups")
    is_right = graph._origin.sides.is_right if graph._origin.sides else None
    if is_right is None:
        _warn_of_unread_sides(graph)
    groups = _core.discover(
        graph._offsets, graph._targets, is_right, is_barred, seeds, run.seed, run.threads, run.stop
    )
    for members in groups[: question.count]:
        if run.must_return:
            break
        yield Answer(members, graph.vertex_count, heuristic=True)
    if run.stopped:
        yield Answer([], graph.vertex_count, heuristic=True)
