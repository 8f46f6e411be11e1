"""Solutions as solvers print them: with few digits, and without their fixed variables."""

from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational
from typing import Any

from featherweight.core.digits import format_decimal
from featherweight.core.numbers import Number
from featherweight.models.linear import LinearModel

_FEWEST_DIGITS = 6
"""No solver prints fewer. A decimal with as many or more is taken to be rounded in its last place."""


class Printed(dict[str, Number]):
    """Values by name. Only those of the names in `rounded` may have round-off; if it is None, all may.

    The form is known to keep `digits` significant digits. The values of `derived` follow from the others.
    """

    digits: int | None = None
    rounded: frozenset[str] | None = None
    derived: frozenset[str] = frozenset()

    @classmethod
    def like(cls, solution: Any, values: Mapping[str, Any]) -> "Printed":
        """`values`, known as well as those of `solution`, where integers and fractions have no round-off."""
        printed = cls(values)
        if isinstance(solution, Printed):
            vars(printed).update(vars(solution))
        else:
            printed.rounded = frozenset(name for name, value in solution.items() if not _is_exact(value))
        return printed

    def is_exact(self, name: str) -> bool:
        """Whether the value of `name` has no round-off. Nor has any fraction without a decimal."""
        return (self.rounded is not None and name not in self.rounded) or (
            isinstance(value := self.get(name), Fraction)
            and self.rounded is None
            and not format_decimal(value)
        )

    def printing_error(self, value: Number) -> Number:
        """How far `value` may be from the number that was printed so. Other values say nothing about that."""
        whole, _, places = (format_decimal(value) or "").lstrip("-").partition(".")
        digits = (whole + places).lstrip("0")
        kept = self.digits or (len(digits) if places else 0)
        if kept < _FEWEST_DIGITS or not digits or len(digits.rstrip("0")) > kept:
            return 0
        return Fraction(10) ** (len(digits) - len(places) - kept) / 2


def with_fixed(model: LinearModel, solution: Any) -> Any:
    """`solution`, with the value of each fixed variable that it leaves out."""
    if not isinstance(solution, Mapping):
        return solution
    x = model.columns
    fixed = {name: lower for name, lower, upper in zip(x.names, x.lower, x.upper) if lower and lower == upper}
    return Printed.like(solution, {**fixed, **solution})


def _is_exact(value: object) -> bool:
    if isinstance(value, str):
        return "/" in value or value.strip().lstrip("+-").isdigit()
    return isinstance(value, Rational)
