"""Implied bounds and tightened big-Ms, for all solutions (`bounds`) or for the optimal ones (`optima`).

A fact holds for every solution, or for every one that meets the cutoff. The new model only gains bounds, and
has rows that are stronger than they were. So it has no new solution and no weaker LP relaxation, and it keeps
each solution for which the facts hold, whether or not the bounds that they rest on are written into it.

For `optima`, one feasible solution gives the cutoff. With a threshold, every solution that reaches it stays.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from featherweight.core.digits import readable
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, bits, magnitude, simplify
from featherweight.core.wording import counted, exact_text
from featherweight.models import Constraint, LinearModel, Variable
from featherweight.models.variables_and_rows import linear_terms
from featherweight.proof.parsing import (
    Meter,
    integer,
    is_upper,
    listed,
    number,
    objects,
    position,
    require,
    sized,
)
from featherweight.proof.reductions.chain import (
    BlockEdit,
    Posed,
    Promise,
    Reduced,
    Reduction,
    Witness,
    linear_model,
)
from featherweight.proof.reductions.dual_bounds import Bound, Box, Inequality, Split, check_cases, combine

Multipliers = Mapping[int, Number]
"""By row: positive for its upper side, negative for its lower.

After the model's rows come the cutoff, if any, and then each inequality that was proven by cases."""
_BOXES_PER_LIST = 16
"""Cases hold copies of the bounds, which may be so many times the longest list of sums."""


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

    def implication(self, index: int, j: int) -> tuple[Inequality, Bound]:
        """What an inequality says while integer j is at the declared bound that leaves the others least room.

        Also the case that j is not there. Each step away from that bound widens the row by the M.
        """
        row, x = self.rows[index], self.model.variables[j]
        require(index < len(self.model.constraints) and is_plain_inequality(row), "not a plain inequality")
        terms, side = self.side(index, row.lower is None)
        a = terms.get(j, 0)
        corner = x.upper if a > 0 else x.lower
        if not (a and x.integer) or corner is None or corner.denominator != 1:
            raise CheckError(f"{x.name} is no integer with a whole bound that switches the row")
        rest = {k: b for k, b in terms.items() if k != j}
        return Inequality(rest, side - a * corner), Bound(j, a > 0, corner - 1 if a > 0 else corner + 1)

    def needed(self, index: int, j: int, multipliers: Multipliers) -> Number | None:
        """The least M that `multipliers` show to be enough for variable j in a row, if any."""
        closed, opened = self.implication(index, j)
        if self.box.excludes(opened):
            return 0
        most = self.box.greatest(closed.terms, self.total(multipliers), opened)
        return None if most is None else max(0, most - closed.side)

    def tightened(self, index: int, j: int, big_m: Number) -> Constraint:
        """The row with that M. It says the same as before while its switch is off."""
        row, (closed, opened) = self.rows[index], self.implication(index, j)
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
        self.put(index, self.tightened(index, j, big_m))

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


def is_plain_inequality(row: Constraint) -> bool:
    """Whether `row` has one side, and names each variable once and without negation."""
    plain = len(set(row.terms)) == len(row.terms) and all(term[0] >= 0 for term in row.terms)
    return plain and (row.lower is None) != (row.upper is None)


