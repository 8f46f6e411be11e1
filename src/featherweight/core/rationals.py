"""Vectors of long fractions that are not reduced, and share few denominators.

A vertex of a large LP has numbers of tens of thousands of bits. Reducing one takes as long as hundreds of
sums, so it waits until someone reads that number. Long integers may be FLINT's, which is faster on them.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from featherweight.core.digits import READABLE_DIGITS, readable, rounded_decimal
from featherweight.core.numbers import Number, coprime_ratio

Integer = Any
"""Python's or FLINT's."""

LONG_BITS = 1000
"""From this length on, FLINT is the faster."""
_SHOWN_BITS = 240


class Rationals(NamedTuple):
    """Entry j is `numerators[j]` over the positive `denominators[j]`. Equal ones are best one object."""

    numerators: list[Integer]
    denominators: list[Integer]

    @classmethod
    def of(cls, values: Sequence[Any]) -> "Rationals":
        """From integers and fractions, Python's or FLINT's."""
        if set(map(type, values)) <= {int}:
            return cls(list(values), [1] * len(values))
        shared: dict[Integer, Integer] = {}
        denominators = [shared.setdefault(x.denominator, x.denominator) for x in values]
        return cls([x.numerator for x in values], denominators)

    def number(self, j: int) -> Number:
        """Entry j, reduced."""
        return reduced(self.numerators[j], self.denominators[j])

    def numbers(self) -> list[Number]:
        """All entries, reduced."""
        return [reduced(p, q) if p else 0 for p, q in zip(*self)]

    def compare(self, j: int, limit: Any) -> int:
        """The sign of entry j less a fraction."""
        difference = self.numerators[j] * limit.denominator - limit.numerator * self.denominators[j]
        return int(difference > 0) - int(difference < 0)

    def outside(self, lower: Sequence[Any], upper: Sequence[Any]) -> list[int]:
        """The positions of the entries that pass their limits, of which None is no limit."""
        return [
            j
            for j, (p, q, least, most) in enumerate(zip(*self, lower, upper))
            if (least is not None and (p * least.denominator < least.numerator * q if least else p < 0))
            or (most is not None and (p * most.denominator > most.numerator * q if most else p > 0))
        ]

    def over_one_denominator(self, most_bits: int) -> tuple[list[int], int] | None:
        """Python's integers and their denominator, if that has at most so many bits."""
        if self.denominators.count(1) == len(self.denominators):
            return list(map(int, self.numerators)), 1
        distinct, common = dict(zip(map(id, self.denominators), self.denominators)), 1
        for denominator in distinct.values():
            if denominator.bit_length() > most_bits:
                return None
            if (common := math.lcm(common, int(denominator))).bit_length() > most_bits:
                return None
        factors = {key: common // int(denominator) for key, denominator in distinct.items()}
        return [int(p) * factors[id(q)] if p else 0 for p, q in zip(*self)], common


class Sums:
    """Sums of multiples of the entries of `vector`, which may change. It remembers common denominators."""

    def __init__(self, vector: Rationals) -> None:
        self._numerators, self._denominators = vector
        self._joined: dict[tuple[int, int], tuple[Integer, ...]] = {}

    def of(self, positions: Iterable[int], factors: Iterable[int]) -> tuple[Integer, Integer]:
        """The numerator and the denominator of one sum."""
        numerators, denominators = self._numerators, self._denominators
        total, unit, others = 0, None, None
        for j, a in zip(positions, factors):
            if p := numerators[j]:
                if (q := denominators[j]) is unit:
                    total += p * a
                elif unit is None:
                    total, unit = p * a, q
                elif others is None:
                    others = {id(q): [p * a, q]}
                else:
                    others.setdefault(id(q), [0, q])[0] += p * a
        for p, q in others.values() if others else ():
            unit, mine, theirs = self.join(unit, q)[:3]
            total = total * mine + p * theirs
        return (total, unit) if total else (0, 1)

    def join(self, first: Integer, second: Integer) -> tuple[Integer, ...]:
        """Their least common multiple, which is one of them if it can be, and what each is short of it."""
        if second == 1:
            return first, 1, first
        if first == 1:
            return second, second, 1
        if (known := self._joined.get(key := (id(first), id(second)))) is None:
            divisor = common_divisor(first, second)
            mine, theirs = second // divisor, first // divisor
            common = first if mine == 1 else second if theirs == 1 else widened(first * mine)
            # The entry holds on to both, so that no other object can take their identity.
            known = self._joined[key] = common, mine, theirs, first, second
        return known


class Point(Mapping[str, Number]):
    """A solution of a linear model, whose values are reduced when they are read."""

    def __init__(self, names: Sequence[str], vector: Rationals) -> None:
        self.names, self.vector = names, vector

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: j for j, name in enumerate(self.names)}

    def __getitem__(self, name: str) -> Number:
        return self.vector.number(self._positions[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)

    def readable(self) -> Iterator[tuple[str, str]]:
        """The nonzero values as text. Leading digits tell a short one from one that is shown rounded."""
        for name, p, q in zip(self.names, *self.vector):
            if p and q.bit_length() < LONG_BITS:
                yield name, readable(reduced(p, q))
            elif p:
                shift = max(0, _SHOWN_BITS + q.bit_length() - p.bit_length())
                near = Fraction(int((p << shift) // q), 1 << shift)
                short = near.limit_denominator(1 << _SHOWN_BITS // 3)
                same = p * short.denominator == q * short.numerator
                yield name, readable(short) if same else f"{rounded_decimal(near, READABLE_DIGITS)} (rounded)"

    def as_dict(self) -> dict[str, Number]:
        """All values."""
        return dict(zip(self.names, self.vector.numbers()))

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self.as_dict(),)


def widened(value: Integer) -> Integer:
    """FLINT's integer if it is long, and else Python's."""
    if value.bit_length() < LONG_BITS:
        return int(value)
    from flint import fmpz

    return fmpz(value)


def common_divisor(first: Integer, second: Integer) -> Integer:
    """The greatest."""
    if type(first) is int is type(second) and min(first.bit_length(), second.bit_length()) < LONG_BITS:
        return math.gcd(first, second)
    from flint import fmpz

    return widened(fmpz(first).gcd(second))


def reduced(numerator: Integer, denominator: Integer) -> Number:
    """The quotient as Python's number."""
    if denominator == 1:
        return int(numerator)
    divisor = common_divisor(numerator, denominator)
    return coprime_ratio(int(numerator // divisor), int(denominator // divisor))
