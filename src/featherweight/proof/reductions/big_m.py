"""Coefficient tightening: big-M coefficients lowered to what the declared bounds make necessary.

The witness holds the new numbers themselves, so it does not matter by which rule they were found.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from featherweight.core.digits import format_number
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, bits, common_step, primitive, simplify
from featherweight.core.wording import counted
from featherweight.models import Constraint, LinearModel, row_blocks
from featherweight.models.variables_and_rows import Variable, term_variable
from featherweight.proof.parsing import number, objects, position, require
from featherweight.proof.reductions.chain import BlockEdit, Posed, Reduced, Reduction, Witness

Domain = tuple[Number | None, Number | None, bool]
"""The lower and upper bound of a variable, None if infinite, and whether it is an integer."""


def witness_of(model: LinearModel, tight: LinearModel) -> Witness | None:
    """For each row that differs: its position, its new coefficients by position, and its new side."""
    entries = []
    for index, (old, new) in enumerate(zip(model.constraints, tight.constraints)):
        if old is not new and (changed := _changed(old, new)):
            lowered = [{"term": term, "to": format_number(new.coefficients[term])} for term in changed]
            entries.append({"row": index, "coefficients": lowered, "side": format_number(new.sides[0])})
    return {"rows": entries} if entries else None


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The model with the rows of `witness`, each of which must have the solutions that it had."""
    model = posed.instance
    if not isinstance(model, LinearModel):
        raise CheckError("only a linear model has big-M coefficients")
    constraints, record, edits = list(model.constraints), [], {}
    for entry in objects(witness.get("rows")):
        index = position(entry.get("row"), len(constraints))
        old, name = model.constraints[index], model.row_name(index)
        require(
            row_blocks.has_block(old) and (old.lower is None or old.upper is None), f"{name}: no inequality"
        )
        coefficients = list(old.coefficients)
        for change in objects(entry.get("coefficients")):
            coefficients[position(change.get("term"), len(coefficients))] = number(change.get("to"))
        try:
            new = with_tighter_numbers(old, [*coefficients, number(entry.get("side"))], model.variables)
        except CheckError as error:
            raise CheckError(f"{name}: {error}") from None
        constraints[index] = new
        record.append({"row": name, "coefficients": len(_changed(old, new))})
        edits[name] = BlockEdit("big-M", "shorter", bits_before=bits([*old.coefficients, *old.sides]))
    return Reduced(
        replace(posed, instance=replace(model, constraints=tuple(constraints))),
        f"Big-M coefficients lowered in {counted(len(record), 'row')}: same solutions.",
        summary={"tightening": record},
        edits=edits,
    )


def _changed(old: Constraint, new: Constraint) -> list[int]:
    return [term for term, (a, b) in enumerate(zip(old.coefficients, new.coefficients)) if a != b]


BIG_M = Reduction("big-M", apply, idle={"tightening": []})


@dataclass(frozen=True)
class Rewrite:
    """A model with the solutions and values of the original, once its last `helpers` variables are dropped.

    `record` is ready for JSON, and has an entry for each row that changed.
    """

    model: LinearModel
    record: list[dict[str, Any]]
    helpers: int = 0

    def lift(self, solution: object) -> dict[str, Number]:
        """A solution of `model` as a solution of the original."""
        kept = self.model.variables[: len(self.model.variables) - self.helpers]
        return {variable.name: value for variable, value in zip(kept, self.model.values(solution))}


