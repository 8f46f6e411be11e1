"""Maximum tardiness, and the makespan, which is the case where every job is due at 0."""

from functools import partial

from featherweight.problems import Makespan, MaxTardiness
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.linearisations import maximum
from featherweight.solving.formulations.schedules import any_schedule, assign, queues
from featherweight.solving.linear import Linear
from featherweight.solving.program import Program


def formulate(problem: MaxTardiness | Makespan, program: Program, every: bool) -> Formulation:
    """Without precedence, each machine runs its jobs by due date, so only the machines are left to choose."""
    due = problem.due if isinstance(problem, MaxTardiness) else [0] * problem.jobs
    if every or problem.precedence:
        schedule = any_schedule(problem, program)
        late = [completion - date for completion, date in zip(schedule.completion, due)]
        return Formulation(program, maximum(program, [Linear({}), *late]), schedule.decode, schedule.choices)
    order = sorted(range(problem.jobs), key=due.__getitem__)
    on = assign(problem, program) if problem.machine_count > 1 else [[Linear({}, 1)] * problem.jobs]
    late = []
    for machine, flags in enumerate(on):
        load, loads = Linear({}), {}
        for job in order:
            load = loads[due[job]] = load + flags[job] * problem.duration(machine, job)
        late += [load - date for date, load in loads.items()]
    choices = [flag for flags in on for flag in flags]
    decode = partial(queues, problem, on, order)
    return Formulation(program, maximum(program, [Linear({}), *late]), decode, choices)
