"""Expressions, and what their operators build: sums, multiples, products, absolute values and constants."""

import numbers
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any, NoReturn, TypeAlias

from featherweight.core.digits import format_number
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact
from featherweight.core.numbers import Number, simplify
from featherweight.goals import alpha
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds, Constant, Group
from featherweight.goals.conditions import NO_NUMBER, Condition, Predicate
from featherweight.goals.node import Counted, Evaluated, Node, Purpose, Replaced, combine

Operand: TypeAlias = "Expression | Number | float | Decimal | str"
_MANY = 8
"""From this many single weights on, their bounds are made together. One by one, each costs a whole vector."""


class Refusing(Node):
    """Turns what would be a bare `TypeError` into an error that points at the expression."""

    def __iter__(self) -> NoReturn:
        raise InputError(
            "cannot be iterated; use total, maximum or minimum to run over a solution, not sum, max or min",
            self.brief(),
        )

    def _no_logic(self, other: object = None) -> NoReturn:
        cause = "is no condition; &, |, ^ and ~ take comparisons in brackets, as in (a <= 5) & (b <= 3)"
        raise InputError(cause, self.brief())

    def _no_power(self, other: object) -> NoReturn:
        cause = "a power of weights cannot be shrunk; give each possible power as a weight of its own"
        raise InputError(cause, self.brief())

    def _no_rounding(self, other: object = None) -> NoReturn:
        cause = "rounding, // and % are not linearizable; round the numbers before they become Weights"
        raise InputError(cause, self.brief())

    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __invert__ = _no_logic
    __pow__ = __rpow__ = _no_power
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __round__ = __floor__ = __ceil__ = _no_rounding


class Expression(Refusing):
    """A function f(x, w) of a solution x and of weights w that is linearizable: f(x, w) = b.w.

    Combine expressions with +, -, abs, a number or `Factor` as multiplier or divisor, and compare them to get
    a `Condition`. Below a sum, maximum or minimum over a set, x is one element of that set. Two expressions
    in different weights may be multiplied; that is linearizable in each while the other is held.
    """

    __array_ufunc__ = None  # a NumPy scalar on the left must defer to the methods below

    def at(self, select: Callable[[Any], Any]) -> "Expression":
        """The expression x -> f(select(x)). `select` must not look at the weights."""
        return At(self, select)

    def __add__(self, other: Operand) -> "Expression":
        return Addition((self, expression(other)))

    def __radd__(self, other: Operand) -> "Expression":
        left = expression(other)
        return self if left is ZERO else left + self

    def __sub__(self, other: Operand) -> "Expression":
        right = expression(other)
        return self if right is ZERO else self + -right

    def __rsub__(self, other: Operand) -> "Expression":
        return expression(other) - self

    def __neg__(self) -> "Expression":
        return Multiple(-1, self)

    def __pos__(self) -> "Expression":
        return self

    def __abs__(self) -> "Expression":
        return Absolute(self)

    def __mul__(self, other: Operand) -> "Expression":
        if isinstance(other, Expression):
            weightless = not (self.counted.everywhere() and other.counted.everywhere())
            return Multiple(0, self + other) if weightless else Product(self, other)
        if not isinstance(other, numbers.Number | str):
            return NotImplemented
        return Multiple(exact(other, place=f"a factor of {self.brief()}"), self)

    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> "Expression":
        if isinstance(other, Expression):
            _refuse_quotient(self, other)
        if not isinstance(other, numbers.Number | str):
            return NotImplemented
        if not (divisor := exact(other, place=f"a divisor of {self.brief()}")):
            raise InputError("divides by zero", f"{self.brief()} / 0")
        return Multiple(simplify(1 / Fraction(divisor)), self)

    def __rtruediv__(self, other: Operand) -> NoReturn:
        _refuse_quotient(expression(other), self)

    def __le__(self, other: Operand) -> "Condition":
        return Condition(self, "<=", expression(other))

    def __lt__(self, other: Operand) -> "Condition":
        return Condition(self, "<", expression(other))

    def __ge__(self, other: Operand) -> "Condition":
        return Condition(self, ">=", expression(other))

    def __gt__(self, other: Operand) -> "Condition":
        return Condition(self, ">", expression(other))

    def equals(self, other: Operand) -> "Condition":
        """The condition that the two are equal."""
        return Condition(self, "==", expression(other))


def _refuse_quotient(left: Expression, right: Expression) -> NoReturn:
    raise InputError(
        "a quotient of weights is not linearizable; make one side a plain number or a Factor, which "
        "is not shrunk, or give each possible quotient as a weight of its own",
        f"{bracketed(left)} / {bracketed(right)}",
    )


def bracketed(operand: Expression) -> str:
    """`operand` as text that can stand beside a factor."""
    while isinstance(operand, At):
        operand = operand.inner
    return f"({operand.brief()})" if isinstance(operand, Addition) else operand.brief()


def expression(operand: Operand) -> Expression:
    """`operand` as an expression. A constant other than 0 is not linearizable, so it becomes a weight."""
    if isinstance(operand, Expression):
        return operand
    if isinstance(operand, Predicate):
        raise InputError(NO_NUMBER, repr(operand))
    number = exact(operand, place="constant")
    return Entry(Constant(format_number(number), [number]), 0) if number else ZERO


@dataclass(frozen=True, eq=False, repr=False)
class Entry(Expression):
    """One weight, the same for every solution."""

    group: Group
    position: int
    subscript: str = ""

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        return replaced.get(self.group, self.group.numbers)[self.position], {(self.group, self.position): 1}

    def bounds(self) -> Bounds:
        b = [0] * len(self.group.numbers)
        b[self.position] = 1
        return Bounds({self.group: (b, b)}, 1)

    @cached_property
    def counted(self) -> Counted:
        return Counted((self.group,), ())

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.WEIGHT

    def __repr__(self) -> str:
        return self.group.name + self.subscript


