"""A concrete Pyomo model, or one of its blocks."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, cast

import pyomo.environ as pyo
from pyomo.core import expr, value
from pyomo.core.base.objective import ObjectiveData
from pyomo.repn.util import categorize_valid_components

from featherweight.adapters.libraries.converted import Converted, Names, not_an_expression, not_linear
from featherweight.core.errors import InputError
from featherweight.core.inputs import Doubles, Floats, exact
from featherweight.core.numbers import Number
from featherweight.models import ModelBuilder
from featherweight.solving.cpsat.expressions import Linear, total
from featherweight.solving.lexicographic import Goal

_LARGEST_EXPONENT = 1024
"""A constant with a larger exponent is left to Pyomo's floats."""
_NEUTRAL = {expr.NPV_MaxExpression: -math.inf, expr.NPV_MinExpression: math.inf}
"""Pyomo joins a variable's bound with its domain's by these. The infinite one is left out."""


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


class Flattener(expr.StreamBasedExpressionVisitor):  # type: ignore[misc]
    """Pyomo's own walkers add and multiply in floats. Here only the leaves are floats.

    Terms are keyed by the `id` of a variable, and `variables` collects those met. A fixed one is a constant.
    """

    def __init__(self, floats: Floats) -> None:
        super().__init__()
        self.variables: dict[int, Any] = {}
        self._floats, self._doubles = floats, Doubles(floats)
        self._inner: Flattener | None = None
        self._free: set[int] = set()
        self._named: dict[int, Linear] = {}

    def flatten(self, expression: Any, place: str) -> Linear:
        """`expression`, or an error at `place` that shows the part which is not linear."""
        try:
            descend, result = self.beforeChild(None, expression, 0)
            return cast(Linear, self.walk_expression(expression) if descend else result)
        except InputError as error:
            raise error.at(place) from None

    def beforeChild(self, parent: Any, node: Any, index: int) -> tuple[bool, Linear | None]:
        if type(parent) in _NEUTRAL and value(node, exception=False) == _NEUTRAL[type(parent)]:
            return False, None
        if type(node) is expr.LinearExpression:
            return False, self._sum_of_monomials(node.args)
        if not hasattr(node, "is_expression_type"):
            return False, Linear({}, self._number(node))
        if node.is_expression_type():
            return id(node) not in self._named, self._named.get(id(node))
        if self._is_free(node):
            return False, Linear({id(node): 1})
        if (number := value(node, exception=False)) is None:
            raise InputError(f"{node} has no value")
        return False, Linear({}, self._number(number))

    def exitNode(self, node: Any, parts: list[Linear]) -> Linear:
        parts = [part for part in parts if part is not None]
        if node.is_named_expression_type():
            self._named[id(node)] = parts[0]
            return parts[0]
        if isinstance(node, expr.SumExpression):
            return total(parts)
        if isinstance(node, expr.NegationExpression):
            return -parts[0]
        first, last = parts[0], parts[-1]
        if isinstance(node, expr.ProductExpression) and not (first.terms and last.terms):
            return first * last.constant if first.terms else last * first.constant
        if isinstance(node, expr.DivisionExpression) and not last.terms:
            if not last.constant:
                raise InputError(f"{node} divides by zero")
            return first * (1 / Fraction(last.constant))
        if isinstance(node, expr.PowExpression) and not last.terms and last.constant.denominator == 1:
            power = int(last.constant)
            if power in (0, 1):
                return first if power else Linear({}, 1)
            if not first.terms and first.constant and abs(power) <= _LARGEST_EXPONENT:
                return Linear({}, Fraction(first.constant) ** power)
        if isinstance(node, expr.Expr_ifExpression) and not first.terms:
            return parts[1] if first.constant else parts[2]
        if any(part.terms for part in parts):
            raise not_linear(f"the nonlinear term {str(node)[:80]}", "")
        if isinstance(
            node, expr.MaxExpression | expr.MinExpression
        ):  # A bound, within its variable's domain.
            pick = max if isinstance(node, expr.MaxExpression) else min
            return Linear({}, pick(part.constant for part in parts))
        return Linear({}, self._number(value(node)))

    def _sum_of_monomials(self, items: list[Any]) -> Linear:
        """Nearly all of a model passes through this loop."""
        terms: dict[int, Number] = {}
        rest, doubles, free, monomial = [], self._doubles, self._free, expr.MonomialTermExpression
        for item in items:
            a, x = item.args if type(item) is monomial else (1, item)
            label = id(x)
            if label in terms or not (label in free or self._is_free(x)):
                rest.append(item)
            elif type(a) is float and a:
                terms[label] = doubles[a]
            elif type(a) is int and a:
                terms[label] = a
            else:
                rest.append(item)
        return total([Linear(terms), *map(self._other, rest)]) if rest else Linear(terms)

    def _is_free(self, node: Any) -> bool:
        """Whether it is a variable that is not fixed. Any variable is recorded."""
        if hasattr(node, "is_variable_type") and node.is_variable_type():
            self.variables[id(node)] = node
            if not node.fixed:
                self._free.add(id(node))
        return id(node) in self._free

    def _other(self, item: Any) -> Linear:
        if type(item) is expr.MonomialTermExpression:
            factor, x = item.args
            return self._other(x) * self._other(factor).constant
        _, result = self.beforeChild(None, item, 0)
        if result is not None:
            return result
        # A walker cannot be entered twice. What is left here holds no variable.
        self._inner = self._inner or Flattener(self._floats)
        return self._inner.flatten(item, "")

    def _number(self, given: object) -> Number:
        return self._doubles[given] if isinstance(given, float) else exact(given, self._floats)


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
