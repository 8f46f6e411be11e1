"""Expressions and their arithmetic. Each kind knows its own rules, so every analysis is a fold."""

import numbers
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any, Literal, NoReturn, TypeAlias

from featherweight.core.errors import InputError, LimitError
from featherweight.core.numbers import Number, exact, format_number, simplify
from featherweight.goals import alpha
from featherweight.goals.alpha import Step
from featherweight.goals.bounds import Bounds, Group

MAX_DEPTH = 100
"""Levels of an expression. Each takes several frames of the interpreter's stack, which holds 1,000."""

Operand: TypeAlias = "Expression | Number | float | Decimal | str"

Vector = dict[tuple[Group, int], Number]
"""The coefficient of each weight that an evaluation read. One that lost a maximum stays, with 0."""

Evaluated = tuple[Number, Vector]

Replaced = Mapping[Group, Sequence[Number]]
"""Numbers to use in place of a group's own."""

Purpose = Literal["order", "extremum", "case", "condition", "threshold"]


class Expression(ABC):
    """A function f(x, w) of a solution x and of weights w that is linearizable: f(x, w) = b.w.

    Combine expressions with +, -, a number or `Factor` as multiplier or divisor, and compare them to get
    a `Condition`. Below a sum, maximum or minimum over a set, x is one element of that set.
    """

    __array_ufunc__ = None  # a NumPy scalar on the left must defer to the methods below

    def __post_init__(self) -> None:
        if self._depth > MAX_DEPTH:
            raise LimitError(f"the expression is nested deeper than the limit of {MAX_DEPTH}")

    @property
    def parts(self) -> Sequence["Expression"]:
        """The direct subexpressions."""
        return ()

    @abstractmethod
    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        """The value and a fresh vector b. Raises `InputError` if x breaks a limit that `bounds` trusts."""

    @abstractmethod
    def bounds(self) -> Bounds:
        """What holds for b at every x. Use `proven`, which computes it once."""

    @abstractmethod
    def rule(self, parts: Sequence[Step]) -> Step:
        """The paper's alpha, from those of the parts."""

    @abstractmethod
    def __repr__(self) -> str: ...

    def decisions(self) -> Iterable[tuple[Purpose, Bounds]]:
        """The signs on which this expression itself, not a part, chooses its b."""
        return ()

    @cached_property
    def proven(self) -> Bounds:
        """`bounds`, kept."""
        return self.bounds()

    @cached_property
    def _depth(self) -> int:
        return 1 + max((part._depth for part in self.parts), default=0)

    @cached_property
    def _step(self) -> Step:
        return self.rule([part._step for part in self.parts])

    def walk(self) -> Iterator["Expression"]:
        """This expression and all below it, from left to right, a shared one once."""
        seen, stack = set(), [self]
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                yield node
                stack.extend(reversed(node.parts))

    def groups(self) -> list[Group]:
        """The weights and constants that occur, from left to right."""
        return list(dict.fromkeys(g for node in self.walk() if not node.parts for g in node.proven.ranges))

    @property
    def weights(self) -> list[Number]:
        """The vector w: all weights and constants that occur, from left to right."""
        return [number for group in self.groups() for number in group.numbers]

    def value(self, solution: Any) -> Fraction:
        """The exact value of a solution. One that exceeds a declared limit is an `InputError`."""
        return Fraction(self.evaluate(solution, {})[0])

    def vector(self, solution: Any) -> list[Number]:
        """The vector b with value(solution) = b . `weights`. Of tied maxima or minima the first counts."""
        b = self.evaluate(solution, {})[1]
        return [simplify(b.get((group, i), 0)) for group in self.groups() for i in range(len(group.numbers))]

    @property
    def alpha(self) -> int:
        """An alpha for which the expression is alpha-linearizable, by the paper's lemmas."""
        return self._step.alpha

    @property
    def rational(self) -> bool:
        """Whether `alpha` holds over Q rather than over Z."""
        return self._step.rational

    def derivation(self) -> str:
        """How `alpha` follows: one line for each subexpression, above those of its parts."""
        below = [f"  {line}" for part in self.parts for line in part.derivation().splitlines()]
        return "\n".join([f"{self.brief()}: {self._step}", *below])

    def brief(self) -> str:
        """The expression as text, cut short enough for a message."""
        return self._brief

    @cached_property
    def _brief(self) -> str:
        text = repr(self)
        return text if len(text) <= 70 else f"{text[:44]}...{text[-23:]}"

    def at(self, select: Callable[[Any], Any]) -> "Expression":
        """The expression x -> f(select(x)). `select` must not look at the weights."""
        return At(self, select)

    def __add__(self, other: Operand) -> "Expression":
        both = (self, expression(other))
        return Addition(tuple(t for e in both for t in (e.terms if isinstance(e, Addition) else [e])))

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

    def __mul__(self, other: Operand) -> "Expression":
        if isinstance(other, Expression):
            _refuse("product", self, "*", other)
        if not isinstance(other, numbers.Number | str):
            return NotImplemented
        return Multiple(exact(other, place=f"a factor of {self.brief()}"), self)

    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> "Expression":
        if isinstance(other, Expression):
            _refuse("quotient", self, "/", other)
        if not isinstance(other, numbers.Number | str):
            return NotImplemented
        if not (divisor := exact(other, place=f"a divisor of {self.brief()}")):
            raise InputError("divides by zero", f"{self.brief()} / 0")
        return Multiple(simplify(1 / Fraction(divisor)), self)

    def __rtruediv__(self, other: Operand) -> NoReturn:
        _refuse("quotient", expression(other), "/", self)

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


