"""Multiply rows, continuous columns and the objective by powers of ten.

Every number keeps its digits, so a file holds it exactly and a solver reads it no worse than before.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TypeVar

from featherweight.core import limits
from featherweight.core.numbers import Number, bits, simplify
from featherweight.core.wording import counted
from featherweight.models import Constraint, LinearModel, Objective, Variable, row_blocks
from featherweight.proof.parsing import Meter, integer, listed, position, require, sized
from featherweight.proof.reductions.chain import BlockEdit, Posed, Reduced, Reduction, Witness, linear_model

Limit = TypeVar("Limit", Number, Number | None)


def apply(posed: Posed, witness: Witness) -> Reduced:
    """Row i times 10^rows[i], the objective likewise, and variable j in units of 10^columns[j]."""
    model, meter = linear_model(posed), Meter()
    require(not model.pseudo_boolean, "a pseudo-Boolean model is not scaled")
    by_row = _powers(witness.get("rows"), len(model.constraints), meter)
    units = _powers(witness.get("columns"), len(model.variables), meter)
    require(not any(model.variables[j].integer for j in units), "an integer variable cannot be scaled")
    factor = _power(witness.get("objective"), meter)
    constraints, edits = list(model.constraints), {}
    for index, row in enumerate(model.constraints):
        if index in by_row or any(j in units for (j,) in row.terms):
            scale = by_row.get(index, 1)
            sides = _times(row.lower, scale), _times(row.upper, scale)
            new = constraints[index] = Constraint(row.terms, _scaled(row, scale, units), *sides, row.name)
            if row_blocks.has_block(new):
                edits[model.row_name(index)] = _edit([*new.coefficients, *new.sides])
    goal = model.objective
    goal = Objective(goal.terms, _scaled(goal, factor, units), _times(goal.constant, factor), goal.name)
    if goal != model.objective:
        edits["objective"] = _edit(list(goal.coefficients))
    variables = tuple(_in_units(x, units[j]) if j in units else x for j, x in enumerate(model.variables))
    result = replace(model, variables=variables, constraints=tuple(constraints), objective=goal)
    parts = [counted(len(some), noun) for some, noun in ((by_row, "row"), (units, "column")) if some]
    parts += ["the objective"] * (factor != 1)
    return Reduced(
        Posed(result, _times(posed.beside, factor)),
        f"Scaled by powers of ten: {', '.join(parts) or 'nothing'}.",
        lift=partial(_lift, result, units) if units else None,
        unit=simplify(1 / Fraction(factor)),
        summary={
            "scaling": {"rows": len(by_row), "columns": len(units), "objective": factor != 1},
            "rescaled": [model.variables[j].name for j in units],
        },
        edits=edits,
    )


def _powers(pairs: object, count: int, meter: Meter) -> dict[int, Number]:
    return {position(k, count): _power(e, meter) for k, e in (sized(pair, 2) for pair in listed(pairs))}


def _power(exponent: object, meter: Meter) -> Number:
    require(abs(found := integer(exponent)) <= limits.MAX_DIGITS, "malformed proof: an exponent is too large")
    meter.pay_pass(1, 4 * abs(found))
    return simplify(Fraction(10) ** found)


def _times(limit: Limit, factor: Number) -> Limit:
    return None if limit is None else simplify(limit * factor)


def _scaled(
    expression: Constraint | Objective, factor: Number, units: Mapping[int, Number]
) -> tuple[Number, ...]:
    return tuple(
        simplify(a * factor * units.get(j, 1)) for (j,), a in zip(expression.terms, expression.coefficients)
    )


def _in_units(x: Variable, unit: Number) -> Variable:
    return replace(x, lower=_times(x.lower, 1 / Fraction(unit)), upper=_times(x.upper, 1 / Fraction(unit)))


def _edit(numbers: list[Number]) -> BlockEdit:
    return BlockEdit("scaling", "scaled", bits_after=bits(numbers))


def _lift(model: LinearModel, units: Mapping[int, Number], solution: object) -> dict[str, Number]:
    values = enumerate(zip(model.variables, model.values(solution)))
    return {x.name: simplify(value * units.get(j, 1)) for j, (x, value) in values}


SCALING = Reduction("scaling", apply, idle={"scaling": None, "rescaled": []})
