"""Write the objective over integers alone, where equations define its continuous variables.

The engine can then shrink it. Under `fit` or `keep`, a variable that nothing else needs may leave the model;
`lift` restores it.
"""

from fractions import Fraction
from functools import partial

from featherweight.core.clock import Clock
from featherweight.core.numbers import simplify
from featherweight.models import LinearModel
from featherweight.proof.reading import objects, require
from featherweight.reductions.definitions.dropping import drop, restore
from featherweight.reductions.definitions.substitution import Definition, substitute
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed
from featherweight.reductions.reduction import Reduced, Reduction, Witness
from featherweight.reductions.witnesses import linear_model, position
from featherweight.wording import counted


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Only if the whole objective is then over bounded integers, and gains by it."""
    model = posed.instance
    if not (isinstance(model, LinearModel) and model.continuous and model.linear):
        return None
    from featherweight.reductions.definitions.search import find_definitions

    found = find_definitions(model, options, clock)
    return {"definitions": [definition._asdict() for definition in found]} if found else None


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The model with each variable of `witness` replaced in the objective, in order, and perhaps dropped."""
    model, definitions = linear_model(posed), []
    for entry in objects(witness.get("definitions")):
        require(isinstance(entry.get("drop"), bool), "malformed proof: expected true or false")
        variable = position(entry.get("variable"), len(model.variables))
        definitions.append(
            Definition(variable, position(entry.get("row"), len(model.constraints)), entry["drop"])
        )
    substituted, factor = substitute(model, definitions)
    dropped = [definition for definition in definitions if definition.drop]
    result = drop(substituted, dropped)
    gone = f", and {len(dropped):,} dropped" if dropped else ""
    return Reduced(
        Posed(result, None if posed.beside is None else simplify(posed.beside * factor)),
        f"Defined by equations: {counted(len(definitions), 'continuous variable')} replaced in the objective"
        f"{gone}: same solutions.",
        lift=partial(restore, model, result, dropped) if dropped else None,
        unit=simplify(Fraction(1, factor)),
        summary={
            key: [model.variables[definition.variable].name for definition in some]
            for key, some in (("defined", definitions), ("dropped", dropped))
        },
    )


DEFINITIONS = Reduction("definitions", find, apply, idle={"defined": [], "dropped": []})
