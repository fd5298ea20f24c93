"""γ as an exact fraction, so that no float decides whether a set qualifies."""

import math
import numbers
import re
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from quasiclique.model.errors import InputError

GammaLike = float | str | Decimal | Fraction

# The exponent is short because Fraction would compute 10 to any power that it is given.
_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?)", re.IGNORECASE)


def parse_gamma(value: object, name: str = "gamma") -> Fraction:
    """The fraction in (0, 1] that `value` stands for. Errors call the argument `name`.

    >>> {parse_gamma(value) for value in (0.9, "0.9", "90%", "9/10", "0,9", Decimal("0.9"))}
    {Fraction(9, 10)}
    >>> parse_gamma(5 / 6)
    Fraction(5, 6)
    """
    gamma = _as_fraction(value)
    if gamma is None:
        raise InputError(f"{name} must be a number such as 0.9, 9/10 or 90%, not {value!r}")
    if not 0 < gamma.numerator <= gamma.denominator:
        percentage = 1 < gamma <= 100 and not set("%/") & set(str(value))
        hint = f"; for a percentage, write {value}%" if percentage else ""
        raise InputError(f"{name} must be above 0 and at most 1, not {value}{hint}")
    return gamma


def allowed_missing(gamma: Fraction, size: int, unit: int = 1) -> int:
    """The most that a γ-quasi-clique of `size` vertices may miss: ⌊(1 − γ)·C(size, 2)·unit⌋, where
    a pair with no edge misses `unit`.

    >>> allowed_missing(Fraction(9, 10), 5)
    1
    """
    return (gamma.denominator - gamma.numerator) * math.comb(size, 2) * unit // gamma.denominator


def gamma_text(gamma: Fraction) -> str:
    """γ for people: a decimal where a short one is exact, and a fraction otherwise.

    >>> gamma_text(Fraction(19, 20)), gamma_text(Fraction(5, 6)), gamma_text(Fraction(1))
    ('0.95', '5/6', '1')
    """
    decimal = f"{float(gamma):.6f}".rstrip("0").rstrip(".")
    return decimal if Fraction(decimal) == gamma else str(gamma)


def _as_fraction(value: object) -> Fraction | None:
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real):
        return _from_float(value) if math.isfinite(value) else None
    if isinstance(value, str | Decimal):
        return _from_text(str(value))
    return None


def _from_text(text: str) -> Fraction | None:
    text = re.sub(r"\s*([/%])\s*", r"\1", text.strip()).replace(",", ".")
    number = text.removesuffix("%")
    if not _NUMBER.fullmatch(number):
        return None
    try:
        return Fraction(number) / (1 if number == text else 100)
    except (ValueError, ZeroDivisionError):
        return None


def _from_float(value: Any) -> Fraction:
    """The simplest fraction that rounds to `value` at the precision of its own type."""
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(value, numpy.floating):
        return _simplest_rounding_to(value, numpy.nextafter)
    return _simplest_rounding_to(float(value), math.nextafter)


@lru_cache(typed=True)  # it takes a fifth as long as a whole search of ten vertices
def _simplest_rounding_to(value: Any, step: Callable[[Any, Any], Any]) -> Fraction:
    zero, two = type(value)(0), type(value)(2)
    below, exact, above = (
        Fraction(*number.as_integer_ratio())
        for number in (step(value, zero), value, step(value, two))
    )
    return _simplest_between((below + exact) / 2, (exact + above) / 2) if 0 < exact < 1 else exact


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator in [low, high]: their continued fractions' shared start."""
    whole = math.ceil(low)
    if whole <= high:
        return Fraction(whole)
    return whole - 1 + 1 / _simplest_between(1 / (high - whole + 1), 1 / (low - whole + 1))
