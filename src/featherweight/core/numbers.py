"""Exact numbers, and scaling them to integers."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import mul
from typing import Any, TypeVar, cast

from featherweight.core import limits
from featherweight.core.errors import LimitError

Number = int | Fraction
"""An exact number. Whole values are `int`, which is many times faster than `Fraction`."""
_A = TypeVar("_A")
_B = TypeVar("_B")
_LONG_BITS = 20_000
_LONG = 2**_LONG_BITS
_KNOWN_SLOTS = getattr(Fraction, "__slots__", ()) == ("_numerator", "_denominator")
_RUN_BITS = 4096
"""Up to this length, a multiple grows one number at a time, in Python's own integers."""


def simplify(value: Number) -> Number:
    """`value`, as an int if it is integral."""
    return value.numerator if value.denominator == 1 else value


def ratio(numerator: int, denominator: int) -> Number:
    """The quotient, for a positive denominator. It takes half the time of `Fraction()`."""
    short = denominator < _LONG
    if (divisor := math.gcd(numerator, denominator) if short else gcd([denominator, numerator])) > 1:
        numerator, denominator = numerator // divisor, denominator // divisor
    return coprime_ratio(numerator, denominator)


def coprime_ratio(numerator: int, denominator: int) -> Number:
    """`ratio` for numbers that are known to have no common divisor."""
    if denominator == 1:
        return numerator
    if not _KNOWN_SLOTS:
        return Fraction(numerator, denominator)
    value: Any = object.__new__(Fraction)
    value._numerator, value._denominator = numerator, denominator
    return value  # type: ignore[no-any-return]


def once_each(function: Callable[[_A], _B], values: Sequence[_A]) -> list[_B]:
    """`map`, with one call for each object. A model repeats few numbers, and hashing a fraction is slow."""
    places = list(map(id, values))
    results = {place: function(value) for place, value in dict(zip(places, values)).items()}
    return list(map(results.__getitem__, places))


def clear_denominators(values: Sequence[Number]) -> tuple[list[int], int]:
    """`values` times their least common denominator, and that denominator."""
    if set(map(type, values)) <= {int}:
        return cast(list[int], list(values)), 1
    ratios = [value.as_integer_ratio() for value in values]
    most = min(limits.MAX_DENOMINATOR_BITS, limits.MAX_BLOCK_BITS // len(values))
    common = common_multiple({denominator for _, denominator in ratios}, most)
    if common.bit_length() > most:
        raise LimitError(
            f"the common denominator of these {len(values):,} numbers is past the limit: "
            f"it has more than {common.bit_length() - 1:,} bits"
        )
    return [numerator * (common // denominator) for numerator, denominator in ratios], common


def gcd(values: Sequence[int]) -> int:
    """`math.gcd`, through FLINT for very long numbers, on which Python's takes quadratic time."""
    if not values or values[0].bit_length() < _LONG_BITS:
        return math.gcd(*values)
    from flint import fmpz

    divisor = fmpz(0)
    for value in values:
        divisor = divisor.gcd(value)
    return int(divisor)


def primitive(values: Sequence[Number]) -> list[int]:
    """The coprime integers that are a positive multiple of `values`."""
    integers = clear_denominators(values)[0]
    divisor = gcd(integers)
    return [value // divisor for value in integers] if divisor > 1 else integers


def common_step(numbers: Sequence[Number]) -> Number:
    """The largest number of which all are integral multiples; 1 if all are zero."""
    integers, denominator = clear_denominators(numbers)
    return simplify(Fraction(gcd(integers) or 1, denominator))


def bits(values: Sequence[Number]) -> int:
    """Bit length of the largest absolute value, after clearing denominators."""
    return max(map(int.bit_length, clear_denominators(values)[0]), default=0)


def dot(first: Iterable[int], second: Iterable[int]) -> int:
    """The inner product of two integer vectors."""
    total: int = sum(map(mul, first, second))
    return total


def sign(value: Number) -> int:
    """-1, 0 or 1."""
    return (value > 0) - (value < 0)


def common_multiple(numbers: Iterable[int], most_bits: int) -> int:
    """Their least common multiple; or a divisor of it, as soon as one is longer than `most_bits`."""
    run = 1
    # Each is over twice as long as the next, so that only numbers of like length are ever joined.
    finished: list[Any] = []
    for number in numbers:
        if run % number and (run := math.lcm(run, number)).bit_length() > _RUN_BITS:
            from flint import fmpz

            joined, run = fmpz(run), 1
            while finished and finished[-1].bit_length() <= 2 * joined.bit_length():
                joined = joined.lcm(finished.pop())
            if joined.bit_length() > most_bits:
                return int(joined)
            finished.append(joined)
    for part in reversed(finished):
        run = part.lcm(run)
    return int(run)


def magnitude(value: Number) -> Number:
    """`abs`, with a type that a checker can follow."""
    return -value if value < 0 else value


def rounded_up(value: Number, digits: int) -> Number:
    """The least number of that many significant digits that is at least `value`."""
    if not value:
        return 0
    unit = Fraction(10) ** (
        math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator)) + 1 - digits
    )
    return simplify(math.ceil(value / unit) * unit)
