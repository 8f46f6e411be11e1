"""Uncapacitated Facility Location."""

from functools import partial
from operator import add

from featherweight.problems import FacilityLocation
from featherweight.solving.formulation import Formulation
from featherweight.solving.linear import chosen, dot, total
from featherweight.solving.program import Program
from featherweight.solving.quantities import Nearest


def formulate(problem: FacilityLocation, program: Program, every: bool) -> Formulation:
    """A flag for each facility. In an optimum, no client pays more than a facility of its own would cost."""
    opened = program.flags(len(problem.opening))
    nearest = Nearest(program, opened)
    service = []
    for costs in zip(*problem.service):
        alone = min(map(add, problem.opening, costs))
        service.append(nearest.cost(costs, max(cost for cost in costs if cost <= alone), required=True))
    single = [opening + sum(costs) for opening, costs in zip(problem.opening, problem.service)]
    start = [single.index(min(single))] if single else []
    objective = dot(problem.opening, opened) + total(service)
    return Formulation(program, objective, partial(chosen, opened), opened, start=start)