def _refuse(kind: str, left: Expression, symbol: str, right: Expression) -> NoReturn:
    raise InputError(
        f"a {kind} of weights is not linearizable; make one side a plain number or a Factor, which "
        f"is not shrunk, or give each possible {kind} as a weight of its own",
        f"{bracketed(left)} {symbol} {bracketed(right)}",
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
    number = exact(operand, place="constant")
    return Entry(Constant(format_number(number), [number]), 0) if number else ZERO


class Constant(Group):
    """A number written in an expression. Equal ones are the same weight."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Constant) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)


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

    def rule(self, parts: Sequence[Step]) -> Step:
        return alpha.WEIGHT

    def __repr__(self) -> str:
        return self.group.name + self.subscript


@dataclass(frozen=True, eq=False, repr=False)
class Addition(Expression):
    """Expressions added up. With none, it is 0."""

    terms: tuple[Expression, ...]

    @property
    def parts(self) -> Sequence[Expression]:
        return self.terms

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        return combine((1, term.evaluate(x, replaced)) for term in self.terms)

    def bounds(self) -> Bounds:
        return reduce(operator.add, [term.proven for term in self.terms] or [Bounds({}, 0)])

    def rule(self, parts: Sequence[Step]) -> Step:
        return alpha.of_addition(parts) if parts else alpha.ZERO

    def __repr__(self) -> str:
        return " + ".join([term.brief() for term in self.terms]).replace("+ -", "- ") or "0"


ZERO = Addition(())


def combine(terms: Iterable[tuple[Number, Evaluated]]) -> Evaluated:
    """The sum of evaluated terms, each with a factor."""
    total: Number = 0
    b: Vector = {}
    for factor, (value, vector) in terms:
        total += factor * value
        for weight, coefficient in vector.items():
            b[weight] = b.get(weight, 0) + factor * coefficient
    return total, b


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

    def rule(self, parts: Sequence[Step]) -> Step:
        p, q = self.factor.as_integer_ratio()
        return alpha.of_factor(parts[0], max(abs(p), q), q > 1)

    def __repr__(self) -> str:
        return ("-" if self.factor == -1 else f"{format_number(self.factor)} * ") + bracketed(self.inner)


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

    def rule(self, parts: Sequence[Step]) -> Step:
        return parts[0]

    def derivation(self) -> str:
        return self.inner.derivation()

    def __repr__(self) -> str:
        return repr(self.inner)


_TESTS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt, "==": operator.eq}


@dataclass(frozen=True, eq=False, repr=False)
class Condition:
    """A comparison of two expressions, for `case` or for the `keep` of `deploy`."""

    left: Expression
    relation: Literal["<=", "<", ">=", ">", "=="]
    right: Expression

    @cached_property
    def difference(self) -> Expression:
        """Left less right; its sign decides."""
        return self.left - self.right

    def holds(self, solution: Any, replaced: Replaced | None = None) -> bool:
        """Whether the condition is true of `solution`."""
        return bool(_TESTS[self.relation](self.difference.evaluate(solution, replaced or {})[0], 0))

    def __bool__(self) -> NoReturn:
        cause = "has no truth value without a solution; use case, maximum or minimum, not if, max or min"
        raise InputError(cause, repr(self))

    def __repr__(self) -> str:
        return f"{self.left.brief()} {self.relation} {self.right.brief()}"
