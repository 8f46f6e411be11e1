"""When new weights would do a floating-point solver no good, or harm."""

from collections.abc import Sequence

from featherweight.core.blocks import Block, Row
from featherweight.core.fitting import HIGHS_ENTRY
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, primitive
from featherweight.core.wording import option
from featherweight.models import Constraint, LinearModel
from featherweight.models.diagnostics import NOISE, Range, harmless, too_fine
from featherweight.models.row_blocks import live_terms
from featherweight.models.variables_and_rows import term_variable
from featherweight.proof.reductions.limits import largest_coefficient
from featherweight.shrinking.reductions.options import ShrinkOptions

ROUND_OFF = 9
"""From this power of ten, the rounding error of a double passes a solver's feasibility tolerance."""


def is_exempt(block: Block | Row, instance: Instance, options: ShrinkOptions) -> bool:
    """Whether `block` needs no search: it is the objective of a floating-point solver, and harmless."""
    solver = options.float_solver(instance)
    if not solver or options.approximate or isinstance(block, Row):
        return False
    return block.comparisons is None or (
        not too_fine(block.numbers) and harmless(solver).covers(Range.of(block.numbers))
    )


def objection(
    block: Block | Row, numbers: Sequence[Number], instance: Instance, options: ShrinkOptions
) -> str:
    """Why `block` is better off without these exact new `numbers`; empty if it should have them."""
    if not (isinstance(instance, LinearModel) and isinstance(block, Block)):
        return ""
    solver = options.float_solver(instance)
    if not solver and (options.limit is not None or not instance.continuous):
        return ""
    count = len(numbers) if block.is_row else sum(map(bool, instance.objective.coefficients))
    old, new = Range.of(block.numbers[:count]), Range.of(numbers[:count])
    if solver:
        if (
            block.comparisons is not None
            and too_fine(block.numbers[:count])
            and not too_fine(numbers[:count])
        ):
            return ""  # Whatever their range, the solver can tell the new values apart, and not the old.
        wider = new.width > old.width + NOISE or new.greatest > max(old.greatest, solver.large) + NOISE
        return "the exact integers that were found have a wider or higher range" if wider else ""
    if block.comparisons is None and new.greatest > max(old.greatest, -old.least) + NOISE:
        return (
            f"as integers they would be further from 1; {option('fit')} with a number of bits converts them"
        )
    return ""


def needs_carries(row: Constraint, model: LinearModel) -> bool:
    """Whether `row` is over integers, with an entry that is both large and too long for a double."""
    if not row.sides or largest_coefficient(row) < HIGHS_ENTRY.size:
        return False
    integral = all(term_variable(term, model.variables).integer for term in live_terms(row))
    return integral and max(map(abs, primitive(row.coefficients))) >= HIGHS_ENTRY.size
