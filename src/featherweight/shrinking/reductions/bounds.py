"""Search for implied bounds and tighter big-Ms, for all solutions or for those as good as a known one."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from featherweight.core.clock import Clock
from featherweight.core.digits import format_number
from featherweight.core.numbers import Number
from featherweight.models import LinearModel, Variable
from featherweight.models.diagnostics import Range, Ranges, harmless, size
from featherweight.proof.reductions.bounds import cutoff_for
from featherweight.proof.reductions.chain import Posed, Witness
from featherweight.shrinking.reductions.derivation import (
    BigM,
    Derivation,
    End,
    current_m,
    find_big_ms,
    is_big,
    propagate,
    take_bounds,
    tighten_big_m,
)
from featherweight.shrinking.reductions.options import ShrinkOptions

Solver = Callable[[LinearModel, float, Clock], Mapping[str, Number] | None]
"""From a model, an effort and a clock to a good feasible solution, if it finds one."""
LP_NONZEROS = 300_000
"""The nonzeros of all linear programs together, times the effort."""
_LEAST_NONZEROS = 300
"""What even the smallest program counts for."""
_POLISH = 20
"""Where propagation has left no M big, the programs get one part in this many."""
_ROUNDS = 4
_FAILURE = 4
"""A program that gains nothing counts this many times."""
_NARROW = 16
"""An integer with a wider range is wide: derived bounds that narrow it may be written into the model."""


def find_bounds(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Nothing is deduced unless the model has a big-M or a bound that could gain by it."""
    model = posed.instance
    if not isinstance(model, LinearModel):
        return None
    solver = options.float_solver(model)
    if not (solver or any(span is None or span[1] - span[0] > 1 for span in model.spans)) or not model.linear:
        return None
    options = replace(options, keep="order")
    big_ms = find_big_ms(model, options)
    if solver:
        loose = (
            Range.of(bound for x in model.variables for bound in (x.lower, x.upper)).greatest > solver.large
        )
    else:
        loose = any(map(is_wide, model.variables))
    if not (big_ms or loose):
        return None
    clock.report("deriving bounds")
    derivation = Derivation(model)
    deduce(derivation, big_ms, options.effort, clock)
    return derivation.witness(worth_writing(derivation, big_ms, options))


def find_optima(
    posed: Posed, options: ShrinkOptions, clock: Clock, solver: Solver | None = None
) -> Witness | None:
    """Solving rests on the reductions, so the caller has to bring the `solver`."""
    model = posed.instance
    if not (options.keep == "optima" and solver and isinstance(model, LinearModel) and model.linear):
        return None
    if not any(model.objective.coefficients) or (solution := solver(model, options.effort, clock)) is None:
        return None
    derivation = Derivation(model, cutoff_for(posed, model, model.value(solution)))
    big_ms = find_big_ms(model, options)
    deduce(derivation, big_ms, options.effort, clock)
    values = [[j, format_number(value)] for j, value in enumerate(model.values(solution)) if value]
    witness = derivation.witness(worth_writing(derivation, big_ms, options))
    return witness and {"solution": values, **witness}


class _OutOfTime(Exception):
    """The time limit has passed. Every fact so far stands."""


def deduce(derivation: Derivation, big_ms: Sequence[BigM], effort: float, clock: Clock) -> None:
    """Fill `derivation`. With a cutoff, reduced costs help too, then covers and cases for what is left."""
    ranges = Ranges.of(derivation.model) if big_ms else Ranges(Range(), Range(), Range(), Range())
    _settle(derivation, big_ms, ranges, clock)
    if not effort or derivation.crossed or not (derivation.has_cutoff or big_ms):
        return
    from featherweight.core.threads import in_own_thread
    from featherweight.shrinking.reductions.probing import add_covers, bound_by_cases

    def work(abandoned: Callable[[], None]) -> None:
        def check() -> None:
            abandoned()
            if clock.expired():
                raise _OutOfTime

        _use_programs(derivation, big_ms, ranges, effort, clock, check)
        for strengthen in (add_covers, bound_by_cases) if derivation.has_cutoff else ():
            left = [big_m for big_m in big_ms if is_big(derivation, big_m)]
            if left and strengthen(derivation, left, effort, check):
                _settle(derivation, big_ms, ranges, clock)
                _use_programs(derivation, big_ms, ranges, effort, clock, check)

    clock.report("bounding by linear programs")
    with suppress(_OutOfTime):
        in_own_thread(work)


def _settle(derivation: Derivation, big_ms: Sequence[BigM], ranges: Ranges, clock: Clock) -> None:
    propagate(derivation, clock)
    for big_m in () if derivation.crossed else big_ms:
        tighten_big_m(derivation, big_m, {}, ranges)


