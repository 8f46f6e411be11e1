"""Confirm that a VIPR certificate states a given model. It shares no code with the writer of certificates."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from featherweight.core.digits import excerpt
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, primitive
from featherweight.core.wording import option
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import Constraint, Objective
from featherweight.proof.vipr import Theorem
from featherweight.proof.vipr_reading import Terms, vipr_name

_Half = tuple[tuple[int, ...], tuple[int, ...]]
"""Ascending variables, then coprime coefficients and a side: the sum is at least the side."""


def match_theorem(model: LinearModel, theorem: Theorem) -> tuple[Number, Number]:
    """The model's objective is a factor times the certificate's, plus a constant: those two.

    Raises `CheckError` at any difference. The order of variables and rows does not count, nor the scale of a
    row or of the objective, nor maximising a negated cost.
    """
    if not model.linear:
        raise _other("it has products or soft constraints, which VIPR cannot state")
    positions = {vipr_name(x.name): j for j, x in enumerate(model.variables)}
    if positions.keys() != set(theorem.names) and all(name[:2] == "t_" for name in theorem.names):
        positions = {f"t_{name}": j for name, j in positions.items()}  # SCIP's transformed variables
    if odd := sorted(positions.keys() ^ set(theorem.names)):
        advice = "; SCIP needs `set presolving maxrounds 0`" * odd[0].startswith("t_")
        raise _other(f"only one of them has the variable {excerpt(odd[0])}{advice}")
    if len(theorem.names) != len(positions):
        raise _other("the certificate names a variable twice")
    places = [positions[name] for name in theorem.names]
    if differing := {places[j] for j in theorem.integers} ^ {
        j for j, x in enumerate(model.variables) if x.integer
    }:
        raise _other(f"{excerpt(model.variables[min(differing)].name)} is an integer in only one of them")

    def ours(terms: Terms, sign: int = 1) -> dict[int, Number]:
        return {places[j]: sign * Fraction(int(a.p), int(a.q)) for j, a in terms.items()}

    objective, constant = _expanded(model.objective)
    sign = theorem.direction * (1 if model.sense == "min" else -1)
    theirs = ours(theorem.objective, sign)
    scale = next((Fraction(objective.get(j, 0), a) for j, a in theirs.items()), 1)
    if scale <= 0 or {j: scale * a for j, a in theirs.items()} != objective:
        raise _other("the objectives differ")
    stated: dict[_Half, str] = {}
    for position, (terms, sense, side) in enumerate(theorem.constraints):
        value = Fraction(int(side.p), int(side.q))
        halves = _halves(ours(terms), value if sense >= 0 else None, value if sense <= 0 else None)
        stated.update(dict.fromkeys(halves, f"the certificate's constraint {position}"))
    held = dict(_model_halves(model))
    for one, other in ((held, stated), (stated, held)):
        if missing := next((name for half, name in one.items() if half not in other), None):
            raise _other(
                f"{missing} has no counterpart. If it was solved with {option('tolerance')}, give the same"
            )
    return sign * scale, constant + model.objective.constant


def _other(difference: str) -> CheckError:
    return CheckError(f"the certificate is about another model: {difference}")


def _model_halves(model: LinearModel) -> Iterator[tuple[_Half, str]]:
    for j, x in enumerate(model.variables):
        yield from ((half, f"a bound on {x.name}") for half in _halves({j: 1}, x.lower, x.upper))
    for index, row in enumerate(model.constraints):
        terms, constant = _expanded(row)
        lower, upper = (None if side is None else side - constant for side in (row.lower, row.upper))
        yield from ((half, model.row_name(index)) for half in _halves(terms, lower, upper))


def _halves(terms: Mapping[int, Number], lower: Number | None, upper: Number | None) -> Iterator[_Half]:
    columns = tuple(sorted(terms))
    for sign, side in ((1, lower), (-1, upper)):
        if side is not None and (columns or sign * side > 0):
            yield columns, tuple(sign * a for a in primitive([*(terms[j] for j in columns), side]))


def _expanded(expression: Constraint | Objective) -> tuple[dict[int, Number], Number]:
    terms: dict[int, Number] = {}
    constant: Number = 0
    for (factor,), a in zip(expression.terms, expression.coefficients):
        j = max(factor, ~factor)
        terms[j] = terms.get(j, 0) + (a if factor >= 0 else -a)
        constant += 0 if factor >= 0 else a
    return {j: a for j, a in terms.items() if a}, constant
