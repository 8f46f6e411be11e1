"""Numbers of libraries that are not installed here, by their interface."""

import numbers
from fractions import Fraction

import featherweight as fw


@numbers.Rational.register
class SageRational:
    def __init__(self, p, q):
        self.numerator, self.denominator = lambda: p, lambda: q


def test_a_numerator_may_be_a_method():
    assert fw.exact(SageRational(10**30 + 1, 3)) == Fraction(10**30 + 1, 3)
    assert fw.shrink([SageRational(1, 3), SageRational(2, 3)]).weights == [1, 2]
