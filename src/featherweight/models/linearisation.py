"""A linear model with the optimum of one that has products or soft rows."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache

from featherweight.core.errors import InputError
from featherweight.core.numbers import Number, common_step
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, Objective, Term, Variable, term_variable


def linearise(model: LinearModel) -> LinearModel:
    """`model` with a 0-1 variable for each product and for each soft row, after its own variables."""
    variables, rows = list(model.variables), list[Constraint]()
    prefix = "_" * (1 + max((len(x.name) - len(x.name.lstrip("_")) for x in variables), default=0))

    def flag() -> Term:
        variables.append(Variable(f"{prefix}{len(variables)}"))
        return (len(variables) - 1,)

    @cache
    def single(term: Term) -> Term:
        if len(term) == 1:
            return term
        product, factors = flag(), [(factor,) for factor in dict.fromkeys(term)]
        rows.extend(Constraint((factor, product), (1, -1), 0) for factor in factors)
        rows.append(Constraint((*factors, product), (*[1] * len(factors), -1), None, len(factors) - 1))
        return product

    broken = []
    for index, old in enumerate(model.constraints):
        row = replace(old, terms=tuple(map(single, old.terms)), name="", cost=None)
        if old.cost is None:
            rows.append(row)
            continue
        broken.append(flag())
        for sign, side in ((1, row.lower), (-1, row.upper)):
            if side is not None:
                coefficients = [sign * a for a in row.coefficients]
                least = _least(row.terms, coefficients, variables, model.row_name(index))
                rows.append(
                    Constraint(
                        (*row.terms, broken[-1]), (*coefficients, max(0, sign * side - least)), sign * side
                    )
                )
    if model.top is not None:
        step = common_step(model.costs)
        rows.append(
            Constraint(
                tuple(broken), tuple(model.costs), None, (math.ceil(Fraction(model.top, step)) - 1) * step
            )
        )
    terms = (*map(single, model.objective.terms), *broken)
    objective = Objective(terms, (*model.objective.coefficients, *model.costs), model.objective.constant)
    return LinearModel(tuple(variables), tuple(rows), objective, model.sense)


def _least(
    terms: tuple[Term, ...], coefficients: list[Number], variables: list[Variable], name: str
) -> Number:
    total: Number = 0
    for term, a in zip(terms, coefficients):
        variable = term_variable(term, variables)
        if a and (end := variable.lower if a > 0 else variable.upper) is not None:
            total += a * end
        elif a:
            raise InputError(
                f"a soft constraint needs bounds on its variables; give {variable.name} both", name
            )
    return total
