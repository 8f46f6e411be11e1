"""A solver for PuLP."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pulp

from featherweight.adapters.answer import Answer, Settings, answer, scalar
from featherweight.adapters.libraries import convert
from featherweight.adapters.libraries.converted import Converted
from featherweight.adapters.round_off import warn_if_barely_infeasible
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, require_floats
from featherweight.formats.text.source import PathLike
from featherweight.models.variables_and_rows import activity
from featherweight.solving.result import Result

# At a time limit, PuLP's CBC says "Optimal" of any solution. Its Gurobi says "Not Solved", and so do we.
_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "feasible": (pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    "unknown": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}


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
        Seconds. At the limit the status is "Not Solved", and `sol_status` says whether there is a solution.
    threads : int, optional
        With 1, a run is repeatable.
    gapRel, gapAbs, warmStart
        Accepted, so that a call need not change. The gap is always 0.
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
    >>> pulp.LpStatus[problem.solve(PulpSolver(msg=False))], problem.exact.value
    ('Optimal', Fraction(1, 3))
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
    ) -> None:
        options = {"threads": threads, "tolerance": tolerance, "certificate": certificate}
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, floats=require_floats(floats), **options)
        self.priorities = priorities
        self.exact: Result | None = None

    def available(self) -> bool:
        """It needs nothing that is not installed with featherweight."""
        return True

    def copy(self) -> "PulpSolver":
        """A solver with the same options."""
        return type(self)(self.mip, self.msg, self.timeLimit, priorities=self.priorities, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        """What `lp.solve` calls."""
        option = self.optionsDict.get
        try:
            converted = convert(lp, option("floats", "decimal"), self.priorities)
        except InputError as error:
            raise _Refusal(error.cause, error.place) from None
        if not self.mip:
            variables = tuple(replace(x, integer=False) for x in converted.model.variables)
            converted = replace(converted, model=replace(converted.model, variables=variables))
        settings = Settings(
            self.timeLimit, option("threads"), option("tolerance"), option("certificate"), bool(self.msg)
        )
        found = answer(converted, settings, duals=True)
        _store(found, converted)
        if lp.dummyVar is not None:
            lp.dummyVar.varValue = 0.0
        self.exact = lp.exact = found.result
        lp.assignStatus(*_STATUSES[found.result.status])
        warn_if_barely_infeasible(found.result)
        return int(lp.status)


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
