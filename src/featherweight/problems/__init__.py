"""The paper's problems, each with its data, its feasibility test and its goal in the calculus."""

from featherweight.problems.committee import Committee
from featherweight.problems.facility_location import FacilityLocation
from featherweight.problems.graphs import EdgeProblem, MinPower, PowerVertexCover, SmallSetExpansion
from featherweight.problems.independent_set import Clique, IndependentSet
from featherweight.problems.knapsack import Knapsack
from featherweight.problems.problem import Problem
from featherweight.problems.routes import Routes
from featherweight.problems.rural_postman import RuralPostman
from featherweight.problems.scheduling import (
    Makespan,
    MaxTardiness,
    Scheduling,
    TardyJobs,
    TotalCompletionTime,
    TotalTardiness,
    WeightedCompletionTime,
    WeightedTardiness,
)
from featherweight.problems.scores import Scores

PROBLEMS: dict[str, type[Problem]] = {
    kind.problem: kind
    for kind in (
        IndependentSet,
        Clique,
        Knapsack,
        SmallSetExpansion,
        MinPower,
        FacilityLocation,
        TardyJobs,
        TotalTardiness,
        MaxTardiness,
        TotalCompletionTime,
        Makespan,
        WeightedTardiness,
        WeightedCompletionTime,
        RuralPostman,
        PowerVertexCover,
        Committee,
    )
}
"""Each problem under the name that the option `problem` and JSON use."""

__all__ = [
    "PROBLEMS",
    "Clique",
    "Committee",
    "EdgeProblem",
    "FacilityLocation",
    "IndependentSet",
    "Knapsack",
    "Makespan",
    "MaxTardiness",
    "MinPower",
    "PowerVertexCover",
    "Problem",
    "Routes",
    "RuralPostman",
    "Scheduling",
    "Scores",
    "SmallSetExpansion",
    "TardyJobs",
    "TotalCompletionTime",
    "TotalTardiness",
    "WeightedCompletionTime",
    "WeightedTardiness",
]
