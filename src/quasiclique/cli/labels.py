"""The flags that name vertices, one by one or from a file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from quasiclique.model.errors import InputError

StartFlag = Annotated[
    str | None,
    typer.Option(metavar="PATH", help="Begin from the group in this file, one label a line."),
]


def labels_in(path: str | None) -> list[str]:
    """The labels in a file, one a line, without the spaces around them. Skips empty lines."""
    if path is None:
        return []
    try:
        data = Path(path).expanduser().read_bytes()
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is not a list of labels in UTF-8") from error
    return [label for line in text.replace("\r", "\n").split("\n") if (label := line.strip())]


@dataclass(frozen=True)
class ContainsFlags:
    """The flags that name the vertices that a group must hold."""

    contains: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL", help="A vertex that the group must hold. Repeatable."),
    ] = None
    contains_from: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="A file of vertices that it must hold, one a line."),
    ] = None

    def labels(self) -> list[str]:
        return [*(self.contains or ()), *labels_in(self.contains_from)]
