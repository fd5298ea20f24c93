"""From a file, or another library's object, to a `Graph`."""

import copy
import logging
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from quasiclique.io.build.sides import NOT_FOR_GROUPS
from quasiclique.io.dispatch import Trial, dispatch, job_for
from quasiclique.io.job import Job, ReadingWatcher, Refusal
from quasiclique.io.options import Options
from quasiclique.io.remedies import as_keywords, tried
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph

# The remedy for a refusal that has none of its own, or none that works.
_MEND_FILE = "Mend it, or save its edges as two columns of CSV."
_MEND_OBJECT = "Mend it, or give its edges as pairs of labels."
_MEND_NAMES = "Give a row for each vertex, with its label and then its name."


def read_graph(
    source: object,
    *,
    format: str | None = None,
    columns: str | Sequence[Hashable] | None = None,
    weight_column: Hashable | None = None,
    min_weight: float | None = None,
    max_weight: float | None = None,
    absolute: bool = False,
    weighted: bool = False,
    full_weight: float | Decimal | Fraction = 1,
    mutual: bool = False,
    missing: Iterable[Hashable] = (),
    bipartite: bool = False,
    shared: int | None = None,
    names: object = None,
    split: str | None = None,
    combine: str = "max",
) -> Graph:
    """Read a graph as it is, with no need to convert or clean it first.

    The result is simple and undirected. Whatever is ignored on the way, such as direction, loops,
    repeats or weights, gets a one-line warning on the logger ``quasiclique``.

    Parameters
    ----------
    source : path, open file, or another library's graph, matrix or table
        ``"-"`` is standard input. A file may be compressed or in an archive, and a path may go on
        to name a member, a sheet, a variable or a network, as in ``"graphs.zip/karate.mtx"``.
    format : str, optional
        Such as ``"edgelist"``, ``"csv"``, ``"mtx"``, ``"metis"`` or ``"adjacency"``. By default
        it is recognised from the content, and then from the name.
    columns : pair of str or int, optional
        The columns of a table that hold the two ends: by name, or by position counted from 1.
    weight_column : str or int, optional
        The column or edge attribute that holds the weights, if not the obvious one.
    min_weight, max_weight : float, optional
        Keep only the edges of at least, or at most, this weight. Every vertex stays.
    absolute : bool, default False
        Drop each weight's sign first, as for correlations.
    weighted : bool, default False
        Keep the weights, which every search on the graph then uses. A pair that weighs 0 has no
        edge.
    full_weight : number, default 1
        The greatest weight that a pair can have. Weights lie within plus or minus this, and are
        kept to six places of it.
    mutual : bool, default False
        Keep a pair only if it is given both ways round. An undirected edge is.
    missing : labels, optional
        Labels that mean "no value", such as ``"NULL"``. A row with such an end is dropped.
    bipartite : bool, default False
        The two columns, or a matrix's rows and columns, are different kinds of vertex.
    shared : int, optional
        Only the first column's values are vertices. Two are linked if they have at least this many
        of the second column's values in common. With `weighted`, that number is their weight.
    names : mapping or table, optional
        A name for each label: a dict, or a file or data frame with a column of each. Names are
        shown and saved beside labels, and may stand for them in arguments.
    split : str, optional
        A cell of either end lists several vertices, with this between them.
    combine : {"max", "sum", "mean", "min", "count"}, default "max"
        The weight of a pair that has several rows, in either direction. The thresholds then apply
        to that. With ``"max"``, a pair is kept if any of its rows passes them.

    Returns
    -------
    Graph
        Labels from a file are `int` when every one is a plain integer, and `str` otherwise.

    Raises
    ------
    InputError
        If the source is unreadable, ambiguous, cut short or too large. The message says which.

    Examples
    --------
    >>> import io
    >>> table = io.StringIO("gene_a,gene_b,score\\nTP53,MDM2,0.99\\nTP53,SEPT2,0.2\\n")
    >>> graph = read_graph(table, min_weight=0.7)
    >>> graph
    <Graph with 3 vertices and 1 edge>
    >>> graph.labels
    ('TP53', 'MDM2', 'SEPT2')
    """
    try:
        options = Options.checked(
            format=format,
            columns=columns,
            weight_column=weight_column,
            min_weight=min_weight,
            max_weight=max_weight,
            absolute=absolute,
            weighted=weighted,
            full_weight=full_weight,
            mutual=mutual,
            missing=missing,
            bipartite=bipartite,
            shared=shared,
            split=split,
            combine=combine,
        )
        graph, job = read(source, options, names=names)
    except InputError as error:
        raise InputError(as_keywords(str(error))) from None
    log_notes(map(as_keywords, job.notes))
    return graph


def read_two_sided(source: object) -> Graph:
    """The same with `bipartite`, for a search for blocks."""
    try:
        graph, job = read(source, Options.checked(bipartite=True))
    except InputError as error:
        raise InputError(as_keywords(str(error))) from None
    log_notes(map(as_keywords, job.notes), for_blocks=True)
    return graph


def read(
    source: object, options: Options, watcher: ReadingWatcher | None = None, names: object = None
) -> tuple[Graph, Job]:
    """The graph, and what was understood of its source. Messages name flags, and not keywords."""
    job = job_for(source, options, watcher)
    try:
        graph = dispatch(source, job)
    except Refusal as refusal:
        refusal.advice += (f"Try {path}." for path in job.other_parts)
        otherwise = _MEND_FILE if job.from_file else _MEND_OBJECT
        raise InputError(tried(refusal, Trial(source, options, job).works, otherwise)) from None
    if graph is not source:
        graph._origin = replace(graph._origin, options=options.as_json())
    if names is not None:
        from quasiclique.io.names import read_names

        graph = copy.copy(graph)  # which shares its arrays
        try:
            graph._origin = replace(graph._origin, names=read_names(names, graph, job))
        except Refusal as refusal:  # whose flags would apply to the graph, and not to the names
            raise InputError(tried(refusal, lambda changes, _: not changes, _MEND_NAMES)) from None
    return graph, job


def log_notes(notes: Iterable[str], for_blocks: bool = False) -> None:
    for note in notes:
        if not (for_blocks and note.endswith(NOT_FOR_GROUPS)):
            logging.getLogger("quasiclique").warning("%s", note)
