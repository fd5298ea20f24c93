"""Labels packed into arrays, so that a huge graph holds no Python object for each vertex."""

import difflib
import heapq
import itertools
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, Self, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")

_BATCH = 1 << 16
_MOST_COMPARED = 200_000  # labels that a search for near matches looks at
_MOST_SCANS = 8  # this many scans of packed names cost as much as unpacking them once
_Label = TypeVar("_Label")


class _Packed(Sequence[_Label]):
    def _between(self, start: int, stop: int) -> list[_Label]:
        raise NotImplementedError

    @overload
    def __getitem__(self, index: int) -> _Label: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[_Label]: ...
    def __getitem__(self, index: int | slice) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, int):
            return self._between(chosen, chosen + 1)[0]
        if chosen.step == 1 and chosen:
            return tuple(self._between(chosen.start, chosen.stop))
        return tuple(self[v] for v in chosen)

    def __iter__(self) -> Iterator[_Label]:
        for start in range(0, len(self), _BATCH):
            yield from self._between(start, min(start + _BATCH, len(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __repr__(self) -> str:
        shown = ", ".join(map(repr, self[:10]))
        return f"({shown}{', ...' if len(self) > 10 else ''})"


class Integers(_Packed[int]):
    """Integer labels in one array."""

    def __init__(self, values: NDArray[np.integer]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def _between(self, start: int, stop: int) -> list[int]:
        return list(self.values[start:stop].tolist())


class Names(_Packed[str]):
    """Text labels in one UTF-8 string, each with a NUL after it."""

    def __init__(self, packed: bytes) -> None:
        self.packed = packed
        text = np.frombuffer(packed, dtype=np.uint8)
        step = 64 * _BATCH
        ends = [np.flatnonzero(text[at : at + step] == 0) + at for at in range(0, len(text), step)]
        self._starts = np.concatenate([[-1], *ends]) + 1

    @classmethod
    def of(cls, names: Iterable[str]) -> Self:
        return cls(b"".join("\0".join([*batch, ""]).encode() for batch in _batches(names)))

    def __len__(self) -> int:
        return len(self._starts) - 1

    def _between(self, start: int, stop: int) -> list[str]:
        return self.packed[self._starts[start] : self._starts[stop] - 1].decode().split("\0")

    def find(self, name: str) -> int | None:
        """The name's position, by one scan of the bytes."""
        if "\0" in name:
            return None
        key = name.encode(errors="surrogatepass") + b"\0"
        at = 0 if self.packed.startswith(key) else self.packed.find(b"\0" + key) + 1 or None
        return None if at is None else int(self._starts.searchsorted(at))


def integer_labels(values: NDArray[np.integer]) -> Sequence[int]:
    """Labels for rising, distinct integers."""
    if len(values) and int(values[-1]) - int(values[0]) == len(values) - 1:
        return range(int(values[0]), int(values[-1]) + 1)
    return Integers(values)


def typed_labels(names: Sequence[str]) -> Sequence[Hashable]:
    """A file's labels: integers if every one is a plain integer, and otherwise text."""
    if not all(map(PLAIN_INTEGER.fullmatch, names)):
        return names if isinstance(names, Names) else tuple(names)
    for kind in (np.int64, np.uint64):
        bounds, values = np.iinfo(kind), np.empty(len(names), dtype=kind)
        for at, batch in enumerate(_batches(map(int, names))):
            if min(batch) < bounds.min or max(batch) > bounds.max:
                break
            values[at * _BATCH : (at + 1) * _BATCH] = np.array(batch, dtype=kind)
        else:
            return Integers(values)
    return tuple(map(int, names))


def _batches(items: Iterable[_Label]) -> Iterator[list[_Label]]:
    rest = iter(items)
    return iter(lambda: list(itertools.islice(rest, _BATCH)), [])


def select(labels: Sequence[Hashable], vertices: NDArray[np.integer]) -> Sequence[Hashable]:
    """The labels of `vertices`, packed as `labels` are."""
    if isinstance(labels, range):
        return Integers(labels.start + labels.step * vertices.astype(np.int64))
    if isinstance(labels, Integers):
        return Integers(labels.values[vertices])
    if isinstance(labels, Names):
        if len(vertices) < len(labels) // 16 or not (vertices[1:] > vertices[:-1]).all():
            return Names.of(labels[v] for v in vertices.tolist())
        chosen = np.zeros(len(labels), dtype=np.bool_)
        chosen[vertices] = True
        return Names.of(itertools.compress(labels, chosen.tobytes()))
    return tuple(labels[v] for v in vertices.tolist())


def locate(labels: Sequence[Hashable], wanted: Iterable[Hashable]) -> dict[Hashable, int]:
    """The vertex of each wanted label that exists: an equal label, or else one spelled the same."""
    if not (wanted := set(wanted)):
        return {}
    if isinstance(labels, range | Integers):
        return _locate_integers(labels, wanted)
    if isinstance(labels, Names) and len(wanted) <= _MOST_SCANS:
        return {label: v for label in wanted if (v := labels.find(str(label))) is not None}
    found = {label: v for v, label in enumerate(labels) if label in wanted}
    if missing := wanted - found.keys():
        spellings = set(map(str, missing))
        spelled = {text: v for v, text in enumerate(map(str, labels)) if text in spellings}
        found |= {label: spelled[str(label)] for label in missing if str(label) in spelled}
    return found


def _locate_integers(labels: range | Integers, wanted: set[Hashable]) -> dict[Hashable, int]:
    values = {label: value for label in wanted if (value := _as_integer(label)) is not None}
    if isinstance(labels, range):
        return {label: labels.index(value) for label, value in values.items() if value in labels}
    bounds = np.iinfo(labels.values.dtype)
    fitting = [value for value in values.values() if bounds.min <= value <= bounds.max]
    needles = np.array(fitting, dtype=labels.values.dtype)
    places: dict[int, int] = {}
    for start in range(0, len(labels), 16 * _BATCH):
        part = labels.values[start : start + 16 * _BATCH]
        hits = np.flatnonzero(np.isin(part, needles))
        places.update(zip(part[hits].tolist(), (hits + start).tolist(), strict=True))
    return {label: places[value] for label, value in values.items() if value in places}


def _as_integer(label: Hashable) -> int | None:
    if isinstance(label, float) and label.is_integer():
        return int(label)
    return int(str(label)) if PLAIN_INTEGER.fullmatch(str(label)) else None


def hint_for(labels: Sequence[Hashable], unknown: Hashable, names: Iterable[str] = ()) -> str:
    """A sentence that helps whoever asked for a label that is not there."""
    if not len(labels):
        return "It has no vertices."
    texts = () if isinstance(labels, range | Integers) else map(str, labels)
    if near := nearest(
        str(unknown), itertools.islice(itertools.chain(names, texts), _MOST_COMPARED)
    ):
        return f"Did you mean {' or '.join(map(repr, near))}?"
    if isinstance(labels, range):
        return f"Its vertices are numbered from {labels[0]} to {labels[-1]}."
    if isinstance(labels, Integers):
        return f"Its labels are integers between {labels.values.min()} and {labels.values.max()}."
    return f"Its labels look like {', '.join(map(repr, labels[:3]))}."


def nearest(wanted: str, names: Iterable[str]) -> list[str]:
    """Up to three of `names` that look like `wanted`, whatever their case, the closest first.

    >>> nearest("tp35", ["BRCA1", "TP53", "MDM2"])
    ['TP53']
    """
    key = wanted.casefold()[:100]
    pairs = {key[i : i + 2] for i in range(len(key) - 1)} or {key}

    def shared_pairs(name: str) -> tuple[int, int]:
        return sum(map(name.casefold().__contains__, pairs)), -abs(len(name) - len(key))

    def likeness(name: str) -> float:
        return difflib.SequenceMatcher(None, key, name.casefold()[:100]).ratio()

    # The cheap measure picks the few that the slow one ranks.
    ranked = sorted(heapq.nlargest(200, names, key=shared_pairs), key=likeness, reverse=True)
    same = [name for name in ranked if name.casefold() == key]
    return (same or [name for name in ranked if likeness(name) >= 0.6])[:3]
