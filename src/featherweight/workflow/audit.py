"""A second opinion on any solver's answer."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Unpack

from featherweight.adapters.libraries import convert, library_of
from featherweight.adapters.libraries.answers import answer_of
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.core.instance import require_instance
from featherweight.core.notes import notes_of
from featherweight.core.numbers import magnitude
from featherweight.formats import ReadKeywords, ReadOptions, load
from featherweight.formats.text.files import PathLike
from featherweight.mip.state import Progress
from featherweight.models import ClauseSet, LinearModel
from featherweight.models.solutions import violations
from featherweight.models.widening import read_tolerance, widen
from featherweight.reports.solved import Audit
from featherweight.solving.driver import try_to_beat
from featherweight.workflow.solution_files import read_answer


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

    Examples
    --------
    >>> import featherweight as fw
    >>> knapsack = fw.problems.Knapsack(values=[30.55, 30.45, 61.01], weights=[1, 1, 2], capacity=2)
    >>> opinion = fw.audit(knapsack, [0, 1])
    >>> opinion.feasible, opinion.optimal, opinion.better
    (True, False, [2])
    """
    notes = notes_of(instance)
    converted = convert(instance, floats) if library_of(instance) else None
    if solution is None and (converted is None or converted.model is instance):
        require_instance(instance)
        raise InputError("this instance holds no values of its own, so pass the answer to judge", "solution")
    if converted:
        instance, solution = converted.model, answer_of(converted, solution, floats, time_limit)
    require_instance(instance)
    helpers = converted.helpers if converted else frozenset()
    slack = read_tolerance(instance, tolerance)
    findings: dict[str, Any] = {}
    if isinstance(instance, LinearModel):
        from featherweight.lp.repair import repair

        instance, given = widen(instance, slack) if slack else instance, instance.values(solution)
        solution = repair(instance, solution, helpers)
        changes = (new - old for (name, new), old in zip(solution.items(), given) if name not in helpers)
        moved = max(map(magnitude, changes), default=0)
        findings = {"moved": moved, "violations": violations(instance, solution)}
    if isinstance(instance, LinearModel | ClauseSet):
        findings["broken"] = instance.violation(solution) or ""
    feasible = instance.feasible(solution)
    result = try_to_beat(instance, solution if feasible else None, time_limit, workers, progress)
    value = instance.value(solution) if feasible else None
    if converted:
        solution, result = converted.own(solution), converted.told(result)
    return Audit(instance, solution, value, result.having(tolerance=slack), notes=notes, **findings)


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
    document = load(file, ReadOptions.of(read))
    source, answer = read_answer(document, solution)
    try:
        document.instance.feasible(answer)
    except InputError as error:
        raise source.error(str(error).removeprefix("solution: ")) from None
    opinion = audit(
        document.instance,
        answer,
        time_limit=time_limit,
        tolerance=tolerance,
        workers=workers,
        progress=progress,
    )
    return replace(opinion, labels=document.labels)
