"""Solutions as solvers print them, the exact ones that they stand for, and what they violate."""

from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational
from typing import Any, Literal, NamedTuple

from featherweight.core.digits import format_decimal, readable
from featherweight.core.numbers import Number, magnitude, simplify
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import activity

_FEWEST_DIGITS = 6
"""No solver prints fewer. A decimal with as many or more is taken to be rounded in its last place."""
INTEGRALITY = Fraction(1, 10**5)
"""How far from a whole number solvers let an integer variable be."""
# Relative distances within which a bound or a side is taken to be met with equality, tried in turn.
_TOLERANCES = (Fraction(1, 10**12), Fraction(1, 10**9), Fraction(1, 10**6), Fraction(1, 10**4))
Equation = tuple[dict[int, Fraction], Fraction]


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


def round_integers(model: LinearModel, solution: object) -> dict[str, Number]:
    """A value for every variable, in order, with the nearly integral integers rounded."""
    return {
        x.name: round(value) if x.integer and magnitude(value - round(value)) <= INTEGRALITY else value
        for x, value in zip(model.variables, model.values(solution))
    }


def polish(model: LinearModel, solution: object) -> dict[str, Number]:
    """`solution` with its nearly integral integers rounded, and its continuous values made exactly feasible.

    Those are solved for from the bounds and rows that they nearly meet, as a solver's vertex does. If the
    result is not feasible in exact arithmetic, they are left as they were, for the caller's check to refuse.
    """
    rounded = round_integers(model, solution)
    names, values = list(rounded), list(rounded.values())
    if all(variable.integer for variable in model.variables):
        return rounded
    nearby = (dict(zip(names, _vertex(model, values, tolerance))) for tolerance in _TOLERANCES)
    if not model.feasible(rounded):
        return next(filter(model.feasible, nearby), rounded)
    # The noise may have fallen on the feasible side. Then it costs a little, and only that is taken off.
    best = min if model.sense == "min" else max
    return best(filter(model.feasible, (rounded, next(nearby))), key=model.value)


def _vertex(model: LinearModel, given: list[Number], tolerance: Fraction) -> list[Number]:
    values, loose = list(given), set()
    for index, variable in enumerate(model.variables):
        if not variable.integer:
            bound = _met(
                values[index], (variable.lower, variable.upper), tolerance * (1 + magnitude(values[index]))
            )
            if bound is None:
                loose.add(index)
            else:
                values[index] = bound
    equations = []
    for row in model.constraints:
        entries = [(term[0], a) for term, a in zip(row.terms, row.coefficients) if a and term[0] in loose]
        if entries and row.cost is None:
            total, size = activity(row, values), 1 + sum(magnitude(a * values[index]) for index, a in entries)
            if (side := _met(total, (row.lower, row.upper), tolerance * size)) is not None:
                equations.append(({index: Fraction(a) for index, a in entries}, Fraction(side - total)))
    for index, change in _solve(equations).items():
        values[index] = simplify(values[index] + change)
    return values


def _met(value: Number, limits: tuple[Number | None, Number | None], distance: Number) -> Number | None:
    near = [limit for limit in limits if limit is not None and magnitude(limit - value) <= distance]
    return min(near, key=lambda limit: magnitude(limit - value), default=None)


def _solve(equations: list[Equation]) -> dict[int, Fraction]:
    """Sparse elimination, short equations first. Free unknowns stay 0; dependent equations are skipped."""
    pivots: list[tuple[int, Equation]] = []
    order: dict[int, int] = {}
    for entries, side in sorted(equations, key=lambda equation: len(equation[0])):
        # A pivot's equation holds only later pivots, so taking the earliest first meets each at most once.
        while known := [order[index] for index in entries if index in order]:
            index, (others, other_side) = pivots[min(known)]
            factor = entries.pop(index)
            side -= factor * other_side
            for other, a in others.items():
                if left := entries.pop(other, 0) - factor * a:
                    entries[other] = left
        if entries:
            index = max(entries, key=lambda index: abs(entries[index]))
            factor = entries.pop(index)
            order[index] = len(pivots)
            pivots.append((index, ({other: a / factor for other, a in entries.items()}, side / factor)))
    changes: dict[int, Fraction] = {}
    for index, (others, side) in reversed(pivots):
        changes[index] = side - sum(a * changes.get(other, 0) for other, a in others.items())
    return changes


class Violation(NamedTuple):
    """The row or variable `name` has `value`, which misses `limit` by `amount`."""

    kind: Literal["row", "bound", "integrality"]
    name: str
    value: Number
    limit: Number
    amount: Fraction

    def __str__(self) -> str:
        if self.kind == "integrality":
            return f"{self.name} is {readable(self.value)}, which is not integral"
        subject = f"row {self.name}" if self.kind == "row" else f"the bound on {self.name}"
        demand = f"{'at most' if self.value > self.limit else 'at least'} {readable(self.limit)}"
        value, amount = readable(self.value), readable(self.amount)
        return f"{subject} is broken by {amount}: it is {value}, and must be {demand}"


def violations(model: LinearModel, solution: object) -> list[Violation]:
    """Every hard row, bound and integrality that `solution` breaks, the worst first."""
    values, found = model.values(solution), []

    def compare(
        kind: Literal["row", "bound"], name: str, value: Number, lower: Number | None, upper: Number | None
    ) -> None:
        if lower is not None and value < lower:
            found.append(Violation(kind, name, value, lower, Fraction(lower - value)))
        if upper is not None and value > upper:
            found.append(Violation(kind, name, value, upper, Fraction(value - upper)))

    for x, value in zip(model.variables, values):
        compare("bound", x.name, value, x.lower, x.upper)
        if x.integer and (miss := magnitude(value - round(value))):
            found.append(Violation("integrality", x.name, value, round(value), Fraction(miss)))
    for index, row in enumerate(model.constraints):
        if row.cost is None:
            compare("row", row.name or str(index + 1), activity(row, values), row.lower, row.upper)
    return sorted(found, key=lambda violation: -violation.amount)
