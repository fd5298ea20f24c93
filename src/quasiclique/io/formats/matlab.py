"""MATLAB's .mat, as Facebook100 and SuiteSparse publish it, through SciPy."""

import os
import pickle
import struct
import subprocess
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any

import numpy as np
from scipy import sparse

from quasiclique.io.job import Job, listed, quoted
from quasiclique.io.matrices import from_array, from_sparse
from quasiclique.io.stream import CHUNK, Stream, check_unpacked
from quasiclique.model.graph import Graph

_COMPRESSED = 15  # the type of an element that holds a zlib stream
_LOADER = """
import pickle, sys, scipy.io
sys.stdin.buffer.raw.seek(0)
pickle.dump(scipy.io.loadmat(sys.stdin.buffer), sys.stdout.buffer, protocol=5)
"""


def read(stream: Stream) -> Graph:
    job = stream.job
    if stream.peek(10) == b"MATLAB 7.3":
        raise job.error("it is in MATLAB's HDF5 format, -v7.3", "Save it with -v7 instead.")
    with ExitStack() as stack:
        file = stream.keep_as_file(stack)
        _check_elements(stream, file)
        matrices = _load(job, file)
    matrix = matrices[_choose(job, matrices)]
    return (from_sparse if sparse.issparse(matrix) else from_array)(job, matrix, first=1)


def _load(job: Job, file: IO[bytes]) -> dict[str, Any]:
    """The file's matrices. SciPy loads them in another process, since damage can crash it."""
    job.show("unpacking")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    command = [sys.executable, "-P", "-c", _LOADER]
    loader = subprocess.run(command, stdin=file, capture_output=True, env=environment)
    try:
        if loader.returncode:
            raise ValueError(loader.stderr.decode(errors="replace").strip().rpartition("\n")[2])
        matrices = dict(_matrices(pickle.loads(loader.stdout)))
        for matrix in matrices.values():
            if hasattr(matrix, "check_format"):  # wrong indices would crash what follows
                matrix.check_format()
    except ValueError as error:
        cause = str(error)[:200] or "SciPy cannot load it"
        raise job.error(f"it is not a whole MATLAB file ({cause})") from None
    return matrices


def _check_elements(stream: Stream, file: IO[bytes]) -> None:
    """Measure what the variables unpack to, since SciPy unpacks them whole."""
    job, total = stream.job, 0
    order = ">" if file.read(128).endswith(b"MI") else "<"
    while len(tag := file.read(8)) == 8:
        kind, left = struct.unpack(f"{order}II", tag)
        inflater = zlib.decompressobj()
        while left:
            if not (data := file.read(min(left, CHUNK // 128))):
                raise job.error("it is cut short: a variable ends before its stated size")
            left -= len(data)
            try:
                total += len(inflater.decompress(data) if kind == _COMPRESSED else data)
            except zlib.error as error:
                raise job.error(f"the packed data is damaged ({error})") from None
            check_unpacked(job, total, min(file.tell(), stream.packed_size()))
    job.check_memory(3 * total, "its variables")


def _matrices(variables: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The variables that are matrices, and those in a structure such as SuiteSparse's Problem."""
    for name, value in variables.items():
        members = {name: value}
        if isinstance(value, np.ndarray) and value.dtype.names and value.size == 1:
            members = {f"{name}.{key}": value[key].item() for key in value.dtype.names}
        for path, member in members.items():
            dense = isinstance(member, np.ndarray) and member.dtype.kind in "biufc"
            if sparse.issparse(member) or (dense and member.ndim == 2 and min(member.shape) > 1):
                yield path, member


def _choose(job: Job, matrices: dict[str, Any]) -> str:
    if (wanted := job.take_part()) is not None:
        if wanted not in matrices:
            raise job.error(f"it has no matrix {quoted(wanted)}. It has: {listed(matrices)}")
        return wanted
    if not matrices:
        raise job.error("none of its variables is a matrix")
    square = [name for name, matrix in matrices.items() if matrix.shape[0] == matrix.shape[1]]
    usual = [name for name in ("A", "Problem.A") if name in matrices]
    likely = usual or square or list(matrices)
    if len(likely) > 1:
        raise job.error(
            f"it has several matrices that could be the graph: {listed(likely)}",
            f"Name one, as in {job.name}/{likely[0]}",
        )
    if others := [name for name in square if name != likely[0]]:
        job.note(f"read the variable {likely[0]}, and not {listed(others, 3)}")
    return likely[0]
