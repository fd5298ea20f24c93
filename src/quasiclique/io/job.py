"""One act of reading: what the user asked for, and what was understood."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from quasiclique.io.limits import MOST_VERTICES, bytes_needed, free_memory, in_units
from quasiclique.io.options import Options
from quasiclique.model.errors import InputError

# Told the phase, and the share of it that is done where that is known.
ReadingWatcher = Callable[[str, float | None], object]


class Refusal(InputError):
    """An error whose advice is still to be tried: see `remedies`."""

    def __init__(self, place: str, cause: str, *advice: str) -> None:
        self.heading, self.cause = f"{place}: {cause}", cause
        self.advice = list(filter(None, advice))
        super().__init__("\n".join(filter(None, [self.heading, " ".join(self.advice)])))


class TableFacts(NamedTuple):
    """What the audit needs to know of a table, beside the two columns that were read."""

    width: int
    ends_guessed: bool
    is_export: bool  # of a known database or collection
    counts_from_zero: bool  # its first weights are whole numbers, and 0 is a usual one
    ratings: bool  # they are marks out of five, as people give to things
    numeric: list[str]  # the other columns that could be the weights
    has_rivals: bool  # another column holds text, and so could be an end
    advice: list[str]  # to choose other ends


class Start(NamedTuple):
    """The first bytes of a file once it is unpacked, on which advice is tried."""

    data: bytes
    whole: bool
    name: str
    part: str | None


@dataclass
class Job:
    name: str  # of the source, as messages give it
    options: Options = field(default_factory=Options)
    watcher: ReadingWatcher | None = None
    part: str | None = None  # the member, sheet or variable that the path names, until it is taken
    from_file: bool = False  # so its labels are text, or integers if all of them are
    is_trial: bool = False  # of some advice, on the start of the source

    start: Start | None = None
    is_binary: bool = False
    other_parts: list[str] = field(default_factory=list)  # paths to the rest of its archive
    table: TableFacts | None = None
    audited: dict[int, object] = field(default_factory=dict)  # of lists of labels, by their `id`
    doubted: bool = False
    format: str = ""
    columns: tuple[str, str] | None = None
    weight_column: str | None = None
    sides: tuple[int, int] | None = None
    dropped: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _memory: int | None = None

    @property
    def titles(self) -> tuple[str, str] | None:
        """The names of the two ends' columns, if they have any."""
        return None if not self.columns or any(map(str.isdecimal, self.columns)) else self.columns

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def doubt(self, message: str) -> None:
        """Note a sign that the source was misread."""
        self.doubted = True
        self.note(message)

    def error(self, cause: str, *advice: str, line: int | None = None) -> InputError:
        """Each piece of advice is a sentence, and is shown only if the flags in it work."""
        place = self.name if line is None else f"{self.name}, line {line}"
        return Refusal(place, cause, *advice)

    def show(self, phase: str, share: float | None = None) -> None:
        if self.watcher:
            self.watcher(phase, share)

    def path_to(self, part: str) -> str:
        """The path that names one of the source's parts, ready to paste."""
        return shlex.quote(f"{self.name}/{part}")

    def take_part(self) -> str | None:
        part, self.part = self.part, None
        return part

    def check_size(self, vertices: int, edges: int = 0, *, line: int | None = None) -> None:
        """Refuse a graph, claimed or found, that is beyond the limit or the machine's memory."""
        if vertices > MOST_VERTICES:
            raise self.error(
                f"{vertices:,} vertices are more than the limit of {MOST_VERTICES:,}", line=line
            )
        sizes = [counted(vertices, "vertex")] * (vertices > 0) + [counted(edges, "edge")]
        self.check_memory(bytes_needed(vertices, edges), " and ".join(sizes), line=line)

    def check_memory(self, needed: int, what: str, *advice: str, line: int | None = None) -> None:
        if needed < 1 << 26:
            return
        self._memory = self._memory or free_memory()  # as it was before this reading took any
        if needed > self._memory:
            raise self.error(
                f"{what} would take about {in_units(needed)} of memory, "
                f"and {in_units(self._memory)} is free",
                *advice or ["Read a part of it, or use a machine with more memory."],
                line=line,
            )


def counted(count: int, noun: str) -> str:
    """The count with its noun.

    >>> counted(1, "loop"), counted(1200, "vertex")
    ('1 loop', '1,200 vertices')
    """
    plural = {"vertex": "vertices", "entry": "entries"}.get(noun, noun + "s")
    return f"{count:,} {noun if count == 1 else plural}"


def quoted(text: object, longest: int = 60) -> str:
    """A piece of the user's file, short enough for a message."""
    shown = str(text)
    return repr(shown if len(shown) <= longest else shown[: longest - 3] + "...")


def flag(option: str, value: str) -> str:
    """The flag with a piece of the user's text for its value, ready to paste.

    >>> flag("weight_column", "3"), flag("weight_column", "fee"), flag("missing", "-")
    ('--weight-column 3', '--weight-column=fee', "--missing='-'")
    """
    name, word = "--" + option.replace("_", "-"), shlex.quote(value)
    if value.isascii() and value.isdecimal():
        return f"{name} {value}"
    return f"{name}={word if word != value or value.isidentifier() else repr(value)}"


def column_title(name: str) -> str:
    """A column in a message, by its name or by the position that stands in for one."""
    return f"column {name}" if name.isdecimal() else quoted(name)


def listed(names: Iterable[object], most: int = 12) -> str:
    shown = [quoted(name, 40) for name in names]
    return ", ".join(shown[:most]) + (", ..." if len(shown) > most else "")
