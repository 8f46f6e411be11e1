"""A tolerance, made exact: every row and bound gives way by the same amount."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, simplify
from featherweight.core.wording import option_place
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Variable


def exact_tolerance(tolerance: object) -> Fraction | None:
    """The user's tolerance, exactly; None if there is none, or it is 0."""
    value = 0 if tolerance is None else exact(tolerance, place=option_place("tolerance"))
    if value < 0:
        raise InputError("must not be negative", option_place("tolerance"))
    return Fraction(value) or None


def read_tolerance(instance: object, tolerance: object) -> Fraction | None:
    """`exact_tolerance`, for an instance that can be widened."""
    if tolerance is not None and not isinstance(instance, LinearModel):
        raise InputError(
            "applies only to a linear model, such as an MPS or LP file holds", option_place("tolerance")
        )
    return exact_tolerance(tolerance)


def widen(model: LinearModel, tolerance: Number) -> LinearModel:
    """`model` with its sides and bounds moved outwards. Integers stay integers, and 0-1 variables 0 or 1."""
    terms = chain(model.objective.terms, *(row.terms for row in model.constraints))
    factors = {max(j, ~j) for term in terms if len(term) > 1 or term[0] < 0 for j in term}

    def moved(limit: Number | None, change: Number) -> Number | None:
        return None if limit is None else simplify(limit + change)

    def wider(variable: Variable) -> Variable:
        lower, upper = moved(variable.lower, -tolerance), moved(variable.upper, tolerance)
        if not variable.integer:
            return replace(variable, lower=lower, upper=upper)
        if (variable.lower, variable.upper) == (0, 1):
            return variable
        return replace(variable, lower=lower and math.ceil(lower), upper=upper and math.floor(upper))

    rows = (
        replace(row, lower=moved(row.lower, -tolerance), upper=moved(row.upper, tolerance))
        for row in model.constraints
    )
    variables = (x if j in factors else wider(x) for j, x in enumerate(model.variables))
    return replace(model, variables=tuple(variables), constraints=tuple(rows))
