"""Find the least weights for routes or scores, or on request round them to `max_weight`."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING

from featherweight.core.clock import Clock
from featherweight.core.digits import format_number
from featherweight.core.fitting import parse_limits
from featherweight.core.numbers import Number, clear_denominators, common_step, dot, magnitude, rounded_up
from featherweight.core.wording import option
from featherweight.problems import Routes, Scores
from featherweight.proof.reductions.chain import REMARKS, Posed, Witness
from featherweight.proof.reductions.limits import misfit
from featherweight.proof.routes import longest_detour
from featherweight.shrinking.reductions.options import ShrinkOptions

if TYPE_CHECKING:
    from featherweight.shrinking.separation.engine import Least

_OPTIONS = ("keep", "max_weight", "approximate")


def find_routes(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """For a network, whatever `keep` says: nothing else is known to matter."""
    if not isinstance(network := posed.instance, Routes):
        return None
    from featherweight.shrinking.separation.engine import least_weights
    from featherweight.shrinking.separation.routes import RoutesOracle

    options.allow_only(_OPTIONS, "routes")
    least = least_weights(RoutesOracle(network), clock, minimal=options.minimal, effort=options.effort)
    if limit := _must_round(posed, least, options):
        candidates = (
            [max(1, round(Fraction(x * limit, max(lengths)))) for x in lengths]
            for lengths in (clear_denominators(network.lengths)[0], least.numbers)
        )
        weights = min(candidates, key=lambda each: longest_detour(network, each))
        return {"weights": weights, "rounded": True, REMARKS: (least.bound, "")}
    return {"weights": least.numbers, REMARKS: (least.bound, _note(least, options))}


def find_scores(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Unless `minimal`, each new weight is the floor or the ceiling of its old value over `scale`."""
    if not isinstance(scores := posed.instance, Scores):
        return None
    from featherweight.shrinking.separation.engine import least_weights
    from featherweight.shrinking.separation.scores import ScoresOracle

    options.allow_only((*_OPTIONS, "threshold"), "scores")
    scores.require_keep(options.keep)
    oracle, old = ScoresOracle(scores, options.keep), scores.numbers
    least = least_weights(oracle, clock, near=True, minimal=options.minimal, effort=options.effort)
    if limit := _must_round(posed, least, options):
        scale = rounded_up(Fraction(max(map(magnitude, old[: scores.count])), limit), 6)
        witness = {
            "weights": [round(Fraction(w, scale)) for w in old],
            "rounded": True,
            REMARKS: (least.bound, ""),
        }
    else:
        scale = _scale(old[: scores.count], least.numbers[: scores.count])
        witness = {"weights": least.numbers, REMARKS: (least.bound, _note(least, options))}
    return {"keep": options.keep, "scale": format_number(scale), **witness}


def _must_round(posed: Posed, least: "Least", options: ShrinkOptions) -> int | None:
    """`max_weight`, if exact weights pass it. Raises `FitError` unless rounding is allowed."""
    if not (fit := parse_limits(None, options.max_weight)) or least.largest <= (fit.max_weight or 0):
        return None
    if options.approximate:
        return fit.max_weight
    way_out = f"Add {option('approximate', True)} to round them with a proven limit on the loss"
    if least.bound <= (fit.max_weight or 0):
        way_out += (
            f", or search further with {option('time_limit') if options.minimal else option('minimal', True)}"
        )
    raise misfit(posed.blocks()[0].holding(least.numbers), fit, way_out, least.bound)


def _note(least: "Least", options: ShrinkOptions) -> str:
    if least.largest == least.bound:
        return ""
    further = (
        f"with {option('time_limit')} the search runs until then"
        if options.minimal
        else f"{option('minimal', True)} searches further"
    )
    return f"not proven minimal; {further}"


def _scale(old: Sequence[Number], new: Sequence[int]) -> Number:
    """A short decimal that brings each new weight within that much of its old value; else the closest fit."""
    from featherweight.shrinking.separation.engine import scales_near

    if not any(old):
        return 1
    step = common_step(old)
    integers = [int(Fraction(w, step)) for w in old]
    if ends := scales_near(integers, new):
        shorter = (rounded_up(Fraction(2 * step, ends[0] + ends[1]), digits) for digits in count(3))
        return next(scale for scale in shorter if ends[0] < Fraction(step, scale) < ends[1])
    return rounded_up(step * Fraction(max(1, dot(integers, new)), dot(new, new)), 3)
