"""Weighted completion time."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, combinations
from operator import mul
from typing import Any

from featherweight.problems import WeightedCompletionTime
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.schedules import any_schedule, as_solution, assign, machines_in_use
from featherweight.solving.linear import Linear, dot, total
from featherweight.solving.program import Program


def formulate(problem: WeightedCompletionTime, program: Program, every: bool) -> Formulation:
    """Without precedence, each machine follows Smith's rule, so only the machines are left to choose."""
    if every or problem.precedence:
        schedule = any_schedule(problem, program)
        cost = dot(problem.weights, schedule.completion)
        return Formulation(program, cost, schedule.decode, schedule.choices)
    weights = problem.weights
    orders = [_smith_order(problem, machine) for machine in machines_in_use(problem)]
    if len(orders) == 1:
        done = accumulate(problem.duration(0, job) for job in orders[0])
        least = sum(map(mul, done, (weights[job] for job in orders[0])))
        return Formulation(program, Linear({}, least), lambda _: as_solution(problem, orders), [])
    on = assign(problem, program)
    costs = []
    for machine, (order, flags) in enumerate(zip(orders, on)):
        costs += [flags[job] * (weights[job] * problem.duration(machine, job)) for job in order]
        for first, second in combinations(order, 2):
            if delay := weights[second] * problem.duration(machine, first):
                costs.append(program.conjunction([flags[first], flags[second]]) * delay)

    def decode(values: Sequence[int]) -> Any:
        lists = [[job for job in order if flags[job].at(values)] for order, flags in zip(orders, on)]
        return as_solution(problem, lists)

    dealt = [[job for job in order if job % len(on) == machine] for machine, order in enumerate(orders)]
    choices = [flag for flags in on for flag in flags]
    return Formulation(program, total(costs), decode, choices, start=as_solution(problem, dealt))


def _smith_order(problem: WeightedCompletionTime, machine: int) -> list[int]:
    """The jobs by their time for each unit of weight; those without weight come last."""

    def key(job: int) -> tuple[bool, Fraction]:
        weight = problem.weights[job]
        return not weight, Fraction(problem.duration(machine, job), weight or 1)

    return sorted(range(problem.jobs), key=key)
