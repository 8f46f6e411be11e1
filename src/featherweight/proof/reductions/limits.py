"""The limits of a solver, as a certificate states them and as a result is held to them."""

from dataclasses import replace
from typing import Any, NamedTuple

from featherweight.core import limits
from featherweight.core.blocks import Block, Row
from featherweight.core.digits import format_number, rounded_decimal
from featherweight.core.errors import CheckError, FitError
from featherweight.core.fitting import FLOAT_SOLVERS, PRESETS, Fit, FloatSolver, largest_weight
from featherweight.core.instance import Instance
from featherweight.core.numbers import Number, magnitude, primitive
from featherweight.core.wording import brief, command, option
from featherweight.models import Constraint, LinearModel, Objective
from featherweight.proof.parsing import integer, require

_MOST = 400
"""No double has a larger exponent."""


def fit_record(fit: Fit) -> dict[str, Any]:
    """`fit` in figures, so that a later release may change what a preset stands for."""
    record = {"bits": fit.bits, "row_bits": fit.row_bits or fit.bits, "ranges": fit.ranges, "name": fit.name}
    return record | ({} if fit.max_weight is None else {"max_weight": format_number(fit.max_weight)})


def read_fit(record: object) -> Fit:
    """The inverse of `fit_record`. The name counts only while a preset of that name has these figures."""
    if not (isinstance(record, dict) and isinstance(record.get("ranges"), bool)):
        raise CheckError("malformed limit")
    bits, row_bits = integer(record.get("bits")), integer(record.get("row_bits"))
    require(0 < row_bits <= bits <= limits.MAX_DIGITS, "malformed limit")
    fit = Fit(bits, None if row_bits == bits else row_bits, record["ranges"])
    largest = integer(record["max_weight"]) if "max_weight" in record else None
    named = (
        name for name, each in PRESETS.items() if fit_record(replace(each, max_weight=largest)) == record
    )
    return replace(fit, name=next(named, ""), max_weight=largest)


def fit_name(fit: Fit) -> str:
    """`fit`, as the user asks for it."""
    names = [option("fit", fit.name or fit.bits)] * fit.has_bits
    return " and ".join(names + [option("max_weight", fit.max_weight)] * (fit.max_weight is not None))


def misfit(block: Block | Row, fit: Fit, way_out: str = "", bound: int | None = None) -> FitError:
    """How far `block` is from fitting. With a `way_out`, it is the best that exact shrinking found."""
    if fit.exceeded_by(block):
        best, bound = largest_weight(block), _least_largest(block) if bound is None else bound
        verdict = (
            "no weights keep its comparisons within"
            if bound > (fit.max_weight or 0)
            else "no exact weights were found within"
        )
        error = FitError(
            f"{block.name}: {verdict} {option('max_weight', fit.max_weight)}. The best found have a largest "
            f"weight of {brief(best)}, and the lower bound is {brief(bound)}{way_out and '. ' + way_out}"
        )
        error.best, error.lower_bound = best, bound
        return error
    name = fit_name(replace(fit, max_weight=None))
    needs = f"needs {fit.needs(block):,} bits, and {name} allows {fit.allows(block):,}"
    return FitError(f"{block.name}: {needs}{way_out and ', even after exact shrinking. ' + way_out}")


def _least_largest(block: Block | Row) -> int:
    """Weights that are compared with each other keep distinct sizes. If all is compared, they only scale."""
    if isinstance(block, Row):
        return 0
    if (comparisons := block.comparisons) is None:
        return max(map(abs, primitive(block.numbers)))
    pairs = enumerate(zip(block.cleared[0], comparisons.box))
    compared = {abs(x) for i, (x, room) in pairs if x and room and i != comparisons.threshold}
    return len(compared) if comparisons.norm is None or comparisons.norm > 1 else 0


class FloatFit(NamedTuple):
    """Coefficients must be below 10^`entry`, and costs below 10^`cost`. `name` is that of the preset."""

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
        return bool(row.sides) and largest_coefficient(row) >= 10**self.entry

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
        if largest_coefficient(model.objective) >= 10**self.cost:
            raise FitError(_refusal("objective", model.objective, self.cost))


def largest_coefficient(expression: Constraint | Objective) -> Number:
    return max(map(magnitude, expression.coefficients), default=0)


def _refusal(name: str, expression: Constraint | Objective, limit: int) -> str:
    return (
        f"{name}: has the coefficient {rounded_decimal(largest_coefficient(expression), 3)}, "
        f"and the solver takes none from 1e{limit}. No exact step that was tried brings it lower; "
        f"{command('solve')} takes the model as it is"
    )
