"""One formulation for each problem: `formulate(instance, program, every)`.

With `every`, no optimal solution may be left out. Without it, one is enough.
"""

from collections.abc import Callable
from typing import Any

from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations import (
    committee,
    facility_location,
    independent_set,
    knapsack,
    linear_model,
    max_tardiness,
    maxsat,
    min_power,
    power_vertex_cover,
    rural_postman,
    small_set_expansion,
    tardy_jobs,
    total_completion_time,
    total_tardiness,
    weighted_completion_time,
    weighted_tardiness,
)
from featherweight.solving.program import Program

FORMULATIONS: dict[str, Callable[[Any, Program, bool], Formulation]] = {
    "maxsat": maxsat.formulate,
    **dict.fromkeys(("opb", "wbo", "mps", "lp"), linear_model.formulate),
    "independent-set": independent_set.formulate,
    "clique": independent_set.formulate,
    "knapsack": knapsack.formulate,
    "small-set-expansion": small_set_expansion.formulate,
    "min-power": min_power.formulate,
    "facility-location": facility_location.formulate,
    "tardy-jobs": tardy_jobs.formulate,
    "total-tardiness": total_tardiness.formulate,
    "max-tardiness": max_tardiness.formulate,
    "makespan": max_tardiness.formulate,
    "total-completion-time": total_completion_time.formulate,
    "weighted-tardiness": weighted_tardiness.formulate,
    "weighted-completion-time": weighted_completion_time.formulate,
    "rural-postman": rural_postman.formulate,
    "power-vertex-cover": power_vertex_cover.formulate,
    "committee": committee.formulate,
}
