"""What the scheduling problems share: machines, precedence constraints and completion times."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, chain, pairwise
from typing import Any, cast

from featherweight.core.errors import InputError
from featherweight.core.inputs import whole
from featherweight.core.numbers import Number
from featherweight.goals import Expression, Weights, case, longest_path, maximum, total
from featherweight.problems.fields import index, indices, is_list, listed, matrix, vector
from featherweight.problems.problem import Problem


@dataclass(frozen=True, eq=False)
class Slot:
    """A job in a schedule. `times` holds where the processing times of its machine's queue stand."""

    job: int
    times: Sequence[int]
    position: int
    waits_for: list["Slot"] = field(default_factory=list, repr=False)


@dataclass(frozen=True, repr=False)
class Scheduling(Problem):
    """Jobs on one machine, on `machines` identical ones, or on unrelated ones.

    `processing` is indexed [job], or [machine][job] for unrelated machines. `precedence` lists pairs
    (before, after). A solution lists the jobs in order, or holds one such list for each machine. Every
    job starts as soon as its machine is free and the jobs that must precede it are done.
    """

    processing: Sequence[Number] | Sequence[Sequence[Number]]
    machines: int | None = field(default=None, kw_only=True)
    precedence: Sequence[tuple[int, int]] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        times = listed(self.processing, "processing", "a list of processing times")
        read = matrix if times and is_list(times[0]) else vector
        self._store(processing=read(times, "processing"))
        if self.machines is not None:
            self._store(machines=whole(self.machines, "machines", 1))
            if self.unrelated and self.machines != len(times):
                raise InputError(f"`processing` has rows for {len(times):,} machines", "machines")
        pairs = []
        for i, pair in enumerate(listed(self.precedence, "precedence", "a list of pairs", ordered=False)):
            ends = enumerate(listed(pair, f"precedence[{i}]", "[before, after]", 2))
            pairs.append(tuple(index(job, f"precedence[{i}][{k}]", self.jobs, "job") for k, job in ends))
        self._store(precedence=tuple(pairs))
        if cycle := _cycle(self.precedence):
            raise InputError(f"job {cycle[0]} would have to precede itself", "precedence")

    @property
    def unrelated(self) -> bool:
        """Whether processing times depend on the machine."""
        return bool(self.processing) and isinstance(self.processing[0], tuple)

    @property
    def _rows(self) -> Sequence[Sequence[Number]]:
        return cast(Sequence[Sequence[Number]], self.processing if self.unrelated else [self.processing])

    @property
    def jobs(self) -> int:
        """How many jobs there are."""
        return len(self._rows[0])

    @property
    def machine_count(self) -> int:
        """How many machines there are."""
        return self.machines or len(self._rows)

    def duration(self, machine: int, job: int) -> Number:
        """The processing time of `job` on `machine`."""
        return self._rows[machine if self.unrelated else 0][job]

    def _queues(self, solution: Any) -> list[list[int]]:
        entries = listed(solution, "solution", "a list of jobs, or one for each machine")
        if entries and is_list(entries[0]):
            places = {f"solution[{i}]": queue for i, queue in enumerate(entries)}
        else:
            places = {"solution": entries}
        return [indices(queue, place, self.jobs, "job", ordered=True) for place, queue in places.items()]

    def feasible(self, solution: Any) -> bool:
        queues = self._queues(solution)
        if len(queues) > self.machine_count or sorted(chain(*queues)) != list(range(self.jobs)):
            return False
        return not (self.precedence and _cycle(chain(self.precedence, *map(pairwise, queues))))

    def value(self, solution: Any) -> Fraction:
        """The value of the goal, in linear time: the calculus sums each completion time from the start."""
        if self.precedence or not self.feasible(solution):
            return super().value(solution)
        ends: list[Number] = [0] * self.jobs
        for machine, queue in enumerate(self._queues(solution)):
            for job, end in zip(queue, accumulate(self.duration(machine, job) for job in queue)):
                ends[job] = end
        value = self._value_at(ends)
        return super().value(solution) if value is None else Fraction(value)

    def _value_at(self, ends: Sequence[Number]) -> Number | None:
        """The goal at these completion times, by job. None leaves it to the calculus."""
        return None

    def _slots(self, solution: Any) -> list[Slot]:
        """The jobs as a feasible schedule places them: the set that each goal runs over."""
        if not self.feasible(solution):
            raise InputError("not a feasible schedule", "solution")
        slots: dict[int, Slot] = {}
        for machine, queue in enumerate(self._queues(solution)):
            times = [machine * self.jobs + job for job in queue] if self.unrelated else queue
            slots |= {job: Slot(job, times, position) for position, job in enumerate(queue)}
            for before, after in pairwise(queue):
                slots[after].waits_for.append(slots[before])
        for before, after in self.precedence:
            slots[after].waits_for.append(slots[before])
        return list(slots.values())

    @cached_property
    def _completion(self) -> Expression:
        """C_j, for the slot of job j."""
        time = Weights([entry for row in self._rows for entry in row], "processing")
        if not self.precedence:
            return total(time, over=lambda slot: slot.times[: slot.position + 1], limit=self.jobs)
        own = time.at(lambda slot: slot.times[slot.position])
        return longest_path(own, lambda slot: slot.waits_for, limit=self.jobs, uses=1)


