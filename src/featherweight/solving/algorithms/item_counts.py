"""Bounds for a knapsack from the number of items that it takes (Martello and Toth). Numbers are positive."""

from bisect import bisect_right
from collections.abc import Generator, Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

_PRICES = 20
"""Prices that are tried for one limit on the count."""


class Count(NamedTuple):
    """The solutions with at most `limit` items if `sign` is 1, or with at least that many if it is -1."""

    sign: int
    limit: int


class _Tangent(NamedTuple):
    price: int
    bound: Fraction
    slope: Fraction
    rate: Fraction


def by_efficiency(items: Iterable[int], values: Sequence[int], weights: Sequence[int]) -> list[int]:
    """`items` in descending order of value for weight. Unequal ratios differ within the bits compared."""
    shift = 2 * max(weights, default=0).bit_length()
    return sorted(items, key=lambda item: (values[item] << shift) // weights[item], reverse=True)


def counts(
    values: Sequence[int], weights: Sequence[int], capacity: int, split: int, best: int
) -> list[Count]:
    """The cases, of at most `split` items and of more, in which a solution may fit and beat `best`."""
    most = bisect_right(list(accumulate(sorted(weights))), capacity)
    least = bisect_right(list(accumulate(sorted(values, reverse=True))), best) + 1
    return [Count(1, split)] * (least <= split) + [Count(-1, split + 1)] * (split < most)


def priced(
    values: Sequence[int], weights: Sequence[int], capacity: int, count: Count
) -> Generator[int, None, tuple[int, int]]:
    """A bound for one case, and the weight to add to each item so that one row stands for both limits.

    Any price on the count gives a bound, which is convex in the price: tangents lead to its minimum. For
    each price it yields 0, so that the caller can stop.
    """
    sign, limit = count

    def tangent(price: int) -> _Tangent:
        """Dantzig's bound, where each item pays the price."""
        net = [value - sign * price for value in values]
        total, left, room, rate = sign * price * limit, limit, capacity, Fraction(0)
        for item in by_efficiency((item for item, value in enumerate(net) if value > 0), net, weights):
            if weights[item] > room:
                rate = Fraction(net[item], weights[item])
                return _Tangent(
                    price, total + room * rate, sign * (left - Fraction(room, weights[item])), rate
                )
            total, left, room = total + net[item], left - 1, room - weights[item]
        return _Tangent(price, Fraction(total), Fraction(sign * left), rate)

    low, high = tangent(0), tangent(max(values) * (1 if sign > 0 else max(weights)))
    for _ in range(_PRICES):
        if not low.slope < 0 <= high.slope or high.price - low.price <= 1:
            break
        rise = high.bound - low.bound + low.slope * low.price - high.slope * high.price
        middle = tangent(min(max(rise // (low.slope - high.slope), low.price + 1), high.price - 1))
        low, high = (middle, high) if middle.slope < 0 else (low, middle)
        yield 0
    price, bound, _, rate = min(low, high, key=lambda each: each.bound)
    return int(bound), sign * (round(price / rate) if rate else capacity)
