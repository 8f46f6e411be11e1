"""Solve an instance of ours, or another library's model."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from featherweight import solving
from featherweight.adapters.libraries import convert, library_of
from featherweight.core.clock import Clock
from featherweight.core.inputs import Floats, require_floats
from featherweight.core.notes import notes_of
from featherweight.core.session import within
from featherweight.core.threads import Overdue
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import Progress
from featherweight.models import LinearModel
from featherweight.solving import Result
from featherweight.solving.lexicographic import solve_in_order
from featherweight.solving.strategy import Warm


def solve(
    instance: Any,
    *,
    time_limit: float | None = None,
    optima: int | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    certificate: PathLike | None = None,
    tolerance: object = None,
    priorities: Sequence[Any] | None = None,
    floats: Floats = "decimal",
) -> Result:
    """The true optimum of `instance`, in its own units, however long its numbers are.

    Each solution is rechecked against `instance` in exact arithmetic. The proof that none is better is our
    own exact branch and cut, or for integer models possibly CP-SAT's, on rows below 2^31. With a
    `certificate` it rests on no solver. The time can be exponential.

    Parameters
    ----------
    instance : Instance, or a model of PuLP, Pyomo, CVXPY, highspy or CP-SAT
        A library's model is not changed; the solution gives its values under its own names.
    time_limit : float, optional
        Seconds. At the limit, as at Ctrl-C, the result holds the best solution so far and a valid bound.
    optima : int, optional
        List up to this many tied optima. Not for continuous variables.
    workers : int, optional
        The number of threads; by default one a core, from 2 to 8. With 1, a run is repeatable.
    progress : callable, optional
        Called with a `Progress` a few times a second.
    certificate : path, optional
        Write a VIPR proof of the verdict or bound there, for `verify_proof`. Only for a linear model.
    tolerance : number or "rounding", optional
        Widen every row and bound of a linear model by this much, exactly, and solve that model. "rounding"
        widens only a model that is infeasible as written, and each limit by the rounding error of its
        doubles.
    priorities : list, optional
        Objectives in place of the model's, in its sense, the most important first. They are expressions of
        its library, or for a `LinearModel` dicts from names to coefficients.
    floats : {"decimal", "binary", "simplest"}
        What a float in a library's model or in `priorities` means; see `exact`.

    Returns
    -------
    Result
        The `status`, the exact `value` of the best `solution`, and a `bound` that no solution beats. With
        priorities, those are of the first, and `priorities` has the value of each. `notes` say what was
        assumed in reading an instance from a file.

    Raises
    ------
    InputError
        If `instance` is not one that can be solved, or an option is out of range.
    CheckError
        If an exact check contradicts the solver.

    Examples
    --------
    >>> from featherweight.problems import Knapsack
    >>> solve(Knapsack(values=[30.55, 30.45, 61.01], weights=[1, 1, 2], capacity=2))
    status    optimal
    value     61.01
    solution  [2]
    """
    clock, warm = Clock(time_limit), Warm()
    require_floats(floats)

    def stage(model: LinearModel, tolerance: object, last: bool) -> Result:
        result = solving.solve(
            model,
            time_limit=clock.remaining() if clock.limited else None,
            optima=optima if last else None,
            workers=workers,
            progress=progress,
            certificate=certificate,
            tolerance=tolerance,
            warm=warm,
        )
        return result.having(notes=notes_of(instance))

    if priorities is None and library_of(instance) in (None, "own"):
        return stage(instance, tolerance, True)
    try:
        converted = within(clock, partial(convert, instance, floats, priorities))
    except Overdue:
        return Result("unknown", note="stopped at the time limit, while converting the model")
    if converted.goals:
        result = solve_in_order(converted.model, converted.goals, stage, tolerance, certificate)
        return converted.told(result).having(notes=notes_of(instance))
    return converted.told(stage(converted.model, tolerance, True))
