"""Binary formats, by their first bytes."""

import re
import struct

from quasiclique.io.source.stream import Stream

_MAGIC = {
    b"PK\x03\x04": "xlsx",  # any other zip has been unpacked by now
    b"\x93NUMPY": "npy",
    b"PAR1\x15": "parquet",
    b"MATLAB 5.0 MAT": "mat",
    b"MATLAB 7.3 MAT": "mat",
    b"\x04\x00\x00\x00": "bin",
}
FROM_PYTHON = "Load it in Python with {}, and pass that to read_graph or save it as CSV."
# Formats that are not read: what each is, and how to export it.
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": ("an .xls workbook, or a locked one", "Save it as .xlsx or CSV."),
    rb"RD[XAB][23]\n[XAB]\n|[XB]\n\0{0,3}[\x02\x03]\0": (
        "in R's own format, .rds or .RData",
        "In R, save a table or matrix as CSV with write.csv, "
        'or a graph with igraph::write_graph(g, "g.graphml", "graphml").',
    ),
    rb"\x89HDF\r\n": ("an HDF5 file", FROM_PYTHON.format("pandas.read_hdf or h5py")),
    rb"\x80[\x02\x03][\]})c(X]|\x80[\x04\x05]\x95": (
        "a Python pickle",
        FROM_PYTHON.format("pickle.load, if you trust it"),
    ),
    rb"(?s)PK\x03\x04.{26}[^/]{1,200}/data\.pkl": (
        "a PyTorch file",
        FROM_PYTHON.format("torch.load, if you trust it"),
    ),
    rb"ARROW1\0|FEA1\0": ("a Feather or Arrow file", FROM_PYTHON.format("pandas.read_feather")),
    rb"<stata_dta>": ("a Stata file", FROM_PYTHON.format("pandas.read_stata")),
    rb"SQLite format 3\0": (
        "an SQLite database",
        'Export a table, as in: sqlite3 -csv -header FILE "select * from edges"',
    ),
    rb"\xe2\x9b\xbe gt": ("in graph-tool's own format", 'Save it with g.save("g.graphml").'),
    rb"7z\xbc\xaf|Rar!\x1a": ("a 7z or RAR archive", "Unpack it first."),
}
_BINARY_DIMACS = re.compile(rb"\s*(\d{1,6})[ \r]*\n(?=[cp]\s)")
_SAMPLE = 1 << 16


def refuse_foreign(stream: Stream) -> None:
    start = stream.peek(256)
    for mark, (what, how) in _FOREIGN.items():
        if re.match(mark, start):
            raise stream.job.error(f"it is {what}, which is not read", how)


def binary_format(stream: Stream) -> str | None:
    start = stream.peek(_SAMPLE)
    if is_npz(start):
        return "npz"
    if _is_matlab_4(start):
        return "mat"
    for magic, name in _MAGIC.items():
        if start.startswith(magic):
            return name
    if length := _BINARY_DIMACS.match(start):
        preamble, matrix = start[length.end() :][: int(length[1])], start[length.end() :]
        if re.search(rb"(?m)^p\s", preamble) and matrix[len(preamble) :][:1] in (
            b"",
            b"\0",
            b"\x80",
        ):
            return "dimacs-binary"
    return None


def _is_matlab_4(start: bytes) -> bool:
    """It has no mark but a variable's header: a type of four digits, a size, and a name."""
    for order, machine in (("<", 0), (">", 1000)):
        kind, rows, columns, imaginary, length = struct.unpack_from(f"{order}5i", start.ljust(20))
        precision, layout = divmod(kind - machine, 10)
        if 0 <= precision <= 5 and layout <= 2 and min(rows, columns) >= 0 and imaginary in (0, 1):
            return 0 < length <= 64 and bool(re.fullmatch(rb"\w+\0+", start[20 : 20 + length]))
    return False


def is_npz(start: bytes) -> bool:
    """Whether it is a zip whose first member is one of NumPy's arrays."""
    name = start[30 : 30 + int.from_bytes(start[26:28], "little")]
    return start.startswith(b"PK\x03\x04") and name.endswith(b".npy")