def replay(deduction: Deduction, facts: object) -> None:
    """Take `facts` in order; or `CheckError`. Each gives bounds, lowers an M, or proves a row by cases."""
    meter, count = Meter(), len(deduction.model.variables)

    def multipliers(entry: dict[str, Any]) -> Multipliers:
        pairs = (sized(pair, 2) for pair in listed(entry.get("sum")))
        found = {position(index, len(deduction.rows)): number(y) for index, y in pairs}
        length = max((sum(map(int.bit_length, y.as_integer_ratio())) for y in found.values()), default=0)
        meter.pay_pass(sum(len(deduction.rows[index].terms) for index in found), length)
        return found

    for fact in objects(facts):
        if "bounds" in fact:
            triples = (sized(triple, 3) for triple in listed(fact["bounds"]))
            bounds = [Bound(position(j, count), is_upper(side), number(to)) for j, side, to in triples]
            deduction.bound(bounds, multipliers(fact))
        elif "cases" in fact:
            pairs = (sized(pair, 2) for pair in listed(fact.get("terms")))
            claim = Inequality({position(j, count): number(a) for j, a in pairs}, number(fact.get("side")))
            nodes = objects(fact["cases"])
            meter.hold(len(nodes) * count // _BOXES_PER_LIST)
            meter.pay_pass(len(nodes) * count, 0)
            tree = (
                Split(position(node["split"], count), integer(node.get("at"))) if "split" in node else node
                for node in nodes
            )
            check_cases(claim, deduction.box, tree, lambda leaf: deduction.total(multipliers(leaf)))
            deduction.add_row(claim)
        else:
            index, j = position(fact.get("row"), len(deduction.rows)), position(fact.get("variable"), count)
            meter.pay_pass(len(deduction.rows[index].terms), 0)
            deduction.lower(index, j, number(fact.get("to")), multipliers(fact))


@dataclass(frozen=True, repr=False)
class Tightened:
    """The new `model`, its rows with lower Ms as `tightening`, and how many variables gained a bound."""

    model: LinearModel
    tightening: list[dict[str, Any]]
    edits: dict[str, BlockEdit]
    bounded: int
    fixed: int

    @property
    def changes(self) -> str:
        """What was done, in words."""
        parts = (
            (self.tightening, f"big-M coefficients lowered in {counted(len(self.tightening), 'row')}"),
            (self.bounded, f"{counted(self.bounded, 'variable')} bounded"),
            (self.fixed, f"{counted(self.fixed, 'variable')} fixed"),
        )
        return ", ".join(text for some, text in parts if some) or "nothing changed"


def conclude(deduction: Deduction, written: object) -> Tightened:
    """The model with the deduction's rows, and with those of its bounds that `written` lists."""
    model, limits = deduction.model, deduction.box.limits
    changed: dict[int, Variable] = {}
    for index, side in (sized(pair, 2) for pair in listed(written)):
        j = position(index, len(model.variables))
        x = changed.get(j, model.variables[j])
        changed[j] = (
            replace(x, upper=limits[True][j]) if is_upper(side) else replace(x, lower=limits[False][j])
        )
    fixed = {j: x.lower for j, x in changed.items() if x.lower is not None and x.lower == x.upper}
    rows, tightening, edits = deduction.rows[: len(model.constraints)], [], {}
    for index, (old, new) in enumerate(zip(model.constraints, rows)):
        if old is not new:
            name, count = (
                model.row_name(index),
                sum(a != b for a, b in zip(old.coefficients, new.coefficients)),
            )
            tightening.append({"row": name, "coefficients": count})
            edits[name] = BlockEdit("big-M", "shorter", bits_before=bits([*old.coefficients, *old.sides]))
    variables = model.variables
    if not model.pseudo_boolean:
        variables = tuple(changed.get(j, x) for j, x in enumerate(variables))
    elif changed:
        # Its files have no bounds, so one more row fixes the variables.
        require(len(fixed) == len(changed), "a 0-1 variable can only be fixed")
        signs = tuple(1 if value else -1 for value in fixed.values())
        rows.append(Constraint(tuple((j,) for j in fixed), signs, lower=signs.count(1)))
    result = replace(model, variables=variables, constraints=tuple(rows))
    return Tightened(result, tightening, edits, len(changed) - len(fixed), len(fixed))


def apply_bounds(posed: Posed, witness: Witness) -> Reduced:
    """The model with the rows and bounds that the facts of `witness` prove."""
    deduction = Deduction(linear_model(posed))
    replay(deduction, witness.get("facts"))
    outcome = conclude(deduction, witness.get("write"))
    return Reduced(
        replace(posed, instance=outcome.model),
        f"From the bounds that the rows imply, {outcome.changes}: same solutions.",
        summary={"tightening": outcome.tightening, "bounded": outcome.bounded + outcome.fixed},
        edits=outcome.edits,
    )


BOUNDS = Reduction("bounds", apply_bounds, idle={"tightening": [], "bounded": 0})


def apply_optima(posed: Posed, witness: Witness) -> Reduced:
    """The model with the rows and bounds that hold for all solutions as good as that of `witness`."""
    model = linear_model(posed)
    pairs = (sized(pair, 2) for pair in listed(witness.get("solution")))
    solution = {model.variables[position(j, len(model.variables))].name: number(value) for j, value in pairs}
    if violation := model.violation(solution):
        raise CheckError(f"the solution that bounds the objective is not feasible: {violation}")
    cutoff = cutoff_for(posed, model, model.value(solution))
    deduction = Deduction(model, cutoff)
    replay(deduction, witness.get("facts"))
    outcome = conclude(deduction, witness.get("write"))
    free = sum(x.lower is None or x.lower != x.upper for x in model.variables) - outcome.fixed
    record = {"cutoff": exact_text(cutoff), "bounded": outcome.bounded, "fixed": outcome.fixed, "free": free}
    return Reduced(
        replace(posed, instance=outcome.model),
        f"Optima only: {outcome.changes}. Every solution of value {readable(cutoff)} or better stays, "
        "so every optimal one does, and no new one appears. Worse solutions may be gone.",
        Promise.OPTIMA,
        assumes={"keep": "optima"},
        summary={"tightening": outcome.tightening, "optima": record},
        edits=outcome.edits,
    )


def cutoff_for(posed: Posed, model: LinearModel, value: Number) -> Number:
    worse = max if model.sense == "min" else min
    return simplify(value if posed.threshold is None else worse(value, posed.threshold))


OPTIMA = Reduction("optima", apply_optima, idle={"optima": None})
