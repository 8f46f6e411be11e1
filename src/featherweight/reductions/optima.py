"""Keep only the optimal solutions: one feasible solution bounds the objective, and so the variables.

With a threshold, every solution that reaches it stays too.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

from featherweight.core.clock import Clock
from featherweight.core.digits import format_number, readable
from featherweight.core.errors import CheckError
from featherweight.core.numbers import Number, simplify
from featherweight.models import LinearModel
from featherweight.proof.reading import number, sized
from featherweight.reductions.implied.deduction import Deduction
from featherweight.reductions.implied.outcome import conclude
from featherweight.reductions.implied.replay import replay
from featherweight.reductions.options import ShrinkOptions
from featherweight.reductions.posed import Posed
from featherweight.reductions.reduction import Promise, Reduced, Reduction, Witness
from featherweight.reductions.witnesses import linear_model, listed, position
from featherweight.wording import exact_text

Solver = Callable[[LinearModel, float, Clock], Mapping[str, Number] | None]
"""From a model, an effort and a clock to a good feasible solution, if it finds one."""


def find(posed: Posed, options: ShrinkOptions, clock: Clock, solver: Solver | None = None) -> Witness | None:
    """Solving rests on the reductions, so the caller has to bring the `solver`."""
    model = posed.instance
    if not (options.keep == "optima" and solver and isinstance(model, LinearModel) and model.linear):
        return None
    from featherweight.reductions.implied.gates import find_gates
    from featherweight.reductions.implied.notebook import Notebook
    from featherweight.reductions.implied.search import deduce
    from featherweight.reductions.implied.writing import worth_writing

    if not any(model.objective.coefficients) or (solution := solver(model, options.effort, clock)) is None:
        return None
    notebook = Notebook(model, _cutoff(posed, model, model.value(solution)))
    gates = find_gates(model, options)
    deduce(notebook, gates, options.effort, clock)
    values = [[j, format_number(value)] for j, value in enumerate(model.values(solution)) if value]
    witness = notebook.witness(worth_writing(notebook, gates, options))
    return witness and {"solution": values, **witness}


def apply(posed: Posed, witness: Witness) -> Reduced:
    """The model with the rows and bounds that hold for all solutions as good as that of `witness`."""
    model = linear_model(posed)
    pairs = (sized(pair, 2) for pair in listed(witness.get("solution")))
    solution = {model.variables[position(j, len(model.variables))].name: number(value) for j, value in pairs}
    if violation := model.violation(solution):
        raise CheckError(f"the solution that bounds the objective is not feasible: {violation}")
    cutoff = _cutoff(posed, model, model.value(solution))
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


def _cutoff(posed: Posed, model: LinearModel, value: Number) -> Number:
    worse = max if model.sense == "min" else min
    return simplify(value if posed.threshold is None else worse(value, posed.threshold))


OPTIMA = Reduction("optima", find, apply, idle={"optima": None})