def tighten(model: LinearModel, min_bits: int = 0) -> Rewrite:
    """Lower each coefficient of an integer variable to what the declared bounds make necessary.

    With x <= 10, the row x - 1000000 z <= 0 becomes x - 10 z <= 0. It treats the inequalities that have a
    continuous or unbounded variable. Their solutions stay the same, and the LP relaxation gets no weaker.
    Rows whose numbers all have fewer than `min_bits` bits are left alone. Linear time.

    Certificates of version 1 rest on this very rule. A stronger one belongs in a function of its own.
    """
    constraints, record = list(model.constraints), []
    for index, row in enumerate(model.constraints if None in model.spans else ()):
        one_sided = (row.lower is None) != (row.upper is None)
        mixed = one_sided and row_blocks.term_spans(row_blocks.live_terms(row), model.spans) is None
        if mixed and bits([*row.coefficients, *row.sides]) >= min_bits:
            constraints[index] = tight = _tightened(row, model.variables)
            if changed := sum(a != b for a, b in zip(row.coefficients, tight.coefficients)):
                record.append({"row": model.row_name(index), "coefficients": changed})
    return Rewrite(replace(model, constraints=tuple(constraints)) if record else model, record)


def _tightened(row: Constraint, variables: Sequence[Variable]) -> Constraint:
    turn = 1 if row.lower is None else -1
    old = [turn * number for number in (*row.coefficients, *row.sides)]
    domains = [_domain(term_variable(term, variables)) for term in row.terms]
    found = [0 if not a else upper if a > 0 else lower for a, (lower, upper, _) in zip(old, domains)]
    corners = [corner for corner in found if corner is not None]
    if len(corners) < len(found):
        return row
    excess = sum(a * corner for a, corner in zip(old, corners)) - old[-1]
    # Any size from the excess up would do. One on the row's own grid brings in no new denominator.
    step = common_step(old)
    enough = max(0, -(-excess // step) * step)
    new = [max(-enough, min(a, enough)) if integer else a for a, (_, _, integer) in zip(old, domains)]
    if new == old[:-1]:
        return row
    new.append(sum(a * corner for a, corner in zip(new, corners)) - max(0, excess))
    if _size(new) > _size(old):
        return row
    return with_tighter_numbers(row, [turn * number for number in new], variables)


def with_tighter_numbers(
    row: Constraint, numbers: Sequence[Number], variables: Sequence[Variable]
) -> Constraint:
    """An inequality with new coefficients and side; or `CheckError`, unless it keeps its solutions."""
    turn = 1 if row.lower is None else -1
    old, new = ([turn * a for a in each] for each in ([*row.coefficients, *row.sides], numbers))
    check_tightening(old, new, [_domain(term_variable(term, variables)) for term in row.terms])
    *coefficients, side = map(simplify, numbers)
    lower, upper = (None, side) if row.lower is None else (side, None)
    return replace(row, coefficients=tuple(coefficients), lower=lower, upper=upper)


def _domain(variable: Variable) -> Domain:
    lower, upper = variable.lower, variable.upper
    if not variable.integer:
        return lower, upper, False
    return None if lower is None else math.ceil(lower), None if upper is None else math.floor(upper), True


def _size(numbers: Sequence[Number]) -> int:
    return sum(map(abs, primitive(numbers)))


def check_tightening(old: Sequence[Number], new: Sequence[Number], domains: Sequence[Domain]) -> None:
    """Raise `CheckError` unless two rows a.x <= b, each given as a and then b, have the same solutions.

    Let y_j >= 0 be the distance of x_j from the bound at which a_j x_j is greatest. A row then reads
    sum |a_j| y_j >= excess. Two rows with one excess agree if they differ only in coefficients, at least the
    excess in both, of integral y_j: such a y_j is either 0 or satisfies both rows by itself.
    """
    old_excess, new_excess = -old[-1], -new[-1]
    changed = []
    for before, after, (lower, upper, integer) in zip(old[:-1], new[:-1], domains, strict=True):
        if not (before or after):
            continue
        corner = upper if before > 0 else lower
        if corner is None or before * after < 0 or not before:
            raise CheckError("a tightened row needs its bounds, and must keep its signs")
        old_excess += before * corner
        new_excess += after * corner
        if before != after:
            changed.append(
                (
                    min(before, after) if before > 0 else min(-before, -after),
                    integer and corner.denominator == 1,
                )
            )
    if old_excess <= 0 and new_excess <= 0:
        return
    if old_excess != new_excess or not all(integral and size >= old_excess for size, integral in changed):
        raise CheckError("a tightened row has other solutions than the original")
