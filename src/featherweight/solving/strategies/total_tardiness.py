"""Total tardiness on one machine, by decomposition. It only adds, so long numbers cost little."""

from featherweight.core.numbers import Number, common_step, primitive
from featherweight.problems import Scheduling, TotalTardiness
from featherweight.problems.scheduling import DueDates
from featherweight.solving.algorithms.decomposition import least_tardiness
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategies.following import Reading, Run, follow
from featherweight.solving.strategy import Strategy, Task


def on_one_machine(problem: Scheduling) -> bool:
    """Whether any order of the jobs is a schedule."""
    return problem.machine_count == 1 and not problem.precedence


def whole_times(problem: DueDates) -> tuple[list[int], list[int], Number]:
    """The processing times and the due dates as multiples of one unit, and that unit."""
    numbers = [*(problem.duration(0, job) for job in range(problem.jobs)), *problem.due]
    whole = primitive(numbers)
    return whole[: problem.jobs], whole[problem.jobs :], common_step(numbers)


def _accepts(task: Task) -> bool:
    return isinstance(task.instance, TotalTardiness) and on_one_machine(task.instance)


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    times, due, unit = whole_times(task.instance)
    follow(Run("splitting the schedule", least_tardiness(times, due), Reading(unit)), known, session)


STRATEGY = Strategy(_accepts, _solve)
