"""Bounds on the vector b of an expression, over all solutions at once. Each operation takes linear time."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from operator import add

from featherweight.core import limits
from featherweight.core.errors import LimitError
from featherweight.core.numbers import Number, common_step


@dataclass(frozen=True, eq=False, repr=False)
class Group:
    """Named numbers that are shrunk in the same block. Two groups are the same only if they are one."""

    name: str
    numbers: Sequence[Number]


class Constant(Group):
    """A number written in an expression. Equal ones are the same weight."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Constant) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)


Range = tuple[list[int], list[int]]
"""The least and the largest coefficient of each number in a group."""


@dataclass(frozen=True, repr=False)
class Bounds:
    """An expression's value is always `unit` * (b.w) / q, for some integers b and q with

    b within `ranges` (0 in groups not listed), |b|_1 <= `norm`, and 1 <= q <= `denominator`.
    `unit` is positive and the same for all solutions, so it changes no sign.
    """

    ranges: Mapping[Group, Range]
    norm: int
    unit: Fraction = Fraction(1)
    denominator: int = 1

    @classmethod
    def of_weights(cls, terms: Sequence[tuple[Group, int, Number]]) -> "Bounds":
        """Bounds for a fixed sum: of each term's factor times the weight at its position in its group."""
        unit, vectors, norm = Fraction(common_step([factor for _, _, factor in terms])), {}, 0
        for group, position, factor in terms:
            if group not in vectors:
                vectors[group] = [0] * len(group.numbers)
            vectors[group][position] += (count := int(factor / unit))
            norm += abs(count)
        return cls({group: (b, b) for group, b in vectors.items()}, norm, unit)

    def box(self, group: Group) -> list[int]:
        """The largest |b_i| for each number of `group`."""
        low, high = self.ranges[group]
        return [up if up >= -down else -down for down, up in zip(low, high)]

    def box_norm(self) -> int:
        """The bound on |b|_1 that the ranges give alone."""
        return sum(sum(self.box(group)) for group in self.ranges)

    def tight_norm(self) -> int:
        """The better of the two bounds on |b|_1."""
        return min(self.norm, self.box_norm())

    def times(self, least: int, most: int) -> "Bounds":
        """Bounds after b is multiplied by any one integer from `least` to `most`."""
        if least == most == 1:
            return self
        ranges = {
            group: reduce(_hull, [_multiple(ends, factor) for factor in {least, most}])
            for group, ends in self.ranges.items()
        }
        return replace(self, ranges=ranges, norm=self.norm * max(-least, most))

    def scaled(self, factor: Number) -> "Bounds":
        """Bounds for a fixed multiple. Only the unit grows, so the comparisons do not."""
        if not factor:
            return self.times(0, 0)
        return replace(self if factor > 0 else self.times(-1, -1), unit=abs(self.unit * factor))

    def __add__(self, other: "Bounds") -> "Bounds":
        # b/q + b'/q' = (q'b + qb') / (qq')
        left, right = _in_one_unit(self, other)
        left, right = left.times(1, other.denominator), right.times(1, self.denominator)
        ranges = {
            group: (list(map(add, one[0], two[0])), list(map(add, one[1], two[1])))
            for group, one, two in _side_by_side(left, right)
        }
        return Bounds(ranges, left.norm + right.norm, left.unit, self.denominator * other.denominator)

    def __sub__(self, other: "Bounds") -> "Bounds":
        return self + other.scaled(-1)

    def __or__(self, other: "Bounds") -> "Bounds":
        """Bounds for a value that is one of the two."""
        left, right = _in_one_unit(self, other)
        ranges = {group: _hull(one, two) for group, one, two in _side_by_side(left, right)}
        return Bounds(ranges, max(left.norm, right.norm), left.unit, max(self.denominator, other.denominator))

    def spread(self) -> "Bounds":
        """Bounds for the difference between the values of two solutions."""
        return self - self

    def summed(self, limit: int, uses: Mapping[Group, Sequence[int]]) -> "Bounds":
        """Bounds for a sum of at most `limit` such values, of which `uses` read any one weight."""
        term = self._over_common_denominator(limit)
        ranges = {}
        for group, (low, high) in term.ranges.items():
            counts = uses.get(group) or [limit] * len(low)
            ranges[group] = (
                [entry * count if entry < 0 else 0 for entry, count in zip(low, counts)],
                [entry * count if entry > 0 else 0 for entry, count in zip(high, counts)],
            )
        whole = replace(term, ranges=ranges, norm=term.norm * limit)
        return replace(whole, norm=whole.tight_norm())

    def _over_common_denominator(self, terms: int) -> "Bounds":
        """Bounds for one of `terms` values, written over a denominator that they all share.

        That is the product of theirs or lcm(1..denominator), whichever gives shorter comparisons.
        """
        largest = self.denominator
        if largest == 1 or terms <= 1:
            return self
        product_bits, lcm_bits = (2 * terms - 1) * largest.bit_length(), 3 * largest // 2
        if min(product_bits, lcm_bits) > 3 * limits.MAX_RATIONAL_NORM // 2:
            raise LimitError(
                "the common denominator of this sum is past the limit, which is about "
                f"lcm(1..{limits.MAX_RATIONAL_NORM:,})"
            )
        if product_bits < lcm_bits:
            return replace(self.times(1, largest ** (terms - 1)), denominator=largest**terms)
        common = math.lcm(*range(1, largest + 1))
        return replace(self.times(common // largest, common), unit=self.unit / common, denominator=1)


def _multiple(ends: Range, factor: int) -> Range:
    low, high = ([factor * entry for entry in end] for end in ends)
    return (low, high) if factor >= 0 else (high, low)


def _hull(one: Range, two: Range) -> Range:
    # Several times faster than calling min and max.
    low = [a if a < b else b for a, b in zip(one[0], two[0])]
    return low, [a if a > b else b for a, b in zip(one[1], two[1])]


def _in_one_unit(left: Bounds, right: Bounds) -> tuple[Bounds, Bounds]:
    if not left.norm or not right.norm:  # zero is a multiple of any unit
        unit = left.unit if left.norm else right.unit
        return replace(left, unit=unit), replace(right, unit=unit)
    p, q = (left.unit / right.unit).as_integer_ratio()
    unit = left.unit / p
    return replace(left.times(p, p), unit=unit), replace(right.times(q, q), unit=unit)


def _side_by_side(left: Bounds, right: Bounds) -> Iterator[tuple[Group, Range, Range]]:
    for group in {**left.ranges, **right.ranges}:
        zeros = [0] * len(group.numbers)
        yield group, left.ranges.get(group, (zeros, zeros)), right.ranges.get(group, (zeros, zeros))
