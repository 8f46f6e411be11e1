"""A second opinion on any solver's answer."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

from featherweight.adapters.libraries import convert, library_of
from featherweight.adapters.libraries.answers import answer_of
from featherweight.core.clock import Clock
from featherweight.core.errors import InputError, UndecidedError
from featherweight.core.inputs import Floats
from featherweight.core.instance import require_instance
from featherweight.core.notes import notes_of
from featherweight.core.numbers import Number, magnitude
from featherweight.core.session import within
from featherweight.core.threads import Overdue
from featherweight.formats import ReadKeywords, ReadOptions, load
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import Progress
from featherweight.models import ClauseSet, LinearModel, Objective
from featherweight.models.editing import edited
from featherweight.models.solutions import violations
from featherweight.models.widening import ROUNDING, is_rounding, read_tolerance, rounding_errors, widen
from featherweight.reports.solved import Audit
from featherweight.solving.driver import solve, try_to_beat
from featherweight.solving.strategy import Warm
from featherweight.workflow.solution_files import read_answer

_WIDENING = 10.0
"""The most seconds that go into finding how `solve` would widen a model by its rounding errors."""


def audit(
    instance: Any,
    solution: Any = None,
    *,
    time_limit: float | None = None,
    tolerance: object = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    floats: Floats = "decimal",
) -> Audit:
    """Judge a solution exactly: is it feasible, what is its value, and is there a better one?

    Round-off is repaired first. Once the answer is known to be wrong, the search for the right one goes on
    for ten seconds at most.

    Parameters
    ----------
    instance : Instance, or a model of PuLP, Pyomo, CVXPY, highspy or CP-SAT
        It is not changed.
    solution : dict, list or CpSolver, optional
        In the form that `solve` gives. For a linear model, values by name; one left out is 0, or its fixed
        value. By default, the values that a solver left in a library's model.
    time_limit, tolerance, workers, progress, floats : optional
        As for `solve`.

    Returns
    -------
    Audit
        `feasible`, the exact `value`, `optimal` (True, False, or None if time ran out) and a `better`
        solution.

    Raises
    ------
    InputError
        If the solution is malformed, or an option is out of range.
    UndecidedError
        If the time limit comes before the answer is even known to be feasible or not.

    Examples
    --------
    >>> import featherweight as fw
    >>> knapsack = fw.problems.Knapsack(values=[30.55, 30.45, 61.01], weights=[1, 1, 2], capacity=2)
    >>> opinion = fw.audit(knapsack, [0, 1])
    >>> opinion.feasible, opinion.optimal, opinion.better
    (True, False, [2])
    """
    clock = Clock(time_limit)
    try:
        return _audit(instance, solution, clock, tolerance, workers, progress, floats)
    except Overdue:
        raise UndecidedError("the time limit came before the answer itself was checked") from None


def _audit(
    instance: Any,
    solution: Any,
    clock: Clock,
    tolerance: object,
    workers: int | None,
    progress: Callable[[Progress], None] | None,
    floats: Floats,
) -> Audit:
    notes, left = notes_of(instance), partial(_left, clock)
    converted = within(clock, partial(convert, instance, floats)) if library_of(instance) else None
    if solution is None and (converted is None or converted.model is instance):
        require_instance(instance)
        raise InputError("this instance holds no values of its own, so pass the answer to judge", "solution")
    if converted:
        instance, solution = converted.model, answer_of(converted, solution, floats, left())
    require_instance(instance)
    helpers = converted.helpers if converted else frozenset()
    slack, warm = read_tolerance(instance, tolerance), Warm()
    findings: dict[str, Any] = {}
    widening: dict[str, Any] = {"tolerance": slack}
    if isinstance(instance, LinearModel):
        from featherweight.lp.repair import repair

        instance, given = widen(instance, slack) if slack else instance, instance.values(solution)
        warm = Warm(given)
        mend = partial(repair, solution=solution, derived=helpers, warm=warm.lp, clock=clock)
        solution = mend(instance)
        if is_rounding(tolerance) and not within(clock, partial(instance.feasible, solution)):
            for k, (wider, largest) in enumerate(_within_rounding(instance, given, clock, workers)):
                holds = within(clock, partial(wider.feasible, mended := mend(wider)))
                if holds or not k:
                    instance, solution = wider, mended
                    widening = {"tolerance": largest, "rounded_model": wider}
                if holds:
                    break
        changes = (new - old for (name, new), old in zip(solution.items(), given) if name not in helpers)
        findings["moved"] = max(map(magnitude, changes), default=0)
    feasible = within(clock, partial(instance.feasible, solution))
    if not feasible and isinstance(instance, LinearModel):
        findings["violations"] = within(clock, partial(violations, instance, solution))
    if not feasible and isinstance(instance, LinearModel | ClauseSet):
        findings["broken"] = instance.violation(solution) or ""
    value = instance.value(solution) if feasible else None
    result = try_to_beat(
        instance, None if value is None else (value, solution), left(), workers, progress, warm
    )
    if converted:
        solution, result = converted.own(solution), converted.told(result)
    return Audit(instance, solution, value, result.having(**widening), notes=notes, **findings)


def _left(clock: Clock) -> float | None:
    return clock.remaining() if clock.limited else None


def _within_rounding(
    model: LinearModel, given: Sequence[Number], clock: Clock, workers: int | None
) -> Iterator[tuple[LinearModel, Fraction | None]]:
    """If it is infeasible, the model as `solve` widens it and then as the answer does, with the largest move.

    That of `solve` comes first, so that both agree on the optimum.
    """
    plain = solve(edited(model, objective=Objective()), time_limit=_left(clock), workers=workers)
    if plain.status == "unknown":
        raise KeyboardInterrupt if plain.interrupted else Overdue
    if plain.status == "infeasible":
        seconds = min(_WIDENING, clock.remaining() / 2)
        found = solve(model, tolerance=ROUNDING, time_limit=seconds, workers=workers)
        if found.interrupted:
            raise KeyboardInterrupt
        if found.rounded_model is not None:
            yield found.rounded_model, found.tolerance
        moves = rounding_errors(model, list(map(magnitude, given)))
        yield widen(model, moves), Fraction(moves.largest) or None


def audit_file(
    file: PathLike,
    solution: PathLike,
    *,
    time_limit: float | None = None,
    tolerance: object = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    **read: Unpack[ReadKeywords],
) -> Audit:
    """`audit` for files.

    Parameters
    ----------
    file : path
        The instance.
    solution : path
        JSON; for a solver model what its solver wrote; for a table, the table with the solution marked.
    time_limit, tolerance, workers, progress : optional
        As for `solve`.
    **read : ReadKeywords
        How to read the instance, as for `read`.

    Returns
    -------
    Audit
        As `audit` gives it.

    Raises
    ------
    InputError
        If a file cannot be read, or an option is out of range.

    Examples
    --------
    >>> import featherweight as fw, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file, answer = pathlib.Path(folder, "a.lp"), pathlib.Path(folder, "a.sol")
    ...     _ = file.write_text("Maximize\\n x\\nSubject To\\n 3 x <= 1\\nEnd\\n")
    ...     _ = answer.write_text("x 0.333333\\n")
    ...     fw.audit_file(file, answer).value
    Fraction(1, 3)
    """
    clock = Clock(time_limit)
    try:
        document = within(clock, partial(load, file, ReadOptions.of(read)))
        source, answer = within(clock, partial(read_answer, document, solution))
    except Overdue:
        raise UndecidedError("the time limit came while the files were read") from None
    try:
        document.instance.feasible(answer)
    except InputError as error:
        raise source.error(str(error).removeprefix("solution: ")) from None
    opinion = audit(
        document.instance,
        answer,
        time_limit=_left(clock),
        tolerance=tolerance,
        workers=workers,
        progress=progress,
    )
    return replace(opinion, labels=document.labels)