@dataclass(frozen=True, eq=False, repr=False)
class Addition(Expression):
    """Expressions added up. With none, it is 0. Sums among the `operands` are opened only on demand."""

    operands: tuple[Expression, ...]

    @cached_property
    def terms(self) -> tuple[Expression, ...]:
        """The operands that are no sums, from left to right."""
        found, waiting = [], list(reversed(self.operands))
        while waiting:
            if isinstance(operand := waiting.pop(), Addition):
                waiting.extend(reversed(operand.operands))
            else:
                found.append(operand)
        return tuple(found)

    @cached_property
    def _depth(self) -> int:
        return max((each._depth + (not isinstance(each, Addition)) for each in self.operands), default=1)

    @property
    def parts(self) -> Sequence[Expression]:
        return self.terms

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        return combine((1, term.evaluate(x, replaced)) for term in self.terms)

    def bounds(self) -> Bounds:
        singles = [single for term in self.terms if (single := _single_weight(term))]
        if len(singles) < len(self.terms):
            singles = singles if all(term.proven.denominator == 1 for term in self._others) else []
        if len(singles) < _MANY:
            return reduce(operator.add, [term.proven for term in self.terms] or [Bounds({}, 0)])
        total = reduce(operator.add, [term.proven for term in self._others], Bounds.of_weights(singles))
        return replace(
            total, ranges={group: total.ranges[group] for group in self.groups() if group in total.ranges}
        )

    @property
    def _others(self) -> list[Expression]:
        return [term for term in self.terms if not _single_weight(term)]

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.of_addition(parts) if parts else alpha.ZERO

    def __repr__(self) -> str:
        return " + ".join([term.brief() for term in self.terms]).replace("+ -", "- ") or "0"


ZERO = Addition(())


def _single_weight(term: Expression) -> tuple[Group, int, Number] | None:
    """The group, the position and the factor, if `term` is a multiple of one weight."""
    factor: Number = 1
    while isinstance(term, Multiple):
        factor, term = factor * term.factor, term.inner
    return (term.group, term.position, factor) if isinstance(term, Entry) and factor else None


@dataclass(frozen=True, eq=False, repr=False)
class Multiple(Expression):
    """An expression times a fixed number, which is not shrunk."""

    factor: Number
    inner: Expression

    @property
    def parts(self) -> Sequence[Expression]:
        return (self.inner,)

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        return combine([(self.factor, self.inner.evaluate(x, replaced))])

    def bounds(self) -> Bounds:
        return self.inner.proven.scaled(self.factor)

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        p, q = self.factor.as_integer_ratio()
        return alpha.of_factor(parts[0], max(abs(p), q), q > 1)

    def __repr__(self) -> str:
        return ("-" if self.factor == -1 else f"{format_number(self.factor)} * ") + bracketed(self.inner)


@dataclass(frozen=True, eq=False, repr=False)
class Absolute(Expression):
    """The larger of an expression and its negation."""

    inner: Expression

    @property
    def parts(self) -> Sequence[Expression]:
        return (self.inner,)

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        evaluated = self.inner.evaluate(x, replaced)
        return combine([(-1 if evaluated[0] < 0 else 1, evaluated)])

    def bounds(self) -> Bounds:
        return self.inner.proven.times(-1, 1)

    def decisions(self) -> Iterable[tuple[Purpose, Bounds]]:
        return [("extremum", self.inner.proven)]

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.of_extremum(parts[0])

    def __repr__(self) -> str:
        return f"abs({self.inner.brief()})"


@dataclass(frozen=True, eq=False, repr=False)
class Product(Expression):
    """Two expressions multiplied. It is linearizable only while the numbers of one of them are held."""

    left: Expression
    right: Expression

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.left.counted.products or self.right.counted.products:
            self.refuse("a product of three weights")
        if not set(self.left.counted.groups).isdisjoint(self.right.counted.groups):
            self.refuse("a product with the same weights on both sides")

    def refuse(self, what: str) -> NoReturn:
        """Say that this product is `what`, and what to write instead."""
        way_out = "make one factor a plain number or a Factor, or give each possible product as a weight"
        raise InputError(f"{what} cannot be shrunk; {way_out}", self.brief())

    @property
    def parts(self) -> Sequence[Expression]:
        return (self.left, self.right)

    @cached_property
    def counted(self) -> Counted:
        return Counted((), (self,))

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        left, right = self.left.evaluate(x, replaced), self.right.evaluate(x, replaced)
        return combine([(0, left), (left[0], right)])

    def bounds(self) -> Bounds:
        raise self._not_linearizable()

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        raise self._not_linearizable()

    def _not_linearizable(self) -> InputError:
        cause = "a product of weights has no alpha, as its coefficients are weights; shrinking needs none"
        return InputError(cause, self.brief())

    def __repr__(self) -> str:
        return f"{bracketed(self.left)} * {bracketed(self.right)}"


@dataclass(frozen=True, eq=False, repr=False)
class At(Expression):
    """An expression applied to something computed from the solution."""

    inner: Expression
    select: Callable[[Any], Any]

    @property
    def parts(self) -> Sequence[Expression]:
        return (self.inner,)

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        return self.inner.evaluate(self.select(x), replaced)

    def bounds(self) -> Bounds:
        return self.inner.proven

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return parts[0]

    def derivation(self) -> str:
        return self.inner.derivation()

    def __repr__(self) -> str:
        return repr(self.inner)
