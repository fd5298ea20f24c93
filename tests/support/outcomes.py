"""Results made from given sets, as the searches make them, for tests of what follows a search."""

from quasiclique.model.question import Question
from quasiclique.model.result import Answer
from quasiclique.model.run import Run
from quasiclique.questions.asking import search, search_list


def result_of(graph, labels, question=None, *, bound=None):
    """The result with these members: optimal, or cut short if there is a `bound` above them."""
    question = question or Question("solve")
    answer = _answer(graph, labels, question, bound)
    return search(graph, question, "given", Run(time_limit=0), lambda graph, run: answer)


def results_of(graph, groups, question, *, last_bound=None):
    """The list of these groups, cut short if the last has a bound above it."""
    bounds = [None] * (len(groups) - 1) + [last_bound]
    answers = [_answer(graph, g, question, bound) for g, bound in zip(groups, bounds, strict=False)]
    return search_list(graph, question, "given", Run(time_limit=0), lambda graph, run: answers)


def _answer(graph, labels, question, bound):
    vertices = graph._vertices_of(list(labels))
    if bound is None:
        inside = graph._induced(sorted(vertices)) if question.counts_edges else None
        bound = inside.edge_count if inside else len(vertices)
    return Answer(vertices, bound)
