"""Facility location on the exact tree: its textbook relaxation is nearly tight, which CP-SAT cannot use."""

from dataclasses import replace
from operator import add

from featherweight.core.numbers import Number
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.problems import FacilityLocation
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategy import Strategy, Task, attempt_instead


def _accepts(task: Task) -> bool:
    problem = task.instance
    return isinstance(problem, FacilityLocation) and not task.optima and any(map(len, problem.service))


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    count = len(task.instance.opening)

    def opened(solution: dict[str, Number]) -> list[int]:
        return [i for i in range(count) if solution[f"x{i}"]]

    attempt_instead(replace(task, instance=_model(task.instance)), session, known, opened, 0)


def _model(problem: FacilityLocation) -> LinearModel:
    """A flag for each facility, and each client's share in it. None pays more than for one of its own."""
    costs, rows = list(problem.opening), list[Constraint]()
    for offers in zip(*problem.service):
        first, alone = len(costs), min(map(add, problem.opening, offers))
        for facility, cost in enumerate(offers):
            if cost <= alone:
                rows.append(Constraint(((len(costs),), (facility,)), (1, -1), None, 0))
                costs.append(cost)
        shares = tuple((j,) for j in range(first, len(costs)))
        rows.append(Constraint(shares, (1,) * len(shares), 1, 1))
    variables = tuple(Variable(f"x{j}", 0, 1, integer=j < len(problem.opening)) for j in range(len(costs)))
    return LinearModel(
        variables, tuple(rows), Objective(tuple((j,) for j in range(len(costs))), tuple(costs))
    )


STRATEGY = Strategy(_accepts, _solve)
