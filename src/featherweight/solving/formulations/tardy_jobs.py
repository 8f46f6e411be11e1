"""The weighted number of tardy jobs."""

from collections.abc import Sequence
from typing import Any

from featherweight.problems import TardyJobs
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.schedules import any_schedule, as_solution, machines_in_use
from featherweight.solving.linear import Linear, chosen, dot, total
from featherweight.solving.program import Program


def formulate(problem: TardyJobs, program: Program, every: bool) -> Formulation:
    """Without precedence, each machine runs its punctual jobs by due date, and the others come last."""
    if every or problem.precedence:
        schedule = any_schedule(problem, program)
        tardy = program.flags(problem.jobs)
        for completion, due, flag in zip(schedule.completion, problem.due, tardy):
            program.add(completion, "<=", due, when=[~flag])
        return Formulation(program, dot(problem.weights, tardy), schedule.decode, schedule.choices)
    order = sorted((job for job, due in enumerate(problem.due) if due >= 0), key=problem.due.__getitem__)
    punctual = [program.flags(len(order)) for _ in machines_in_use(problem)]
    for machine, flags in enumerate(punctual):
        load = Linear({})
        for job, flag in zip(order, flags):
            # This also holds if the job is tardy: the load then ends by an earlier due date.
            load += flag * problem.duration(machine, job)
            program.add(load, "<=", problem.due[job])
    anywhere = [total(flags) for flags in zip(*punctual)]
    for count in anywhere:
        program.add(count, "<=", 1)

    def decode(values: Sequence[int]) -> Any:
        lists = [[order[k] for k in chosen(flags, values)] for flags in punctual]
        lists[0] += sorted(set(range(problem.jobs)).difference(*lists))
        return as_solution(problem, lists)

    objective = dot([-problem.weights[job] for job in order], anywhere) + sum(problem.weights)
    return Formulation(program, objective, decode, [flag for flags in punctual for flag in flags])
