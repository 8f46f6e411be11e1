"""What becomes of each block: it is left, shrunk exactly, or rounded."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.errors import FitError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, bits, clear_denominators, sign
from featherweight.engine.search import Outcome
from featherweight.fitting import HIGHS_ROW_BITS, is_row
from featherweight.models import LinearModel
from featherweight.proof.certificate import block_entry
from featherweight.rounding import can_round, round_block
from featherweight.workflow.options import ShrinkOptions
from featherweight.workflow.reduction import Prepared, misfit
from featherweight.workflow.sharing import shrink_blocks

Status = Literal["minimal", "shorter", "longer", "nothing found", "left", "rounded", "split"]
"""Only "minimal" says that nothing shorter exists. "shorter" is a smaller largest number."""


@dataclass(frozen=True, repr=False)
class Change:
    """New numbers for a block. `entry` is their part of the certificate: None if they are the old ones."""

    numbers: Sequence[Number]
    status: Status
    method: str = ""
    entry: dict[str, Any] | None = None
    note: str = ""
    loss: Number | None = None


def shrink_exactly(prepared: Prepared, options: ShrinkOptions, clock: Clock) -> list[Change]:
    """An exact change for each shape."""
    blocks, model = prepared.shapes.distinct, prepared.question.instance
    decimals_allowed = isinstance(model, LinearModel) and not model.pseudo_boolean and options.fit is None
    excuses = [_excuse(block, options) for block in blocks]
    outcomes = iter(shrink_blocks([b for b, excuse in zip(blocks, excuses) if not excuse], options, clock))
    return [
        Change(block.numbers, "left", note=excuse)
        if excuse
        else _take(block, next(outcomes), decimals_allowed)
        for block, excuse in zip(blocks, excuses)
    ]


def round_on_request(prepared: Prepared, changes: Sequence[Change], options: ShrinkOptions) -> list[Change]:
    """`changes`, with the goal rounded where that is both asked for and needed.

    Raises `FitError` for a block that is too long and that neither rounding nor carries may shorten.
    """
    blocks = prepared.shapes.distinct
    if options.epsilon is not None and not any(map(can_round, blocks)):
        raise FitError("--epsilon: nothing here may be rounded with a proven loss; try it without")
    splittable = isinstance(prepared.question.instance, LinearModel)
    may_solve = solvable(prepared.question.instance)
    return [
        change if splittable and is_row(block) else _round(block, change, options, may_solve)
        for block, change in zip(blocks, changes)
    ]


def solvable(instance: Instance) -> bool:
    """Whether advice may point to `solve`, which takes no bare list and no continuous variable."""
    if isinstance(instance, LinearModel):
        return all(variable.integer for variable in instance.variables)
    return instance.problem != "weights"


def _excuse(block: Block | Row, options: ShrinkOptions) -> str:
    """The option that exempts `block` from shrinking, if any."""
    if not is_row(block) or not (options.objective_only or options.min_bits):
        return ""
    if (fit := options.limit) and not (fit.holds(block) and all(n.denominator == 1 for n in block.numbers)):
        return ""
    if options.objective_only:
        return "left because of --objective-only"
    return "left because of --min-bits" if bits(block.numbers) < options.min_bits else ""


def _take(block: Block | Row, outcome: Outcome, decimals_allowed: bool) -> Change:
    old, new = list(block.numbers), outcome.numbers
    if new == old:
        return Change(old, "minimal" if outcome.minimal else "nothing found", note=outcome.note)
    largest = max(map(abs, new))
    if decimals_allowed and all(-largest < number < largest for number in old):
        # Blowing decimals up to long integers would only harm a solver that computes in floats.
        only_scaled = isinstance(block, Block) and block.comparisons is None
        if only_scaled and bits(new) == bits(old):
            return Change(old, "left", note=f"{outcome.note}, and it saves no bit; --fit makes them integers")
        if largest.bit_length() > HIGHS_ROW_BITS:
            return Change(
                old, "left", note="as integers they would be past HiGHS's limit; --fit converts them"
            )
    statuses: tuple[Status, ...] = ("nothing found", "longer", "shorter")
    status = (
        "minimal" if outcome.minimal else statuses[sign(largest - max(map(abs, clear_denominators(old)[0])))]
    )
    settled = isinstance(block, Row) and not any(new[:-1])
    method = "bounds" if settled else outcome.method
    return Change(new, status, method, block_entry(block, outcome.proof), outcome.note)


def _round(block: Block | Row, exact: Change, options: ShrinkOptions, may_solve: bool) -> Change:
    fit, shrunk = options.limit, _holding(block, exact.numbers)
    too_long = fit is not None and not fit.holds(shrunk)
    if isinstance(block, Block) and can_round(block) and options.approximate:
        if not too_long and options.epsilon is None:
            return exact
        # The numbers before shrinking are rounded, so that the loss is in the user's units.
        rounded = round_block(block, fit if too_long else None, options.epsilon)
        usable = fit is None or fit.holds(_holding(block, rounded.weights))
        if not too_long and not (usable and bits(rounded.weights) < bits(exact.numbers)):
            return exact
        entry = {"name": block.name, "rounding": rounded.record}
        return Change(rounded.weights, "rounded", "rounding", entry, loss=rounded.max_loss)
    if fit and too_long:
        way_out = (
            "Add --approximate to round it with a proven limit on the loss"
            if can_round(block)
            else "It may not be rounded, as no loss could be proven. Allow more bits"
        )
        solve = ", or get the exact optimum from `featherweight solve`" * may_solve
        raise FitError(f"{misfit(shrunk, fit)}, even after exact shrinking. {way_out}{solve}")
    return exact


def _holding(block: Block | Row, numbers: Sequence[Number]) -> Block | Row:
    if isinstance(block, Row):
        return replace(block, coefficients=numbers[:-1], rhs=numbers[-1])
    return replace(block, numbers=numbers)
