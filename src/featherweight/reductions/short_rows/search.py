"""Choose the rows that need a short form, and find it."""

from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.numbers import primitive
from featherweight.known_solvers import FloatSolver
from featherweight.models import Constraint, LinearModel, rows
from featherweight.models.hazards import LEAK, big_terms
from featherweight.models.ranges import Range, Ranges, harmless
from featherweight.proof.certificate import block_entry
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.short_rows import MOST_PLACES, divided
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
            if near or not tame or big_terms(row, model.variables, LEAK - solver.integrality)[0]:
                chosen.append((index, spans, near))
    if not chosen:
        return []
    blocks = [rows.row_block(model.constraints[i], model.row_name(i), model.spans) for i, _, _ in chosen]
    ranges, entries = Ranges.of(model), []
    for (index, spans, near), block, outcome in zip(chosen, blocks, shrink_blocks(blocks, options, clock)):
        if max(map(abs, outcome.numbers)) >= max(map(abs, primitive(block.numbers))):
            continue
        old = model.constraints[index]
        new = rows.with_row_numbers(old, outcome.numbers, model.spans)
        add = not implies(new, old, spans)
        needed = near or (near is None and Range.of(outcome.numbers).greatest < _DIGITS)
        if (needed or not add) and (places := _places(new, ranges, model.pseudo_boolean)) is not None:
            form = outcome.numbers if outcome.method == BULK else block_entry(block, outcome.proof)
            entries.append({"row": index, "add": add, "places": places, "form": form})
    return entries


def _places(row: Constraint, ranges: Ranges, whole: bool) -> int | None:
    """The least power of ten to divide by that leaves the row no further from 1 than the model is."""
    for places in range(1 if whole else MOST_PLACES + 1):
        new = divided(row, places)
        matrix, sides = (each.including(-1, 1) for each in (ranges.matrix, ranges.sides))
        if matrix.covers(Range.of(new.coefficients)) and sides.covers(Range.of(new.sides)):
            return places
    return None
