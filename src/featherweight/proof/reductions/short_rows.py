"""Give a floating-point solver the short form of each row over integers that its tolerance would misjudge.

A short form has the same integer solutions, but may have a weaker LP relaxation. Then it is added to the
model, and the row stays.
"""

from dataclasses import replace
from fractions import Fraction

from featherweight.core.numbers import Number, bits, simplify
from featherweight.core.wording import counted
from featherweight.models import Constraint, row_blocks
from featherweight.proof.parsing import integer, objects, position, require
from featherweight.proof.reductions.carries import unused_names
from featherweight.proof.reductions.chain import BlockEdit, Posed, Reduced, Reduction, Witness, linear_model
from featherweight.proof.reductions.weights import prove

LEAST_PLACES, MOST_PLACES = -6, 12
"""A short form may be divided by a power of ten between these two, to lie within the model's ranges."""


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The model with each proven short form in place of its row, or after all rows."""
    model = linear_model(posed)
    constraints, edits = list(model.constraints), {}
    names = unused_names("fws", {model.objective.name, *(row.name for row in model.constraints)})
    entries = objects(witness.get("rows"))
    indices = [position(entry.get("row"), len(model.constraints)) for entry in entries]
    require(all(row_blocks.has_block(model.constraints[index]) for index in indices), "a row limits nothing")
    blocks = [row_blocks.row_block(model.constraints[i], model.row_name(i), model.spans) for i in indices]
    proven, losses = prove(blocks, [entry.get("form") for entry in entries])
    require(not losses and all(isinstance(entry.get("add"), bool) for entry in entries), "malformed proof")
    for entry, index, numbers in zip(entries, indices, proven):
        old, name = model.constraints[index], model.row_name(index)
        new = row_blocks.with_row_numbers(old, numbers, model.spans)
        places = integer(entry.get("places"))
        require(LEAST_PLACES <= places <= MOST_PLACES, "malformed proof: a short form is shifted too far")
        new = divided(new, places)
        if entry["add"]:
            constraints.append(replace(new, name=old.name and next(names)))
        else:
            constraints[index] = new
            edits[name] = BlockEdit(
                "short form", "shorter", bits_before=bits([*old.coefficients, *old.sides])
            )
    added = len(constraints) - len(model.constraints)
    parts = [f"{counted(len(edits), 'row')} replaced"] * bool(edits)
    parts += [f"{counted(added, 'row')} added beside the long form, to keep the LP bound"] * bool(added)
    return Reduced(
        replace(posed, instance=replace(model, constraints=tuple(constraints))),
        f"Short forms of rows over integers: {', '.join(parts) or 'none'}: same solutions.",
        summary={"short_rows": {"replaced": len(edits), "added": added}},
        edits=edits,
    )


def divided(row: Constraint, places: int) -> Constraint:
    """`row` divided by 10^places."""

    def part(number: Number) -> Number:
        return simplify(number / Fraction(10) ** places)

    lower, upper = (None if side is None else part(side) for side in (row.lower, row.upper))
    return replace(row, coefficients=tuple(map(part, row.coefficients)), lower=lower, upper=upper)


SHORT_ROWS = Reduction("short-rows", apply, idle={"short_rows": None})
