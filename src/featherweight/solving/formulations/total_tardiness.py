"""Total tardiness."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from featherweight.core.numbers import Number
from featherweight.problems import TotalTardiness
from featherweight.solving.formulation import Formulation
from featherweight.solving.formulations.linearisations import maximum
from featherweight.solving.formulations.schedules import any_schedule
from featherweight.solving.linear import Linear, dot, total
from featherweight.solving.program import Program


def formulate(problem: TotalTardiness, program: Program, every: bool) -> Formulation:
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
