"""Write the objective over integers alone, where equations define its continuous variables.

The engine can then shrink it. Under `fit` or `keep`, a variable that nothing else needs may leave the model;
`lift` restores it.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, simplify
from featherweight.core.wording import counted
from featherweight.models import Constraint, LinearModel, Objective
from featherweight.models.variables_and_rows import linear_terms
from featherweight.proof.parsing import objects, position, require
from featherweight.proof.reductions.carries import unused_names
from featherweight.proof.reductions.chain import Posed, Reduced, Reduction, Witness, linear_model
from featherweight.proof.reductions.dual_bounds import Terms

Expression = TypeVar("Expression", Constraint, Objective)


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The model with each variable of `witness` replaced in the objective, in order, and perhaps dropped."""
    model, definitions = linear_model(posed), []
    for entry in objects(witness.get("definitions")):
        require(isinstance(entry.get("drop"), bool), "malformed proof: expected true or false")
        variable = position(entry.get("variable"), len(model.variables))
        definitions.append(
            Definition(variable, position(entry.get("row"), len(model.constraints)), entry["drop"])
        )
    substituted, factor = substitute(model, definitions)
    dropped = [definition for definition in definitions if definition.drop]
    result = drop(substituted, dropped)
    gone = f", and {len(dropped):,} dropped" if dropped else ""
    return Reduced(
        Posed(result, None if posed.beside is None else simplify(posed.beside * factor)),
        f"Defined by equations: {counted(len(definitions), 'continuous variable')} replaced in the objective"
        f"{gone}: same solutions.",
        lift=partial(restore, model, result, dropped) if dropped else None,
        unit=simplify(Fraction(1, factor)),
        summary={
            key: [model.variables[definition.variable].name for definition in some]
            for key, some in (("defined", definitions), ("dropped", dropped))
        },
    )


DEFINITIONS = Reduction("definitions", apply, idle={"defined": [], "dropped": []})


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


def drop(model: LinearModel, definitions: Sequence[Definition]) -> LinearModel:
    """The model without variables that stand only in their equations. Those rows take over their bounds.

    A row that is left with nothing to say needs its other variables no more, so they may go after it.
    A second bound gets a row of its own, after all others: solvers refuse or misread a range in an LP file.
    """
    gone, rows = {definition.variable for definition in definitions}, list(model.constraints)
    require(
        len(gone) == len({each.row for each in definitions}) == len(definitions), "a definition is repeated"
    )
    uses = appearances(model.constraints)
    costs = linear_terms(model.objective)[0]
    names = unused_names("fwd", {model.objective.name, *(row.name for row in rows)})
    for definition in definitions:
        j = definition.variable
        require(uses[j] == 1 and j not in costs, f"{model.variables[j].name} is needed elsewhere")
        row = rows[definition.row] = remainder(model, definition)
        if not any(row.coefficients):
            uses.subtract(appearances([model.constraints[definition.row]]))
        elif len(row.sides) == 2:
            rows[definition.row] = replace(row, upper=None)
            rows.append(replace(row, lower=None, name=row.name and next(names)))
    places = {j: new for new, j in enumerate(j for j in range(len(model.variables)) if j not in gone)}
    require(places or not gone, "no variable is left")
    rows = [_renumbered(row, places) for row in rows]
    for index in (each.row for each in definitions if not rows[each.row].terms):
        rows[index] = replace(rows[index], terms=((0,),), coefficients=(0,))  # No file holds an empty sum.
    return replace(
        model,
        variables=tuple(model.variables[j] for j in places),
        constraints=tuple(rows),
        objective=_renumbered(model.objective, places),
    )


def restore(
    model: LinearModel, smaller: LinearModel, dropped: Sequence[Definition], solution: object
) -> dict[str, Number]:
    """A solution of `smaller` as a solution of `model`."""
    values = model.values({x.name: value for x, value in zip(smaller.variables, smaller.values(solution))})
    for definition in reversed(dropped):
        a, others, side = equation(model, definition)
        values[definition.variable] = simplify(
            Fraction(side - sum(b * values[j] for j, b in others.items()), a)
        )
    return {x.name: value for x, value in zip(model.variables, values)}


def appearances(rows: Iterable[Constraint]) -> Counter[int]:
    """How many terms of the rows name each variable, even with a coefficient of 0."""
    return Counter(j if j >= 0 else ~j for row in rows for (j,) in row.terms)


def remainder(model: LinearModel, definition: Definition) -> Constraint:
    """The limits that the variable's bounds set to the other terms. One that cannot be passed is left out."""
    (a, others, side), x = equation(model, definition), model.variables[definition.variable]
    require(others, f"{x.name} is not defined by other variables")
    ends = [None if bound is None else simplify(side - a * bound) for bound in (x.lower, x.upper)]
    lower, upper = ends[::-1] if a > 0 else ends
    least, most = (_reach(model, others, up) for up in (False, True))
    lower = None if lower is None or (least is not None and lower <= least) else lower
    upper = None if upper is None or (most is not None and upper >= most) else upper
    name, terms = model.constraints[definition.row].name, tuple((j,) for j in others)
    if lower is None and upper is None:
        return Constraint(terms, (0,) * len(terms), 0, None, name)
    return Constraint(terms, tuple(others.values()), lower, upper, name)


def _reach(model: LinearModel, terms: Terms, up: bool) -> Number | None:
    """By the declared bounds, not rounded inwards, as the relaxation must gain no point either."""
    total: Number = 0
    for j, a in terms.items():
        x = model.variables[j]
        if (bound := x.upper if (a > 0) == up else x.lower) is None:
            return None
        total += a * bound
    return total


def _renumbered(expression: Expression, places: dict[int, int]) -> Expression:
    kept = [
        ((places[j] if j >= 0 else ~places[~j],), a)
        for (j,), a in zip(expression.terms, expression.coefficients)
        if j < 0 or j in places
    ]
    return replace(expression, terms=tuple(term for term, _ in kept), coefficients=tuple(a for _, a in kept))
