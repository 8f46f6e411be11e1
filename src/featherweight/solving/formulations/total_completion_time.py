"""Total completion time."""

from collections.abc import Sequence
from typing import Any

from featherweight.problems import TotalCompletionTime
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.schedules import any_schedule, as_solution, machines_in_use
from featherweight.solving.linear import Linear, chosen, dot, total
from featherweight.solving.program import Program


def formulate(problem: TotalCompletionTime, program: Program, every: bool) -> Formulation:
    """Without precedence this is an assignment: the k-th job from the end of a machine counts k times."""
    if every or problem.precedence:
        schedule = any_schedule(problem, program)
        return Formulation(program, total(schedule.completion), schedule.decode, schedule.choices)
    jobs, machines = range(problem.jobs), machines_in_use(problem)
    if not problem.unrelated or len(machines) == 1:
        # On identical machines it is optimal to deal the jobs out in turn, shortest first.
        order = sorted(jobs, key=lambda job: problem.duration(0, job))
        dealt = [order[machine :: len(machines)] for machine in machines]
        cost = sum(k * problem.duration(0, job) for queue in dealt for k, job in enumerate(queue[::-1], 1))
        return Formulation(program, Linear({}, cost), lambda _: as_solution(problem, dealt), [])
    slots = [[program.flags(len(jobs)) for _ in jobs] for _ in machines]
    costs = []
    for machine, queue in enumerate(slots):
        for k, slot in enumerate(queue, 1):
            program.add(total(slot), "<=", 1)
            costs.append(dot([k * problem.duration(machine, job) for job in jobs], slot))
    for job in jobs:
        program.add(total(slot[job] for queue in slots for slot in queue), "==", 1)

    def decode(values: Sequence[int]) -> Any:
        return [[job for slot in reversed(queue) for job in chosen(slot, values)] for queue in slots]

    return Formulation(program, total(costs), decode, [flag for q in slots for slot in q for flag in slot])
