"""Check the loss that a rounding states."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from featherweight.core.arrays import is_matrix
from featherweight.core.blocks import Block, Row
from featherweight.core.digits import brief, excerpt, format_number
from featherweight.core.errors import CheckError, InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, clear_denominators, simplify

# For each rule: how many halves are added to |w| / scale before it is cut off, and the least result.
_RULES = {"nearest": (1, 0), "nearest-nonzero": (1, 1), "toward-zero": (0, 0)}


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


@dataclass(frozen=True, repr=False)
class Approximation:
    """Each original weight is about `scale` times its entry of `weights`.

    A solution that is optimal under `weights` misses the true optimum by at most `max_loss`, in the original
    units. Ties and near ties are not kept. `rule` says how the quotients were rounded.
    """

    weights: list[int]
    scale: Number
    max_loss: Number
    rule: str

    @property
    def record(self) -> dict[str, Any]:
        """What a certificate needs to repeat and check this rounding."""
        return {
            "scale": format_number(self.scale),
            "rule": self.rule,
            "max_loss": format_number(self.max_loss),
        }

    def __repr__(self) -> str:
        if is_matrix(self.weights):
            shown = [f"{len(self.weights):,} rows"]
        else:
            shown = [*map(brief, self.weights[:8]), *(["..."] if len(self.weights) > 8 else [])]
        scale, loss = (
            brief(x) if isinstance(x, int) else excerpt(format_number(x))[1:-1]
            for x in (self.scale, self.max_loss)
        )
        return f"Approximation(weights=[{', '.join(shown)}], scale={scale}, max_loss={loss})"


def replay_rounding(block: Block | Row, record: object) -> Approximation:
    """The rounding that `record` describes, with its stated loss checked; else `CheckError`."""
    scale = recorded_number(record, "scale")
    rule = record.get("rule") if isinstance(record, dict) else None
    integers, denominator = clear_denominators(block.numbers)
    # A scale below the numbers' own unit gains nothing, and would let a short record ask for huge weights.
    if not isinstance(rule, str) or rule not in _RULES or scale * denominator < 1:
        raise CheckError(f"{block.name}: the rounding has an unknown rule or too small a scale")
    weights = rounded_weights(integers, scale * denominator, rule)
    return Approximation(weights, scale, check_rounding(block, weights, record), rule)


def rounded_weights(integers: Sequence[int], scale: Number, rule: str) -> list[int]:
    halves, least = _RULES[rule]
    times, plus, over = 2 * scale.denominator, halves * scale.numerator, 2 * scale.numerator
    return [
        ((w * times + plus) // over or least) if w > 0 else -((plus - w * times) // over or least) if w else 0
        for w in integers
    ]
