"""Replace a continuous variable by what its equation says it is."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, simplify
from featherweight.models import LinearModel, Objective
from featherweight.models.variables_and_rows import linear_terms
from featherweight.proof.dual_bounds import Terms
from featherweight.proof.reading import require


class Definition(NamedTuple):
    """The equation `row` defines `variable`. With `drop`, the variable leaves the model."""

    variable: int
    row: int
    drop: bool = False


def substitute(model: LinearModel, definitions: Sequence[Definition]) -> tuple[LinearModel, int]:
    """The model with those variables out of its objective, and the factor by which all values have grown.

    The factor keeps the costs finite decimals, which files can hold.
    """
    require(not model.pseudo_boolean, "a pseudo-Boolean model has no continuous variable")
    terms, constant = linear_terms(model.objective)
    costs, constant = dict(terms), constant + model.objective.constant
    for definition in definitions:
        a, others, side = equation(model, definition)
        share = Fraction(costs.pop(definition.variable, 0), a)
        constant += share * side
        for j, b in others.items():
            costs[j] = costs.get(j, 0) - share * b
    common = math.lcm(constant.denominator, *(cost.denominator for cost in costs.values()))
    factor = common // math.gcd(common, 10 ** common.bit_length())
    every = range(len(model.variables))
    coefficients = tuple(simplify(factor * costs.get(j, 0)) for j in every)
    goal = Objective(
        tuple((j,) for j in every), coefficients, simplify(factor * constant), model.objective.name
    )
    return replace(model, objective=goal), factor


def equation(model: LinearModel, definition: Definition) -> tuple[Number, Terms, Number]:
    """The variable's coefficient, the other terms, and the side."""
    row, x = model.constraints[definition.row], model.variables[definition.variable]
    terms, constant = linear_terms(row)
    others = {j: b for j, b in terms.items() if j != definition.variable}
    if x.integer or row.lower is None or row.lower != row.upper or len(others) == len(terms):
        raise CheckError(f"{model.row_name(definition.row)} does not define a continuous variable {x.name}")
    return terms[definition.variable], others, row.lower - constant
