"""The linear relaxation of a model, solved exactly and told in the model's own terms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from featherweight.core.numbers import Number, simplify
from featherweight.lp.apart import apart
from featherweight.lp.program import number, translate
from featherweight.lp.solver import solve_program
from featherweight.models import LinearModel


@dataclass(frozen=True, repr=False)
class Relaxed:
    """At an optimum, `multipliers[i]` is the rate at which `value` changes with the binding side of row i.

    If it is infeasible, they are a Farkas vector: positive on a lower side, negative on an upper one.
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    value: Fraction | None
    solution: dict[str, Number] | None
    multipliers: Sequence[Number]


def solve_relaxation(model: LinearModel, waiting: Callable[[], None] = lambda: None) -> Relaxed:
    """The proven verdict on `model` without integrality. `waiting` may raise to stop the work."""
    translation = translate(model)
    outcome = apart(lambda check: solve_program(translation.program, check), waiting)
    unit = translation.unit if outcome.status == "optimal" else 1
    multipliers = [
        simplify(number(y) * scale * unit) for y, scale in zip(outcome.multipliers, translation.scales)
    ]
    if outcome.status == "infeasible":
        return Relaxed("infeasible", None, None, multipliers)
    value = translation.value(translation.program.value(outcome.point))
    return Relaxed(outcome.status, value, translation.solution(outcome.point), multipliers)
