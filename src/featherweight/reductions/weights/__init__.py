"""Give each block short integers: exactly, or on request by rounding the goal.

The witness has an entry for each distinct shape. With `goal_only` the rows have none, and stay.
"""

from collections.abc import Sequence
from itertools import takewhile

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.collector import paused_collection
from featherweight.core.errors import CheckError
from featherweight.core.spelling import option
from featherweight.problems import Problem
from featherweight.proof.reading import require
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed
from featherweight.reductions.reduction import REMARKS, Promise, Reduced, Reduction, Witness
from featherweight.reductions.weights.entries import prove
from featherweight.reductions.weights.shapes import Shapes, find_shapes
from featherweight.reductions.weights.table import table


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Raises `FitError` for a block that is too long, and that no later step can shorten."""
    from featherweight.reductions.weights.search import find_replacements

    if isinstance(posed.instance, Problem) and posed.instance.has_products:
        return None  # The step for products has treated every block.
    blocks = posed.blocks()
    # The rows of a floating-point solver have steps of their own.
    floats = options.float_solver(posed.instance)
    rows_stay = bool(floats) or (options.objective_only and options.fit is None)
    goal_only = rows_stay and any(block.is_row for block in blocks)
    shapes = _shapes(blocks, goal_only)
    found = find_replacements(posed.instance, shapes.distinct, options, clock)
    entries = [replacement.entry for replacement in found]
    why = "" if floats else f"left because of {option('objective_only', True)}"
    return {"blocks": entries, **({"goal_only": True} if goal_only else {}), REMARKS: (shapes, found, why)}


@paused_collection()
def apply(posed: Posed, witness: Witness) -> Reduced:
    """The numbers that the proofs lead to. What they must keep is derived from `posed` alone."""
    blocks, goal_only = posed.blocks(), witness.get("goal_only", False)
    require(isinstance(goal_only, bool), "malformed proof: expected true or false")
    shapes, found, why = witness.get(REMARKS) or (_shapes(blocks, goal_only), (), "")
    proven, losses = prove(shapes.distinct, witness.get("blocks"))
    for shape, replacement, numbers in zip(shapes.distinct, found, proven):
        if list(replacement.numbers) != list(numbers):
            raise CheckError(
                f"{shape.name}: the proof leads to other numbers; this is a fault in featherweight"
            )
    return Reduced(
        (posed.with_goals if goal_only else posed.with_numbers)(shapes.spread(proven)),
        promise=Promise.BOUNDED_LOSS if losses else Promise.ORDER,
        unit=None,
        losses=losses,
        exact=[block for block in blocks if block.name not in losses],
        blocks=table(blocks, shapes, found, why) if REMARKS in witness else (),
    )


def _shapes(blocks: Sequence[Block | Row], goal_only: bool) -> Shapes:
    """The shapes of all `blocks`, or of those before the first row."""
    return find_shapes(list(takewhile(lambda block: not block.is_row, blocks)) if goal_only else blocks)


WEIGHTS = Reduction("weights", find, apply)
