"""Search for implied bounds and lower big-Ms, for all solutions or for those as good as a known one."""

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
    big_m,
    is_big,
    lower_big_m,
    propagate,
    take_bounds,
)
from featherweight.shrinking.reductions.options import ShrinkOptions

Solver = Callable[[LinearModel, float, Clock], Mapping[str, Number] | None]
"""From a model, an effort and a clock to a good feasible solution, if it finds one."""
LP_ENTRIES = 300_000
"""The matrix entries of all linear programs together, times the effort."""
_LEAST_ENTRIES = 300
"""What even the smallest program counts for."""
_POLISH = 20
"""Where propagation has left no M big, the programs get one part in this many."""
_ROUNDS = 4
_FAILURE = 4
"""A program that gains nothing counts this many times."""
_NARROW = 16


def find_bounds(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Nothing is deduced unless the model has a big-M or a bound that could gain by it."""
    model = posed.instance
    if not isinstance(model, LinearModel):
        return None
    solver = options.float_solver(model)
    if not (solver or any(span is None or span[1] - span[0] > 1 for span in model.spans)) or not model.linear:
        return None
    from featherweight.shrinking.reductions.derivation import Derivation, find_big_ms

    options = replace(options, keep="order")
    gates = find_big_ms(model, options)
    if solver:
        loose = (
            Range.of(bound for x in model.variables for bound in (x.lower, x.upper)).greatest > solver.large
        )
    else:
        loose = any(map(is_wide, model.variables))
    if not (gates or loose):
        return None
    clock.report("deriving bounds")
    notebook = Derivation(model)
    deduce(notebook, gates, options.effort, clock)
    return notebook.witness(worth_writing(notebook, gates, options))


def find_optima(
    posed: Posed, options: ShrinkOptions, clock: Clock, solver: Solver | None = None
) -> Witness | None:
    """Solving rests on the reductions, so the caller has to bring the `solver`."""
    model = posed.instance
    if not (options.keep == "optima" and solver and isinstance(model, LinearModel) and model.linear):
        return None
    from featherweight.shrinking.reductions.derivation import Derivation, find_big_ms

    if not any(model.objective.coefficients) or (solution := solver(model, options.effort, clock)) is None:
        return None
    notebook = Derivation(model, cutoff_for(posed, model, model.value(solution)))
    gates = find_big_ms(model, options)
    deduce(notebook, gates, options.effort, clock)
    values = [[j, format_number(value)] for j, value in enumerate(model.values(solution)) if value]
    witness = notebook.witness(worth_writing(notebook, gates, options))
    return witness and {"solution": values, **witness}


class _OutOfTime(Exception):
    """The time limit has passed. Every fact so far stands."""


def deduce(notebook: Derivation, gates: Sequence[BigM], effort: float, clock: Clock) -> None:
    """Fill `notebook`. With a cutoff, reduced costs help too, and then covers and cases for what is left."""
    ranges = Ranges.of(notebook.model) if gates else Ranges(Range(), Range(), Range(), Range())
    _settle(notebook, gates, ranges, clock)
    if not effort or notebook.crossed or not (notebook.has_cutoff or gates):
        return
    from featherweight.core.threads import in_own_thread
    from featherweight.shrinking.reductions.probing import add_covers, bound_by_cases

    def work(abandoned: Callable[[], None]) -> None:
        def check() -> None:
            abandoned()
            if clock.expired():
                raise _OutOfTime

        _use_programs(notebook, gates, ranges, effort, clock, check)
        for strengthen in (add_covers, bound_by_cases) if notebook.has_cutoff else ():
            left = [gate for gate in gates if is_big(notebook, gate)]
            if left and strengthen(notebook, left, effort, check):
                _settle(notebook, gates, ranges, clock)
                _use_programs(notebook, gates, ranges, effort, clock, check)

    clock.report("bounding by linear programs")
    with suppress(_OutOfTime):
        in_own_thread(work)


def _settle(notebook: Derivation, gates: Sequence[BigM], ranges: Ranges, clock: Clock) -> None:
    propagate(notebook, clock)
    for gate in () if notebook.crossed else gates:
        lower_big_m(notebook, gate, {}, ranges)


def _use_programs(
    notebook: Derivation,
    gates: Sequence[BigM],
    ranges: Ranges,
    effort: float,
    clock: Clock,
    check: Callable[[], None],
) -> None:
    """Lower Ms make stronger programs, so this goes round while some M is halved."""
    left = LP_ENTRIES * effort / (1 if any(is_big(notebook, gate) for gate in gates) else _POLISH)
    for _ in range(_ROUNDS):
        before = [big_m(notebook, gate) for gate in gates]
        if notebook.has_cutoff:
            _use_reduced_costs(notebook, check)
        left = _lower_by_programs(notebook, gates, ranges, left, check)
        _settle(notebook, gates, ranges, clock)
        halved = any(2 * big_m(notebook, gate) < old for gate, old in zip(gates, before))
        if left <= 0 or notebook.crossed or not halved:
            return


def _use_reduced_costs(notebook: Derivation, check: Callable[[], None]) -> None:
    """The optimal multipliers plus the cutoff leave each variable the gap divided by its reduced cost."""
    from featherweight.shrinking.reductions.probing import Relaxation

    last, turn = len(notebook.model.constraints), 1 if notebook.model.sense == "min" else -1
    if found := Relaxation(notebook, check).maximise(notebook.gain):
        multipliers = {**found.multipliers, last: found.multipliers.get(last, 0) + turn}
        take_bounds(notebook, multipliers, notebook.total(multipliers))


def _lower_by_programs(
    notebook: Derivation, gates: Sequence[BigM], ranges: Ranges, left: float, check: Callable[[], None]
) -> float:
    """One program for each gate, the largest M first. Returns the work that is left."""
    from featherweight.shrinking.reductions.probing import Relaxation

    live = [gate for gate in gates if big_m(notebook, gate)]
    relaxation = None
    for gate in sorted(live, key=lambda gate: size(gate.unit) - size(big_m(notebook, gate))):
        if left <= 0 or notebook.crossed:
            break
        check()
        relaxation = relaxation or Relaxation(notebook, check)
        cost = max(_LEAST_ENTRIES, relaxation.entries)
        closed, opened = notebook.gate(gate.row, gate.variable)
        best = relaxation.maximise(closed.terms, [opened])
        multipliers = best.multipliers if best else {}
        if best and not best.point:
            take_bounds(notebook, multipliers, notebook.total(multipliers))
        if lower_big_m(notebook, gate, multipliers, ranges):
            relaxation, left = None, left - cost
        else:
            left -= _FAILURE * cost
    return left


def worth_writing(notebook: Derivation, gates: Sequence[BigM], options: ShrinkOptions) -> list[End]:
    """Bounds that give the engine a smaller box, that replace a harmful one, or that keep only the optima.

    Fixing the variable of an M that is still big disarms it.
    For a floating-point solver, none may widen the range of the bounds, except towards 1 for a cure: if it
    disarms an M, replaces a harmful bound, or narrows a wide integer.
    """
    model, solver = notebook.model, options.float_solver(notebook.model)
    present = Range.of(bound for x in model.variables for bound in (x.lower, x.upper))
    allowed = present.including(0)
    written, switches = [], {gate.variable for gate in gates if solver and is_big(notebook, gate)}
    for j, (x, lower, upper) in enumerate(zip(model.variables, *notebook.box.limits)):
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
