"""Weighted tardiness and weighted completion time, whose goals multiply weights by times."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from featherweight.core.numbers import Number
from featherweight.goals import Expression, maximum, total
from featherweight.problems.scheduling import DueDates, JobWeights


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
