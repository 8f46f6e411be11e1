"""Total and maximum tardiness."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from featherweight.core.numbers import Number
from featherweight.goals import Expression, maximum, total
from featherweight.problems.scheduling import DueDates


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
