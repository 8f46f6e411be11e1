"""Conditions: comparisons of expressions, and what `&`, `|`, `^` and `~` make of them."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any, Literal, NoReturn

from featherweight.core.errors import InputError
from featherweight.goals.node import Replaced

if TYPE_CHECKING:
    from featherweight.goals.expression import Expression

Connective = Literal["&", "|", "^", "~"]

NO_NUMBER = "a condition is no number; write case(condition, then, otherwise)"

_TESTS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt, "==": operator.eq}
_JOINS: dict[str, Callable[[bool, bool], bool]] = {"&": operator.and_, "|": operator.or_, "^": operator.xor}


class Predicate(ABC):
    """Something that is true or false of a solution. It keeps its truth if each of its `comparisons` does."""

    __array_ufunc__ = None  # a NumPy scalar on the left must defer to the methods below

    @property
    @abstractmethod
    def comparisons(self) -> tuple["Condition", ...]:
        """The comparisons of which it is made, from left to right."""

    @abstractmethod
    def holds(self, solution: Any, replaced: Replaced | None = None) -> bool:
        """Whether it is true of `solution`."""

    def __and__(self, other: "Predicate") -> "Predicate":
        return _joined("&", self, other)

    def __or__(self, other: "Predicate") -> "Predicate":
        return _joined("|", self, other)

    def __xor__(self, other: "Predicate") -> "Predicate":
        return _joined("^", self, other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> "Predicate":
        return Compound("~", (self,))

    def __bool__(self) -> NoReturn:
        raise InputError(
            "has no truth value without a solution; use case, maximum or minimum, not if, max or min; "
            "&, | and ~, not and, or and not; and (a <= b) & (b <= c), not a <= b <= c",
            repr(self),
        )

    def _no_number(self, other: object = None) -> NoReturn:
        raise InputError(NO_NUMBER, repr(self))

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __neg__ = _no_number


@dataclass(frozen=True, eq=False, repr=False)
class Condition(Predicate):
    """A comparison of two expressions, for `case` or for the `keep` of `deploy`.

    Combine conditions with `&`, `|`, `^` and `~`.
    """

    left: "Expression"
    relation: Literal["<=", "<", ">=", ">", "=="]
    right: "Expression"

    @cached_property
    def difference(self) -> "Expression":
        """Left less right; its sign decides."""
        return self.left - self.right

    @property
    def comparisons(self) -> tuple["Condition", ...]:
        return (self,)

    def holds(self, solution: Any, replaced: Replaced | None = None) -> bool:
        return bool(_TESTS[self.relation](self.difference.evaluate(solution, replaced or {})[0], 0))

    def __repr__(self) -> str:
        return f"{self.left.brief()} {self.relation} {self.right.brief()}"


@dataclass(frozen=True, eq=False, repr=False)
class Compound(Predicate):
    """Conditions joined by one connective, or the negation of one. All of them are always evaluated."""

    connective: Connective
    members: tuple[Predicate, ...]

    @cached_property
    def comparisons(self) -> tuple[Condition, ...]:
        return tuple(dict.fromkeys(each for member in self.members for each in member.comparisons))

    def holds(self, solution: Any, replaced: Replaced | None = None) -> bool:
        truths = [member.holds(solution, replaced) for member in self.members]
        return not truths[0] if self.connective == "~" else reduce(_JOINS[self.connective], truths)

    def __repr__(self) -> str:
        joined = f" {self.connective} ".join(f"({member!r})" for member in self.members)
        return f"~{joined}" if self.connective == "~" else joined


def checked_condition(condition: object, place: str) -> Predicate:
    """`condition`, refusing the plain bool that `==` and `!=` give."""
    if not isinstance(condition, Predicate):
        found = type(condition).__name__
        raise InputError(
            f"expected a comparison such as a <= b, a.equals(b) or ~a.equals(b), found {found}", place
        )
    return condition


def _joined(connective: Connective, left: Predicate, right: object) -> Predicate:
    """A chain of one connective stays flat, so it may have any length."""
    members: list[Predicate] = []
    for side in (left, checked_condition(right, f"({left.comparisons[-1]!r}) {connective} ...")):
        members += side.members if isinstance(side, Compound) and side.connective == connective else [side]
    return Compound(connective, tuple(members))
