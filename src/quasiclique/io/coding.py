"""From Python's and NumPy's values to the codes of vertices, so that equal ids are one vertex."""

from collections.abc import Hashable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quasiclique import _core
from quasiclique.io.edges import Labels
from quasiclique.io.job import Job
from quasiclique.model.adjacency import Ends
from quasiclique.model.labels import PLAIN_INTEGER, integer_labels, typed_labels

MISSING = np.iinfo(np.int32).min  # the code of an end that is absent

_LONGEST = 100  # digits of an integer that is a label

Column = NDArray[Any] | list[Any]  # an array of numbers, or else Python objects


def as_list(column: Column) -> list[Any]:
    """Python's own values. A masked one is None."""
    return column.tolist() if isinstance(column, np.ndarray) else column


def is_missing(value: object) -> bool:
    if isinstance(value, float | np.floating):
        return bool(value != value)
    if isinstance(value, Decimal):
        return value.is_nan()
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


class Coder(dict[Hashable, int]):
    """Gives ends the codes that the scanner would give their text, in the same order.

    So 7, 7.0, "7", `np.int64(7)` and `Decimal(7)` are one vertex, and stand for themselves.
    """

    def __init__(self, job: Job, no_end: str = "") -> None:
        super().__init__({"": MISSING, no_end: MISSING})
        self.job = job
        self._objects: list[Hashable] = []
        self._integers: dict[int, int] = {}  # the codes of those too large to stand for themselves
        self._as_number = self._as_text = False  # how integers were given

    def codes(self, firsts: Column, seconds: Column) -> tuple[Ends, Ends]:
        us, vs = self._plain(firsts), self._plain(seconds)
        if us is not None and vs is not None:
            return us, vs
        if us is not None or vs is not None:
            return (us, self._coded(seconds)) if us is not None else (self._coded(firsts), vs)  # type: ignore[return-value]
        both = [None] * (2 * len(firsts))
        both[::2], both[1::2] = as_list(firsts), as_list(seconds)
        codes = self._coded(both)
        return codes[::2], codes[1::2]

    def _plain(self, column: Column) -> Ends | None:
        if type(column) is not np.ndarray or column.dtype.kind not in "iuf":
            return None
        if column.dtype.kind == "f":
            exact = 2.0 ** (np.finfo(column.dtype).nmant + 1)
            if len(lost := column[np.isfinite(column) & (np.abs(column) > exact)]):
                raise self._inexact(lost[0])
        if not 0 <= column.min() <= float(column.max()) <= _core.LARGEST_PLAIN_CODE:
            return None
        if not ((codes := column.astype(np.int32)) == column).all():
            return None
        self._as_number = True
        return codes

    def _coded(self, column: Column) -> Ends:
        try:
            return np.fromiter(map(self.__getitem__, as_list(column)), np.int32, len(column))
        except TypeError as error:
            raise self.job.error(f"an end cannot be a vertex's label ({error})") from None

    def __missing__(self, end: Any) -> int:
        if type(end) is str and not end[0].isdigit() and end[0] != "-":  # a name, as most are
            code = self[end] = self._new(end)
            return code
        value = end.item() if isinstance(end, np.number | np.character | np.bool_) else end
        if isinstance(value, bytes) and self.job.from_file:  # Hive and Impala store text so
            code = self[value.decode(errors="backslashreplace")]
        elif isinstance(value, str):
            spelled = PLAIN_INTEGER.fullmatch(value)
            self._as_text |= bool(spelled)
            code = self._integer(int(value)) if spelled else self._new(value)
        elif is_missing(value):
            return int(MISSING)
        elif isinstance(value, Real | Decimal) and _is_whole(value):
            if isinstance(value, float) and abs(value) > 2**53:
                raise self._inexact(value)
            self._as_number = True
            code = self._integer(int(value))  # type: ignore[arg-type]
        else:
            code = self._new(value)
        self[end] = code
        return code

    def _integer(self, value: int) -> int:
        if 0 <= value <= _core.LARGEST_PLAIN_CODE:
            return value
        if value not in self._integers:
            self._integers[value] = self._new(value)
        return self._integers[value]

    def _new(self, label: Hashable) -> int:
        self._objects.append(label)
        return -len(self._objects)

    def _inexact(self, value: float) -> Exception:
        return self.job.error(
            f"the id {value:g} is a float, which has lost its last digits",
            "Load that column as integers or as text.",
        )

    def labels_of(self, codes: Ends) -> Labels:
        """The values as they were given, or as a file's would be if integers came both ways."""
        as_in_file = self.job.from_file or (self._as_number and self._as_text)
        if (not len(codes) or codes[-1] >= 0) and (as_in_file or not self._as_text):
            return integer_labels(codes)
        labels = [code if code >= 0 else self._objects[~code] for code in codes.tolist()]
        if self.job.from_file or (as_in_file and {*map(type, labels)} <= {int, str}):
            self.job.from_file = True  # so that they are typed again if some are dropped
            return typed_labels(list(map(str, labels)))
        if self._as_text:
            return tuple(str(label) if type(label) is int else label for label in labels)
        return tuple(labels)


def _is_whole(value: Any) -> bool:
    return bool(abs(value) < 10**_LONGEST and value == int(value))
