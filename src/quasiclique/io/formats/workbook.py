"""A spreadsheet, through Calamine. Its sheet is then read as the CSV that it would be saved as."""

import csv
import datetime
import io
import re
import threading
import zipfile
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import ExitStack
from functools import partial
from inspect import signature
from typing import IO, Any

from quasiclique.io.job import Job, listed, quoted
from quasiclique.io.source.archives import refusing_damage, zip_member
from quasiclique.io.source.stream import Stream
from quasiclique.io.source.text import Text
from quasiclique.io.tables import edge_table
from quasiclique.io.words.vocabulary import end_pair
from quasiclique.model.errors import InputError
from quasiclique.model.extras import require
from quasiclique.model.graph import Graph

_CELL = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{1,7})(\d{1,12})""")
_BYTES_A_CELL = 64
_EXACT_DIGITS = 15  # that a spreadsheet keeps of a number


def read(stream: Stream) -> Graph:
    text, spoiled = sheet_text(stream)
    graph = edge_table.read(text, separators=",")
    if spoiled and (label := next((v for v in map(str, graph.labels) if v in spoiled), None)):
        text.job.note(f"the vertex {quoted(label)} is {spoiled[label]}; format such cells as text")
    return graph


def sheet_text(stream: Stream) -> tuple[Text, dict[str, str]]:
    """The sheet as CSV, and the cells that the spreadsheet may have altered, with how."""
    job = stream.job
    calamine = require("python_calamine", extra="formats", purpose="Reading a workbook")
    with ExitStack() as stack:
        file = stream.keep_as_file(stack)
        _check_size(stream, file, stack)

        def load() -> dict[str, Any]:
            file.seek(0)
            book = calamine.CalamineWorkbook.from_filelike(file)
            get = book.get_sheet_by_name
            if "load_merged_cells" in signature(get).parameters:  # older versions lack it
                get = partial(get, load_merged_cells=False)
            return {name: get(name) for name in _sheet_names(job, book)}

        sheets = _in_background(job, load)
    sheet = _choose(job, sheets)
    saved, spoiled = io.StringIO(), dict[str, str]()
    writer = csv.writer(saved, quoting=csv.QUOTE_ALL, lineterminator="\n")
    for row in sheet.iter_rows() if sheet and sheet.height else ():
        cells = [_as_text(cell, spoiled) for cell in row]
        if cells[0].startswith(("# ", "% ")):
            saved.write("#\n")
        else:
            writer.writerow(cells)
    data = io.BytesIO(saved.getvalue().encode())
    return Text(Stream(job, data.read, ""), "utf-8"), spoiled


def _in_background(job: Job, load: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """Calamine cannot be stopped, so it runs on a thread that Ctrl-C abandons."""
    sheets: Future[dict[str, Any]] = Future()

    def run() -> None:
        try:
            sheets.set_result(load())
        except BaseException as error:  # a panic in Rust is no Exception
            sheets.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    while not wait([sheets], timeout=0.1).done:
        job.show("unpacking")
    if (error := sheets.exception()) is None or isinstance(error, InputError):
        return sheets.result()
    cause = str(error).partition("\n")[0][:200]
    raise job.error(f"the workbook cannot be opened ({cause})")


def _check_size(stream: Stream, file: IO[bytes], stack: ExitStack) -> None:
    """Calamine holds a sheet as a full rectangle, so one far cell could take all the memory."""
    job = stream.job
    with refusing_damage(job):
        archive = stack.enter_context(zipfile.ZipFile(file))
        if "xl/workbook.xml" not in archive.namelist():
            raise job.error("it is not an .xlsx workbook", "Save it as .xlsx or as CSV.")
        job.check_memory(3 * sum(info.file_size for info in archive.infolist()), "its sheets")
        for info in archive.infolist():
            member, tail = zip_member(stream, archive, info, stack), b""
            rows = columns = 0
            while data := member.read():
                if found := _CELL.findall(tail + data):
                    letters, numbers = map(set, zip(*found, strict=True))
                    rows = max(rows, *map(int, numbers))
                    columns = max(columns, *map(_column_number, letters))
                tail = data[-64:]
            what = f"a sheet of {rows:,} rows and {columns:,} columns"
            job.check_memory(_BYTES_A_CELL * rows * columns, what)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters.upper())))


def _sheet_names(job: Job, book: Any) -> list[str]:
    if (wanted := job.take_part()) is None:
        return [
            sheet.name
            for sheet in book.sheets_metadata
            if str(sheet.visible).endswith(".Visible") and str(sheet.typ).endswith(".WorkSheet")
        ]
    if wanted not in book.sheet_names:
        raise job.error(f"it has no sheet {quoted(wanted)}", f"It has: {listed(book.sheet_names)}")
    return [wanted]


def _choose(job: Job, sheets: dict[str, Any]) -> Any:
    def has_ends(name: str) -> bool:
        return any(end_pair(list(map(str, row))) for row in sheets[name].to_python(nrows=10))

    tables = [name for name, sheet in sheets.items() if sheet.width > 1]
    named = [name for name in tables if re.search("edge|link|interaction", name, re.IGNORECASE)]
    likely = list(filter(has_ends, tables)) or named or tables or list(sheets)[:1]
    likely = [name for name in likely if name in named] or likely
    likely = [name for name in likely if name == "Edges"] or likely  # NodeXL's
    if len(likely) > 1:
        raise job.error(
            f"it has several sheets that could be the graph: {listed(likely)}",
            *(f"Try {job.path_to(name)}." for name in likely[:3]),
        )
    if len(tables) > 1:
        job.note(f"read the sheet {quoted(likely[0])}; {job.name}/NAME picks another")
    return sheets[likely[0]] if likely else None


def _as_text(cell: object, spoiled: dict[str, str]) -> str:
    """The cell as it shows. `spoiled` gathers those that the spreadsheet may have altered."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    text = str(cell).strip(" \t\xa0").replace("\0", "")
    if isinstance(cell, datetime.date):
        spoiled[text] = "a date, as a spreadsheet makes of a name like SEPT2"
    elif isinstance(cell, int) and len(text) > _EXACT_DIGITS:
        spoiled[text] = f"a number of which a spreadsheet keeps only {_EXACT_DIGITS} digits"
    return text
