"""Find the rows over integers that a floating-point solver may misjudge, and short forms for them."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, cast

from featherweight.core.clock import Clock
from featherweight.core.fitting import FloatSolver
from featherweight.core.numbers import Number, clear_denominators, magnitude, primitive
from featherweight.models import Constraint, LinearModel, Variable, row_blocks
from featherweight.models.diagnostics import LEAK, Range, Ranges, big_terms, harmless
from featherweight.models.row_blocks import live_terms
from featherweight.models.variables_and_rows import term_variable
from featherweight.proof.certificate import block_entry
from featherweight.proof.reductions.chain import Posed, Witness
from featherweight.proof.reductions.short_rows import LEAST_PLACES, MOST_PLACES
from featherweight.shrinking.reductions.budget import BULK, shrink_blocks
from featherweight.shrinking.reductions.options import ShrinkOptions

_DIGITS = 5
"""A point that breaks a row only past this digit of its largest number may pass for feasible."""
Spans = Sequence[tuple[int, int]]
"""The range of each term whose coefficient is not 0."""
_Bounds = Sequence[tuple[Number, Number]]
_MOST_SUMS = 4096


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Only for a floating-point solver. For any other, `weights` shortens all rows."""
    model, solver = posed.instance, options.float_solver(posed.instance)
    if not (solver and isinstance(model, LinearModel)):
        return None

    entries = find_short_rows(model, solver, options, clock)
    return {"rows": entries} if entries else None


def find_short_rows(
    model: LinearModel, solver: FloatSolver, options: ShrinkOptions, clock: Clock
) -> list[dict[str, Any]]:
    """The entries of a witness. Only a row with a near miss, a big-M or a harmful number is tried."""
    chosen = []
    for index, row in enumerate(model.constraints):
        if row_blocks.has_block(row) and (
            spans := row_blocks.term_spans(row_blocks.live_terms(row), model.spans)
        ):
            near = has_near_miss(row, spans, _DIGITS)
            tame = harmless(solver).covers(Range.of([*row.coefficients, *row.sides]))
            big = bool(big_terms(row, model.variables, LEAK - solver.integrality)[0])
            if near or big or not tame:
                chosen.append((index, near, big))
    if not chosen:
        return []
    blocks = [
        row_blocks.row_block(model.constraints[i], model.row_name(i), model.spans) for i, _, _ in chosen
    ]
    ranges, entries = Ranges.of(model), []
    for (index, near, big), block, outcome in zip(chosen, blocks, shrink_blocks(blocks, options, clock)):
        if max(map(abs, outcome.numbers)) >= max(map(abs, primitive(block.numbers))):
            continue
        old = model.constraints[index]
        new = row_blocks.with_row_numbers(old, outcome.numbers, model.spans)
        add = not implies(new, old, model.variables)
        needed = near or (near is None and Range.of(outcome.numbers).greatest < _DIGITS)
        if add and not needed:
            continue
        if (places := _places(new, ranges, solver, model.pseudo_boolean, needed or big)) is not None:
            form = outcome.numbers if outcome.method == BULK else block_entry(block, outcome.proof)
            entries.append({"row": index, "add": add, "places": places, "form": form})
    return entries


def _places(row: Constraint, ranges: Ranges, solver: FloatSolver, integral: bool, fixes: bool) -> int | None:
    """The power of ten to divide by that stretches the model's ranges least.

    If no harmless place lies within them, they may grow towards 1; and for a row that `fixes`, to 0.1 and 10.
    """
    entries, sides = Range.of(row.coefficients), Range.of(row.sides)
    shifts = sorted(range(LEAST_PLACES, 1 if integral else MOST_PLACES + 1), key=abs)

    def within(matrix_limits: Range, side_limits: Range, places: int) -> bool:
        pairs = (matrix_limits, entries), (side_limits, sides)
        return all(limits.covers(Range(r.least - places, r.greatest - places)) for limits, r in pairs)

    tame = harmless(solver)
    inside = (k for k in shifts if within(ranges.matrix, ranges.sides, k) and within(tame, tame, k))
    beside = (
        k
        for reach in [(0,), (-1, 1)][: 1 + fixes]
        for k in shifts
        if k >= 0 and within(ranges.matrix.including(*reach), ranges.sides.including(*reach), k)
    )
    return next(chain(inside, beside), None)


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
    """Whether every point, integral or not, that meets `new` also meets `old`.

    A relaxation has the bounds as they were declared, which need not be integral. They must be finite.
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
