"""Bounded rounding: integers of a chosen size, with a proven limit on what an optimum can lose."""

import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from featherweight.core.arrays import flatten, is_matrix
from featherweight.core.blocks import Block, Row, Sensitivity
from featherweight.core.comparisons import Comparisons
from featherweight.core.errors import FitError, InputError
from featherweight.core.fitting import Fit, parse_limits
from featherweight.core.inputs import Floats, exact, exact_list
from featherweight.core.numbers import clear_denominators, dot, gcd, rounded_up, simplify
from featherweight.proof.rounding import Approximation, can_round, loss_bound, rounded_weights

_ALL_ZERO = "all {:,} weights round to 0, as fit={!r} limits their sum; max_weight= limits each one"


def approximate(
    weights: Iterable[object],
    *,
    fit: int | str | None = None,
    epsilon: object = None,
    norm: int | None = None,
    box: int | Iterable[int] | None = None,
    floats: Floats = "decimal",
    max_weight: int | None = None,
) -> Approximation:
    """Round the weights of a linear objective, in linear time. This is lossy; `shrink` is not.

    With `fit`, the absolute results sum below 2^fit. With `epsilon`, `max_loss` is at most epsilon times the
    largest absolute weight. By default a solution is a subset.

    Parameters
    ----------
    weights : iterable of numbers
        Ints, floats, Fractions, Decimals, strings or NumPy scalars. A matrix keeps its shape, its type
        and its infinite entries, as in `adapters.shrink_array`.
    fit : int or str, optional
        A number of bits, or a preset such as "cp-sat".
    epsilon : number, optional
        The loss allowed, as a share of the largest weight.
    norm : int, optional
        Two solutions differ by at most this much, summed over all entries.
    box : int or iterable of int, optional
        Two solutions differ by at most this much in each entry.
    floats : {"decimal", "binary", "simplest"}
        What a float means; see `featherweight.exact`.
    max_weight : int, optional
        The most that any one absolute result may be.

    Returns
    -------
    Approximation
        The rounded `weights`, their `scale`, and the proven `max_loss`.

    Raises
    ------
    FitError
        If `epsilon` cannot hold together with `fit` or `max_weight`.
    InputError
        If none of the three is given, or a number or an option is not valid.

    Examples
    --------
    >>> approximate([30.55, 30.45, 61.01], fit=4)
    Approximation(weights=[4, 4, 7], scale=8.14, max_loss=8.15)
    """
    if is_matrix(weights):
        flat = flatten(weights, floats, "weights")
        boxes = flat.spread(box, "box")
        found = approximate(
            flat.numbers, fit=fit, epsilon=epsilon, norm=norm, box=boxes, max_weight=max_weight
        )
        shaped = flat.shaped(found.weights)
        return replace(found, weights=shaped.tolist() if isinstance(weights, list | tuple) else shaped)
    numbers = exact_list(weights, floats)
    comparisons = Comparisons.of(len(numbers), norm, box)
    block = Block("weights", numbers, comparisons, "", Sensitivity(comparisons.largest_norm(), True))
    rounded = round_block(block, parse_limits(fit, max_weight), epsilon, keep_signs=False)
    if max_weight is None and fit is not None and any(numbers) and not any(rounded.weights):
        warnings.warn(_ALL_ZERO.format(len(numbers), fit), stacklevel=2)
    return rounded


def round_block(
    block: Block | Row, fit: Fit | None = None, epsilon: object = None, *, keep_signs: bool = True
) -> Approximation:
    """`approximate` for the goal of any instance. It is only scaled, at no loss, if that is enough.

    With `keep_signs`, no weight becomes 0 while `fit` has room for each to be 1: to many solvers a cost of 0
    is an error. The cost is a few passes over the numbers.
    """
    if not (can_round(block) and isinstance(block, Block)):
        raise FitError(
            f"{block.name} cannot be rounded: its numbers decide feasibility or a threshold, "
            "or a variable without bounds leaves the loss without a limit"
        )
    if fit is None and epsilon is None:
        raise InputError("say how far to round, with fit, max_weight or epsilon")
    integers, denominator = clear_denominators(block.numbers)
    step = Fraction(gcd(integers) or 1, denominator)
    rule = "nearest-nonzero" if keep_signs else "nearest"
    tolerance = None
    trials: list[tuple[Fraction, str]] = []
    if epsilon is not None:
        if (share := exact(epsilon, place="epsilon")) <= 0:
            raise InputError("must be greater than 0", "epsilon")
        tolerance = share * Fraction(max(map(abs, integers), default=0), denominator)
        trials += [(scale, rule) for scale in _scales_for_loss(block, tolerance)]
    if fit is not None:
        trials += [(step, rule), *_trials_for_fit(block, fit, integers, denominator, rule)]
        largest = Fraction(max(map(abs, integers), default=0), denominator)
        if fit.max_weight and largest > step * fit.max_weight:
            step = Fraction(rounded_up(largest / fit.max_weight, fit.max_weight.bit_length() // 3 + 3))
    for scale, rule in trials:
        scale = max(scale, step)
        weights = rounded_weights(integers, scale * denominator, rule)
        if fit is None or fit.holds(replace(block, numbers=weights)):
            loss = loss_bound(block, weights, scale)
            if tolerance is None or loss <= tolerance:
                return Approximation(weights, simplify(scale), loss, rule)
    raise FitError(f"{block.name}: rounding it to fit loses more than epsilon allows; raise one of the two")


def _scales_for_loss(block: Block, tolerance: Fraction) -> list[Fraction]:
    """An error is at most half the scale, or the whole of it where a weight is kept from becoming 0."""
    ones = replace(block, numbers=[1] * len(block.numbers))
    loss_per_error = loss_bound(ones, [0] * len(block.numbers), 1)
    if not (tolerance and loss_per_error):
        return [tolerance]
    return [_three_digits(2 * tolerance / loss_per_error, up=False), tolerance / loss_per_error]


def _trials_for_fit(
    block: Block, fit: Fit, integers: Sequence[int], denominator: int, rule: str
) -> Iterator[tuple[Fraction, str]]:
    """Finest first. Rounding adds at most 1 to each weight, and the last trial adds nothing, so it fits."""
    widths = fit.widths(block)
    total = Fraction(dot(map(abs, integers), widths), denominator)
    count = sum(width for w, width in zip(integers, widths) if w)
    if total and fit.has_bits:
        room = 2 ** fit.allows(block) - 1
        for reserve in dict.fromkeys((0, (count + 1) // 2, count)):
            if reserve <= room:
                yield _three_digits(total / max(1, room - reserve), up=True), rule
        yield _three_digits(total / room, up=True), "toward-zero"


def _three_digits(value: Fraction, *, up: bool) -> Fraction:
    """A scale that reads well, and keeps the loss a finite decimal, at a price of at most 1%."""
    exponent = math.floor(math.log10(value.numerator) - math.log10(value.denominator))
    unit = Fraction(10) ** (exponent - 2)
    return (math.ceil(value / unit) if up else math.floor(value / unit)) * unit
