"""One solve on behalf of another library: the exact result, its duals, and what a verbose solver prints."""

import math
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, TextIO, cast

from featherweight.adapters.libraries.converted import Converted
from featherweight.core.clock import Clock
from featherweight.core.numbers import Number, magnitude, ratio
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import Progress
from featherweight.models import LinearModel
from featherweight.models.storage import Columns
from featherweight.solving.driver import solve
from featherweight.solving.lexicographic import solve_in_order
from featherweight.solving.result import Result
from featherweight.solving.strategy import Warm

_PRINTING_SECONDS = 2.0
_SOLVERS_TOLERANCE = Fraction(1, 10**6)
"""A floating-point solver would call a model feasible that misses by no more."""
_LAST_DIGIT = Fraction(1, 2**52)
_COMPUTED = 10**13
"""A fraction with a numerator this long was computed in floats, and not typed."""


@dataclass(frozen=True)
class Settings:
    """The options of `solve`, and whether to print: to `log`, or else to standard output."""

    time_limit: float | None = None
    workers: int | None = None
    tolerance: object = None
    certificate: PathLike | None = None
    verbose: bool = False
    log: TextIO | None = None


@dataclass(frozen=True, repr=False)
class Answer:
    """The `values` of the variables by position, if there is a solution.

    `duals[i]` is the rate at which the optimum changes with the side of row i, and `reduced[j]` with the
    bound of variable j; integers stay where they are. For an infeasible LP, `duals` is a Farkas vector.
    """

    result: Result
    values: Sequence[Number] | None = None
    duals: Sequence[Number] | None = None
    reduced: Sequence[Number] | None = None


def answer(converted: Converted, settings: Settings, *, duals: bool) -> Answer:
    """Solve the model. Duals are left out for priorities, and where time runs out before they are known."""
    model, warm = converted.model, Warm()
    clock = Clock(settings.time_limit).since(converted.started)
    say = partial(print, file=settings.log, flush=True)
    if settings.verbose:
        say(f"featherweight: {len(model.columns):,} variables, {len(model.rows):,} rows")

    def run(
        posed: LinearModel, tolerance: object, _last: bool = True, proof: PathLike | None = None
    ) -> Result:
        time_limit = clock.remaining() if clock.limited else None
        progress = _printer(say) if settings.verbose else None
        options = {"workers": settings.workers, "progress": progress, "certificate": proof, "warm": warm}
        return solve(posed, time_limit=time_limit, tolerance=tolerance, **cast(Any, options))

    if converted.goals:
        result = priced = solve_in_order(
            model, converted.goals, run, settings.tolerance, settings.certificate
        )
    else:
        result = priced = run(model, settings.tolerance, proof=settings.certificate)
    values = (
        None if result.solution is None or result.status == "unbounded" else model.values(result.solution)
    )
    if duals and values and result.status == "optimal" and result.duals is None and not converted.goals:
        priced = run(_with_integers_fixed(result.solved_model(model), values), None)
        result = result.having(interrupted=priced.interrupted)
    multipliers = None if priced.duals is None or converted.goals else priced.duals.numbers()
    if values and multipliers:
        warn_if_fragile(model, values, multipliers)
    result = converted.told(result)
    if settings.verbose:
        say(repr(result.having(solution=None)))
    if not duals:
        return Answer(result, values)
    return Answer(
        result, values, multipliers, None if priced.reduced_costs is None else priced.reduced_costs.numbers()
    )


def double(number: Number) -> float:
    """The nearest float, which may be infinite."""
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def scalar(number: Number) -> float | int:
    """A float, as libraries expect; but a whole number that no float holds stays as it is."""
    near = double(number)
    return int(number) if number.denominator == 1 and near != number else near


def _with_integers_fixed(model: LinearModel, values: Sequence[Number]) -> LinearModel:
    x = model.columns
    lower, upper = (
        [v if whole else b for v, whole, b in zip(values, x.integer, side)] for side in (x.lower, x.upper)
    )
    columns = Columns(x.names, lower, upper, [False] * len(x))
    return LinearModel.from_storage(columns, model.rows, model.objective, model.sense)


def _printer(say: Callable[[Progress], None]) -> Callable[[Progress], None]:
    last = time.monotonic()

    def show(progress: Progress) -> None:
        nonlocal last
        if time.monotonic() - last >= _PRINTING_SECONDS:
            last = time.monotonic()
            say(progress)

    return show


def warn_if_barely_infeasible(result: Result) -> None:
    """A bare "infeasible" would puzzle a user whose other solvers all find a solution."""
    conflict = result.conflict
    if conflict and (conflict.rounding or (conflict.tolerance or 1) <= _SOLVERS_TOLERANCE):
        warnings.warn(f"the model is infeasible only by round-off: {conflict}", RuntimeWarning, stacklevel=4)


def warn_if_fragile(model: LinearModel, values: Sequence[Number], duals: Sequence[Number]) -> None:
    """A row that was computed from others is not quite redundant. It cuts off solutions, at a huge dual."""
    objective = model.objective
    size = 1 + sum(
        magnitude(a * values[j]) for (j,), a in zip(objective.terms, objective.coefficients) if values[j]
    )
    for index in (index for index, y in enumerate(duals) if y):
        columns, integers, denominator = model.matrix[index]
        if denominator == 1 or (most := max(map(abs, integers), default=0)) < _COMPUTED:
            continue
        numbers = (ratio(a, denominator) for a in integers)
        if any(a.denominator > 1 and abs(a.numerator) >= _COMPUTED for a in numbers):
            largest = Fraction(most, denominator) * max(magnitude(values[j]) for j in columns)
            if magnitude(duals[index]) * largest * _LAST_DIGIT > _SOLVERS_TOLERANCE * size:
                cause = f"this optimum hinges on the last digits of the floats in {model.row_name(index)}"
                advice = "if rows are meant to be redundant, pass tolerance=1e-09"
                warnings.warn(f"{cause}; {advice}", RuntimeWarning, stacklevel=5)
                return
