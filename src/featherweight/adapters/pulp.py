"""A solver for PuLP."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import pulp

from featherweight.adapters.answer import Answer, Settings, answer, double, scalar, warn_if_barely_infeasible
from featherweight.adapters.libraries import convert
from featherweight.adapters.libraries.converted import Converted
from featherweight.adapters.libraries.pulp import REWRITTEN
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, require_floats
from featherweight.formats.text.files import PathLike
from featherweight.models.variables_and_rows import activity
from featherweight.solving.result import Result

# At a time limit, PuLP 3's CBC says "Optimal" of any solution. Its Gurobi says "Not Solved", and so do we.
_STATUSES = {
    "optimal": ("Optimal", "Optimal"),
    "feasible": ("NotSolved", "IntegerFeasible"),
    "infeasible": ("Infeasible", "Infeasible"),
    "unbounded": ("Unbounded", "Unbounded"),
    "unknown": ("NotSolved", "NoSolutionFound"),
}
_WITHOUT_EFFECT = {"options", "keepFiles", "path", "timeMode", "presolve", "cuts", "strong", "maxMemory"}
"""Keywords of PuLP's own solvers about their files and their tuning, so that a call need not change."""


class PulpSolver(pulp.LpSolver):  # type: ignore[misc]
    """Solves a PuLP problem exactly: `problem.solve(PulpSolver())`.

    It sets the status, `varValue`, `dj`, `pi` and `slack`. The exact `Result` of the last solve is `exact`,
    on the solver and on the problem.

    Parameters
    ----------
    mip : bool
        If false, integrality is ignored.
    msg : bool
        Whether to print progress and the outcome.
    timeLimit : float, optional
        Seconds. At the limit the status is `TimeLimit`; before PuLP 4 it is "Not Solved", and `sol_status`
        says whether there is a solution.
    threads : int, optional
        With 1, a run is repeatable.
    logPath : path, optional
        A file for what `msg` would print.
    gapRel, gapAbs, warmStart, **others
        Accepted, so that a call need not change, as are `options`, `keepFiles` and `path`. The gap is 0.
    floats, tolerance, certificate, priorities
        As for `featherweight.solve`.

    Raises
    ------
    InputError
        From `solve`, for a special ordered set or a number that is not valid.

    Examples
    --------
    >>> problem = pulp.LpProblem("thirds", pulp.LpMaximize)
    >>> x = problem.add_variable("x")
    >>> problem += x
    >>> problem += 3 * x <= 1
    >>> _ = problem.solve(PulpSolver(msg=False))
    >>> problem.exact.status, problem.exact.value
    ('optimal', Fraction(1, 3))
    """

    name = "FEATHERWEIGHT"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        *,
        threads: int | None = None,
        gapRel: float | None = None,
        gapAbs: float | None = None,
        warmStart: bool = False,
        floats: Floats = "decimal",
        tolerance: object = None,
        certificate: PathLike | None = None,
        priorities: Sequence[Any] | None = None,
        logPath: PathLike | None = None,
        **others: object,
    ) -> None:
        if unknown := sorted(others.keys() - _WITHOUT_EFFECT):
            raise TypeError(f"PulpSolver() got an unexpected keyword argument {unknown[0]!r}")
        options = {"threads": threads, "tolerance": tolerance, "certificate": certificate, "logPath": logPath}
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, floats=require_floats(floats), **options)
        self.priorities = priorities
        self.exact: Result | None = None

    def available(self) -> bool:
        """It needs nothing that is not installed with featherweight."""
        return True

    def copy(self) -> "PulpSolver":
        """A solver with the same options."""
        return type(self)(self.mip, self.msg, self.timeLimit, priorities=self.priorities, **self.optionsDict)

    def actualSolve(self, lp: Any) -> Any:
        """What `lp.solve` calls. PuLP 4 expects its statistics, and earlier releases a status."""
        option, start = self.optionsDict.get, pulp.apis.core.clocks() if REWRITTEN else None
        try:
            converted = convert(lp, option("floats", "decimal"), self.priorities)
        except InputError as error:
            raise _Refusal(error.cause, error.place) from None
        if not self.mip:
            variables = tuple(replace(x, integer=False) for x in converted.model.variables)
            converted = replace(converted, model=replace(converted.model, variables=variables))
        settings = Settings(self.timeLimit, option("threads"), option("tolerance"), option("certificate"))
        with ExitStack() as stack:
            log = (
                stack.enter_context(open(path, "w", encoding="utf-8"))
                if (path := option("logPath"))
                else None
            )
            found = answer(converted, replace(settings, verbose=bool(self.msg or log), log=log), duals=True)
        _store(found, converted)
        if lp.dummyVar is not None:
            lp.dummyVar.varValue = 0.0
        self.exact = lp.exact = found.result
        warn_if_barely_infeasible(result := found.result)
        status, solution = _STATUSES[result.status]
        if not REWRITTEN:
            lp.assignStatus(getattr(pulp, f"LpStatus{status}"), getattr(pulp, f"LpSolution{solution}"))
            return int(lp.status)
        if status == "NotSolved":
            status = (
                "Interrupted" if result.interrupted else "TimeLimit" if "time" in result.note else "Stopped"
            )
        bound = None if result.bound is None else double(result.bound)
        return self.buildStats(
            lp, pulp.LpSolveStatus[status], found.values is not None, start=start, best_bound=bound
        )


# So that `pulp.getSolver("FEATHERWEIGHT")` works, and with it a solver that was saved as JSON.
getattr(pulp.apis, "_all_solvers", []).append(PulpSolver)


class _Refusal(InputError, pulp.PulpSolverError):  # type: ignore[misc]
    """Scripts catch either."""


def _store(found: Answer, converted: Converted) -> None:
    """Without a solution, what an earlier solve left is cleared."""
    values, duals, reduced = found.values, found.duals, found.reduced
    for j, x in enumerate(converted.variables):
        x.varValue = None if values is None else scalar(values[j])
        x.dj = None if values is None or reduced is None else scalar(reduced[j])
    for i, (theirs, row) in enumerate(zip(converted.rows, converted.model.constraints)):
        theirs.pi = None if values is None or duals is None else scalar(duals[i])
        theirs.slack = (
            None if values is None or not row.sides else scalar(row.sides[0] - activity(row, values))
        )
