"""One solve on behalf of another library: the exact result, its duals, and what a verbose solver prints."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from featherweight.adapters.libraries.converted import Converted
from featherweight.adapters.round_off import warn_if_fragile
from featherweight.core.clock import Clock
from featherweight.core.numbers import Number, simplify
from featherweight.formats.text.source import PathLike
from featherweight.lp.relaxed import Relaxed, solve_relaxation
from featherweight.models import LinearModel
from featherweight.models.widening import read_tolerance, widen
from featherweight.solving.driver import solve
from featherweight.solving.lexicographic import solve_in_order
from featherweight.solving.result import Progress, Result

_PRINTING_SECONDS = 2.0


@dataclass(frozen=True)
class Settings:
    """The options of `solve`, and whether to print."""

    time_limit: float | None = None
    workers: int | None = None
    tolerance: object = None
    certificate: PathLike | None = None
    verbose: bool = False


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
    model, clock = converted.model, Clock(settings.time_limit)
    tolerance = read_tolerance(model, settings.tolerance)
    widened = widen(model, tolerance) if tolerance else model
    if settings.verbose:
        print(f"featherweight: {len(model.variables):,} variables, {len(model.constraints):,} rows")
    relaxed, is_lp = None, not converted.goals and not any(x.integer for x in model.variables)
    try:
        relaxed = _relax(widened, clock) if is_lp else None
    except KeyboardInterrupt:
        return Answer(Result("unknown", interrupted=True, note="interrupted", tolerance=tolerance))
    if relaxed and relaxed.status == "optimal" and settings.certificate is None:
        result = Result("optimal", relaxed.value, relaxed.value, relaxed.solution, tolerance=tolerance)
        result = replace(result, proven_by="exact arithmetic")
    else:
        result = _search(converted, settings, clock)
    values = None
    if result.solution is not None and result.status != "unbounded":
        values = [result.solution[x.name] for x in model.variables]
    if duals and values and result.status == "optimal" and not is_lp and not converted.goals:
        try:
            relaxed = _relax(_with_integers_fixed(widened, values), clock)
        except KeyboardInterrupt:
            result = replace(result, interrupted=True)
    if values and relaxed and relaxed.status == "optimal":
        warn_if_fragile(widened, values, relaxed.multipliers)
    result = converted.told(result)
    if settings.verbose:
        print(repr(replace(result, solution=None)), flush=True)
    if not duals or relaxed is None or relaxed.status != result.status or result.status == "unbounded":
        return Answer(result, values)
    return Answer(result, values, relaxed.multipliers, _reduced_costs(model, relaxed.multipliers))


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


def _search(converted: Converted, settings: Settings, clock: Clock) -> Result:
    def run(model: LinearModel, tolerance: object, _last: bool) -> Result:
        return solve(
            model,
            time_limit=clock.remaining() if clock.limited else None,
            workers=settings.workers,
            progress=_printer() if settings.verbose else None,
            certificate=settings.certificate,
            tolerance=tolerance,
        )

    if converted.goals:
        return solve_in_order(converted.model, converted.goals, run, settings.tolerance, settings.certificate)
    return run(converted.model, settings.tolerance, True)


def _relax(model: LinearModel, clock: Clock) -> Relaxed | None:
    def waiting() -> None:
        if clock.expired():
            raise TimeoutError

    try:
        waiting()
        return solve_relaxation(model, waiting)
    except TimeoutError:
        return None


def _with_integers_fixed(model: LinearModel, values: Sequence[Number]) -> LinearModel:
    variables = (replace(x, lower=v, upper=v) if x.integer else x for x, v in zip(model.variables, values))
    return replace(model, variables=tuple(variables))


def _reduced_costs(model: LinearModel, duals: Sequence[Number]) -> list[Number]:
    costs: list[Number] = [0] * len(model.variables)
    for (j,), cost in zip(model.objective.terms, model.objective.coefficients):
        costs[j] += cost
    for row, y in zip(model.constraints, duals):
        for (j,), a in zip(row.terms, row.coefficients) if y else ():
            costs[j] -= y * a
    return list(map(simplify, costs))


def _printer() -> Callable[[Progress], None]:
    last = time.monotonic()

    def show(progress: Progress) -> None:
        nonlocal last
        if time.monotonic() - last >= _PRINTING_SECONDS:
            last = time.monotonic()
            print(progress, flush=True)

    return show
