"""Warnings that an exact answer rests on the last digits of the user's floats."""

import warnings
from collections.abc import Sequence
from fractions import Fraction

from featherweight.core.numbers import Number, ratio
from featherweight.models import LinearModel
from featherweight.models.variables_and_rows import magnitude
from featherweight.solving.result import Result

_SOLVERS_TOLERANCE = Fraction(1, 10**6)
"""A floating-point solver would call a model feasible that misses by no more."""
_LAST_DIGIT = Fraction(1, 2**52)
_COMPUTED = 10**13
"""A fraction with a numerator this long was computed in floats, and not typed."""


def warn_if_barely_infeasible(result: Result) -> None:
    """A bare "infeasible" would puzzle a user whose other solvers all find a solution."""
    if (conflict := result.conflict) and conflict.tolerance and conflict.tolerance <= _SOLVERS_TOLERANCE:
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
