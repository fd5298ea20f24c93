"""What a search was asked: the terms that its answer is checked against, and that files record."""

import operator
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from quasiclique.model.errors import InputError

if TYPE_CHECKING:  # the command loads this module before NumPy
    from quasiclique.model.links import Links


@dataclass(frozen=True)
class Question:
    """A question, named after its command, and its terms. A term that is None does not apply."""

    name: Literal[
        "solve", "defective", "densest", "profile", "top", "enumerate", "discover", "biclique"
    ]
    gamma: Fraction | None = None
    k: int | None = None
    size: int | None = None
    contains: tuple[Hashable, ...] = ()
    connected: bool = False
    # These three say where a list ends, and are no condition on a single set.
    min_gamma: Fraction | None = None
    min_size: int | None = None
    count: int | None = None
    member_gamma: Fraction | None = None  # the least share of the others that a member is linked to
    overlap: bool = False  # whether the groups of a list may share vertices
    blocks: bool = False  # whether its sets are blocks of a two-sided graph
    seeds: tuple[Hashable, ...] = ()  # the vertices of a list that groups should be rich in
    absent_seeds: tuple[Hashable, ...] = ()  # the labels of that list that the graph lacks
    max_size: int | None = None
    # No member is in `exclude`, and every member is in `within`. Both hold only the graph's labels.
    exclude: frozenset[Hashable] = frozenset()
    within: frozenset[Hashable] | None = None
    # How many members each side of a block may have, and whether the two must be equal.
    min_left: int | None = None
    min_right: int | None = None
    max_left: int | None = None
    max_right: int | None = None
    balanced: bool = False

    @property
    def counts_edges(self) -> bool:
        """Whether edges are what is maximised and bounded."""
        return self.name in ("densest", "profile", "biclique") and not self.balanced

    def value(self, links: "Links") -> int:
        """What is maximised and bounded: weight, size, or the side of a balanced block."""
        return links.weight if self.counts_edges else links.size // (1 + self.balanced)

    @property
    def may_overlap(self) -> bool:
        """Whether a vertex may be in several groups that do not hold one another."""
        return self.overlap or self.name in ("enumerate", "discover")

    def open_vertices(self, vertex_count: int) -> int:
        """How many of a graph's vertices may be members."""
        return (
            vertex_count - len(self.exclude)
            if self.within is None
            else len(self.within - self.exclude)
        )

    def objection(self, links: "Links") -> str | None:
        """Why the set with these links is not dense enough, or not of the size, or None.

        The other terms are constraints, which object for themselves.
        """
        if self.gamma is not None and links.density < self.gamma:
            return f"has density {links.density}, too low for gamma {self.gamma}"
        if self.k is not None and links.missing_count > self.k:
            return f"misses {links.missing_count} edges, more than k = {self.k}"
        if self.size is not None and links.size != self.size:
            return f"has {links.size} vertices, not {self.size}"
        return self.objection_to_shape(*links.shape) if links.shape else None

    def objection_to_shape(self, left: int, right: int) -> str | None:
        """Why a block may not have so many members on each side, or None."""
        limits = (self.min_left, self.max_left), (self.min_right, self.max_right)
        for side, size, (least, most) in zip(("left", "right"), (left, right), limits, strict=True):
            if size < (least or 0):
                return f"has {size} on the {side}, fewer than {least}"
            if most is not None and size > most:
                return f"has {size} on the {side}, more than {most}"
        return "has sides of two sizes" if self.balanced and left != right else None

    def to_dict(self) -> dict[str, Any]:
        """The name and the terms that apply, as JSON holds them."""
        terms = {term.name: getattr(self, term.name) for term in fields(self)}
        terms["exclude"] = self.exclude or None
        return {
            name: _json_term(value)
            for name, value in terms.items()
            if not (value is None or value is False or value == ())
        }


def _json_term(value: object) -> object:
    if isinstance(value, frozenset):
        return sorted(map(json_label, value), key=lambda label: (isinstance(label, str), label))
    if isinstance(value, tuple):
        return list(map(json_label, value))
    return json_fraction(value) if isinstance(value, Fraction) else value


def json_fraction(value: Fraction) -> str:
    """A fraction as JSON holds it: "19/20", and "1/1" for 1."""
    return f"{value.numerator}/{value.denominator}"


def json_label(label: Hashable) -> int | str:
    """A label as JSON holds it: an integer stays one, and anything else is its text."""
    whole = hasattr(label, "__index__") and not isinstance(label, bool)
    return operator.index(label) if whole else str(label)  # type: ignore[arg-type]


def as_labels(given: object) -> list[Any]:
    """An argument that is several labels, one that stands alone, or None."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return list(given)
    return [] if given is None else [given]


def whole_number(name: str, value: object, *, least: int, most: int | None = None) -> int:
    """The argument `name` as an int, or an error that says what it may be."""
    if hasattr(value, "__index__") and not isinstance(value, bool):
        number = operator.index(value)
        if least <= number and (most is None or number <= most):
            return number
    limits = f"of at least {least}" if most is None else f"from {least} to {most}"
    raise InputError(f"{name} must be a whole number {limits}, not {value!r}")
