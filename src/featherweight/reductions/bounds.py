"""Use the bounds that the rows imply: for lower big-Ms, and as the boxes of integer variables."""

from dataclasses import replace

from featherweight.core.clock import Clock
from featherweight.models import LinearModel
from featherweight.models.ranges import Range
from featherweight.reductions.implied.deduction import Deduction
from featherweight.reductions.implied.outcome import conclude
from featherweight.reductions.implied.replay import replay
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed
from featherweight.reductions.reduction import Reduced, Reduction, Witness
from featherweight.reductions.witnesses import linear_model


def find(posed: Posed, options: ShrinkOptions, clock: Clock) -> Witness | None:
    """Nothing is deduced unless the model has a big-M or a bound that could gain by it."""
    model = posed.instance
    if not isinstance(model, LinearModel):
        return None
    solver = options.float_solver(model)
    if not (solver or any(span is None or span[1] - span[0] > 1 for span in model.spans)) or not model.linear:
        return None
    from featherweight.reductions.implied.gates import find_gates
    from featherweight.reductions.implied.notebook import Notebook
    from featherweight.reductions.implied.search import deduce
    from featherweight.reductions.implied.writing import is_wide, worth_writing

    options = replace(options, keep="order")
    gates = find_gates(model, options)
    if solver:
        loose = (
            Range.of(bound for x in model.variables for bound in (x.lower, x.upper)).greatest > solver.large
        )
    else:
        loose = any(map(is_wide, model.variables))
    if not (gates or loose):
        return None
    clock.report("deriving bounds")
    notebook = Notebook(model)
    deduce(notebook, gates, options.effort, clock)
    return notebook.witness(worth_writing(notebook, gates, options))


def apply(posed: Posed, witness: Witness) -> Reduced:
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


BOUNDS = Reduction("bounds", find, apply, idle={"tightening": [], "bounded": 0})
