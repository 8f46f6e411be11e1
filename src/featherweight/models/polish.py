"""Turn a floating-point solver's answer into the exact solution that it stands for."""

from fractions import Fraction

from featherweight.core.numbers import Number, simplify
from featherweight.models.linear import LinearModel
from featherweight.models.variables_and_rows import activity, magnitude

INTEGRALITY = Fraction(1, 10**5)
"""How far from a whole number solvers let an integer variable be."""

# Relative distances within which a bound or a side is taken to be met with equality, tried in turn.
_TOLERANCES = (Fraction(1, 10**12), Fraction(1, 10**9), Fraction(1, 10**6), Fraction(1, 10**4))

Equation = tuple[dict[int, Fraction], Fraction]


def round_integers(model: LinearModel, solution: object) -> dict[str, Number]:
    """A value for every variable, in order, with the nearly whole integers rounded."""
    return {
        x.name: round(value) if x.integer and magnitude(value - round(value)) <= INTEGRALITY else value
        for x, value in zip(model.variables, model.values(solution))
    }


def polish(model: LinearModel, solution: object) -> dict[str, Number]:
    """`solution` with its nearly whole integers rounded, and its continuous values made exactly feasible.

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
