"""Any schedule at all: an order of the jobs, a machine for each, and the completion times that follow."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations
from typing import Any

from featherweight.core.errors import LimitError
from featherweight.core.numbers import common_step
from featherweight.problems import Scheduling
from featherweight.solving.cpsat.expressions import Linear, dot, total
from featherweight.solving.cpsat.formulations.parts import product
from featherweight.solving.cpsat.program import WIDE, Program

Pairs = dict[tuple[int, int], Linear]

_MAX_ORDERED_JOBS = 200


@dataclass(frozen=True, repr=False)
class Schedule:
    """`on[machine][job]` and `before[i, j]` are flags; `completion` may be later than it need be."""

    problem: Scheduling
    on: list[list[Linear]]
    before: Pairs
    completion: list[Linear]
    choices: list[Linear]

    def decode(self, values: Sequence[int]) -> Any:
        """The solution that an assignment stands for."""
        jobs = range(self.problem.jobs)
        order = sorted(jobs, key=lambda j: sum(self.before[i, j].at(values) for i in jobs if i != j))
        return queues(self.problem, self.on, order, values)


def machines_in_use(problem: Scheduling) -> range:
    """Identical machines beyond the number of jobs stay idle."""
    return range(
        problem.machine_count if problem.unrelated else min(problem.machine_count, problem.jobs or 1)
    )


def as_solution(problem: Scheduling, lists: list[list[int]]) -> Any:
    """One list of jobs for one machine, else one for each. Identical machines go by their lowest job."""
    if not problem.unrelated:
        lists = sorted(lists, key=lambda queue: min(queue, default=problem.jobs))
    return lists[0] if problem.machine_count == 1 else lists


def queues(
    problem: Scheduling, on: Sequence[Sequence[Linear]], order: Sequence[int], values: Sequence[int]
) -> Any:
    """The solution in which each machine takes its jobs in the given order."""
    return as_solution(problem, [[job for job in order if flags[job].at(values)] for flags in on])


def assign(problem: Scheduling, program: Program) -> list[list[Linear]]:
    """Flags [machine][job] that put each job on one machine. Identical machines are taken up in turn."""
    on = [program.flags(problem.jobs) for _ in machines_in_use(problem)]
    for flags in zip(*on):
        program.add(total(flags), "==", 1)
    for earlier, later in () if problem.unrelated else pairwise(on):
        for job, flag in enumerate(later):
            program.require_any(~flag, *earlier[:job])
    return on


def any_schedule(problem: Scheduling, program: Program) -> Schedule:
    """The general formulation, with a number of clauses cubic in the jobs."""
    if problem.jobs > _MAX_ORDERED_JOBS:
        raise LimitError(
            f"{problem.jobs:,} jobs are past the limit of {_MAX_ORDERED_JOBS} for solving with precedence, "
            "for listing ties, and for total or weighted tardiness as an integer program"
        )
    jobs = range(problem.jobs)
    on = assign(problem, program)
    before = _linear_order(problem, program)
    if len(on) == 1:
        times = [problem.duration(0, job) for job in jobs]
        completion = [dot(times, [before.get((i, j), 1) for i in jobs]) for j in jobs]
        return Schedule(problem, on, before, completion, list(before.values()))
    queued = {}
    for i, j in combinations(jobs, 2):
        together = program.flag()
        program.add(together, "==", total(program.conjunction([flags[i], flags[j]]) for flags in on))
        for pair in ((i, j), (j, i)):
            queued[pair] = program.conjunction([together, before[pair]])
    lasts = [
        dot([problem.duration(m, j) for m in range(len(on))], [flags[j] for flags in on])
        if problem.unrelated
        else Linear({}, problem.duration(0, j))
        for j in jobs
    ]
    if problem.precedence:
        waits = queued | {pair: before[pair] for pair in problem.precedence}
        completion = _completion_times(program, lasts, waits)
        for (i, j), flag in waits.items():
            program.add(completion[j], ">=", completion[i] + lasts[j], when=[flag])
    else:
        completion = _sums(program, lasts, queued)
    choices = [*queued.values(), *(flag for flags in on for flag in flags)]
    return Schedule(problem, on, before, completion, choices)


def _linear_order(problem: Scheduling, program: Program) -> Pairs:
    before = {}
    for i, j in combinations(range(problem.jobs), 2):
        before[i, j] = program.flag()
        before[j, i] = ~before[i, j]
    for i, j, k in combinations(range(problem.jobs), 3):
        program.require_any(before[i, j], before[j, k], before[k, i])
        program.require_any(before[j, i], before[k, j], before[i, k])
    for pair in problem.precedence:
        program.require_any(before[pair])
    return before


def _completion_times(program: Program, lasts: Sequence[Linear], waits: Pairs) -> list[Linear]:
    """Expressions, each at least the job's duration, that can take the earliest completion times."""
    unit = common_step([number for last in lasts for number in (last.constant, *last.terms.values())])
    horizon = sum(program.span(last)[1] for last in lasts) // unit
    if horizon <= WIDE:
        return [program.integer(0, horizon) * unit + last for last in lasts]
    # A long time is no variable but a sum: the durations along the chain of jobs that held this one up.
    jobs = range(len(lasts))
    chain = {pair: program.flag() for pair in waits}
    direct = {pair: program.flag() for pair in waits}
    for i, j in waits:
        program.require_any(~direct[i, j], waits[i, j])
        program.require_any(~direct[i, j], chain[i, j])
        program.require_any(~chain[i, j], *(direct[k, j] for k in jobs if k != j))
    for i, j, k in permutations(jobs, 3):
        program.add(chain[k, j], "==", chain[k, i], when=[direct[i, j]])
    return _sums(program, lasts, chain)


def _sums(program: Program, lasts: Sequence[Linear], counted: Pairs) -> list[Linear]:
    """For each job j, its duration plus those of the jobs i for which `counted[i, j]` is 1."""
    jobs = range(len(lasts))
    return [total(product(program, counted[i, j], lasts[i]) for i in jobs if i != j) + lasts[j] for j in jobs]
