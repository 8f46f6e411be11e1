"""Total completion time and makespan."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from featherweight.core.numbers import Number
from featherweight.goals import Expression, maximum, total
from featherweight.problems.scheduling import Scheduling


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
