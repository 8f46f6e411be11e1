"""Find short integers for each block: exactly, or on request by rounding the goal."""

from collections.abc import Sequence

from featherweight.core.blocks import Block, Row
from featherweight.core.clock import Clock
from featherweight.core.errors import FitError
from featherweight.core.fitting import HIGHS_ROW_BITS, largest_weight
from featherweight.core.instance import Instance
from featherweight.core.numbers import bits
from featherweight.core.wording import command, option, option_place
from featherweight.models import LinearModel
from featherweight.problems import Problem
from featherweight.proof.certificate import ShrunkBlock, block_entry
from featherweight.proof.reductions.chain import REMARKS, Posed, Status, Witness
from featherweight.proof.reductions.limits import misfit
from featherweight.proof.reductions.weights import Replacement, shapes_of
from featherweight.proof.rounding import can_round
from featherweight.shrinking.blocks import search_block
from featherweight.shrinking.engine.effort import Search
from featherweight.shrinking.reductions.budget import BULK, shrink_blocks
from featherweight.shrinking.reductions.harm import is_exempt, objection
from featherweight.shrinking.reductions.options import ShrinkOptions, solvable
from featherweight.shrinking.rounding import round_block


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Raises `FitError` for a block that is too long, and that no later step can shorten."""
    if isinstance(posed.instance, Problem) and posed.instance.has_products:
        return None  # The step for products has treated every block.
    blocks = posed.blocks()
    # The rows of a floating-point solver have steps of their own.
    floats = options.float_solver(posed.instance)
    rows_stay = bool(floats) or (options.objective_only and options.limit is None)
    goal_only = rows_stay and any(block.is_row for block in blocks)
    shapes = shapes_of(blocks, goal_only)
    found = find_replacements(posed.instance, shapes.distinct, options, clock)
    entries = [replacement.entry for replacement in found]
    why = "" if floats else f"left because of {option('objective_only', True)}"
    return {"blocks": entries, **({"goal_only": True} if goal_only else {}), REMARKS: (shapes, found, why)}


def find_replacements(
    instance: Instance, blocks: Sequence[Block | Row], options: ShrinkOptions, clock: Clock
) -> list[Replacement]:
    """New numbers for each of `blocks`: exact ones, unless rounding is both asked for and needed."""
    if options.epsilon is not None and not any(map(can_round, blocks)):
        raise FitError(
            f"{option_place('epsilon')}: nothing here may be rounded with a proven loss; try it without"
        )
    model = instance if isinstance(instance, LinearModel) else None
    decimals_allowed = model is not None and not model.pseudo_boolean and options.limit is None
    excuses = ["" if is_exempt(block, instance, options) else _excuse(block, options) for block in blocks]
    searched = [block for block, excuse in zip(blocks, excuses) if excuse is None]
    outcomes = iter(shrink_blocks(searched, options, clock))
    found, fit = [], options.limit
    for block, excuse in zip(blocks, excuses):
        if excuse is not None:
            exact = Replacement(block.numbers, "left", note=excuse)
        else:
            exact = _take(block, _within_max_weight(block, next(outcomes), options, clock), decimals_allowed)
            if exact.entry is not None and (why := objection(block, exact.numbers, instance, options)):
                exact = Replacement(block.numbers, "left", note=why)
        # A model's row whose sum is too long is left to the steps that follow.
        splits = model and block.is_row and not (fit and fit.exceeded_by(block.holding(exact.numbers)))
        found.append(exact if splits else _round(block, exact, options, instance))
    return found


def _within_max_weight(
    block: Block | Row, found: ShrunkBlock, options: ShrinkOptions, clock: Clock
) -> ShrunkBlock:
    """Before `max_weight` is given up, the least weights are sought."""
    fit = options.limit
    if not (fit and fit.exceeded_by(block.holding(found.numbers))) or found.minimal or options.minimal:
        return found
    if options.method != "auto":
        return found
    least = search_block(block, Search("auto", True, options.effort, clock))
    return min(least, found, key=lambda each: largest_weight(block.holding(each.numbers)))


def _excuse(block: Block | Row, options: ShrinkOptions) -> str | None:
    """The note on a block that an option exempts from shrinking."""
    if not block.is_row or not (options.objective_only or options.min_bits):
        return None
    if (fit := options.limit) and not (fit.holds(block) and block.cleared[1] == 1):
        return None
    if options.objective_only:
        return f"left because of {option('objective_only', True)}"
    return f"left because of {option('min_bits')}" if block.bits < options.min_bits else None


def _take(block: Block | Row, outcome: ShrunkBlock, decimals_allowed: bool) -> Replacement:
    new, (integers, denominator) = outcome.numbers, block.cleared
    if denominator == 1 and new == integers:
        return Replacement(
            block.numbers, "minimal" if outcome.minimal else "nothing found", note=outcome.note
        )
    largest, before = max(map(abs, new)), max(map(abs, integers))
    if decimals_allowed and before < largest * denominator:
        # Blowing decimals up to long integers would only harm a solver that computes in floats.
        only_scaled = isinstance(block, Block) and block.comparisons is None
        if only_scaled and bits(new) == block.bits:
            return Replacement(
                block.numbers, "left", note=f"{outcome.note}, and it saves no bit; {_converting()}"
            )
        if largest.bit_length() > HIGHS_ROW_BITS:
            note = f"as integers they would be past HiGHS's limit; {_converting()}"
            return Replacement(block.numbers, "left", note=note)
    status = "minimal" if outcome.minimal else _compared(largest, before)
    settled = isinstance(block, Row) and not any(new[:-1])
    method = "bounds" if settled else outcome.method
    entry = new if outcome.method == BULK else block_entry(block, outcome.proof)
    return Replacement(new, status, method, entry, outcome.note)


def _converting() -> str:
    return f"{option('fit')} with a number of bits makes them integers"


def _compared(new: int, old: int) -> Status:
    if new == old:
        return "nothing found"
    return "shorter" if new < old else "longer"


def _round(block: Block | Row, exact: Replacement, options: ShrinkOptions, instance: Instance) -> Replacement:
    fit, shrunk = options.limit, block.holding(exact.numbers)
    too_long = fit is not None and not fit.holds(shrunk)
    if isinstance(block, Block) and can_round(block) and options.approximate:
        if not too_long and options.epsilon is None:
            return exact
        # The numbers before shrinking are rounded, so that the loss is in the user's units.
        rounded = round_block(block, fit if too_long else None, options.epsilon)
        usable = fit is None or fit.holds(block.holding(rounded.weights))
        if not too_long and not (usable and bits(rounded.weights) < bits(exact.numbers)):
            return exact
        entry = {"name": block.name, "rounding": rounded.record}
        return Replacement(rounded.weights, "rounded", "rounding", entry)
    if fit and too_long and not options.float_solver(instance):
        way_out = (
            f"Add {option('approximate', True)} to round it with a proven limit on the loss"
            if can_round(block)
            else "It may not be rounded, as no loss could be proven. Raise the limit"
        )
        solve = f", or get the exact optimum from {command('solve')}" if solvable(instance) else ""
        raise misfit(
            shrunk, fit, way_out + solve, largest_weight(shrunk) if exact.status == "minimal" else None
        )
    return exact
