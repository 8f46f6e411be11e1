"""Solutions as solvers print them: with few digits, and without their fixed variables."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from featherweight.core.digits import format_decimal
from featherweight.core.numbers import Number
from featherweight.models.linear import LinearModel

_FEWEST_DIGITS = 6
"""No solver prints fewer. A decimal with as many or more is taken to be rounded in its last place."""
_TRAILING_ZEROS = 2
"""A number that is shorter than its neighbours by more is taken to be round, and not rounded."""


class Printed(dict[str, Number]):
    """Values by name, from a form that is known to keep `digits` significant digits."""

    digits: int | None = None


def with_fixed(model: LinearModel, solution: Any) -> Any:
    """`solution`, with the value of each fixed variable that it leaves out."""
    if not isinstance(solution, Mapping):
        return solution
    whole = Printed({x.name: x.lower for x in model.variables if x.lower and x.lower == x.upper})
    whole.update(solution)
    whole.digits = known_digits(solution)
    return whole


def known_digits(solution: object) -> int | None:
    """The significant digits that the solution's file keeps, if that is known."""
    return solution.digits if isinstance(solution, Printed) else None


def printing_errors(values: Sequence[Number], digits: int | None) -> list[Number]:
    """How far each value may be from the one that was printed so. Without `digits`, the values tell."""
    shapes = list(map(_shape, values))
    shortest, known = 1, digits is not None
    if digits is None:
        digits = max((length for length, magnitude in shapes if length > magnitude), default=0)
        shortest = digits - _TRAILING_ZEROS

    errors: list[Number] = []
    for length, magnitude in shapes:
        if length >= _FEWEST_DIGITS and length > magnitude and not known:
            kept = length
        else:
            kept = digits if shortest <= length <= digits else 0
        errors.append(Fraction(10) ** (magnitude - kept) / 2 if kept >= _FEWEST_DIGITS else 0)
    return errors


def _shape(value: Number) -> tuple[int, int]:
    """The count of significant digits, and the least m with |value| < 10^m; zeros if it is no decimal."""
    whole, _, places = (format_decimal(value) or "").lstrip("-").partition(".")
    digits = (whole + places).lstrip("0")
    return len(digits.rstrip("0")), len(digits) - len(places)
