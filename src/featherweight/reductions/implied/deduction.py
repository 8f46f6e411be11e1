"""A model and the facts that are proven of it so far. This is the trusted half of `bounds` and `optima`.

A fact holds for every solution, or for every one that meets the cutoff. The new model only gains bounds, and
has rows that are stronger than they were. So it has no new solution and no weaker LP relaxation, and it keeps
each solution for which the facts hold, whether or not the bounds that they rest on are written into it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, simplify
from featherweight.models import Constraint, LinearModel
from featherweight.models.variables_and_rows import linear_terms, magnitude
from featherweight.proof.dual_bounds import Bound, Box, Inequality, combine
from featherweight.proof.reading import require

Multipliers = Mapping[int, Number]
"""By row: positive for its upper side, negative for its lower.

After the model's rows come the cutoff, if any, and then each inequality that was proven by cases."""


class Deduction:
    """With a `cutoff`, the facts are about the solutions whose value is that or better."""

    def __init__(self, model: LinearModel, cutoff: Number | None = None) -> None:
        require(model.linear, "bounds are derived only without products and soft constraints")
        self.model, self.rows = model, list(model.constraints)
        self.has_cutoff = cutoff is not None
        if cutoff is not None:
            goal, side = model.objective, cutoff - model.objective.constant
            sides = (None, side) if model.sense == "min" else (side, None)
            self.rows.append(Constraint(goal.terms, goal.coefficients, *sides))
        count = len(model.variables)
        self.box = Box(([None] * count, [None] * count), [x.integer for x in model.variables])
        for j, x in enumerate(model.variables):
            for upper, value in ((False, x.lower), (True, x.upper)):
                if value is not None:
                    self.box.narrow(Bound(j, upper, value))
        self._sides: dict[tuple[int, bool], Inequality] = {}

    def side(self, index: int, upper: bool) -> Inequality:
        """One side of a row."""
        if (index, upper) not in self._sides:
            row = self.rows[index]
            if (side := row.upper if upper else row.lower) is None:
                raise CheckError("a multiplier has the sign of a side that its row lacks")
            terms, constant = linear_terms(row)
            turned = Inequality({j: -a for j, a in terms.items()}, constant - side) if not upper else None
            self._sides[index, upper] = turned or Inequality(terms, side - constant)
        return self._sides[index, upper]

    def total(self, multipliers: Multipliers) -> Inequality:
        """The sum of rows times `multipliers`."""
        return combine((self.side(index, y > 0), magnitude(y)) for index, y in multipliers.items() if y)

    def gate(self, index: int, j: int) -> tuple[Inequality, Bound]:
        """What an inequality says while integer j is at the declared bound that leaves the others least room.

        Also the case that j is not there. Each step away from that bound widens the row by the M.
        """
        row, x = self.rows[index], self.model.variables[j]
        require(index < len(self.model.constraints) and has_gates(row), "not a plain inequality")
        terms, side = self.side(index, row.lower is None)
        a = terms.get(j, 0)
        corner = x.upper if a > 0 else x.lower
        if not (a and x.integer) or corner is None or corner.denominator != 1:
            raise CheckError(f"{x.name} is no integer with a whole bound that switches the row")
        rest = {k: b for k, b in terms.items() if k != j}
        return Inequality(rest, side - a * corner), Bound(j, a > 0, corner - 1 if a > 0 else corner + 1)

    def needed(self, index: int, j: int, multipliers: Multipliers) -> Number | None:
        """The least M that `multipliers` show to be enough for variable j in a row, if any."""
        closed, opened = self.gate(index, j)
        if self.box.excludes(opened):
            return 0
        most = self.box.greatest(closed.terms, self.total(multipliers), opened)
        return None if most is None else max(0, most - closed.side)

    def lowered(self, index: int, j: int, big_m: Number) -> Constraint:
        """The row with that M. It says the same as before while its gate is closed."""
        row, (closed, opened) = self.rows[index], self.gate(index, j)
        a, corner = (big_m, opened.value + 1) if opened.upper else (-big_m, opened.value - 1)
        turn = 1 if row.lower is None else -1
        coefficients = (
            simplify(turn * a) if term == (j,) else b for term, b in zip(row.terms, row.coefficients)
        )
        side = simplify(turn * (closed.side + a * corner))
        lower, upper = (None, side) if turn > 0 else (side, None)
        return replace(row, coefficients=tuple(coefficients), lower=lower, upper=upper)

    def lower(self, index: int, j: int, big_m: Number, multipliers: Multipliers) -> None:
        """Give variable j that M in a row; or `CheckError`, unless it is both lower and enough."""
        needed, upper = self.needed(index, j, multipliers), self.rows[index].lower is None
        if needed is None or not needed <= big_m < magnitude(self.side(index, upper).terms[j]):
            raise CheckError(f"{self.model.row_name(index)}: the new big-M is not proven to be enough")
        self.put(index, self.lowered(index, j, big_m))

    def put(self, index: int, row: Constraint) -> None:
        """Replace an inequality, with no check."""
        self.rows[index] = row
        self._sides.pop((index, row.lower is None), None)

    def bound(self, bounds: Sequence[Bound], multipliers: Multipliers) -> None:
        """Take `bounds`; or `CheckError`, unless each follows from that sum of rows."""
        implied = {bound[:2]: bound.value for bound in self.box.implied(self.total(multipliers))}
        for j, upper, value in bounds:
            proven = implied.get((j, upper))
            if proven is None or (value < proven if upper else value > proven):
                raise CheckError(f"a bound on {self.model.variables[j].name} does not follow from the rows")
            self.box.narrow(Bound(j, upper, value))

    def add_row(self, claim: Inequality) -> None:
        """Let later facts use `claim`, which the caller has proven. It does not become a row of the model."""
        terms = tuple((j,) for j in claim.terms)
        self.rows.append(Constraint(terms, tuple(claim.terms.values()), upper=claim.side))


def has_gates(row: Constraint) -> bool:
    """Whether `row` has one side, and names each variable once and without negation."""
    plain = len(set(row.terms)) == len(row.terms) and all(term[0] >= 0 for term in row.terms)
    return plain and (row.lower is None) != (row.upper is None)
