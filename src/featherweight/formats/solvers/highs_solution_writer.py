"""Write a solution of a linear model as HiGHS does."""

from featherweight.core.digits import format_decimal, rounded_decimal
from featherweight.core.numbers import Number
from featherweight.models import LinearModel

_STATUSES = {"optimal": "Optimal", "infeasible": "Infeasible", "unbounded": "Unbounded"}
_DIGITS = 30
"""Significant digits of a value that has no finite decimal: enough for `audit` to find the fraction again."""


def highs_solution(model: LinearModel, status: str, solution: object) -> str:
    """The text. A space in a name becomes an underscore, as it does when HiGHS reads the model."""
    lines = ["Model status", _STATUSES.get(status, "Unknown"), "", "# Primal solution values"]
    if solution is None:
        return "\n".join([*lines, "None", ""])
    values = model.values(solution)
    lines += ["Feasible", f"Objective {_decimal(model.value(solution))}", f"# Columns {len(values)}"]
    lines += [f"{x.name.replace(' ', '_')} {_decimal(value)}" for x, value in zip(model.variables, values)]
    return "\n".join([*lines, ""])


def _decimal(value: Number) -> str:
    return format_decimal(value) or rounded_decimal(value, _DIGITS)
