"""A concrete Pyomo model, or one of its blocks."""

import math
from collections.abc import Sequence
from typing import Any, Literal

import pyomo.environ as pyo
from pyomo.core.base.objective import ObjectiveData
from pyomo.repn.util import categorize_valid_components

from featherweight.adapters.libraries.converted import Converted, Names, not_an_expression, not_linear
from featherweight.adapters.libraries.pyomo_expressions import Flattener
from featherweight.core.errors import InputError
from featherweight.core.inputs import Floats
from featherweight.core.numbers import Number
from featherweight.models import ModelBuilder
from featherweight.solving.lexicographic import Goal
from featherweight.solving.linear import Linear


def walk(block: Any, floats: Floats, priorities: Sequence[Any]) -> Converted:
    """As for Pyomo's solvers, the model is the active rows and objective, with their variables."""
    _refuse_other_components(block)
    flattener = Flattener(floats)
    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    senses = {_sense(objective) for objective in objectives}
    if len(senses if priorities else objectives) > 1 and not _all_objectives(priorities):
        listed = ", ".join(objective.name for objective in objectives)
        raise InputError(
            f"several objectives are active: {listed}; deactivate some, or list them in priorities="
        )
    sense = senses.pop() if senses else "min"
    goals = [_goal(item, k, sense, flattener) for k, item in enumerate(priorities)]
    if not goals:
        goals = [(flattener.flatten(item.expr, f"objective {item.name}"), sense) for item in objectives]
    rows, names, flat = list(block.component_data_objects(pyo.Constraint, active=True)), Names(), []
    for row in rows:
        name = names.distinct(row.name)
        flat.append((name, *_row(row, flattener, f"constraint {name}")))

    builder, names, variables = ModelBuilder(floats=floats), Names(), flattener.variables
    for label, x in variables.items():
        name = names.distinct(x.name)
        lower, upper = (x.value, x.value) if x.fixed else _limits((x.lower, x.upper), flattener, name)
        builder.add_variable(label, lower, upper, integer=not x.fixed and _is_integer(x), name=name)
    for name, terms, lower, upper in flat:
        builder.add_range(terms, lower, upper, name=name)
    for first, way in goals[:1]:
        (builder.minimise if way == "min" else builder.maximise)(first.terms, first.constant)
    return Converted(
        builder.build(),
        lambda: {builder.names[label]: x.value for label, x in variables.items()},
        [Goal(builder.expression(goal.terms, goal.constant), way) for goal, way in goals if priorities],
        list(variables.values()),
        rows,
    )


def _refuse_other_components(block: Any) -> None:
    if not block.is_constructed():
        raise InputError("this model is abstract; pass what its create_instance gives", "instance")
    known = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix}
    for kind, components in categorize_valid_components(block, active=True, valid=known)[1].items():
        advice = "a transformation of Pyomo, such as gdp.bigm, may make it linear"
        what = f"a component of the type {kind.__name__}"
        raise not_linear(what, components[0].name, "" if kind is pyo.SOSConstraint else advice)


def _all_objectives(priorities: Sequence[Any]) -> bool:
    return bool(priorities) and all(isinstance(item, ObjectiveData) for item in priorities)


def _sense(objective: Any) -> Literal["min", "max"]:
    return "min" if objective.is_minimizing() else "max"


def _goal(
    item: Any, index: int, sense: Literal["min", "max"], flattener: Flattener
) -> tuple[Linear, Literal["min", "max"]]:
    """An `Objective` keeps its own sense."""
    if not (hasattr(item, "is_numeric_type") and item.is_numeric_type()):
        raise not_an_expression(item, "Pyomo", index)
    flat = flattener.flatten(item, f"priorities[{index}]")
    return flat, _sense(item) if isinstance(item, ObjectiveData) else sense


def _row(row: Any, flattener: Flattener, place: str) -> tuple[dict[int, Number], object, object]:
    lower, body, upper = row.to_bounded_expression()
    flat = flattener.flatten(body, place)
    return flat.terms, *_limits((lower, upper), flattener, place, flat.constant)


def _limits(
    sides: tuple[Any, Any], flattener: Flattener, place: str, less: Number = 0
) -> tuple[object, object]:
    """A limit may be an expression in parameters."""

    def limit(side: Any) -> object:
        if side is None or (not less and type(side) in (int, float)):
            return side
        if (size := pyo.value(side, exception=False)) in (math.inf, -math.inf):
            return size
        flat = flattener.flatten(side, place)
        if flat.terms:
            raise InputError("a range cannot have a variable for a limit", place)
        return flat.constant - less

    return limit(sides[0]), limit(sides[1])


def _is_integer(x: Any) -> bool:
    if x.is_continuous():
        return False
    if x.is_integer():
        return True
    raise not_linear(f"the domain {x.domain}", f"variable {x.name}")
