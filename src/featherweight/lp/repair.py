"""Turn the printed values of a floating-point solver into the exact solution that they stand for."""

from collections.abc import Callable, Container, Sequence
from fractions import Fraction

from featherweight.core.clock import Clock
from featherweight.core.numbers import Number, magnitude
from featherweight.core.rationals import Rationals
from featherweight.core.session import Session, Stopped
from featherweight.core.threads import Overdue, in_time
from featherweight.lp.program import SparseLp
from featherweight.lp.relaxation import ModelLp, Relaxed
from featherweight.lp.simplex import LpSolution
from featherweight.lp.warm import WarmLp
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


def repair(
    model: LinearModel,
    solution: object,
    derived: Container[str] = (),
    warm: WarmLp | None = None,
    clock: Clock | None = None,
) -> dict[str, Number]:
    """`solution` with its nearly integral integers rounded, and its other values freed of round-off.

    Of the feasible points that differ from it by round-off alone, the best is taken if no solution with these
    integers beats it; else the values stay as close to a vertex, or to what was given, as they can. If there
    is no such point, only the integers are rounded, and the caller's check refuses the result.
    An integer or a fraction of Python has no round-off, and stays.
    The continuous variables named in `derived` follow from the others, and may move any distance.
    `warm` is left at the best basis for these integers. At the time limit it raises `Overdue`.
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

    session = Session(clock or Clock())

    def check() -> None:
        session.check() if session.stopping else session.check_finishing()

    def work() -> dict[str, Number]:
        solver = warm or WarmLp(list(rounded.values()))
        return _repair(ModelLp.of(model), rounded, box, lambda program: solver.solve(program, check))

    try:
        return in_time(work, session.overdue)
    except Stopped:
        raise Overdue from None
    finally:
        session.cancel()


def _repair(
    lp: ModelLp,
    given: dict[str, Number],
    box: Callable[[Fraction], list[Number | None]],
    solve: Callable[[SparseLp], LpSolution],
) -> dict[str, Number]:
    """`box` says how far each value may move at a level of noise."""
    model, values = lp.model, list(given.values())

    def best_within(radii: Sequence[Number | None]) -> Relaxed:
        return Relaxed(lp, solve(_within(lp.program, values, radii)))

    def holds(candidate: Rationals, radii: Sequence[Number | None]) -> bool:
        limits = _within(lp.program, values, radii)
        return not candidate.outside(limits.lower, limits.upper)

    free = best_within([0 if integer else None for integer in model.columns.integer])
    least = free.value if free.status == "optimal" else None
    for noise in _NOISE if free.status != "infeasible" else ():
        radii = box(noise)
        near = free if least is not None and holds(free.outcome.x, radii) else best_within(radii)
        if near.status == "optimal":
            break
    else:
        return given
    assert near.value is not None
    # Noise on the feasible side breaks no row. It is told from a worse solution by how little it costs.
    size = sum(magnitude(c * x) for c, x in zip(lp.program.cost, values) if c) * magnitude(lp.unit)
    if least is not None and noise < _HARMLESS and 0 < magnitude(near.value - least) <= size * _HARMLESS_COST:
        wider = free if holds(free.outcome.x, box(_HARMLESS)) else best_within(box(_HARMLESS))
        if wider.value == least:
            near, radii = wider, box(_HARMLESS)
    best = near.value == least

    def serves(candidate: dict[str, Number]) -> bool:
        close = holds(Rationals.of(list(candidate.values())), radii)
        return close and model.feasible(candidate) and (not best or model.value(candidate) == least)

    if serves(given):
        return given
    if not (best and holds(free.outcome.x, radii)) and serves(snapped := polish(model, given)):
        return snapped
    chosen = free if best and holds(free.outcome.x, radii) else near
    return dict(zip(given, chosen.outcome.x.numbers()))


def _reach(value: Number, noise: Fraction, printed: Printed) -> Number:
    size = max(1, value, -value)
    if value.denominator == 1:
        # A solver's tolerances do not end on an integer by chance. Only the double itself may be off.
        return min(min(noise, _HARMLESS) * size, max(_LARGEST_MOVE, _DOUBLE * size)) + printed.printing_error(
            value
        )
    return min(noise * size, max(_LARGEST_MOVE, _HARMLESS * size)) + printed.printing_error(value)


def _within(program: SparseLp, values: Sequence[Number], radii: Sequence[Number | None]) -> SparseLp:
    lower, upper = list(program.lower), list(program.upper)
    for j, (value, radius, least, most) in enumerate(zip(values, radii, lower, upper)):
        if radius is not None:
            lower[j] = value - radius if least is None else max(value - radius, least)
            upper[j] = value + radius if most is None else min(value + radius, most)
    return program.with_limits(lower, upper)
