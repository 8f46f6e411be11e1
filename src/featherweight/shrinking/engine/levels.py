"""Levels: write w = s * u + r so that u decides and r breaks ties, and shrink the two on their own."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from featherweight.core.blocks import Block, Row
from featherweight.core.comparisons import Comparisons
from featherweight.core.normal_form import Normal, Split, normalise, stack, worth_merging
from featherweight.core.numbers import clear_denominators
from featherweight.shrinking.engine.effort import SECOND, Recurse, Search, Step, Work, encode_split
from featherweight.shrinking.engine.units import Found, find_split

__all__ = ["Level", "describe_levels", "levels", "peel"]
"""The first two were released under this module's name."""
_DEEPEST = 16
_FLOAT_DIGITS = 10**13
_EVIDENCE_BITS = 13


def levels(normal: Normal, recurse: Recurse, work: Work) -> Step | None:
    """Peel off the levels that can be found, or return None if there is none. Near-linear time."""
    if work.depth > _DEEPEST:
        return None
    work.clock.report(f"looking for levels in {len(normal.weights):,} weights")

    def attempt(tight: bool) -> Step | None:
        return peel(
            normal, lambda w, comparisons: find_split(w, comparisons, work, tight), recurse, work, "levels"
        )

    # Round units keep deeper levels intact, tight ones leave the least residue. Neither always wins.
    plain = attempt(tight=False)
    if plain and work.depth < 2 and work.afford(5000 + 50 * len(normal.weights), SECOND / 4):
        tight = attempt(tight=True)
        return tight if tight and max(tight.numbers) < max(plain.numbers) else plain
    return plain


def peel(
    normal: Normal,
    next_split: Callable[[list[int], Comparisons], Found | None],
    recurse: Recurse | None,
    work: Work,
    method: str,
) -> Step | None:
    """Apply `next_split` to one residue after another, shrink the parts by `recurse`, and stack them."""

    def shrink(values: list[int], comparisons: Comparisons) -> Step:
        if recurse:
            return recurse(values, comparisons, work.part())
        part = normalise(values, comparisons)
        return Step(part.restore(part.weights), [])

    weights, comparisons = normal.weights, normal.comparisons
    done: list[tuple[Split, Step, Comparisons, Normal]] = []
    while weights and len(done) < len(normal.weights) + 32 and (found := next_split(weights, comparisons)):
        split, upper, lower = found
        rest = normalise(lower, comparisons, not recurse or worth_merging(lower))
        done.append((split, shrink(upper, comparisons), comparisons, rest))
        weights, comparisons = rest.weights, rest.comparisons
    if not done:
        return None
    last = shrink(weights, comparisons)
    weights = last.numbers
    for _, part, comparisons, rest in reversed(done):
        weights = stack(part.numbers, rest.restore(weights), comparisons)
    records = [{**encode_split(split), "proof": part.proof} for split, part, _, _ in done]
    methods = (method, *(name for _, part, _, _ in done for name in part.methods), *last.methods)
    return Step(weights, [{"step": "levels", "levels": records, "rest": last.proof}], methods)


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
