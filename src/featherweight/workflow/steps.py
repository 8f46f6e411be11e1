"""The reductions, with the solvers that `optima` and `quorum` need."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from featherweight.core.clock import Clock
from featherweight.core.numbers import Number
from featherweight.models import LinearModel
from featherweight.reductions import optima, quorum
from featherweight.reductions.reduction import Reduction
from featherweight.reductions.registry import REDUCTIONS

if TYPE_CHECKING:
    from featherweight.solving import Result


def reductions() -> list[Reduction]:
    """`REDUCTIONS`, ready to search."""
    able = {
        optima.OPTIMA.name: partial(optima.find, solver=_good_solution),
        quorum.QUORUM.name: partial(quorum.find, solver=_optimum),
    }
    return [each._replace(find=able[each.name]) if each.name in able else each for each in REDUCTIONS]


def _good_solution(model: LinearModel, effort: float, clock: Clock) -> Mapping[str, Number] | None:
    from featherweight.workflow.good_solution import good_solution

    return good_solution(model, effort, clock)


def _optimum(model: LinearModel, clock: Clock) -> "Result":
    from featherweight.solving import solve

    result = solve(model, time_limit=clock.remaining(), workers=1)
    if result.interrupted:
        raise KeyboardInterrupt
    return result
