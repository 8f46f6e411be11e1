"""No number may change on its way in or out."""

import random
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from featherweight import InputError, LimitError
from featherweight.core.digits import format_number, parse_number
from featherweight.core.inputs import exact, exact_list
from featherweight.core.numbers import bits


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("1/3", Fraction(1, 3)),
        ("2.5e40", 25 * 10**39),
        ("7500.", 7500),
        (" -.5 ", Fraction(-1, 2)),
        ("9007199254740993", 2**53 + 1),
        (0.1, Fraction(1, 10)),
        (1e23, 10**23),
        (np.float32(0.1), Fraction(1, 10)),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (Decimal("1.10"), Fraction(11, 10)),
        (Fraction(4, 2), 2),
    ],
)
def test_every_input_type_is_read_exactly(value, expected):
    assert exact(value) == expected
    assert type(exact(value)) is type(expected)


def test_the_three_readings_of_a_float():
    assert exact(0.1, "binary") == Fraction(0.1)
    assert exact(18 / 7, "simplest") == Fraction(18, 7)
    assert exact(np.float32(-1 / 3), "simplest") == Fraction(-1, 3)
    assert float(exact(5e-324, "simplest")) == 5e-324


def test_no_simpler_fraction_rounds_to_the_same_float():
    rng = random.Random(1)
    for _ in range(300):
        value = rng.uniform(0, 10 ** rng.randint(-3, 3))
        simplest = exact(value, "simplest")
        assert float(simplest) == value
        assert float(Fraction(value).limit_denominator(simplest.denominator - 1)) != value


@pytest.mark.parametrize("bad", [float("nan"), float("inf"), Decimal("NaN"), "abc", "", ".", "1/0", None, 1j])
def test_errors_name_the_position(bad):
    with pytest.raises(InputError, match=r"^weights\[2\]: "):
        exact_list([1, 2, bad])


def test_long_integers_leave_the_interpreter_alone():
    before = sys.get_int_max_str_digits()
    text = "-" + "9" * 100_000
    assert parse_number(text) == 1 - 10**100_000
    assert format_number(1 - 10**100_000) == text
    assert sys.get_int_max_str_digits() == before


@pytest.mark.parametrize("text", ["1e999999999", "1e-999999999", "1" * 1_000_001], ids=len)
def test_absurd_sizes_are_refused(text):
    with pytest.raises(LimitError):
        parse_number(text)


def test_text_round_trips_through_fraction():
    rng = random.Random(2)
    for _ in range(300):
        value = Fraction(rng.randint(-(10**9), 10**9), rng.choice([1, 3, 8, 125, 1000, 2**40, 70]))
        assert Fraction(format_number(value)) == parse_number(format_number(value)) == value


def test_bits_are_counted_after_clearing_denominators():
    assert bits([Fraction(1, 10), Fraction(-3, 2)]) == 4
    assert bits([]) == 0
