"""Shrink the two sides of a goal's products in turns."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import filterfalse

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.errors import FitError
from featherweight.core.fitting import Fit
from featherweight.core.numbers import Number, bits
from featherweight.core.wording import command, option, option_place
from featherweight.goals import Analysis
from featherweight.problems import Problem
from featherweight.proof.reductions.chain import REMARKS, Posed, Witness
from featherweight.proof.reductions.limits import misfit
from featherweight.proof.reductions.products import Turn, exact_turns
from featherweight.proof.rounding import can_round
from featherweight.shrinking.blocks import search_block
from featherweight.shrinking.engine.effort import Search
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.shrinking.rounding import round_block


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Raises `FitError` if the result is too long."""
    if not (isinstance(posed.instance, Problem) and posed.instance.has_products):
        return None

    turns = find_turns(posed.instance, options, clock)
    return {"turns": [turn.record for turn in turns], REMARKS: turns}


def find_turns(problem: Problem, options: ShrinkOptions, clock: Clock) -> list[Turn]:
    """Turns whose result is within `options.fit`, or `FitError`."""
    first, fit = problem.analysis, options.limit
    roundable = _roundable(first)
    if options.epsilon is not None and not roundable:
        raise FitError(
            f"{option_place('epsilon')}: nothing here may be rounded with a proven loss; try it without"
        )
    search = Search(options.method, options.minimal, options.effort, clock)
    exact = exact_turns(first, lambda block: search_block(block, search))
    too_long = _too_long(problem, exact, fit)
    allowed = (options.epsilon or 0) * _largest_product(first) or None
    if options.approximate and roundable and (too_long or allowed):
        rounded = _rounded_within(problem, fit if too_long else None, allowed)
        if too_long or (not _too_long(problem, rounded, fit) and _bits(rounded) < _bits(exact)):
            return rounded
    if fit and too_long:
        way_out = (
            f"Add {option('approximate', True)} to round it with a proven limit on the loss"
            if roundable
            else "It may not be rounded, as no loss could be proven. Raise the limit"
        )
        raise misfit(too_long, fit, f"{way_out}, or get the exact optimum from {command('solve')}")
    return exact


def _roundable(analysis: Analysis) -> bool:
    return bool(analysis.goal.counted.products) and list(map(can_round, analysis.free_blocks)) == [True]


def _too_long(problem: Problem, turns: list[Turn], fit: Fit | None) -> Block | Row | None:
    if fit is None:
        return None
    return next(filterfalse(fit.holds, problem.with_groups(turns[-1].replaced).blocks()), None)


def _largest_product(analysis: Analysis) -> Number:
    """The largest number of one side times that of the other: what `epsilon` is a share of."""
    assert analysis.sides is not None
    one, other = ([n for group in side for n in group.numbers] for side in analysis.sides.groups)
    return _largest(one) * _largest(other)


def _largest(numbers: Sequence[Number]) -> Number:
    return max((max(number, -number) for number in numbers), default=0)


def _bits(turns: list[Turn]) -> int:
    return max(map(bits, turns[-1].replaced.values()))


def _rounded_within(problem: Problem, fit: Fit | None, allowed: Number | None) -> list[Turn]:
    """Which side of the result counts as the longer is known only afterwards, so aim lower until it fits."""
    aim = fit
    while True:
        turns = _rounded(problem.analysis, aim, allowed)
        if aim is None or aim.bits == 1 or not aim.has_bits or not _too_long(problem, turns, fit):
            return turns
        aim = replace(aim, bits=aim.bits - 1)


def _rounded(first: Analysis, fit: Fit | None, allowed: Number | None) -> list[Turn]:
    """Round the shorter side if it needs that, and then the longer. Each may lose half of what is allowed."""
    assert first.sides is not None
    if first.sides.separable and _roundable(shorter := first.holding(1, {})):
        # Where the limit is on the goal's value, the two sides share its bits.
        share = fit and Fit(max(1, fit.bits // 2) if fit.ranges else fit.bits, max_weight=fit.max_weight)
        turn, scale, loss = _round(shorter, 1, share, allowed and Fraction(allowed, 2))
        if loss:
            return [turn, _round(first.holding(0, turn.replaced), scale, fit, allowed and allowed - loss)[0]]
    return [_round(first, 1, fit, allowed)[0]]


def _round(
    analysis: Analysis, unit: Number, fit: Fit | None, allowed: Number | None
) -> tuple[Turn, Number, Number]:
    """A turn that rounds, the goal's unit after it, and its loss. `unit` is the goal's before it."""
    (block,) = analysis.free_blocks
    epsilon = allowed and Fraction(allowed, unit * _largest(block.numbers))
    rounded = round_block(block, fit, epsilon)
    turn = Turn(analysis, [rounded.weights], [{"name": block.name, "rounding": rounded.record}])
    return turn, unit * analysis.step * rounded.scale, unit * rounded.max_loss
