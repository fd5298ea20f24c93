"""What a search was asked: the terms that its answer is checked against, and that files record."""

import operator
from collections.abc import Hashable
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any, Literal

from quasiclique.model.errors import InputError
from quasiclique.model.gamma import allowed_missing


@dataclass(frozen=True)
class Question:
    """A question, named after its command, and its terms. A term that is None does not apply."""

    name: Literal["solve", "defective", "densest", "profile", "top"]
    gamma: Fraction | None = None
    k: int | None = None
    size: int | None = None
    contains: tuple[Hashable, ...] = ()
    connected: bool = False
    # These three say where a list ends. They bind no single set.
    min_gamma: Fraction | None = None
    min_size: int | None = None
    count: int | None = None
    member_gamma: Fraction | None = None
    overlap: bool = False  # whether the groups of a list may share vertices

    @property
    def counts_edges(self) -> bool:
        """Whether the size is given, so that edges are what is maximised and bounded."""
        return self.name in ("densest", "profile")

    def objection(self, labels: tuple[Hashable, ...], missing: int, connected: bool) -> str | None:
        """Why a set that misses `missing` edges is no answer, or None if it is one."""
        if self.gamma is not None and missing > allowed_missing(self.gamma, len(labels)):
            return f"misses {missing} edges, too many for gamma {self.gamma}"
        if self.k is not None and missing > self.k:
            return f"misses {missing} edges, more than k = {self.k}"
        if self.size is not None and len(labels) != self.size:
            return f"has {len(labels)} vertices, not {self.size}"
        if self.contains and not set(self.contains) <= set(labels):
            return "lacks a required vertex"
        if self.connected and not connected:
            return "is not connected"
        return None

    def to_dict(self) -> dict[str, Any]:
        """The name and the terms that apply, as JSON holds them."""
        terms = {term.name: getattr(self, term.name) for term in fields(self)}
        terms["contains"] = [json_label(label) for label in self.contains] or None
        terms["connected"] = self.connected or None
        terms["overlap"] = self.overlap or None
        return {
            name: json_fraction(value) if isinstance(value, Fraction) else value
            for name, value in terms.items()
            if value is not None
        }


def json_fraction(value: Fraction) -> str:
    """A fraction as JSON holds it: "19/20", and "1/1" for 1."""
    return f"{value.numerator}/{value.denominator}"


def json_label(label: Hashable) -> int | str:
    """A label as JSON holds it: an integer stays one, and anything else is its text."""
    whole = hasattr(label, "__index__") and not isinstance(label, bool)
    return operator.index(label) if whole else str(label)  # type: ignore[arg-type]


def whole_number(name: str, value: object, *, least: int, most: int | None = None) -> int:
    """The argument `name` as an int, or an error that says what it may be."""
    if hasattr(value, "__index__") and not isinstance(value, bool):
        number = operator.index(value)
        if least <= number and (most is None or number <= most):
            return number
    limits = f"of at least {least}" if most is None else f"from {least} to {most}"
    raise InputError(f"{name} must be a whole number {limits}, not {value!r}")
