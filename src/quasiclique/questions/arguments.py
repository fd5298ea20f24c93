"""The arguments that every public search shares, and their checks."""

import functools
import inspect
import logging
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import ParamSpec, TypeVar

from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph
from quasiclique.model.question import Question, as_labels
from quasiclique.model.run import Run

P = ParamSpec("P")
T = TypeVar("T")

_OPTIONS_DOC = """\
Other Parameters
----------------
exclude : iterable of labels, optional
    Vertices to keep out of every set.
within : iterable of labels, optional
    The only vertices that may be members. Here and in `exclude`, labels that the graph lacks are
    passed over, with a note.
time_limit : float, optional
    Seconds after which the search stops and gives what it has.
threads : int, optional
    By default, one for each core that this process may use.
seed : int, default 0
    The random seed. With one thread and one seed, a run repeats exactly.
progress : bool or callable, optional
    True for a display on standard error, or a function that is given a `Progress`.
checkpoint : path, optional
    A file that the search saves its state to, and resumes from.
client : distributed.Client or str, optional
    A Dask cluster to search on, or its scheduler's address.

"""


def posed(
    graph: Graph, question: Question, run: Run, start: object = ()
) -> tuple[Question, list[int]]:
    """The question with the run's `exclude` and `within`, and the vertices of `start`. Labels that
    the graph lacks are passed over, with one note."""
    given = {"exclude": run.exclude, "within": run.within, "start": as_labels(start)}
    lists = {name: labels for name, labels in given.items() if labels is not None}
    if run.within is None and not any(lists.values()):
        return question, []
    vertices, notes = dict[str, set[int]](), []
    for name, labels in lists.items():
        for label in (label for label in labels if not isinstance(label, Hashable)):
            raise InputError(f"{name} takes labels, and {label!r:.80} is none: a label is hashable")
        found = graph._look_up(labels)
        vertices[name] = set(found.values())
        if unknown := list(dict.fromkeys(label for label in labels if label not in found)):
            notes.append(f"{len(unknown)} of {name}, such as {unknown[0]!r:.80}")
    if notes:
        logging.getLogger("quasiclique").warning(
            "passed over labels that the graph lacks: %s", "; ".join(notes)
        )
    exclude = frozenset(graph._labels_of(vertices.get("exclude", ())))
    within = frozenset(graph._labels_of(vertices["within"])) if "within" in vertices else None
    return replace(question, exclude=exclude, within=within), sorted(vertices.get("start", ()))


def refuse_weights(graph: Graph, what: str, instead: str) -> None:
    """Raise if the graph has weights, for a search that only counts edges."""
    if graph._weights is not None:
        raise InputError(
            f"{what} counts edges, and cannot search a weighted graph.\n"
            f"Read it with --min-weight in place of --weighted, or {instead}."
        )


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
