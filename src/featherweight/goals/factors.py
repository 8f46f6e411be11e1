"""Factors that depend on the solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from featherweight.core.errors import InputError
from featherweight.core.inputs import exact, whole
from featherweight.goals import alpha
from featherweight.goals.alpha import Linearizability
from featherweight.goals.bounds import Bounds
from featherweight.goals.expression import Expression, Operand, bracketed, expression
from featherweight.goals.node import Evaluated, Replaced, combine
from featherweight.goals.weights import shown


@dataclass(frozen=True, eq=False, repr=False)
class Factor:
    """The number `of(solution)`, to multiply or divide an expression by. `of` must not look at the weights.

    In lowest terms it is p/q with `least` <= p <= `most` and q <= `denominator`, which evaluation checks.

    >>> from featherweight.goals import Weights, total
    >>> mean = total(Weights([5, 7, 10])) / Factor(len, most=3)
    >>> mean.value({1, 2})
    Fraction(17, 2)
    """

    of: Callable[[Any], object]
    most: int
    least: int = 0
    denominator: int = 1
    name: str = "c"

    def __post_init__(self) -> None:
        if not callable(self.of):
            raise InputError(f"expected a function of the solution, found {type(self.of).__name__}", "of")
        least = whole(self.least, "least")
        most, denominator = whole(self.most, "most", least), whole(self.denominator, "denominator", 1)
        self.__dict__.update(least=least, most=most, denominator=denominator)

    def __mul__(self, other: Operand) -> Expression:
        return Factored(self, expression(other), divides=False)

    __rmul__ = __mul__

    def __rtruediv__(self, other: Operand) -> Expression:
        return Factored(self, expression(other), divides=True)

    def __repr__(self) -> str:
        return self.name


@dataclass(frozen=True, eq=False, repr=False)
class Factored(Expression):
    """An expression multiplied or divided by a `Factor`."""

    factor: Factor
    inner: Expression
    divides: bool

    @property
    def parts(self) -> Sequence[Expression]:
        return (self.inner,)

    def evaluate(self, x: Any, replaced: Replaced) -> Evaluated:
        factor = self.factor
        number = exact(factor.of(x), place=factor.name)
        if not factor.least <= number.numerator <= factor.most or number.denominator > factor.denominator:
            declared = f"least={shown(factor.least)}, most={shown(factor.most)}"
            cause = f"{factor.name} is {shown(number)}, outside its declared limits"
            raise InputError(f"{cause} ({declared}, denominator={shown(factor.denominator)})", self.brief())
        if self.divides and not number:
            raise InputError("divides by zero", self.brief())
        return combine([(1 / Fraction(number) if self.divides else number, self.inner.evaluate(x, replaced))])

    def _limits(self) -> tuple[int, int, int]:
        """The least and largest numerator and the largest denominator of what multiplies."""
        least, most, denominator = self.factor.least, self.factor.most, self.factor.denominator
        if self.divides:
            return -denominator if least < 0 else 1, denominator, max(-least, most, 1)
        return least, most, denominator

    def bounds(self) -> Bounds:
        least, most, denominator = self._limits()
        inner = self.inner.proven
        return replace(inner.times(least, most), denominator=inner.denominator * denominator)

    def rule(self, parts: Sequence[Linearizability]) -> Linearizability:
        least, most, denominator = self._limits()
        return alpha.of_factor(parts[0], max(-least, most, denominator), denominator > 1)

    def __repr__(self) -> str:
        inner = bracketed(self.inner)
        return f"{inner} / {self.factor.name}" if self.divides else f"{self.factor.name} * {inner}"
