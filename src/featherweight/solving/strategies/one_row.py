"""An integer model with one inequality is a knapsack: each variable becomes items of 1, 2, 4, ... units."""

from dataclasses import replace
from functools import partial

from featherweight.problems import Knapsack
from featherweight.solving.algorithms.system import assembled, pieces
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategies import knapsack
from featherweight.solving.strategies.few_rows import few_rows, has_few_rows
from featherweight.solving.strategies.following import Reading, follow_shrunk, with_rivals
from featherweight.solving.strategy import Strategy, Task

_WIDE = 2**20
"""A variable with a wider range is left to the tree, which branches on thin directions."""


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    model = few_rows(task.instance)
    if model is None or len(model.rows) != 1 or max(model.ranges) > _WIDE:
        return
    row, lower, upper = model.rows[0]
    sign, parts = -1 if upper is None else 1, pieces(model.ranges)
    items = Knapsack(
        [-model.cost[variable] * amount for variable, amount in parts],
        [sign * row[variable] * amount for variable, amount in parts],
        sign * (lower or upper or 0),
    )
    if None in (lower, upper) and knapsack.STRATEGY.accepts(replace(task, instance=items)):
        reading = Reading(
            -model.unit, model.offset, lambda chosen: model.solution(assembled(chosen, parts, len(row)))
        )
        work = partial(follow_shrunk, knapsack.start, knapsack.fits, items, reading, known)
        with_rivals(work, len(row), task, session, known)


STRATEGY = Strategy(lambda task: has_few_rows(task.instance), _solve)