def _use_programs(
    derivation: Derivation,
    big_ms: Sequence[BigM],
    ranges: Ranges,
    effort: float,
    clock: Clock,
    check: Callable[[], None],
) -> None:
    """Lower Ms make stronger programs, so this goes round while some M is halved."""
    left = LP_NONZEROS * effort / (1 if any(is_big(derivation, big_m) for big_m in big_ms) else _POLISH)
    for _ in range(_ROUNDS):
        before = [current_m(derivation, big_m) for big_m in big_ms]
        if derivation.has_cutoff:
            _use_reduced_costs(derivation, check)
        left = _tighten_by_programs(derivation, big_ms, ranges, left, check)
        _settle(derivation, big_ms, ranges, clock)
        halved = any(2 * current_m(derivation, big_m) < old for big_m, old in zip(big_ms, before))
        if left <= 0 or derivation.crossed or not halved:
            return


def _use_reduced_costs(derivation: Derivation, check: Callable[[], None]) -> None:
    """The optimal multipliers plus the cutoff leave each variable the gap divided by its reduced cost."""
    from featherweight.shrinking.reductions.probing import Relaxation

    last, turn = len(derivation.model.constraints), 1 if derivation.model.sense == "min" else -1
    if found := Relaxation(derivation, check).maximise(derivation.gain):
        multipliers = {**found.multipliers, last: found.multipliers.get(last, 0) + turn}
        take_bounds(derivation, multipliers, derivation.total(multipliers))


def _tighten_by_programs(
    derivation: Derivation, big_ms: Sequence[BigM], ranges: Ranges, left: float, check: Callable[[], None]
) -> float:
    """One program for each big-M, the largest M first. Returns the work that is left."""
    from featherweight.shrinking.reductions.probing import Relaxation

    live = [big_m for big_m in big_ms if current_m(derivation, big_m)]
    relaxation = None
    for big_m in sorted(live, key=lambda big_m: size(big_m.unit) - size(current_m(derivation, big_m))):
        if left <= 0 or derivation.crossed:
            break
        check()
        relaxation = relaxation or Relaxation(derivation, check)
        cost = max(_LEAST_NONZEROS, relaxation.entries)
        closed, opened = derivation.implication(big_m.row, big_m.variable)
        best = relaxation.maximise(closed.terms, [opened])
        multipliers = best.multipliers if best else {}
        if best and not best.point:
            take_bounds(derivation, multipliers, derivation.total(multipliers))
        if tighten_big_m(derivation, big_m, multipliers, ranges):
            relaxation, left = None, left - cost
        else:
            left -= _FAILURE * cost
    return left


def worth_writing(derivation: Derivation, big_ms: Sequence[BigM], options: ShrinkOptions) -> list[End]:
    """Bounds that give the engine a smaller box, that replace a harmful one, or that keep only the optima.

    Fixing the variable of an M that is still big makes it harmless.
    For a floating-point solver, none may widen the range of the bounds, except towards 1 for a cure: if it
    fixes the switch of a big-M, replaces a harmful bound, or narrows a wide integer.
    """
    model, solver = derivation.model, options.float_solver(derivation.model)
    present = Range.of(bound for x in model.variables for bound in (x.lower, x.upper))
    allowed = present.including(0)
    written, switches = [], {big_m.variable for big_m in big_ms if solver and is_big(derivation, big_m)}
    for j, (x, lower, upper) in enumerate(zip(model.variables, *derivation.box.limits)):
        if options.keep == "optima":
            useful = x.integer or (lower == upper and lower in (x.lower, x.upper))
        else:
            useful = (j in switches and lower == upper) or (not solver and _smaller_box(x, lower, upper))
        for end, old, new in ((False, x.lower, lower), (True, x.upper, upper)):
            if new != old and (solver is None or allowed.covers(Range.of([new]))):
                relief = (
                    solver
                    and Range.of([old]).greatest > solver.large
                    and harmless(solver).covers(Range.of([new]))
                )
                inside = not solver or (allowed if present.empty else present).covers(Range.of([new]))
                if relief or (useful and (inside or j in switches or is_wide(x))):
                    written.append((j, end))
    return written


def is_wide(x: Variable) -> bool:
    """Whether a smaller box for `x` could save the engine bits worth having."""
    return x.integer and (x.span is None or x.span[1] - x.span[0] > _NARROW)


def _smaller_box(x: Variable, lower: Number | None, upper: Number | None) -> bool:
    if not x.integer or lower is None or upper is None:
        return False
    return x.span is None or (is_wide(x) and 2 * (upper - lower) <= x.span[1] - x.span[0])
