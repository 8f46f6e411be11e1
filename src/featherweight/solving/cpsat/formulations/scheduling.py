"""The scheduling objectives, each with the dominance rules that it allows."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate, combinations, pairwise
from operator import mul
from typing import Any

from featherweight.core.numbers import Number
from featherweight.problems import (
    Makespan,
    MaxTardiness,
    TardyJobs,
    TotalCompletionTime,
    TotalTardiness,
    WeightedCompletionTime,
    WeightedTardiness,
)
from featherweight.solving.cpsat.expressions import Linear, chosen, dot, total
from featherweight.solving.cpsat.formulations.parts import Formulation, maximum
from featherweight.solving.cpsat.formulations.schedules import (
    Schedule,
    any_schedule,
    as_solution,
    assign,
    machines_in_use,
    queues,
)
from featherweight.solving.cpsat.program import Program


def formulate_max_tardiness(problem: MaxTardiness | Makespan, program: Program, every: bool) -> Formulation:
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


def formulate_tardy_jobs(problem: TardyJobs, program: Program, every: bool) -> Formulation:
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


def formulate_total_completion_time(
    problem: TotalCompletionTime, program: Program, every: bool
) -> Formulation:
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


def formulate_total_tardiness(problem: TotalTardiness, program: Program, every: bool) -> Formulation:
    """On one machine, tardiness is counted by position, which has a far better bound than by job."""
    if every or problem.precedence or problem.machine_count > 1:
        schedule = any_schedule(problem, program)
        late = [completion - due for completion, due in zip(schedule.completion, problem.due)]
        return Formulation(program, _tardiness(program, late), schedule.decode, schedule.choices)
    jobs = range(problem.jobs)
    times = [problem.duration(0, job) for job in jobs]
    earlier = _predecessors(times, problem.due)
    last = [len(jobs) - sum(job in others for others in earlier) for job in jobs]
    # within[k][job]: the job is among the first k.
    within = [
        [program.flag() if len(earlier[j]) < k < last[j] else Linear({}, int(k >= last[j])) for j in jobs]
        for k in range(len(jobs) + 1)
    ]
    direct = [(i, j) for j in jobs for i in earlier[j].difference(*(earlier[k] for k in earlier[j]))]
    late = []
    for k, (shorter, longer) in enumerate(pairwise(within), 1):
        program.add(total(longer), "==", k)
        for job in jobs:
            program.add(shorter[job], "<=", longer[job])
        for i, j in direct:
            program.add(longer[j], "<=", shorter[i])
        late.append(dot(times, longer) - dot(problem.due, longer) + dot(problem.due, shorter))

    def decode(values: Sequence[int]) -> list[int]:
        return sorted(jobs, key=lambda job: -sum(flags[job].at(values) for flags in within))

    choices = [flag for flags in within for flag in flags]
    start = sorted(jobs, key=problem.due.__getitem__)
    return Formulation(program, _tardiness(program, late), decode, choices, start=start)


def _tardiness(program: Program, late: Sequence[Linear]) -> Linear:
    return total(maximum(program, [Linear({}), lateness]) for lateness in late)


def _predecessors(times: Sequence[Number], due: Sequence[Number]) -> list[set[int]]:
    """For each job, jobs that precede it in one optimum: Emmons's first rule, applied until nothing changes.

    Sort the jobs by length and due date. Swapping a pair that breaks the rule costs nothing and undoes an
    inversion of that order, so the optimum with the fewest inversions obeys all these relations at once.
    """
    order = sorted(range(len(times)), key=lambda job: (times[job], due[job]))
    earlier: list[set[int]] = [set() for _ in times]
    finish = list(times)
    changed = True
    while changed:
        changed = False
        for i, j in combinations(order, 2):
            if i in earlier[j] or due[i] <= max(due[j], finish[j]):
                new = (earlier[i] | {i}) - earlier[j]
                earlier[j] |= new
                finish[j] += sum(times[job] for job in new)
                changed |= bool(new)
    return earlier


def formulate_weighted_completion_time(
    problem: WeightedCompletionTime, program: Program, every: bool
) -> Formulation:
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


def formulate_weighted_tardiness(problem: WeightedTardiness, program: Program, every: bool) -> Formulation:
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
