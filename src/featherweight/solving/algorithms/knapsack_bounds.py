"""Upper bounds for a knapsack whose values and weights are positive."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

_PRICES = 20
"""Prices that are tried for a limit on the number of items."""


def by_efficiency(items: Iterable[int], values: Sequence[int], weights: Sequence[int]) -> list[int]:
    """`items` in descending order of value for weight. Unequal ratios differ within the bits compared."""
    shift = 2 * max(weights, default=0).bit_length()
    return sorted(items, key=lambda item: (values[item] << shift) // weights[item], reverse=True)


def fractional(values: Sequence[int], weights: Sequence[int], capacity: int) -> tuple[Fraction, Fraction]:
    """The best value if items may be cut (Dantzig), and how many items it takes. Values may be negative."""
    total = count = 0
    for item in by_efficiency((item for item, value in enumerate(values) if value > 0), values, weights):
        if weights[item] > capacity:
            share = Fraction(capacity, weights[item])
            return total + share * values[item], count + share
        total, count, capacity = total + values[item], count + 1, capacity - weights[item]
    return Fraction(total), Fraction(count)


def counting_bounds(values: Sequence[int], weights: Sequence[int], capacity: int, best: int) -> Iterator[int]:
    """Bounds from how many items can fit, or are needed to beat `best` (Martello and Toth).

    Any price on that count gives a bound, which is convex in the price. Tangents lead to its minimum.
    """
    most = bisect_right(list(accumulate(sorted(weights))), capacity)
    least = bisect_right(list(accumulate(sorted(values, reverse=True))), best) + 1
    if least > most:
        yield best
        return
    taken = fractional(values, weights, capacity)[1]
    if least <= taken <= most:
        return
    count, sign = (most, 1) if taken > most else (least, -1)

    def tangent(price: int) -> tuple[int, Fraction, Fraction]:
        total, taken = fractional([value - sign * price for value in values], weights, capacity)
        return price, total + sign * price * count, sign * (count - taken)

    left, right = tangent(0), tangent(max(values) * (1 if sign > 0 else max(weights)))
    for _ in range(_PRICES):
        yield max(best, int(min(left[1], right[1])))
        if right[2] <= 0 or right[0] - left[0] <= 1:
            return
        crossing = (right[1] - left[1] + left[2] * left[0] - right[2] * right[0]) // (left[2] - right[2])
        middle = tangent(min(max(crossing, left[0] + 1), right[0] - 1))
        left, right = (middle, right) if middle[2] < 0 else (left, middle)
