"""The reductions, with the solvers that `optima` and `quorum` need."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from featherweight.core.clock import Clock
from featherweight.core.numbers import Number
from featherweight.models import LinearModel
from featherweight.shrinking.reductions import quorum
from featherweight.shrinking.reductions.bounds import find_optima
from featherweight.shrinking.reductions.searches import SEARCHES, Find

if TYPE_CHECKING:
    from featherweight.solving import Result


def searches() -> dict[str, Find]:
    """`SEARCHES`, with the solvers that two of them need."""
    return SEARCHES | {
        "optima": partial(find_optima, solver=_good_solution),
        "quorum": partial(quorum.find, solver=_optimum),
    }


def _good_solution(model: LinearModel, effort: float, clock: Clock) -> Mapping[str, Number] | None:
    from featherweight.workflow.good_solution import good_solution

    return good_solution(model, effort, clock)


def _optimum(model: LinearModel, clock: Clock) -> "Result":
    from featherweight.solving import solve

    result = solve(model, time_limit=clock.remaining(), workers=1)
    if result.interrupted:
        raise KeyboardInterrupt
    return result
