"""The bulk routines against Python's own `repr`, `format` and `Fraction`."""

from fractions import Fraction

import numpy as np

from featherweight.core.decimals import parse_decimals, printed_doubles, shortest_decimals


def doubles():
    rng = np.random.default_rng(0)
    wide = rng.uniform(-1, 1, 6000) * 10.0 ** rng.integers(-9, 20, 6000)
    short = rng.integers(-(10**6), 10**6, 6000) / 10.0 ** rng.integers(0, 12, 6000)
    edges = np.concatenate([2.0 ** np.arange(-30, 60), 10.0 ** np.arange(-9, 24), [0, 5e-324, 1.7e308]])
    return np.concatenate([wide, short, edges, np.nextafter(edges, 0), np.nextafter(edges, np.inf)])


def values(decimals):
    return [digits * Fraction(10) ** -places for digits, places in zip(*(part.tolist() for part in decimals))]


def test_any_spelling_is_parsed_exactly():
    words = ["1", "-0.5", "+.25", "3.", "1e3", "-1.5E-07", "0.000000000000000000000012", "+2e+2"]
    for more in ([], ["9223372036854775807"], ["-123456789012345678901234567890.5"]):
        assert values(parse_decimals(" ".join(words + more))) == list(map(Fraction, words + more))


def test_the_shortest_decimal_is_that_of_repr():
    given = doubles()
    assert values(shortest_decimals(given)) == [Fraction(repr(x)) for x in given.tolist()]


def test_only_a_true_print_is_taken_for_one():
    digits, places = parse_decimals(" ".join(f"{x:.16e}" for x in doubles().tolist()))
    for shift, least in ((0, 0.8), (1, 0.01)):
        found = printed_doubles(digits + shift, places)
        assert np.mean(~np.isnan(found)) > least
        for x, value in zip(found.tolist(), values((digits + shift, places))):
            assert np.isnan(x) or Fraction(f"{x:.17g}") == value
