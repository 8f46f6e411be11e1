"""OPB, WBO, MPS and LP models over bounded integers."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import chain

from featherweight.core.numbers import Number
from featherweight.models import Constraint, LinearModel, Objective, Term, Variable
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import Linear, dot, primitive
from featherweight.solving.program import Program


def has_finite_domains(model: LinearModel) -> bool:
    """Whether every variable is a bounded integer or is fixed, as `formulate` needs."""
    return not model.continuous and all(
        bound is not None for bound in chain(model.columns.lower, model.columns.upper)
    )


def formulate(model: LinearModel, program: Program, every: bool) -> Formulation:
    """The model as it stands, with a flag for each product and for each soft constraint that is broken."""
    program.logical = model.pseudo_boolean
    variables = [_variable(variable, program) for variable in model.variables]

    @cache
    def product(term: Term) -> Linear:
        factors = [variables[j] if j >= 0 else ~variables[~j] for j in term]
        return factors[0] if len(factors) == 1 else program.conjunction(factors)

    def expression(row: Constraint | Objective) -> Linear:
        return dot(row.coefficients, map(product, row.terms))

    broken = []
    for row in model.constraints:
        if row.cost is not None:
            broken.append(program.flag())
        when = [] if row.cost is None else [~broken[-1]]
        program.between(row.lower, expression(row), row.upper, when)
    penalty = dot(model.costs, broken)
    if model.top is not None:
        excess = primitive(penalty - model.top)
        program.add(Linear(excess.terms), "<=", math.ceil(-excess.constant) - 1)

    def decode(values: Sequence[int]) -> dict[str, Number]:
        return {variable.name: x.at(values) for variable, x in zip(model.variables, variables)}

    objective = expression(model.objective) + penalty + model.objective.constant
    return Formulation(program, objective, decode, variables)


def _variable(variable: Variable, program: Program) -> Linear:
    lower, upper = variable.lower or 0, variable.upper or 0
    return program.integer(math.ceil(lower), math.floor(upper)) if variable.integer else Linear({}, lower)
