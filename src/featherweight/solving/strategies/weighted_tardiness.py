"""Weighted tardiness on one machine, by dynamic programming over sets of jobs."""

from featherweight.core.numbers import common_step, primitive
from featherweight.problems import WeightedTardiness
from featherweight.solving.algorithms.finding import MACHINE_LIMIT
from featherweight.solving.best_known import BestKnown
from featherweight.solving.session import Session
from featherweight.solving.strategies.following import Reading, Run, follow_shrunk
from featherweight.solving.strategies.total_tardiness import on_one_machine, whole_times
from featherweight.solving.strategy import Strategy, Task

_JOBS = 2000
"""The tables of jobs against jobs and against times stay within the memory up to this."""


def _accepts(task: Task) -> bool:
    problem = task.instance
    return isinstance(problem, WeightedTardiness) and on_one_machine(problem) and problem.jobs <= _JOBS


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    follow_shrunk(_start, _fits, task.instance, Reading(), known, session)


def _start(problem: WeightedTardiness) -> Run:
    from featherweight.solving.algorithms.last_jobs import least_weighted_tardiness

    times, due, unit = whole_times(problem)
    findings = least_weighted_tardiness(times, due, primitive(problem.weights))
    return Run("building schedules from the end", findings, Reading(unit * common_step(problem.weights)))


def _fits(problem: WeightedTardiness) -> bool:
    return 4 * sum(whole_times(problem)[0]) * sum(primitive(problem.weights)) < MACHINE_LIMIT


STRATEGY = Strategy(_accepts, _solve)
