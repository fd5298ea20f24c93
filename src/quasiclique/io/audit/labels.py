"""Marks on the labels themselves: two that print alike, and one that is no value or no label."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterator
from itertools import compress
from numbers import Real

import numpy as np

from quasiclique import _core
from quasiclique.io.job import Job, counted, flag, quoted
from quasiclique.io.rows import Labels
from quasiclique.io.words.cells import PLACEHOLDERS
from quasiclique.model.graph import Graph
from quasiclique.model.labels import PLAIN_INTEGER, Integers, Names, locate

_SAMPLED = 1 << 12  # labels at each end
_WHOLE_FLOAT = re.compile(rb"\0(\d{1,15}\.0+|\d(?:\.\d{1,9})?[eE]\+\d\d)(?=\0)")  # pandas' and R's
_SIDES = ("left:", "right:")


class _Hashed:
    """Names, with hashes that do not depend on case, spaces or Unicode form."""

    def __init__(self, packed: bytes) -> None:
        self.packed = packed
        self.hashes = _core.folded_hashes(
            packed if packed.isascii() else _folded(packed.decode()).encode()
        )
        self._ranked = np.sort(self.hashes)

    def may_have(self, names: list[str]) -> Iterator[str]:
        wanted = _core.folded_hashes(_packed(names))
        return compress(
            names, self._ranked.take(self._ranked.searchsorted(wanted), mode="clip") == wanted
        )

    def lookalikes(self) -> Iterator[str]:
        """The names whose hash is also another's."""
        if len(repeated := self._ranked[1:][self._ranked[1:] == self._ranked[:-1]]):
            places = np.flatnonzero(np.isin(self.hashes, repeated[:_SAMPLED]))
            yield from map(Names(self.packed).__getitem__, places.tolist())


def sample_of(labels: Labels) -> dict[int, Hashable]:
    """The first and the last labels, by vertex. The commonest come early, and a stray late."""
    head = min(_SAMPLED, len(labels))
    tail = max(head, len(labels) - _SAMPLED)
    return dict(enumerate(labels[:head])) | dict(enumerate(labels[tail:], tail))


def sampled_bytes(labels: Labels) -> bytes:
    """The text of at least those labels, for a quick look."""
    if isinstance(labels, range | Integers):
        return b""
    if isinstance(labels, Names):
        return labels.packed
    some = labels if len(labels) <= 2 * _SAMPLED else (*labels[:_SAMPLED], *labels[-_SAMPLED:])
    try:
        return "".join(some).encode(errors="replace")  # type: ignore[arg-type]
    except TypeError:
        return _packed(some)


def check_labels(job: Job, graph: Graph) -> None:
    offsets, held = graph._offsets, graph._origin.holdings
    if packed := _checked_text(job, graph.labels):
        names = _Hashed(packed)
        _check_spellings(job, graph.labels, names)
        _check_placeholders(job, graph.labels, names, lambda v: int(offsets[v + 1] - offsets[v]))
    if held and (packed := _checked_text(job, held.values)):
        _check_placeholders(
            job, held.values, _Hashed(packed), lambda v: int(np.count_nonzero(held.places == v))
        )


def _packed(labels: Labels) -> bytes:
    """Those that are text, each with a NUL after it."""
    return "\0".join([*filter(str.__instancecheck__, labels), ""]).encode(errors="replace")  # type: ignore[list-item]


def _checked_text(job: Job, labels: Labels) -> bytes:
    """The labels that are text, packed. Labels of other types are checked on the way."""
    if isinstance(labels, range | Integers) or not labels:
        return b""
    if isinstance(labels, Names):
        return labels.packed
    try:
        return ("\0".join(labels) + "\0").encode(errors="replace")  # type: ignore[arg-type]
    except TypeError:
        kinds = set(map(type, labels))
    if kinds != {int}:
        _check_types(job, labels, kinds)
    return _packed(labels) if str in kinds else b""


def _check_types(job: Job, labels: Labels, kinds: set[type]) -> None:
    """Objects that equal nothing but themselves make each mention a vertex of its own."""
    for kind in kinds:
        if hasattr(kind, "__array__") and not issubclass(kind, np.generic):
            raise job.error(
                f"some labels are of the type {kind.__name__}, and no two of those are equal",
                "Turn them into numbers or tuples first, as with tolist().",
            )
    texts = set(filter(str.__instancecheck__, labels)) if str in kinds else set()
    numbers = (label for label in labels if isinstance(label, Real)) if texts else ()
    spelled = [text for number in numbers if str(number) in texts for text in (number, str(number))]
    printed: dict[str, Hashable] = {}
    for label in (*spelled, *sample_of(labels).values()):
        if (first := printed.setdefault(str(label), label)) is not label and first != label:
            pair = f"{first!r:.60} and {label!r:.60}"
            return job.doubt(f"labels stay as they are, so {pair} are two vertices")


def _check_spellings(job: Job, labels: Labels, names: _Hashed) -> None:
    if spellings := _number_twins(labels, names.packed) or _text_twins(names):
        first, second = (ascii(twin)[:60] for twin in spellings)
        job.note(f"labels stay as typed, so {first} and {second} are two vertices")


def _number_twins(labels: Labels, packed: bytes) -> tuple[str, str] | None:
    """Two spellings of one integer, such as 7 and 7.0."""
    if not PLAIN_INTEGER.fullmatch(str(labels[0])) or not (b"." in packed or b"+" in packed):
        return None
    floats = {f"{float(name):.15g}": name.decode() for name in _WHOLE_FLOAT.findall(b"\0" + packed)}
    return min(((str(name), floats[str(name)]) for name in locate(labels, floats)), default=None)


def _text_twins(names: _Hashed) -> tuple[str, str] | None:
    """Two names that differ only in case, padding or Unicode form."""
    seen: dict[str, str] = {}
    for name in names.lookalikes():
        # Single letters in both cases are mostly meant to differ.
        if (first := seen.setdefault(_folded(name).strip(), name)) != name and len(
            first + name
        ) > 2:
            return first, name
    return None


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _check_placeholders(
    job: Job, labels: Labels, names: _Hashed, degree_of: Callable[[int], int]
) -> None:
    """Point out labels that may be no value at all."""
    prefixes = _SIDES if job.sides and names.packed.startswith(_SIDES[0].encode()) else ("",)
    words = sorted(prefix + word for prefix in prefixes for word in PLACEHOLDERS)
    for label, vertex in locate(labels, names.may_have(words)).items():
        name = str(label).partition(":")[2] if prefixes[0] else str(label)
        job.note(
            f"{quoted(name)} is taken for a name, and has {counted(degree_of(vertex), 'link')}; "
            f"if it means no value, use {flag('missing', name)}"
        )
