"""A number that is shown short must say so if it was rounded, and round correctly."""

import random
from decimal import Context
from fractions import Fraction

import pytest

from featherweight.core.digits import parse_number, readable, rounded_decimal


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(1, 3), "1/3"),
        (10**50 + 1, str(10**50 + 1)),
        (Fraction("12000000000.0984"), "12000000000.0984"),
        (Fraction(-(10**20), 10**20 + 1), "-1 (rounded)"),
        (Fraction(1, 10**400), "1e-400"),
        (Fraction(10**400, 3), "3.33333333333333e399 (rounded)"),
    ],
    ids=range(6),
)
def test_readable(value, text):
    assert readable(value) == text


def test_rounding_against_the_decimal_module():
    rng = random.Random(0)
    for _ in range(500):
        top, bottom = (
            rng.choice([10**k, 10**k - 1, rng.randint(1, 10**k)]) for k in rng.choices(range(1, 30), k=2)
        )
        digits = rng.randint(1, 20)
        expected = Fraction(Context(prec=digits).divide(top, bottom))
        assert parse_number(rounded_decimal(Fraction(top, bottom), digits)) == expected
