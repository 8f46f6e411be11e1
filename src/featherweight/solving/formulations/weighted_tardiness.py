"""Weighted tardiness."""

from itertools import combinations

from featherweight.problems import WeightedTardiness
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.linearisations import maximum
from featherweight.solving.formulations.schedules import Schedule, any_schedule, as_solution, machines_in_use
from featherweight.solving.linear import Linear, total
from featherweight.solving.program import Program


def formulate(problem: WeightedTardiness, program: Program, every: bool) -> Formulation:
    """Any schedule, and the tardiness of each job that has a weight."""
    schedule = any_schedule(problem, program)
    start = None
    if not problem.precedence:
        order, machines = sorted(range(problem.jobs), key=problem.due.__getitem__), machines_in_use(problem)
        start = as_solution(problem, [order[machine :: len(machines)] for machine in machines])
        if problem.machine_count == 1 and not every:
            _require_dominance(problem, schedule, program)
    cost = total(
        maximum(program, [Linear({}), completion - due]) * weight
        for completion, due, weight in zip(schedule.completion, problem.due, problem.weights)
        if weight
    )
    return Formulation(program, cost, schedule.decode, schedule.choices, start=start)


def _require_dominance(problem: WeightedTardiness, schedule: Schedule, program: Program) -> None:
    """A job goes before one that is no shorter, no heavier and due no earlier.

    Swapping a pair that breaks the rule costs nothing and leaves fewer inversions of the sorted order, so the
    optimum with the fewest inversions obeys all these relations at once.
    """
    keys = [(problem.duration(0, j), -problem.weights[j], problem.due[j]) for j in range(problem.jobs)]
    for i, j in combinations(sorted(range(problem.jobs), key=keys.__getitem__), 2):
        if all(first <= second for first, second in zip(keys[i], keys[j])):
            program.require_any(schedule.before[i, j])
