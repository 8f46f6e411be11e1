"""What an assignment breaks in a linear model, and by how much."""

from fractions import Fraction
from typing import Literal, NamedTuple

from featherweight.core.digits import readable
from featherweight.core.numbers import Number
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import activity, magnitude


class Violation(NamedTuple):
    """The row or variable `name` has `value`, which misses `limit` by `amount`."""

    kind: Literal["row", "bound", "integrality"]
    name: str
    value: Number
    limit: Number
    amount: Fraction

    def __str__(self) -> str:
        if self.kind == "integrality":
            return f"{self.name} is {readable(self.value)}, which is not whole"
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
