"""Choose the rows that need a short form, and find it."""

from itertools import chain
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.numbers import primitive
from featherweight.known_solvers import FloatSolver
from featherweight.models import Constraint, LinearModel, rows
from featherweight.models.hazards import LEAK, big_terms
from featherweight.models.ranges import Range, Ranges, harmless
from featherweight.proof.certificate import block_entry
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.short_rows import LEAST_PLACES, MOST_PLACES
from featherweight.reductions.short_rows.judging import has_near_miss, implies
from featherweight.reductions.weights.budget import shrink_blocks
from featherweight.reductions.weights.in_bulk import BULK

_DIGITS = 5
"""A point that breaks a row only past this digit of its largest number may pass for feasible."""


def find_short_rows(
    model: LinearModel, solver: FloatSolver, options: ShrinkOptions, clock: Clock
) -> list[dict[str, Any]]:
    """The entries of a witness. Only a row with a near miss, a big-M or a harmful number is tried."""
    chosen = []
    for index, row in enumerate(model.constraints):
        if rows.has_block(row) and (spans := rows.term_spans(rows.live_terms(row), model.spans)):
            near = has_near_miss(row, spans, _DIGITS)
            tame = harmless(solver).covers(Range.of([*row.coefficients, *row.sides]))
            big = bool(big_terms(row, model.variables, LEAK - solver.integrality)[0])
            if near or big or not tame:
                chosen.append((index, near, big))
    if not chosen:
        return []
    blocks = [rows.row_block(model.constraints[i], model.row_name(i), model.spans) for i, _, _ in chosen]
    ranges, entries = Ranges.of(model), []
    for (index, near, big), block, outcome in zip(chosen, blocks, shrink_blocks(blocks, options, clock)):
        if max(map(abs, outcome.numbers)) >= max(map(abs, primitive(block.numbers))):
            continue
        old = model.constraints[index]
        new = rows.with_row_numbers(old, outcome.numbers, model.spans)
        add = not implies(new, old, model.variables)
        needed = near or (near is None and Range.of(outcome.numbers).greatest < _DIGITS)
        if add and not needed:
            continue
        if (places := _places(new, ranges, solver, model.pseudo_boolean, needed or big)) is not None:
            form = outcome.numbers if outcome.method == BULK else block_entry(block, outcome.proof)
            entries.append({"row": index, "add": add, "places": places, "form": form})
    return entries


def _places(row: Constraint, ranges: Ranges, solver: FloatSolver, whole: bool, cures: bool) -> int | None:
    """The power of ten to divide by that stretches the model's ranges least.

    If no harmless place lies within them, they may grow towards 1; and for a row that `cures`, to 0.1 and 10.
    """
    entries, sides = Range.of(row.coefficients), Range.of(row.sides)
    shifts = sorted(range(LEAST_PLACES, 1 if whole else MOST_PLACES + 1), key=abs)

    def within(matrix_limits: Range, side_limits: Range, places: int) -> bool:
        pairs = (matrix_limits, entries), (side_limits, sides)
        return all(limits.covers(Range(r.least - places, r.greatest - places)) for limits, r in pairs)

    tame = harmless(solver)
    inside = (k for k in shifts if within(ranges.matrix, ranges.sides, k) and within(tame, tame, k))
    beside = (
        k
        for reach in [(0,), (-1, 1)][: 1 + cures]
        for k in shifts
        if k >= 0 and within(ranges.matrix.including(*reach), ranges.sides.including(*reach), k)
    )
    return next(chain(inside, beside), None)
