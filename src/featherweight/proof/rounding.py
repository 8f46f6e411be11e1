"""Check the loss that a rounding states."""

from collections.abc import Sequence
from fractions import Fraction

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError, InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, clear_denominators, simplify


def can_round(block: Block | Row) -> bool:
    """Whether `block` is a goal whose numbers decide neither feasibility nor a threshold."""
    return (
        isinstance(block, Block)
        and block.sensitivity is not None
        and (block.comparisons is None or block.comparisons.threshold is None)
    )


def loss_bound(block: Block | Row, weights: Sequence[int], scale: Number) -> Number:
    """The most by which an optimum under `weights` can miss the optimum under `block.numbers`.

    Write w = scale * v + r. If x is optimal under v, then scale * v ranks it no worse than any y, so under w
    it is worse by at most what r can add to the difference: h(r) for a linear goal, and otherwise the most
    that r moves the value of x plus the most that it moves the value of y.
    """
    if not (can_round(block) and isinstance(block, Block) and block.sensitivity):
        raise CheckError(f"{block.name}: these numbers must not be rounded")
    if scale <= 0 or len(weights) != len(block.numbers):
        raise CheckError(f"{block.name}: a rounding needs a positive scale and one integer for each weight")
    integers, denominator = clear_denominators(block.numbers)
    p, q = scale.numerator * denominator, scale.denominator
    errors = [w * q - p * v for w, v in zip(integers, weights)]
    if block.sensitivity.linear and block.comparisons is not None:
        loss: Number = block.comparisons.reach(errors)
    else:
        loss = 2 * block.sensitivity.norm * max(map(abs, errors), default=0)
    return simplify(Fraction(loss, denominator * q))


def check_rounding(block: Block | Row, weights: Sequence[int], record: object) -> Number:
    """The loss that `record` states, once it is proven for `weights` in place of `block.numbers`."""
    stated = recorded_number(record, "max_loss")
    if loss_bound(block, weights, recorded_number(record, "scale")) > stated:
        raise CheckError(f"{block.name}: the rounding can lose more than the certificate states")
    return stated


def recorded_number(record: object, key: str) -> Number:
    """The number under `key` in the record of a rounding."""
    try:
        return exact(record.get(key) if isinstance(record, dict) else None)
    except InputError as error:
        raise CheckError(f"the {key} of a rounding: {error}") from None
