"""What a floating-point solver can load, as a certificate states it and as a result is held to it."""

from typing import Any, NamedTuple

from featherweight.core.digits import rounded_decimal
from featherweight.core.errors import CheckError, FitError
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, primitive
from featherweight.known_solvers import FLOAT_SOLVERS, HIGHS_ENTRY, FloatSolver
from featherweight.models import Constraint, LinearModel, Objective
from featherweight.models.rows import live_terms
from featherweight.models.variables_and_rows import magnitude, term_variable
from featherweight.proof.reading import integer, require
from featherweight.wording import command

ROUND_OFF = 9
"""From this power of ten, the rounding error of a double passes a solver's feasibility tolerance."""

_MOST = 400
"""No double has a larger exponent."""


class FloatFit(NamedTuple):
    """Matrix entries must be below 10^`entry`, and costs below 10^`cost`. `name` is that of the preset."""

    entry: int
    cost: int
    name: str = ""

    @classmethod
    def of(cls, solver: FloatSolver) -> "FloatFit":
        """The limits of `solver`."""
        return cls(solver.refused, solver.infinite_cost, solver.preset)

    @classmethod
    def read(cls, record: dict[str, Any]) -> "FloatFit":
        """The inverse of `_asdict`. The name counts only while a preset of that name has these figures."""
        fit = cls(integer(record.get("entry")), integer(record.get("cost")))
        require(0 < fit.entry < _MOST and 0 < fit.cost < _MOST, "malformed limit")
        return next((each for each in map(cls.of, FLOAT_SOLVERS.values()) if each._asdict() == record), fit)

    def refuses(self, row: Constraint) -> bool:
        """Whether an entry of `row` is too large."""
        return bool(row.sides) and _largest(row) >= 10**self.entry

    def require(self, model: Instance) -> None:
        """Raise `FitError` unless the solver loads `model` as it is."""
        if not isinstance(model, LinearModel):
            raise CheckError("the limits of a floating-point solver apply only to a linear model")
        past = [
            (model.row_name(i), row, self.entry)
            for i, row in enumerate(model.constraints)
            if self.refuses(row)
        ]
        if past:
            raise FitError(_refusal(*past[0]))
        if _largest(model.objective) >= 10**self.cost:
            raise FitError(_refusal("objective", model.objective, self.cost))


def needs_carries(row: Constraint, model: LinearModel) -> bool:
    """Whether `row` is over integers, with an entry that is both large and too long for a double."""
    if not row.sides or _largest(row) < HIGHS_ENTRY.size:
        return False
    whole = all(term_variable(term, model.variables).integer for term in live_terms(row))
    return whole and max(map(abs, primitive(row.coefficients))) >= HIGHS_ENTRY.size


def _largest(expression: Constraint | Objective) -> Number:
    return max(map(magnitude, expression.coefficients), default=0)


def _refusal(name: str, expression: Constraint | Objective, limit: int) -> str:
    return (
        f"{name}: has the coefficient {rounded_decimal(_largest(expression), 3)}, and the solver takes "
        f"none from 1e{limit}. No exact step that was tried brings it lower; "
        f"{command('solve')} takes the model as it is"
    )
