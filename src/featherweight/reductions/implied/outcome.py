"""The model that a deduction leads to, and what the report says of it."""

from dataclasses import dataclass, replace
from typing import Any

from featherweight.core.numbers import bits
from featherweight.models import Constraint, LinearModel, Variable
from featherweight.proof.reading import require, sized
from featherweight.reductions.implied.deduction import Deduction
from featherweight.reductions.reduction import BlockEdit
from featherweight.reductions.witnesses import is_upper, listed, position
from featherweight.wording import counted


@dataclass(frozen=True, repr=False)
class Outcome:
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


def conclude(deduction: Deduction, written: object) -> Outcome:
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
    return Outcome(result, tightening, edits, len(changed) - len(fixed), len(fixed))
