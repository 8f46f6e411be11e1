"""A solver for CVXPY."""

import time
from typing import Any
from weakref import WeakSet

import cvxpy as cp
import numpy as np
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values

from featherweight.adapters.answer import Answer, Settings, answer, double, warn_if_barely_infeasible
from featherweight.adapters.libraries.cvxpy import Compiler, from_matrices, refuse_nonlinear
from featherweight.core.collector import paused_collection
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats, require_floats
from featherweight.formats.text.files import PathLike
from featherweight.solving.result import Result

_STATUSES = {
    "optimal": cp.OPTIMAL,
    "feasible": cp.USER_LIMIT,
    "infeasible": cp.INFEASIBLE,
    "unbounded": cp.UNBOUNDED,
}
_PROBLEMS: WeakSet[Any] = WeakSet()
"""Those that were compiled for this solver. A later call gets only a problem's matrices and its cache."""


class CvxpySolver(Compiler):
    """Solves a CVXPY problem exactly: `problem.solve(solver=CvxpySolver())`.

    It sets the status, the values, and for an LP the dual values. The exact `Result` of the last solve is
    `exact`, and also `problem.solver_stats.extra_stats`. The parameters may be keywords of `solve` instead.

    Parameters
    ----------
    time_limit : float, optional
        Seconds. At the limit the status is "user_limit"; if there is no solution by then, `SolverError`.
    workers, floats, tolerance, certificate
        As for `featherweight.solve`.

    Raises
    ------
    cvxpy.SolverError
        From `solve`, for a part that is not linear. It is an `InputError` too.

    Examples
    --------
    >>> x = cp.Variable(name="x")
    >>> solver = CvxpySolver()
    >>> _ = cp.Problem(cp.Maximize(x), [3 * x <= 1]).solve(solver=solver)
    >>> solver.exact.solution
    {'x': Fraction(1, 3)}
    """

    def __init__(
        self,
        *,
        time_limit: float | None = None,
        workers: int | None = None,
        floats: Floats = "decimal",
        tolerance: object = None,
        certificate: PathLike | None = None,
    ) -> None:
        super().__init__()
        self._options: dict[str, Any] = {
            "time_limit": time_limit,
            "workers": workers,
            "floats": require_floats(floats),
            "tolerance": tolerance,
            "certificate": certificate,
        }
        self.exact: Result | None = None

    def can_solve(self, problem_form: Any) -> bool:
        """Only here does a solver see the user's problem, whose names and sense the exact result needs."""
        if problem_form._gp:
            raise _Refusal("a geometric program is linear only in logarithms, which are not exact", "gp")
        try:
            refuse_nonlinear(problem_form._problem)
        except InputError as error:
            raise _Refusal(error.cause, error.place) from None
        _PROBLEMS.add(problem_form._problem)
        return True

    def apply(self, problem: Any) -> tuple[Any, Any]:
        data, inverse = super().apply(problem)  # type: ignore[no-untyped-call]
        data["offset"] = inverse["offset"]
        return data, inverse

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Any:
        start, options = time.monotonic(), self._options | solver_opts
        options.pop("use_quad_obj", None)
        if unknown := [name for name in options if name not in self._options]:
            raise _Refusal(f"there is no such option; the options are {', '.join(self._options)}", unknown[0])
        problem = next((one for one in _PROBLEMS if one._solver_cache is solver_cache), None)
        if problem is None:
            raise _Refusal("this solver did not compile the problem; solve it with a new CvxpySolver()")
        with paused_collection():
            chain = problem._cache.solving_chain
            converted = from_matrices(data, data["offset"], problem, chain, options.pop("floats"))
        model = converted.model
        is_lp = not any(x.integer for x in model.variables)
        found = answer(converted, Settings(**options, verbose=verbose), duals=is_lp)
        self.exact = found.result
        if found.result.status not in _STATUSES:
            raise cp.SolverError(f"featherweight found no solution: {found.result.note}")
        warn_if_barely_infeasible(found.result)
        # CVXPY minimises, and its multipliers of rows "A x <= b" are not negative.
        sign = -1 if model.sense == "max" else 1
        duals = None
        if found.duals is not None:
            duals = np.zeros(len(data["b"]))
            duals[converted.rows] = [double(-y if found.values is None else -sign * y) for y in found.duals]
        return found, sign, duals, time.monotonic() - start

    def invert(self, solution: tuple[Answer, int, Any, float], inverse_data: Any) -> Any:
        found, sign, duals, seconds = solution
        status, stats = (
            _STATUSES[found.result.status],
            {"solve_time": seconds, "solver_specific_stats": found.result},
        )
        rows = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        dual_values = {} if duals is None else get_dual_values(duals, extract_dual_value, rows)
        if found.values is None or found.result.value is None:
            return failure_solution(status, stats, dual_values)
        values = {inverse_data[self.VAR_ID]: np.array(list(map(double, found.values)))}
        return Solution(status, double(sign * found.result.value), values, dual_values or None, stats)


class _Refusal(InputError, cp.SolverError):
    """Scripts catch either."""
