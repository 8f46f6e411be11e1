"""Turn the printed values of a floating-point solver into the exact solution that they stand for."""

from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from fractions import Fraction

from flint import fmpq

from featherweight.core.numbers import Number
from featherweight.core.threads import in_own_thread
from featherweight.lp.program import ZERO, LinearProgram, Translation, rational, translate
from featherweight.lp.solver import solve_program
from featherweight.models import LinearModel
from featherweight.models.solutions import Printed, polish, round_integers

_NOISE = (Fraction(1, 10**12), Fraction(1, 10**9), Fraction(1, 10**7), Fraction(1, 10**5))
"""How far a value may move, relative to its size or to 1. The least that mends all rows is taken."""
_LARGEST_MOVE = Fraction(1, 1000)
"""Past the noise of doubles, no value moves further: 100000 is no round-off for 100001."""
_HARMLESS, _HARMLESS_COST = Fraction(1, 10**9), Fraction(1, 10**8)
"""Values also move this far to reach the optimum, if the objective gains no more than that share."""
_DOUBLE = Fraction(1, 10**14)
"""The share of a value that a print of 15 digits may lose."""


def repair(model: LinearModel, solution: object, derived: Container[str] = ()) -> dict[str, Number]:
    """`solution` with its nearly integral integers rounded, and its other values freed of round-off.

    Of the feasible points that differ from it by round-off alone, the best is taken if no solution with these
    integers beats it; else the values stay as close to a vertex, or to what was given, as they can. If there
    is no such point, only the integers are rounded, and the caller's check refuses the result.
    An integer or a fraction of Python has no round-off, and stays.
    The continuous variables named in `derived` follow from the others, and may move any distance.
    """
    stated = round_integers(model, solution)
    printed = Printed.like(solution, stated)
    given = dict(zip(stated, model.values(solution)))
    loose = {name for name in stated if name in derived or name in printed.derived}
    exact = {name for name in stated if name not in loose and printed.is_exact(name)}
    rounded = {name: given[name] if name in exact else value for name, value in stated.items()}
    if len(exact) == len(rounded):
        return rounded
    integral = all(rounded[x.name].denominator == 1 for x in model.variables if x.integer)
    if not (model.continuous and model.linear and integral):
        polished = polish(model, rounded)
        return polished if all(polished[name] == rounded[name] for name in exact) else rounded

    def box(noise: Fraction) -> list[Number | None]:
        return [
            0 if x.integer or x.name in exact else None if x.name in loose else _reach(value, noise, printed)
            for x, value in zip(model.variables, rounded.values())
        ]

    return in_own_thread(lambda check: _repair(translate(model), rounded, box, check))


def _repair(
    translation: Translation,
    given: dict[str, Number],
    box: Callable[[Fraction], list[Number | None]],
    check: Callable[[], None],
) -> dict[str, Number]:
    """`box` says how far each value may move at a level of noise."""
    model, program, values = translation.model, translation.program, list(given.values())
    for noise in _NOISE:
        near = solve_program(_within(program, values, radii := box(noise)), check)
        if near.status == "optimal":
            break
    else:
        return given
    free = solve_program(_within(program, values, [0 if x.integer else None for x in model.variables]), check)
    cost = program.value(near.point)
    least = program.value(free.point) if free.status == "optimal" else None
    # Noise on the feasible side breaks no row. It is told from a worse solution by how little it costs.
    size = sum((abs(c * x) for c, x in zip(program.cost, near.point)), ZERO)
    if least is not None and noise < _HARMLESS and 0 < cost - least <= size * rational(_HARMLESS_COST):
        wider = solve_program(_within(program, values, box(_HARMLESS)), check)
        if program.value(wider.point) == least:
            near, cost, radii = wider, least, box(_HARMLESS)
    best = cost == least

    def serves(candidate: dict[str, Number]) -> bool:
        close = all(
            r is None or -r <= new - old <= r for new, old, r in zip(candidate.values(), values, radii)
        )
        return (
            close
            and model.feasible(candidate)
            and (not best or model.value(candidate) == translation.value(cost))
        )

    if serves(given):
        return given
    if best and serves(vertex := translation.solution(free.point)):
        return vertex
    return snapped if serves(snapped := polish(model, given)) else translation.solution(near.point)


def _reach(value: Number, noise: Fraction, printed: Printed) -> Number:
    size = max(1, value, -value)
    if value.denominator == 1:
        # A solver's tolerances do not end on an integer by chance. Only the double itself may be off.
        return min(min(noise, _HARMLESS) * size, max(_LARGEST_MOVE, _DOUBLE * size)) + printed.printing_error(
            value
        )
    return min(noise * size, max(_LARGEST_MOVE, _HARMLESS * size)) + printed.printing_error(value)


def _within(
    program: LinearProgram, values: Sequence[Number], radii: Sequence[Number | None]
) -> LinearProgram:
    lower: list[fmpq | None] = list(program.lower)
    upper: list[fmpq | None] = list(program.upper)
    for j, (value, radius, least, most) in enumerate(zip(values, radii, lower, upper)):
        if radius is not None:
            low, high = rational(value - radius), rational(value + radius)
            lower[j], upper[j] = (
                low if least is None else max(low, least),
                high if most is None else min(high, most),
            )
    return replace(program, lower=lower, upper=upper)
