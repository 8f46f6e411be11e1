"""Write the instance as an integer program, and minimise that on CP-SAT in stages of short numbers.

Each problem has its `formulate(instance, program, every)`. With `every`, no optimum may be left out.
"""

from collections.abc import Callable
from typing import Any

from featherweight.core.session import Session
from featherweight.mip.state import SearchState
from featherweight.models import LinearModel
from featherweight.solving.cpsat.formulations.graphs import (
    formulate_independent_set,
    formulate_min_power,
    formulate_power_vertex_cover,
    formulate_small_set_expansion,
)
from featherweight.solving.cpsat.formulations.location import formulate_committee, formulate_facility_location
from featherweight.solving.cpsat.formulations.models import (
    formulate_knapsack,
    formulate_linear_model,
    formulate_maxsat,
    has_finite_domains,
)
from featherweight.solving.cpsat.formulations.parts import Formulation
from featherweight.solving.cpsat.formulations.rural_postman import formulate_rural_postman
from featherweight.solving.cpsat.formulations.scheduling import (
    formulate_max_tardiness,
    formulate_tardy_jobs,
    formulate_total_completion_time,
    formulate_total_tardiness,
    formulate_weighted_completion_time,
    formulate_weighted_tardiness,
)
from featherweight.solving.cpsat.optimising import list_optima, optimise
from featherweight.solving.cpsat.program import Program
from featherweight.solving.strategy import Strategy, Task

FORMULATIONS: dict[str, Callable[[Any, Program, bool], Formulation]] = {
    "maxsat": formulate_maxsat,
    **dict.fromkeys(("opb", "wbo", "mps", "lp"), formulate_linear_model),
    "independent-set": formulate_independent_set,
    "clique": formulate_independent_set,
    "knapsack": formulate_knapsack,
    "small-set-expansion": formulate_small_set_expansion,
    "min-power": formulate_min_power,
    "facility-location": formulate_facility_location,
    "tardy-jobs": formulate_tardy_jobs,
    "total-tardiness": formulate_total_tardiness,
    "max-tardiness": formulate_max_tardiness,
    "makespan": formulate_max_tardiness,
    "total-completion-time": formulate_total_completion_time,
    "weighted-tardiness": formulate_weighted_tardiness,
    "weighted-completion-time": formulate_weighted_completion_time,
    "rural-postman": formulate_rural_postman,
    "power-vertex-cover": formulate_power_vertex_cover,
    "committee": formulate_committee,
}


def _accepts(task: Task) -> bool:
    if isinstance(task.instance, LinearModel):
        return has_finite_domains(task.instance)
    return task.instance.problem in FORMULATIONS


def _solve(task: Task, session: Session, known: SearchState) -> None:
    optimise(FORMULATIONS[task.instance.problem](task.instance, Program(session), False), known)


def _list_optima(task: Task, session: Session, known: SearchState) -> bool:
    # Dominance rules keep one optimum only, so ties need a formulation of their own.
    every = FORMULATIONS[task.instance.problem](task.instance, Program(session), True)
    return list_optima(every, known, task.optima or 1)


STAGES = Strategy(_accepts, _solve, _list_optima)
