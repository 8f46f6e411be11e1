"""Case distinctions on a linearizable condition."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from featherweight.goals import alpha
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds
from featherweight.goals.conditions import Predicate, checked_condition
from featherweight.goals.expression import Expression, Operand, expression
from featherweight.goals.node import Counted, Evaluated, Purpose, Replaced


def case(condition: Predicate, then: Operand, otherwise: Operand = 0) -> Expression:
    """`then` where `condition` holds, and `otherwise` elsewhere.

    The condition's weights are never added to those of the branches, so they can form a block of their own.

    Parameters
    ----------
    condition : Condition
        A comparison of expressions, such as `load > 5`, or several joined by `&`, `|`, `^` and `~`.
    then : Expression or number
        The value where it holds.
    otherwise : Expression or number
        The value where it does not.

    Returns
    -------
    Expression
        The value of the branch that applies.

    Raises
    ------
    InputError
        If `condition` is no comparison of expressions, or a branch is no expression or number.

    Examples
    --------
    >>> from featherweight.goals import Weights
    >>> load, fine = Weights([3, 8], "load"), Weights([100, 250], "fine")
    >>> [case(load > 5, fine).value(truck) for truck in (0, 1)]
    [Fraction(0, 1), Fraction(250, 1)]
    """
    return Case(checked_condition(condition, "condition"), expression(then), expression(otherwise))


@dataclass(frozen=True, eq=False, repr=False)
class Case(Expression):
    """See `case`."""

    condition: Predicate
    then: Expression
    otherwise: Expression

    @property
    def parts(self) -> Sequence[Expression]:
        return (*(each.difference for each in self.condition.comparisons), self.then, self.otherwise)

    @cached_property
    def counted(self) -> Counted:
        return Counted.among([self.then, self.otherwise])

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        return (self.then if self.condition.holds(x, replaced) else self.otherwise).evaluate(x, replaced)

    def bounds(self) -> Bounds:
        return self.then.proven | self.otherwise.proven

    def decisions(self) -> Iterable[tuple[Purpose, Bounds]]:
        return [("case", each.difference.proven) for each in self.condition.comparisons]

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        return alpha.of_case(parts)

    def __repr__(self) -> str:
        return f"case({self.condition!r}, {self.then.brief()}, {self.otherwise.brief()})"
