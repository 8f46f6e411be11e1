"""The reductions, with the solver that `optima` needs."""

from collections.abc import Mapping
from functools import partial

from featherweight.core.clock import Clock
from featherweight.core.numbers import Number
from featherweight.models import LinearModel
from featherweight.reductions import optima
from featherweight.reductions.reduction import Reduction
from featherweight.reductions.registry import REDUCTIONS


def reductions() -> list[Reduction]:
    """`REDUCTIONS`, ready to search."""
    able = optima.OPTIMA._replace(find=partial(optima.find, solver=_good_solution))
    return [able if each is optima.OPTIMA else each for each in REDUCTIONS]


def _good_solution(model: LinearModel, effort: float, clock: Clock) -> Mapping[str, Number] | None:
    from featherweight.workflow.good_solution import good_solution

    return good_solution(model, effort, clock)
