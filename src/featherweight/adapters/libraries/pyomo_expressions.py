"""Pyomo's expression trees as linear expressions, in exact arithmetic."""

import math
from fractions import Fraction
from typing import Any, cast

from pyomo.core import expr, value

from featherweight.adapters.libraries.converted import not_linear
from featherweight.core.errors import InputError
from featherweight.core.inputs import Doubles, Floats, exact
from featherweight.core.numbers import Number
from featherweight.solving.linear import Linear, total

_LARGEST_EXPONENT = 1024
"""A constant with a larger exponent is left to Pyomo's floats."""
_NEUTRAL = {expr.NPV_MaxExpression: -math.inf, expr.NPV_MinExpression: math.inf}
"""Pyomo joins a variable's bound with its domain's by these. The infinite one is left out."""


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
