"""NumPy's .npy and .npz, with SciPy's sparse matrices in the latter. No pickle is ever loaded."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from tokenize import TokenError
from typing import IO, Any
from zlib import error as ZlibError

import numpy as np
from numpy.lib import format as npy
from scipy import sparse

from quasiclique.io.job import Job, listed, quoted
from quasiclique.io.objects.matrices import from_array, from_sparse
from quasiclique.io.source.archives import refusing_damage
from quasiclique.io.source.stream import Stream, check_unpacked
from quasiclique.model.errors import InputError
from quasiclique.model.graph import Graph
from quasiclique.model.labels import typed_labels

_LONGEST_HEADER = 1 << 14  # NumPy refuses one of over 10,000 bytes
_COMPRESSED_ROWS = ("data", "indices", "indptr", "shape")
_USUAL = ("adj", "adj_matrix", "adjacency", "A", "edge_index", "edges")


def read_npy(stream: Stream) -> Graph:
    job = stream.job
    with _refusing_damage(job):
        _check_array(job, *_header(io.BytesIO(stream.peek(_LONGEST_HEADER))))
        array = _read_array(stream)
    if stream.read(1):
        raise job.error("more follows its first array", "Save each in a file of its own.")
    return graph_of(job, array)


def read_npz(stream: Stream) -> Graph:
    job = stream.job
    with ExitStack() as stack, refusing_damage(job), _refusing_damage(job):
        file = stream.keep_as_file(stack)
        archive = _Archive(stream, stack.enter_context(zipfile.ZipFile(file)))
        if "format" in archive.shapes and "shape" in archive.shapes:
            if (part := job.take_part()) is not None:
                raise job.error(f"it is one sparse matrix, so it holds no {quoted(part)}")
            archive.check(*archive.shapes)
            file.seek(0)
            matrix, names = sparse.load_npz(file), None
        else:
            matrix, names = archive.chosen()
        check_indices(matrix)
    return graph_of(job, matrix, names=names)


class _Archive:
    def __init__(self, stream: Stream, archive: zipfile.ZipFile) -> None:
        self.job, self._packed, self._zip = stream.job, stream.packed_size(), archive
        self._members = {info.filename.removesuffix(".npy"): info for info in archive.infolist()}
        self._headers = {}
        for name, info in self._members.items():
            if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise self.job.error("it is not packed as NumPy packs arrays", "Unpack it first.")
            with archive.open(info) as member:
                self._headers[name] = _header(io.BytesIO(member.read(_LONGEST_HEADER)))
        self.shapes = {name: shape for name, (shape, _) in self._headers.items()}

    def check(self, *names: str) -> None:
        total = sum(_check_array(self.job, *self._headers[name]) for name in names)
        check_unpacked(self.job, total, self._packed)
        self.job.check_memory(2 * total, "its arrays")

    def load(self, *names: str) -> list[Any]:
        self.check(*names)
        with ExitStack() as stack:
            members = (stack.enter_context(self._zip.open(self._members[name])) for name in names)
            return [_read_array(member) for member in members]

    def chosen(self) -> tuple[Any, list[str] | None]:
        """The graph's matrix or edges, and the names of its vertices if the archive has them."""
        # Graph-learning sets store a matrix as adj_data, adj_indices and so on, or adj_matrix.data.
        stems = (name.removesuffix("indptr") for name in self.shapes if name.endswith("indptr"))
        parts = {stem.rstrip("._"): [stem + part for part in _COMPRESSED_ROWS] for stem in stems}
        parts = {name: own for name, own in parts.items() if set(own) <= self.shapes.keys()}
        shapes = {name: shape for name, shape in self.shapes.items() if len(shape) == 2}
        for name, own in parts.items():
            shapes[name] = tuple(self.load(own[-1])[0].tolist())
        name = choose_matrix(self.job, shapes, _USUAL)
        if name not in parts:
            return self.load(name)[0], None
        *arrays, shape = self.load(*parts[name])
        matrix = sparse.csr_array(tuple(arrays), shape=tuple(shape.tolist()))
        shape, kind = self._headers.get("node_names", ((), np.dtype(object)))
        if matrix.shape != shape * 2 or kind.kind not in "iuSU":
            return matrix, None
        return matrix, _as_text(self.load("node_names")[0]).astype(str).tolist()


