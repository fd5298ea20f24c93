"""Edge tables with typed columns: pandas, Polars and Arrow, Parquet files, and NumPy arrays."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.io.edges import Edges, Labels
from quasiclique.io.job import Job, counted, quoted
from quasiclique.io.scanning import NO_VALUE
from quasiclique.io.stream import Stream
from quasiclique.io.tables import frame_matrix
from quasiclique.io.tables.columns import choose_columns
from quasiclique.io.tables.third_column import DEEP_ROWS
from quasiclique.model.adjacency import Ends
from quasiclique.model.errors import InputError
from quasiclique.model.extras import require
from quasiclique.model.graph import Graph
from quasiclique.model.labels import PLAIN_INTEGER, integer_labels, typed_labels

_BATCH = 1 << 18
_SAMPLE = 200
_MISSING = np.iinfo(np.int32).min  # the code of an end that is absent

Column = NDArray[Any] | list[Any]  # an array of numbers, or else Python objects


@dataclass(frozen=True)
class Frame:
    names: Sequence[Hashable]
    height: int
    # Given the positions of columns and a number of rows, yields those columns batch by batch.
    batches: Callable[[Sequence[int], int], Iterable[Sequence[Column]]]
    index: Sequence[Hashable] | None = None  # the labels of its rows, if it has any


def sliced(names: Sequence[Hashable], height: int, part: Callable[[int, slice], Column]) -> Frame:
    """A frame over a table in memory, of which `part` gives some rows of one column."""

    def batches(columns: Sequence[int], size: int) -> Iterator[list[Column]]:
        for start in range(0, height, size):
            yield [part(column, slice(start, start + size)) for column in columns]

    return Frame(names, height, batches)


def arrow_column(values: Any) -> Column:
    numeric = str(values.type).startswith(("int", "uint", "float", "double"))
    return np.asarray(values) if numeric and not values.null_count else values.to_pylist()


def read_parquet(stream: Stream) -> Graph:
    job = stream.job
    parquet = require("pyarrow.parquet", extra="formats", purpose="Reading Parquet")
    arrow = require("pyarrow", extra="formats", purpose="Reading Parquet")
    with ExitStack() as stack:
        try:
            file = parquet.ParquetFile(stream.keep_as_file(stack))
            names, height = file.schema_arrow.names, file.metadata.num_rows
            job.check_size(0, height)

            def batches(columns: Sequence[int], size: int) -> Iterator[list[Column]]:
                wanted = [names[column] for column in columns]
                for done, batch in enumerate(file.iter_batches(size, columns=wanted)):
                    job.show("reading", min(1, done * size / max(height, 1)))
                    yield [arrow_column(batch.column(name)) for name in wanted]

            return from_frame(job, Frame(names, height, batches), from_file=True)
        except InputError:
            raise
        except (arrow.ArrowException, OSError, KeyError, ValueError, OverflowError) as error:
            cause = str(error).partition("\n")[0]
            raise job.error(f"it is not a whole Parquet file ({cause})") from None


def from_frame(job: Job, frame: Frame, *, from_file: bool = False) -> Graph:
    everything = range(len(frame.names))
    head = next(iter(frame.batches(everything, _SAMPLE)), None)
    if head is None:
        return Edges(job).graph(())
    cells = _as_text(head)
    if (matrix := frame_matrix.read(job, frame, cells, from_file=from_file)) is not None:
        return matrix
    choice = choose_columns(
        job, frame.names, cells, lambda at: _as_text(next(iter(frame.batches(at, DEEP_ROWS))))
    )
    wanted = [choice.first, choice.second]
    if job.options.weighs and choice.weight is not None:
        wanted.append(choice.weight)

    edges, coder, incomplete = Edges(job), _Coder(job, as_text=from_file), 0
    edges.weighted = choice.weighted
    for batch in frame.batches(wanted, _BATCH):
        us, vs = coder.codes(batch[0]), coder.codes(batch[1])
        whole = (us != _MISSING) & (vs != _MISSING)
        incomplete += len(whole) - int(whole.sum())
        edges.add(us[whole], vs[whole], _weights(job, batch[2])[whole] if batch[2:] else None)
    job.dropped["incomplete"] = incomplete
    if incomplete:
        job.note(f"dropped {counted(incomplete, 'row')} with an empty end")

    def labels_of(codes: Ends) -> Labels:
        labels = coder.labels_of(codes)
        return typed_labels(list(map(str, labels))) if from_file and coder.objects else labels

    return edges.coded_graph(labels_of, two_sided=job.options.bipartite)


def _as_text(columns: Sequence[Column]) -> list[list[str]]:
    return [["" if _is_missing(value) else str(value) for value in _listed(c)] for c in columns]


def _listed(column: Column) -> list[Any]:
    return column.tolist() if isinstance(column, np.ndarray) else column


def _is_missing(value: object) -> bool:
    if isinstance(value, float):
        return value != value
    return value is None or type(value).__name__ in ("NAType", "NaTType")


class _Coder(dict[Hashable, int]):
    """Gives ends the codes that the scanner would: small integers stand for themselves."""

    def __init__(self, job: Job, *, as_text: bool) -> None:
        self.job = job
        self.as_text = as_text  # as in any file, "7" is 7
        self.objects: list[Hashable] = []

    def codes(self, column: Column) -> Ends:
        if isinstance(column, np.ndarray) and column.dtype.kind in "iuf":
            plain = (column >= 0) & (column <= _core.LARGEST_PLAIN_CODE)
            if plain.all() and ((codes := column.astype(np.int32)) == column).all():
                return codes
        try:
            return np.fromiter(map(self.__getitem__, _listed(column)), np.int32, len(column))
        except TypeError as error:
            raise self.job.error(f"an end cannot be a vertex's label ({error})") from None

    def __missing__(self, end: Hashable) -> int:
        if _is_missing(end) or end == "":
            return _MISSING
        if isinstance(end, float) and end.is_integer():  # pandas turns ids beside a gap into floats
            if abs(end) > 2**53:
                raise self.job.error(
                    f"the id {end:g} is a float, which has lost its last digits",
                    "Load that column as integers or as text.",
                )
            end = int(end)
        if self.as_text and isinstance(end, bytes):  # Hive and Impala store text so
            code = self[end.decode(errors="backslashreplace")]
        elif self.as_text and isinstance(end, str) and PLAIN_INTEGER.fullmatch(end):
            code = self[int(end)]
        elif type(end) is int and 0 <= end <= _core.LARGEST_PLAIN_CODE:
            code = end
        else:
            code = ~len(self.objects)
            self.objects.append(end)
        self[end] = code
        return code

    def labels_of(self, codes: Ends) -> Labels:
        if not len(codes) or codes[-1] >= 0:
            return integer_labels(codes)
        return tuple(code if code >= 0 else self.objects[~code] for code in codes.tolist())


def _weights(job: Job, column: Column) -> NDArray[Any]:
    if isinstance(column, np.ndarray) and column.dtype.kind in "biuf":
        return column
    return np.array([as_weight(job, value) for value in _listed(column)], dtype=np.float64)


def as_weight(job: Job, value: Any) -> float:
    if _is_missing(value) or (isinstance(value, str) and value in NO_VALUE):
        return float("nan")
    try:
        return float(value.replace(",", ".") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        raise job.error(f"the weight {quoted(value)} is no number") from None