def _cycle(pairs: Iterable[tuple[int, int]]) -> list[int]:
    """Jobs that wait for each other in a circle; empty if there are none."""
    order: TopologicalSorter[int] = TopologicalSorter()
    for before, after in pairs:
        order.add(after, before)
    try:
        order.prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


@dataclass(frozen=True, repr=False)
class DueDates(Scheduling):
    """Scheduling where each job has a due date, which may be negative."""

    due: Sequence[Number]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(due=vector(self.due, "due", self.jobs, signed=True))

    @cached_property
    def _due(self) -> Weights:
        return Weights(self.due, "due")

    @cached_property
    def _lateness(self) -> Expression:
        """C_j - d_j, for the slot of job j."""
        return self._completion - self._due.at(lambda slot: slot.job)


@dataclass(frozen=True, repr=False)
class JobWeights(Scheduling):
    """Scheduling where each job has a weight."""

    weights: Sequence[Number]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(weights=vector(self.weights, "weights", self.jobs))

    @cached_property
    def _weights(self) -> Weights:
        return Weights(self.weights, "weights")

    @cached_property
    def _weight(self) -> Expression:
        """w_j, for the slot of job j."""
        return self._weights.at(lambda slot: slot.job)


@dataclass(frozen=True, repr=False)
class WeightedTardiness(JobWeights, DueDates):
    """The least sum over the jobs of their weight times the time by which they miss their due date."""

    problem = "weighted-tardiness"

    @cached_property
    def goal(self) -> Expression:
        cost = maximum(0, self._lateness) * self._weight
        return total(cost, over=self._slots, limit=self.jobs, uses={self._weights: 1, self._due: 1})

    def _value_at(self, ends: Sequence[Number]) -> Number:
        return sum(weight * max(0, end - due) for weight, end, due in zip(self.weights, ends, self.due))


@dataclass(frozen=True, repr=False)
class WeightedCompletionTime(JobWeights):
    """The least sum over the jobs of their weight times the time at which they are done."""

    problem = "weighted-completion-time"

    @cached_property
    def goal(self) -> Expression:
        cost = self._completion * self._weight
        return total(cost, over=self._slots, limit=self.jobs, uses={self._weights: 1})

    def _value_at(self, ends: Sequence[Number]) -> Number:
        return sum(weight * end for weight, end in zip(self.weights, ends))


@dataclass(frozen=True, repr=False)
class TotalCompletionTime(Scheduling):
    """The least sum of the times at which the jobs are done."""

    problem = "total-completion-time"

    @cached_property
    def goal(self) -> Expression:
        return total(self._completion, over=self._slots, limit=self.jobs)

    def _value_at(self, ends: Sequence[Number]) -> Number:
        return sum(ends)


@dataclass(frozen=True, repr=False)
class Makespan(Scheduling):
    """The earliest time at which all jobs are done."""

    problem = "makespan"

    @cached_property
    def goal(self) -> Expression:
        return maximum(self._completion, over=self._slots, default=0)

    def _value_at(self, ends: Sequence[Number]) -> Number:
        return max(ends, default=0)


@dataclass(frozen=True, repr=False)
class TotalTardiness(DueDates):
    """The least sum over the jobs of the time by which each misses its due date."""

    problem = "total-tardiness"

    @cached_property
    def goal(self) -> Expression:
        return total(maximum(0, self._lateness), over=self._slots, limit=self.jobs, uses={self._due: 1})

    def _value_at(self, ends: Sequence[Number]) -> Number:
        return sum(max(0, end - due) for end, due in zip(ends, self.due))


@dataclass(frozen=True, repr=False)
class MaxTardiness(DueDates):
    """The least time by which the latest job misses its due date; 0 if none does."""

    problem = "max-tardiness"

    @cached_property
    def goal(self) -> Expression:
        return maximum(maximum(0, self._lateness), over=self._slots, default=0)

    def _value_at(self, ends: Sequence[Number]) -> Number:
        return max([0, *(end - due for end, due in zip(ends, self.due))])


@dataclass(frozen=True, repr=False)
class TardyJobs(JobWeights, DueDates):
    """The least total weight of the jobs that are done after their due date."""

    problem = "tardy-jobs"

    @cached_property
    def goal(self) -> Expression:
        return total(case(self._lateness > 0, self._weight), over=self._slots, limit=self.jobs, uses=1)

    def _value_at(self, ends: Sequence[Number]) -> Number:
        return sum(weight for weight, end, due in zip(self.weights, ends, self.due) if end > due)
