from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from quasiclique import InputError
from quasiclique.model.gamma import allowed_missing, parse_gamma


@pytest.mark.parametrize(
    "value",
    [
        *(0.9, np.float64(0.9), np.float32(0.9), np.float16(0.9), Decimal("0.90"), Fraction(9, 10)),
        *("0.9", ".9", "0,9", "90%", " 90,0 % ", "9/10", "9 / 10", "9e-1"),
    ],
)
def test_every_spelling_of_nine_tenths(value):
    assert parse_gamma(value) == Fraction(9, 10)


def test_a_float_is_the_simplest_fraction_that_rounds_to_it():
    for below in range(1, 60):
        for above in range(1, below + 1):
            assert parse_gamma(above / below) == Fraction(above, below)
    for value in [*np.random.default_rng(0).random(200), np.nextafter(0.9, 1), 1e-300]:
        assert float(parse_gamma(value)) == value


def test_text_is_exact_to_its_last_digit():
    assert parse_gamma("0.8333333333333333333333334") > Fraction(5, 6)


@pytest.mark.parametrize(
    "value",
    [
        *(0, -0.5, 1.0000001, 2, float("nan"), float("inf"), True, None, [0.9], Decimal("NaN")),
        *("", "dense", "1/0", "0%", "101%", "0.9.1", "1e-999999999", "1" * 5000),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_bad_values_are_refused(value):
    with pytest.raises(InputError, match="gamma must be"):
        parse_gamma(value)


def test_a_bare_percentage_gets_a_hint():
    with pytest.raises(InputError, match="write 95%"):
        parse_gamma("95")


def test_allowed_missing_is_the_last_count_that_qualifies():
    for gamma in map(Fraction, ("1", "0.9", "0.8", "5/6", "0.01")):
        for size in range(40):
            pairs, missing = size * (size - 1) // 2, allowed_missing(gamma, size)
            assert pairs - missing >= gamma * pairs > pairs - missing - 1