def _read_array(file: Any) -> Any:
    array = npy.read_array(file, allow_pickle=False)
    for part in map(array.__getitem__, array.dtype.names) if array.dtype.names else [array]:
        if part.dtype.kind == "U":  # NumPy takes any four bytes for a character
            part.astype(part.dtype.newbyteorder("<")).tobytes().decode("utf-32-le")
    return array


def _header(file: IO[bytes]) -> tuple[tuple[int, ...], np.dtype[Any]]:
    first_version = npy.read_magic(file) == (1, 0)
    shape, _, kind = (npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0)(
        file
    )
    return shape, kind


def _check_array(job: Job, shape: tuple[int, ...], kind: np.dtype[Any]) -> int:
    """The bytes that an array claims."""
    if kind.hasobject:
        raise job.error(
            "it holds pickled Python objects, which are never loaded, since they can run code",
            "Save an array of numbers or text, or a sparse matrix with scipy.sparse.save_npz.",
        )
    size = math.prod(max(1, side) for side in shape) * max(1, kind.itemsize)
    job.check_memory(2 * size, f"an array of shape {shape}")
    return size


@contextmanager
def _refusing_damage(job: Job) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # of Python 2's files
            yield
    except InputError:
        raise
    except (
        *(ValueError, TypeError, LookupError, AttributeError, ArithmeticError, NotImplementedError),
        *(SyntaxError, TokenError, RecursionError, ZlibError),
    ) as error:
        cause = str(error).partition("\n")[0][:200]
        raise job.error(f"it is not a whole NumPy file ({cause})") from None


def check_indices(matrix: Any) -> None:
    """Raise ValueError for the indices of a sparse matrix that would crash SciPy."""
    if hasattr(matrix, "check_format"):
        matrix.check_format()
        if (np.diff(matrix.indptr) < 0).any():  # which SciPy looks for only if there are entries
            raise ValueError("its index pointers fall")


def choose_matrix(job: Job, shapes: Mapping[str, tuple[int, ...]], usual: tuple[str, ...]) -> str:
    """The variable that the path names, or else the one with a usual name, or the square one."""
    if (wanted := job.take_part()) is not None:
        if wanted not in shapes:
            raise job.error(f"it has no matrix {quoted(wanted)}", f"It has: {listed(shapes)}")
        return wanted
    if not shapes:
        raise job.error("none of its variables is a matrix")
    square = [name for name, shape in shapes.items() if shape[0] == shape[1]]
    likely = [name for name in usual if name in shapes] or square or list(shapes)
    if len(likely) > 1:
        raise job.error(
            f"it has several matrices that could be the graph: {listed(likely)}",
            *(f"Try {job.path_to(name)}." for name in likely[:3]),
        )
    if others := [name for name in square if name != likely[0]]:
        job.note(f"read the variable {likely[0]}, and not {listed(others, 3)}")
    return likely[0]


def _as_text(array: Any) -> Any:
    return np.char.decode(array, "utf-8", "replace") if array.dtype.kind == "S" else array


def graph_of(job: Job, matrix: Any, *, first: int = 0, names: list[str] | None = None) -> Graph:
    if matrix.dtype.kind not in "biufc" and (
        sparse.issparse(matrix) or not (matrix.dtype.names or matrix.dtype.kind in "SU")
    ):
        raise job.error(f"it holds values of the type {matrix.dtype}, and no numbers or text")
    if not sparse.issparse(matrix):
        return from_array(job, _as_text(matrix), first=first)
    if names and len(set(names)) == len(names):
        return from_sparse(job, matrix, labels=typed_labels(names))
    return from_sparse(job, matrix, first=first)
