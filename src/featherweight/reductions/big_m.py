"""Lower the coefficients of integer variables to what the bounds make necessary.

The witness holds the new numbers themselves, so it does not matter by which rule they were found.
"""

from dataclasses import replace

from featherweight.core.clock import Clock
from featherweight.core.digits import format_number
from featherweight.core.errors import CheckError
from featherweight.core.numbers import bits
from featherweight.models import Constraint, LinearModel, rows, tighten
from featherweight.models.tightening import with_tighter_numbers
from featherweight.proof.reading import number, objects, require
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed
from featherweight.reductions.reduction import BlockEdit, Reduced, Reduction, Witness
from featherweight.reductions.witnesses import position
from featherweight.wording import counted


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """What the declared bounds allow. For a floating-point solver, `bounds` chooses the rows that need it."""
    model = posed.instance
    if not isinstance(model, LinearModel) or options.objective_only or options.float_solver(model):
        return None
    return witness_of(model, tighten(model, options.min_bits).model)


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
        require(rows.has_block(old) and (old.lower is None or old.upper is None), f"{name}: no inequality")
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


BIG_M = Reduction("big-M", find, apply, idle={"tightening": []})
