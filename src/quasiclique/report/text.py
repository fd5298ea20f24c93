"""Results as plain text that fits the terminal."""

import json
import shutil
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from rich.cells import cell_len, set_cell_size

from quasiclique.model.printable import printable
from quasiclique.model.result import Solution, Solutions
from quasiclique.report import Outcome
from quasiclique.report.rosters import rosters
from quasiclique.report.summary import facts, graph_text, headline, in_common_text
from quasiclique.report.tables import table

_WIDTH = 100  # where there is no terminal
_NAME_WIDTH = 13
_LEAST_ROOM = 40  # for members beside a table; with less, they go under their row
_INDENT = " " * 7  # of members under their row
_GAP = "  "
# The columns that are dropped on a narrow terminal, in this order.
_SPARE_COLUMNS = (
    *("edges", "expected", "missing", "weight", "weakest"),
    *("density", "weighted density", "surprise"),
)


def as_text(outcome: Outcome) -> str:
    """What the command prints."""
    width = shutil.get_terminal_size((_WIDTH, 0)).columns
    body = _list(outcome, width) if isinstance(outcome, Solutions) else _single(outcome, width)
    return "\n".join([*_wrapped("", headline(outcome).split(" "), width), *body])


def _single(result: Solution, width: int) -> list[str]:
    rows = [(name, value.split(" ")) for name, value in facts(result)]
    if result.size:
        rows += rosters(result, _word)
    indent = max(_NAME_WIDTH, *(cell_len(name + _GAP) for name, _ in rows))
    return [
        line for name, words in rows for line in _wrapped(set_cell_size(name, indent), words, width)
    ]


def _list(results: Solutions[Any], width: int) -> list[str]:
    columns, groups, remark = table(results)
    lines = []
    if groups:
        title, *rows = _aligned(columns, width)
        if results._question.name == "profile":
            lines = [title, *rows]
        elif width - cell_len(title + _GAP) >= _LEAST_ROOM and len(_details(groups[0])) == 1:
            lines = [title + _GAP + "members"]
            for row, group in zip(rows, groups, strict=True):
                lines += _wrapped(row + _GAP, _details(group)[0][1], width)
        else:
            lines = [title]
            for row, group in zip(rows, groups, strict=True):
                lines += [row, *_under_row(_details(group), width)]
    if remark:
        lines += _wrapped("", remark.split(" "), width)
    if graph := graph_text(results._links):
        lines += _wrapped("graph: ", graph.split(" "), width)
    return [line.rstrip() for line in lines]


def _details(group: Solution) -> list[tuple[str, list[str]]]:
    """The lists of words that go with a group's row, by name."""
    details = rosters(group, _word)
    if group.in_common is not None:
        details.append(("in common", in_common_text(group).split(" ")))
    return details


def _under_row(details: list[tuple[str, list[str]]], width: int) -> list[str]:
    """The lines of members that go under a row. Each list is named only if there are several."""
    indent = max(cell_len(name + _GAP) for name, _ in details) if len(details) > 1 else 0
    return [
        line
        for name, words in details
        for line in _wrapped(_INDENT + set_cell_size(name, indent), words, width)
    ]


def _aligned(columns: dict[str, list[str]], width: int) -> list[str]:
    """The header and the rows, all as wide, without the columns that there is no room for."""
    padded = {name: _padded([name, *cells]) for name, cells in columns.items()}
    for spare in _SPARE_COLUMNS:
        if cell_len(_GAP.join(column[0] for column in padded.values())) > width:
            padded.pop(spare, None)
    return [_GAP.join(cells) for cells in zip(*padded.values(), strict=True)]


def _padded(column: Sequence[str]) -> list[str]:
    width = max(map(cell_len, column))
    if all(cell.replace(".", "").lstrip("-").isdigit() for cell in column[1:]):
        return [cell.rjust(width) for cell in column]
    return [cell + " " * (width - cell_len(cell)) for cell in column]


def _wrapped(start: str, words: Iterable[str], width: int) -> list[str]:
    """`start` and then the words, on as many lines as they need. No word is broken."""
    indent = cell_len(start)
    lines: list[str] = []
    room = 0
    for word in words:
        needed = cell_len(word)
        if needed < room:
            lines[-1] += " " + word
            room -= needed + 1
        else:
            lines.append((" " * indent if lines else start) + word)
            room = width - indent - needed
    return lines


def _word(label: Hashable) -> str:
    """A label among others that spaces divide: in quotes, if it could be mistaken."""
    text = str(label)
    plain = text and " " not in text and not text.startswith('"')
    return printable(text if plain else json.dumps(text, ensure_ascii=False))
