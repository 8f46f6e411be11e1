"""Many decimals at once, in NumPy. Entry k of a pair of arrays is `digits[k] / 10**places[k]`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Decimals = tuple[NDArray[Any], NDArray[np.int64]]
"""The digits are int64 if all fit, and else Python's integers."""

_EXACT_PLACES = 22
"""A double holds the powers of ten up to this one."""
_POWERS = np.array([float(10**places) for places in range(_EXACT_PLACES + 1)])
_MARGIN = 1e-6
"""In units of the 17th digit, far more than the round-off of the sums that are compared with it."""
_E_AS_SPACE = bytes.maketrans(b"eE", b"  ")


def parse_decimals(text: str) -> Decimals:
    """Valid decimals, with one space between them.

    >>> [part.tolist() for part in parse_decimals("1.50 -2e3 +.5e-1")]
    [[150, -2, 5], [2, -3, 2]]
    """
    raw = text.encode() + b" "
    characters = np.frombuffer(raw, np.uint8)
    ends = np.flatnonzero((characters == ord(" ")) | (characters >= ord("E")))
    bare = raw.translate(_E_AS_SPACE, b".")
    integers = np.fromstring(bare, np.int64, sep=" ")
    if integers.max() == 2**63 - 1 or integers.min() == -(2**63):  # Where it stops counting.
        integers = np.array(list(map(int, bare.split())), object)
    places, points = np.zeros(len(ends), np.int64), np.flatnonzero(characters == ord("."))
    owners = np.searchsorted(ends, points)
    places[owners] = ends[owners] - points - 1
    scaled = np.flatnonzero(characters[ends] != ord(" "))
    places[scaled] -= integers[scaled + 1].astype(np.int64)
    return np.delete(integers, scaled + 1), np.delete(places, scaled + 1)


def shortest_decimals(doubles: NDArray[np.float64]) -> Decimals:
    """What `repr` gives for each finite double: of the shortest decimals that round to it, the nearest.

    >>> [part.tolist() for part in shortest_decimals(np.array([0.3, 0.1 + 0.2, -500.0]))]
    [[3, 30000000000000004, -500], [1, 17, 0]]
    """
    sizes = np.abs(doubles).clip(1e-7, 1e17)
    places = (16 - np.floor(np.log10(sizes)).astype(np.int64)).clip(0, _EXACT_PLACES)
    product, error = _two_product(sizes, _POWERS[places])
    printed, rest = product.astype(np.int64) + np.rint(error).astype(np.int64), error - np.rint(error)
    digits, reach = printed, np.spacing(sizes) * _POWERS[places] / 2
    # Below a power of two the doubles lie closer. That, and any near tie, is left to `repr`.
    unsure = (np.frexp(sizes)[0] == 0.5) | (np.abs(rest) > 0.5 - _MARGIN)
    for unit in (10, 100):
        tail = printed % unit
        rounded = np.rint((tail + rest) / unit).astype(np.int64) * unit
        distance = np.abs(tail - rounded + rest)
        digits = np.where(distance < reach, printed - tail + rounded, digits)
        unsure |= (np.abs(distance - reach) < _MARGIN) | (distance > unit / 2 - _MARGIN)
    unsure = (unsure & (distance != 0)) | (printed < 10**16) | (printed >= 10**17)
    digits, places = _without_trailing_zeros(np.where(doubles < 0, -digits, digits), places)
    if unsure.any():
        distinct, picks = np.unique(doubles[unsure], return_inverse=True)
        shown = _without_trailing_zeros(*parse_decimals(" ".join(map(repr, distinct.tolist()))))
        digits[unsure], places[unsure] = shown[0][picks], shown[1][picks]
    return digits, places


def printed_doubles(digits: NDArray[np.int64], places: NDArray[np.int64]) -> NDArray[np.float64]:
    """The double whose 17-digit print each number of 16 or 17 digits is; NaN where that is not sure."""
    padded = np.abs(digits) < 10**16
    digits, places = np.where(padded, digits * 10, digits), places + padded
    power = _POWERS[places.clip(0, _EXACT_PLACES)]

    def excess(doubles: NDArray[np.float64]) -> NDArray[Any]:
        product, error = _two_product(doubles, power)
        return np.asarray((product.astype(np.int64) - digits) + error)

    doubles = digits / power
    doubles -= excess(doubles) / power
    within = (places >= 0) & (places <= _EXACT_PLACES) & (np.abs(digits) > 10**16) & (np.abs(digits) < 10**17)
    return np.where(within & (np.abs(excess(doubles)) < 0.5 - _MARGIN), doubles, np.nan)


def _without_trailing_zeros(digits: NDArray[np.int64], places: NDArray[np.int64]) -> Decimals:
    for count in (16, 8, 4, 2, 1):
        quotients = digits // 10**count
        shorter = (quotients * 10**count == digits) & (places >= count)
        digits, places = np.where(shorter, quotients, digits), places - count * shorter
    return digits, places


def _two_product(a: NDArray[np.float64], b: NDArray[np.float64]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Dekker's method: the rounded product, and its exact error."""

    def halves(x: NDArray[np.float64]) -> tuple[NDArray[Any], NDArray[Any]]:
        spread = x * (2.0**27 + 1)
        high = spread - (spread - x)
        return high, x - high

    (a_high, a_low), (b_high, b_low), product = halves(a), halves(b), a * b
    return product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
