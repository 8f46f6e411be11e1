"""Whether a tolerance can misjudge a row over integers, and whether another row is as strong in the LP."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from featherweight.core.numbers import Number, clear_denominators
from featherweight.models import Constraint, Variable
from featherweight.models.rows import live_terms
from featherweight.models.variables_and_rows import magnitude, term_variable

Spans = Sequence[tuple[int, int]]
"""The range of each term whose coefficient is not 0."""

_Bounds = Sequence[tuple[Number, Number]]
_MOST_SUMS = 4096


def has_near_miss(row: Constraint, spans: Spans, digits: int) -> bool | None:
    """Whether a point breaks `row` by at most 10^-digits of its largest number; None if too many to try."""
    integers = clear_denominators([*filter(None, row.coefficients), *row.sides])[0]
    margin = max(map(abs, integers)) // 10**digits
    if not margin:
        return False
    terms = list(zip(integers, spans))
    halves = terms[::2], terms[1::2]
    if any(math.prod(most - least + 1 for _, (least, most) in half) > _MOST_SUMS for half in halves):
        return None
    first, second = map(_sums, halves)
    starts = [integers[-1]] * (row.upper is not None) + [integers[len(spans)] - margin - 1] * (
        row.lower is not None
    )
    return any(
        bisect_right(second, start + margin - total) > bisect_right(second, start - total)
        for start in starts
        for total in first
    )


def implies(new: Constraint, old: Constraint, variables: Sequence[Variable]) -> bool:
    """Whether every point, whole or not, that meets `new` also meets `old`.

    A relaxation has the bounds as they were declared, which need not be whole. They must be finite.
    """
    named = (term_variable(term, variables) for term in live_terms(old))
    spans = cast(_Bounds, [(x.lower, x.upper) for x in named])
    pairs = [(a, b) for a, b in zip(old.coefficients, new.coefficients) if a]
    return all(
        any(_follows([(s * a, t * b) for a, b in pairs], side, limit, spans) for t, limit in _sides(new))
        for s, side in _sides(old)
    )


def _sides(row: Constraint) -> list[tuple[int, Number]]:
    return [(turn, turn * side) for turn, side in ((-1, row.lower), (1, row.upper)) if side is not None]


def _follows(pairs: Sequence[tuple[Number, Number]], side: Number, limit: Number, spans: _Bounds) -> bool:
    """Whether b.x <= limit gives a.x <= side: a fractional knapsack, from where a.x is greatest."""
    corners = [most if a > 0 else least for (a, _), (least, most) in zip(pairs, spans)]
    total = sum(a * corner for (a, _), corner in zip(pairs, corners))
    excess = sum(b * corner for (_, b), corner in zip(pairs, corners)) - limit
    moves = [
        (Fraction(a, b), magnitude(b) * (most - least))
        for (a, b), (least, most) in zip(pairs, spans)
        if a * b > 0
    ]
    for price, relief in sorted(moves):
        taken = max(0, min(relief, excess))
        total, excess = total - price * taken, excess - taken
    return excess > 0 or total <= side


def _sums(terms: Sequence[tuple[int, tuple[int, int]]]) -> list[int]:
    sums = [0]
    for a, (least, most) in terms:
        sums = [total + a * x for x in range(least, most + 1) for total in sums]
    return sorted(sums)
