"""Results as plain text."""

import json
from collections.abc import Hashable, Sequence
from typing import Any

from quasiclique.model.printable import printable
from quasiclique.model.result import Solution, Solutions
from quasiclique.report import Outcome, groups_of
from quasiclique.report.summary import facts, headline, table

_WIDTH = 100
_NAME_WIDTH = 13
_LEAST_ROOM = 40  # for members beside a table


def as_text(outcome: Outcome, width: int = _WIDTH) -> str:
    """What the command prints. Lines of members are broken at `width`."""
    body = _list(outcome, width) if isinstance(outcome, Solutions) else _single(outcome, width)
    return "\n".join([headline(outcome), *body])


def _single(result: Solution, width: int) -> list[str]:
    lines = [f"{name:{_NAME_WIDTH}}{value}" for name, value in facts(result)]
    if result.size:
        lines += _with_members("members".ljust(_NAME_WIDTH), result.vertices, width)
    return lines


def _list(results: Solutions[Any], width: int) -> list[str]:
    header, rows = table(results)
    if not rows:
        return []
    columns = list(zip(header, *rows, strict=True))
    padded = [
        [
            (cell.rjust if _is_numeric(column) else cell.ljust)(max(map(len, column)))
            for cell in column
        ]
        for column in columns
    ]
    title, *lines = ("  ".join(cells) + "  " for cells in zip(*padded, strict=True))
    if results._question.name == "profile":
        return [line.rstrip() for line in (title, *lines)]
    return [title + "members"] + [
        part
        for line, (_, group) in zip(lines, groups_of(results), strict=True)
        for part in _with_members(line, group.vertices, width)
    ]


def _is_numeric(column: Sequence[str]) -> bool:
    return all(cell.replace(".", "").isdigit() for cell in column[1:])


def _with_members(start: str, labels: Sequence[Hashable], width: int) -> list[str]:
    """`start` and then the labels, on as many lines as they need. No label is broken."""
    room = max(width - len(start), _LEAST_ROOM)
    lines: list[str] = []
    for word in map(_word, labels):
        if lines and len(lines[-1]) + 1 + len(word) <= room:
            lines[-1] += " " + word
        else:
            lines.append(word)
    return [start + lines[0], *(" " * len(start) + line for line in lines[1:])]


def _word(label: Hashable) -> str:
    """A label among others that spaces divide: in quotes, if it could be mistaken."""
    text = str(label)
    plain = text and " " not in text and not text.startswith('"')
    return printable(text if plain else json.dumps(text, ensure_ascii=False))
