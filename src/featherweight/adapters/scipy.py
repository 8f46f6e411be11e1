"""SciPy's `milp` and `linprog`, exactly."""

import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from featherweight.adapters.answer import Answer, Settings, answer, double
from featherweight.adapters.libraries.converted import Converted
from featherweight.core.collector import paused_collection
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.core.numbers import Number, once_each
from featherweight.formats.text.files import PathLike
from featherweight.models import LinearModel

_STATUSES = {
    "optimal": (0, "Optimization terminated successfully."),
    "feasible": (1, "Time limit reached. The solution is not proven optimal."),
    "unknown": (1, "Time limit reached. No solution is known."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}
_METHODS = ("highs", "highs-ds", "highs-ipm", "simplex", "revised simplex", "interior-point")
_MET_ANYWAY = ("presolve", "mip_rel_gap", "dual_feasibility_tolerance", "ipm_optimality_tolerance")
"""Options that an exact optimum meets whatever their value."""


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
    floats: Floats = "decimal",
    tolerance: object = None,
    certificate: PathLike | None = None,
) -> Any:
    """`scipy.optimize.milp`, with the exact optimum.

    Parameters
    ----------
    c, integrality, bounds, constraints
        As for SciPy. Numbers in lists and tuples may be of any type and size.
    options : dict, optional
        `time_limit`, `disp` and `threads`. One that can have no effect gives a warning.
    floats, tolerance, certificate
        As for `featherweight.solve`.

    Returns
    -------
    OptimizeResult
        SciPy's fields, as the nearest floats, and the `Result` as `exact`. Nodes are not counted.

    Raises
    ------
    InputError
        If an argument is malformed, or a variable is semi-continuous. It is a `ValueError`.

    Examples
    --------
    >>> result = milp([-1, -1], integrality=1, bounds=(0, 1), constraints=([0.1, 0.2], None, 0.3))
    >>> result.x.tolist(), result.exact.value
    ([1.0, 1.0], Fraction(-2, 1))
    """
    from featherweight.adapters.scipy_arguments import milp_model

    with paused_collection():
        model = milp_model(c, integrality, bounds, constraints, floats)
    settings = _settings(options, tolerance, certificate, RuntimeWarning)
    return _result(answer(Converted(model), settings, duals=False))


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    floats: Floats = "decimal",
    tolerance: object = None,
    certificate: PathLike | None = None,
) -> Any:
    """`scipy.optimize.linprog`, with the exact optimum and exact marginals.

    Parameters
    ----------
    c, A_ub, b_ub, A_eq, b_eq, bounds, integrality
        As for SciPy. Numbers in lists and tuples may be of any type and size.
    method, x0
        Accepted, so that a call need not change.
    callback : None
        There is none, as with SciPy's default method.
    options : dict, optional
        `time_limit`, `disp` and `threads`. One that can have no effect gives a warning.
    floats, tolerance, certificate
        As for `featherweight.solve`.

    Returns
    -------
    OptimizeResult
        SciPy's fields, as the nearest floats, and the `Result` as `exact`. Each of `ineqlin`, `eqlin`,
        `lower` and `upper` has its marginals as fractions in `exact`. Iterations are not counted: `nit` is 0.

    Raises
    ------
    InputError
        If an argument is malformed, or a variable is semi-continuous. It is a `ValueError`.
    NotImplementedError
        If there is a `callback`.

    Examples
    --------
    >>> result = linprog([-1], A_ub=[[3]], b_ub=[1])
    >>> result.exact.value, result.ineqlin.exact
    (Fraction(-1, 3), [Fraction(-1, 3)])
    """
    from scipy.optimize import OptimizeResult, OptimizeWarning

    from featherweight.adapters.scipy_arguments import linprog_model

    if str(method).lower() not in _METHODS:
        raise InputError(f"SciPy has no method {method!r}", "method")
    if callback is not None:
        raise NotImplementedError("an exact solve has no iterates to pass to a callback")
    with paused_collection():
        model = linprog_model(c, (A_ub, b_ub), (A_eq, b_eq), bounds, integrality, floats)
    found = answer(Converted(model), _settings(options, tolerance, certificate, OptimizeWarning), duals=True)
    result = _result(found)
    for name, (residuals, marginals) in _sensitivities(found, model).items():
        result[name] = OptimizeResult(
            residual=_floats(residuals), marginals=_floats(marginals), exact=marginals
        )
    result.update(slack=result.ineqlin.residual, con=result.eqlin.residual, nit=0, crossover_nit=0)
    return result


def _settings(
    options: Mapping[str, Any] | None, tolerance: object, certificate: PathLike | None, warning: type[Warning]
) -> Settings:
    rest = {name: value for name, value in (options or {}).items() if value is not None}
    time_limit, workers, verbose = (rest.pop(name, None) for name in ("time_limit", "threads", "disp"))
    if unused := [name for name in rest if name not in _MET_ANYWAY]:
        advice = "the options are time_limit, disp and threads, and tolerance= widens the rows"
        warnings.warn(f"Unrecognized options detected: {', '.join(unused)}; {advice}", warning, stacklevel=3)
    return Settings(time_limit, workers, tolerance, certificate, bool(verbose))


def _result(found: Answer) -> Any:
    from scipy.optimize import OptimizeResult

    exact = found.result
    status, message = _STATUSES[exact.status]
    if exact.interrupted:
        message = message.replace("Time limit reached", "Interrupted")
    elif status == 1 and "time limit" not in exact.note:
        message = f"{message.removeprefix('Time limit reached. ')[:-1]}; {exact.note}."
    if exact.conflict:
        message = f"{message[:-1]}: {exact.conflict}."
    result = OptimizeResult(status=status, success=status == 0, message=message, x=_floats(found.values))
    result.update(fun=None, mip_node_count=None, mip_dual_bound=None, mip_gap=None, exact=exact)
    if found.values is not None and (value := exact.value) is not None:
        result.update(
            fun=double(value), mip_node_count=exact.nodes, mip_dual_bound=-math.inf, mip_gap=math.inf
        )
        if (bound := exact.bound) is not None:
            gap = 0.0 if bound == value else double((value - bound) / abs(value)) if value else math.inf
            result.update(mip_dual_bound=double(bound), mip_gap=gap)
    return result


def _sensitivities(found: Answer, model: LinearModel) -> dict[str, tuple[Any, Any]]:
    """Residuals and marginals, each None if it is not known."""
    if (values := found.values) is None:
        return dict.fromkeys(("ineqlin", "eqlin", "lower", "upper"), (None, None))
    rows, x = model.rows, model.columns
    slacks = [
        math.inf if side is None else side - total for side, total in zip(rows.upper, rows.matrix @ values)
    ]
    split = sum(name.startswith("A_ub") for name in rows.names)
    above = [math.inf if bound is None else v - bound if bound else v for bound, v in zip(x.lower, values)]
    below = [math.inf if bound is None else bound - v if v else bound for bound, v in zip(x.upper, values)]
    duals, reduced = found.duals, found.reduced
    return {
        "ineqlin": (slacks[:split], duals and duals[:split]),
        "eqlin": (slacks[split:], duals and duals[split:]),
        "lower": (above, reduced and once_each(lambda cost: cost if cost.numerator > 0 else 0, reduced)),
        "upper": (below, reduced and once_each(lambda cost: cost if cost.numerator < 0 else 0, reduced)),
    }


def _floats(numbers: Sequence[Number] | None) -> Any:
    import numpy as np

    return None if numbers is None else np.array(once_each(double, numbers), dtype=float)
