"""Several objectives in order: each is optimised over the exact optima of those before it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple

from featherweight.core.errors import CheckError, InputError
from featherweight.core.wording import option_place
from featherweight.models import Constraint, LinearModel, Objective
from featherweight.models.editing import edited, with_row
from featherweight.solving.result import Result


class Goal(NamedTuple):
    """One of the objectives."""

    objective: Objective
    sense: Literal["min", "max"]


Stage = Callable[[LinearModel, object, bool], Result]
"""Solves a model with a tolerance, in the time that is left. It is told whether the goal is the last."""


def solve_in_order(
    model: LinearModel,
    goals: Sequence[Goal],
    stage: Stage,
    tolerance: object = None,
    certificate: object = None,
) -> Result:
    """`value`, `bound` and the duals are those of the first goal, and `priorities` holds the values of all.

    The status is "optimal" only if every goal is proven so. The model's own objective plays no part.
    """
    if certificate is not None:
        raise InputError("a proof covers one objective, and not priorities", option_place("certificate"))
    if model.costs or model.top is not None:
        raise InputError("a model with soft constraints has no other objective", "priorities")
    posed = [edited(model, objective=goal.objective, sense=goal.sense) for goal in goals]
    first = result = stage(posed[0], tolerance, len(goals) == 1)
    rest = first.solved_model(model)
    for k, (earlier, goal) in enumerate(pairwise(goals), 1):
        if result.status != "optimal" or result.value is None:
            break
        rest = with_row(rest, _kept(earlier, result.value))
        if result.interrupted:
            found = Result("unknown", interrupted=True, note="interrupted")
        else:
            found = stage(edited(rest, objective=goal.objective, sense=goal.sense), None, k == len(goals) - 1)
        if found.status == "infeasible":
            raise CheckError(f"priorities[{k}] is called infeasible, though a solution is known")
        why = "it is unbounded" if found.status == "unbounded" else found.note
        result = found.having(
            status="feasible" if found.status == "unknown" else found.status,
            solution=result.stored_solution if found.stored_solution is None else found.stored_solution,
            proven_by="CP-SAT" if found.proven_by == "CP-SAT" else result.proven_by,
            note=why and f"all before priorities[{k}] are optimal; {why}",
        )
    if result.stored_solution is None:
        return result
    values = tuple(one.value(result.stored_solution) for one in posed)
    result = result.having(
        duals=first.duals, reduced_costs=first.reduced_costs, rounded_model=first.rounded_model
    )
    return result.having(value=values[0], bound=first.bound, tolerance=first.tolerance, priorities=values)


def _kept(goal: Goal, optimum: Fraction) -> Constraint:
    side = optimum - goal.objective.constant
    lower, upper = (None, side) if goal.sense == "min" else (side, None)
    return Constraint(goal.objective.terms, goal.objective.coefficients, lower, upper)
