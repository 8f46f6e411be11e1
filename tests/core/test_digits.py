"""The short cuts in reading and writing numbers, against `Fraction` itself."""

import random
from fractions import Fraction

from featherweight import InputError
from featherweight.core.digits import format_number, parse_number


def test_any_short_word_is_read_as_fraction_reads_it_and_written_back():
    rng, read = random.Random(4), 0
    for _ in range(5000):
        word = "".join(rng.choices("0012575.-+e/", k=rng.randint(1, 6)))
        try:
            expected = Fraction(word)
        except (ValueError, ZeroDivisionError):
            expected = None
        try:
            value = parse_number(word)
        except InputError:
            value = None
        assert value == expected, word
        if value is not None and len(text := format_number(value)) < 600:
            assert (hash(value), isinstance(value, int)) == (hash(expected), expected.denominator == 1)
            assert Fraction(text) == value
            read += 1
    assert read > 1000
