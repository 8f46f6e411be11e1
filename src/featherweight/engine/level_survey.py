"""The priority levels of a block, as reports show them."""

import math
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from featherweight.core.blocks import Block, Row
from featherweight.core.comparisons import Comparisons
from featherweight.core.normal import Normal, normalise
from featherweight.core.numbers import clear_denominators
from featherweight.engine.search import Search
from featherweight.engine.units import find_split
from featherweight.engine.work import Work

_FLOAT_DIGITS = 10**13
_EVIDENCE_BITS = 13


@dataclass(frozen=True)
class Level:
    """`count` weights hold a nonzero multiple of `unit`, in the block's own units, up to `largest` times."""

    unit: Fraction
    count: int
    largest: int


def describe_levels(block: Block | Row) -> list[Level]:
    """The priority levels of `block`, the most important first. A block without any has one level.

    Levels that are an accident of the digits of floats count as one.
    """
    if isinstance(block, Row):
        numbers = block.coefficients
        comparisons = Comparisons([high - low for low, high in zip(block.lower, block.upper)])
    elif block.comparisons is None:
        return []
    else:
        numbers, comparisons = block.numbers, block.comparisons
    integers, denominator = clear_denominators(numbers)
    work = Work.allowed(Search())
    found: list[_Part] = []
    pending = [(integers, Fraction(1, denominator))]
    while pending:
        values, unit = pending.pop()
        normal = normalise(values, comparisons)
        if not normal.weights:
            continue
        unit *= normal.divisor
        if len(found) < len(values) + 32 and (parts := find_split(normal.weights, normal.comparisons, work)):
            split, upper, lower = parts[0], normal.restore(parts[1]), normal.restore(parts[2])
            pending += [(lower, unit / split.multiplier), (upper, unit * split.unit / split.multiplier)]
            continue
        found.append(_Part.of(normal, unit))
        while len(found) > 1 and _is_chance(found[-2], found[-1], floats=denominator >= _FLOAT_DIGITS):
            found[-2:] = [_joined(found[-2], found[-1], comparisons)]
    return [part.level for part in found]


class _Part(NamedTuple):
    """A level, and how many of its units each number holds."""

    level: Level
    multiples: list[int]

    @classmethod
    def of(cls, normal: Normal, unit: Fraction) -> "_Part":
        count = len(normal.source) - normal.source.count(0)
        return cls(Level(unit, count, max(normal.weights)), normal.restore(list(normal.weights)))


def _is_chance(above: _Part, below: _Part, floats: bool) -> bool:
    """Whether random floats would part like this. It takes a wide gap, or many numbers, to show otherwise."""
    upper, lower = above.level, below.level
    if not floats and upper.largest < _FLOAT_DIGITS:
        return False
    gap = upper.unit / (lower.unit * lower.largest)
    evidence = max(1, min(upper.count - 1, lower.count)) * (
        math.log2(gap.numerator) - math.log2(gap.denominator)
    )
    # Any numbers lie near the multiples of some unit, and the finer it may be, the nearer.
    cut = any(map(mul, above.multiples, below.multiples))
    return evidence < _EVIDENCE_BITS + cut * upper.largest.bit_length()


def _joined(above: _Part, below: _Part, comparisons: Comparisons) -> _Part:
    (high, low), common = clear_denominators([above.level.unit, below.level.unit])
    normal = normalise([high * a + low * b for a, b in zip(above.multiples, below.multiples)], comparisons)
    return _Part.of(normal, Fraction(normal.divisor, common))
