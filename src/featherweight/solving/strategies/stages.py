"""Write the instance as an integer program, and minimise that on CP-SAT in stages of short numbers."""

from featherweight.models import LinearModel
from featherweight.solving.best_known import BestKnown
from featherweight.solving.formulations import FORMULATIONS
from featherweight.solving.formulations.linear_model import has_finite_domains
from featherweight.solving.optimising import list_optima, optimise
from featherweight.solving.program import Program
from featherweight.solving.session import Session
from featherweight.solving.strategy import Strategy, Task


def _accepts(task: Task) -> bool:
    if isinstance(task.instance, LinearModel):
        return has_finite_domains(task.instance)
    return task.instance.problem in FORMULATIONS


def _solve(task: Task, session: Session, known: BestKnown) -> None:
    optimise(FORMULATIONS[task.instance.problem](task.instance, Program(session), False), known)


def _list_optima(task: Task, session: Session, known: BestKnown) -> bool:
    # Dominance rules keep one optimum only, so ties need a formulation of their own.
    every = FORMULATIONS[task.instance.problem](task.instance, Program(session), True)
    return list_optima(every, known, task.optima or 1)


STRATEGY = Strategy(_accepts, _solve, _list_optima)
