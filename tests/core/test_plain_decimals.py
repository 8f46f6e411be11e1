"""Numbers that stay text must be the numbers that `Fraction` reads from it."""

import math
import random
from fractions import Fraction

import pytest

from featherweight.core.digits import format_number
from featherweight.core.plain_decimals import clear_plain, is_plain, plain_numbers


def test_a_word_is_plain_exactly_if_we_would_write_it_so():
    rng, plain = random.Random(1), 0
    for _ in range(20_000):
        word = "".join(rng.choices("-+..00019e_/", k=rng.randint(1, 5)))
        try:
            expected = Fraction(word) != 0 and format_number(Fraction(word)) == word and "/" not in word
        except (ValueError, ZeroDivisionError):
            expected = False
        assert bool(is_plain(word)) == expected, word
        plain += expected
    assert plain > 500


@pytest.mark.parametrize(
    "text", ["", " 1", "1 ", "1  2", "1\n", "1\t2", "\u0663", "9" * 700, "0." + "9" * 700]
)
def test_odd_spacing_other_digits_and_great_length_are_not_plain(text):
    assert not is_plain(text)


def test_plain_numbers_and_their_cleared_form():
    rng = random.Random(2)
    for _ in range(2000):
        numbers = [
            Fraction(
                rng.choice([-1, 1]) * rng.randint(1, 10 ** rng.randint(0, 20)),
                rng.choice([1, 2, 5, 10]) ** rng.randint(0, 22),
            )
            for _ in range(rng.randint(1, 5))
        ]
        more = [Fraction(rng.randint(-9, 9), rng.choice([1, 3, 8, 10**30])) for _ in range(rng.randint(0, 2))]
        text, unit = " ".join(map(format_number, numbers)), math.lcm(*(x.denominator for x in numbers + more))
        assert is_plain(text)
        assert list(plain_numbers(text)) == numbers
        assert clear_plain(text, more) == ([x * unit for x in numbers + more], unit)


def test_a_very_long_side_is_left_to_the_code_that_limits_the_size_of_a_block():
    assert clear_plain("1 2", [Fraction(1, 10**100_000)]) is None
