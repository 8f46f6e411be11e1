"""Decimals that stay text until someone needs them as fractions, which take most of the time of reading.

A text is plain if it holds numbers other than 0, each as `format_number` writes it and none of great length,
with one space between them. So two plain texts are equal exactly when their numbers are.
"""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from featherweight.core.digits import parse_number
from featherweight.core.numbers import Number

_NUMBER = r"-?+(?:[1-9][0-9]{0,63}+|0(?=\.))(?>\.[0-9]{1,64}+(?<!0))?+"
is_plain = re.compile(rf"{_NUMBER}(?> {_NUMBER})*+").fullmatch

_parse = lru_cache(maxsize=4096)(parse_number)
"""Models repeat their numbers, which then share one object."""

_LARGEST_DENOMINATOR = 10**64


def plain_numbers(text: str) -> tuple[Number, ...]:
    """The numbers of a plain text.

    >>> plain_numbers("3 -0.25")
    (3, Fraction(-1, 4))
    """
    return tuple(map(_parse if "." in text else int, text.split()))


def clear_plain(text: str, more: Sequence[Number]) -> tuple[list[int], int] | None:
    """`clear_denominators` for the numbers of a plain text and then `more`; None if those are very long.

    >>> clear_plain("3 -0.25", [7])
    ([12, -1, 28], 4)
    """
    integers, unit = _at_last_place(text)
    for number in more:
        numerator, denominator = number.as_integer_ratio()
        if unit % denominator:
            if denominator > _LARGEST_DENOMINATOR:
                return None
            factor = denominator // math.gcd(unit, denominator)
            integers, unit = [integer * factor for integer in integers], unit * factor
        integers.append(numerator * (unit // denominator))
    if (divisor := math.gcd(unit, *integers)) > 1:
        return [integer // divisor for integer in integers], unit // divisor
    return integers, unit


def _at_last_place(text: str) -> tuple[list[int], int]:
    """The numbers times the power of ten that makes all of them whole, and that power."""
    points, count = text.count("."), text.count(" ") + 1
    if not points:
        return list(map(int, text.split())), 1
    if points < count:
        text = " ".join([word if "." in word else word + "." for word in text.split()])
    halves = text.replace(" ", ".").split(".")
    wholes, decimals = halves[::2], halves[1::2]
    places = max(map(len, decimals))
    return [int(whole + digits.ljust(places, "0")) for whole, digits in zip(wholes, decimals)], 10**places
