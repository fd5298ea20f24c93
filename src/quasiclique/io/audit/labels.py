"""Marks on the labels themselves: two that print alike, and one that is no value or no label."""

import re
import unicodedata
from collections.abc import Callable, Hashable
from functools import cached_property
from numbers import Real
from typing import Self, cast

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.io.job import Job, counted, flag, quoted
from quasiclique.io.rows import Labels
from quasiclique.io.words.cells import PLACEHOLDERS
from quasiclique.model.graph import Graph
from quasiclique.model.labels import PLAIN_INTEGER, Integers, Names, locate

_SAMPLED = 1 << 12  # labels at each end
_WHOLE_FLOAT = re.compile(rb"\0(\d{1,15}\.0+|\d(?:\.\d{1,9})?[eE]\+\d\d)(?=\0)")  # pandas' and R's
_SIDES = ("left:", "right:")

Hashes = NDArray[np.int64]


class LabelText:
    """The labels that are text, packed, with hashes that ignore case, spaces and Unicode form."""

    def __init__(self, labels: Labels) -> None:
        self.labels = labels
        self.kinds: set[type] = {str}
        if isinstance(labels, range | Integers) or not labels:
            self.packed, self.kinds = b"", {int}
        elif isinstance(labels, Names):
            self.packed = labels.packed
        else:
            try:
                self.packed = _packed(labels)
            except TypeError:
                self.kinds = set(map(type, labels))
                self.packed = _packed([*filter(str.__instancecheck__, labels)])

    @classmethod
    def of(cls, job: Job, labels: Labels) -> Self:
        """The audit of the rows and that of the graph mostly share one."""
        if id(labels) not in job.audited:
            job.audited[id(labels)] = cls(labels)
        return cast(Self, job.audited[id(labels)])

    @cached_property
    def _ranked(self) -> Hashes:
        (hashes := _hashes_of(self.packed)).sort()
        return hashes

    def like(self, names: Labels) -> list[str]:
        """The labels that hash as one of these names does."""
        if not self.packed:
            return []
        ranked, wanted = self._ranked, _hashes_of(_packed(names))
        return self._having(wanted[ranked.take(ranked.searchsorted(wanted), mode="clip") == wanted])

    def lookalikes(self) -> list[str]:
        """The labels whose hash is also another's."""
        ranked = self._ranked
        return self._having(ranked[1:][ranked[1:] == ranked[:-1]][:_SAMPLED])

    def _having(self, hashes: Hashes) -> list[str]:
        if not len(hashes):
            return []
        names = self.labels if isinstance(self.labels, Names) else Names(self.packed)
        places = np.flatnonzero(np.isin(_hashes_of(self.packed), hashes))
        return [names[at] for at in places.tolist()]


def sample_of(labels: Labels) -> dict[int, Hashable]:
    """The first and the last labels, by vertex. The commonest come early, and a stray late."""
    head = min(_SAMPLED, len(labels))
    tail = max(head, len(labels) - _SAMPLED)
    return dict(enumerate(labels[:head])) | dict(enumerate(labels[tail:], tail))


def check_labels(job: Job, graph: Graph) -> None:
    offsets, held = graph._offsets, graph._origin.holdings
    text = LabelText.of(job, graph.labels)
    _check_types(job, text)
    if text.packed and (spellings := _number_twins(text) or _text_twins(text)):
        first, second = (ascii(twin)[:60] for twin in spellings)
        job.note(f"labels stay as typed, so {first} and {second} are two vertices")
    _check_placeholders(job, text, lambda v: int(offsets[v + 1] - offsets[v]))
    if held:
        text = LabelText.of(job, held.values)
        _check_types(job, text)
        _check_placeholders(job, text, lambda v: int(np.count_nonzero(held.places == v)))


def _packed(names: Labels) -> bytes:
    """Each with a NUL after it. Raises `TypeError` unless all are text."""
    return ("\0".join(names) + "\0").encode(errors="replace") if names else b""  # type: ignore[arg-type]


def _hashes_of(packed: bytes) -> Hashes:
    return _core.folded_hashes(packed if packed.isascii() else _folded(packed.decode()).encode())


def _check_types(job: Job, text: LabelText) -> None:
    """Objects that equal nothing but themselves make each mention a vertex of its own."""
    labels, kinds = text.labels, text.kinds
    if kinds in ({int}, {str}):
        return
    for kind in kinds:
        if hasattr(kind, "__array__") and not issubclass(kind, np.generic):
            raise job.error(
                f"some labels are of the type {kind.__name__}, and no two of those are equal",
                "Turn them into numbers or tuples first, as with tolist().",
            )
    texts = set(filter(str.__instancecheck__, labels)) if str in kinds else set()
    numbers = (label for label in labels if isinstance(label, Real)) if texts else ()
    spelled = [each for number in numbers if str(number) in texts for each in (number, str(number))]
    printed: dict[str, Hashable] = {}
    for label in (*spelled, *sample_of(labels).values()):
        if (first := printed.setdefault(str(label), label)) is not label and first != label:
            pair = f"{first!r:.60} and {label!r:.60}"
            return job.doubt(f"labels stay as they are, so {pair} are two vertices")


def _number_twins(text: LabelText) -> tuple[str, str] | None:
    """Two spellings of one integer, such as 7 and 7.0."""
    labels, packed = text.labels, text.packed
    if not PLAIN_INTEGER.fullmatch(str(labels[0])) or not (b"." in packed or b"+" in packed):
        return None
    floats = {f"{float(name):.15g}": name.decode() for name in _WHOLE_FLOAT.findall(b"\0" + packed)}
    return min(((str(name), floats[str(name)]) for name in locate(labels, floats)), default=None)


def _text_twins(text: LabelText) -> tuple[str, str] | None:
    """Two names that differ only in case, padding or Unicode form."""
    seen: dict[str, str] = {}
    for name in text.lookalikes():
        first = seen.setdefault(_folded(name).strip(), name)
        if first != name and len(first + name) > 2:  # single letters are mostly meant to differ
            return first, name
    return None


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _check_placeholders(job: Job, text: LabelText, degree_of: Callable[[int], int]) -> None:
    """Point out labels that may be no value at all."""
    prefixes = _SIDES if job.sides and text.packed.startswith(_SIDES[0].encode()) else ("",)
    words = [prefix + word for prefix in prefixes for word in PLACEHOLDERS]
    for label, vertex in locate(text.labels, {*text.like(words)} & {*words}).items():
        name = str(label).partition(":")[2] if prefixes[0] else str(label)
        job.note(
            f"{quoted(name)} is taken for a name, and has {counted(degree_of(vertex), 'link')}; "
            f"if it means no value, use {flag('missing', name)}"
        )
