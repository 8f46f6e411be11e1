"""Weighted tardiness and weighted completion time, whose goals multiply weights by times."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from featherweight.core.numbers import Number
from featherweight.goals import Expression, Weights, maximum, total
from featherweight.problems.fields import vector
from featherweight.problems.scheduling import DueDates, Scheduling


@dataclass(frozen=True, repr=False)
class WeightedTardiness(DueDates):
    """The least sum over the jobs of their weight times the time by which they miss their due date."""

    problem = "weighted-tardiness"

    weights: Sequence[Number]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(weights=vector(self.weights, "weights", self.jobs))

    @cached_property
    def goal(self) -> Expression:
        weights = Weights(self.weights, "weights")
        cost = maximum(0, self._lateness) * weights.at(lambda slot: slot.job)
        return total(cost, over=self._slots, limit=self.jobs, uses={weights: 1, self._due: 1})


@dataclass(frozen=True, repr=False)
class WeightedCompletionTime(Scheduling):
    """The least sum over the jobs of their weight times the time at which they are done."""

    problem = "weighted-completion-time"

    weights: Sequence[Number]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(weights=vector(self.weights, "weights", self.jobs))

    @cached_property
    def goal(self) -> Expression:
        weights = Weights(self.weights, "weights")
        cost = self._completion * weights.at(lambda slot: slot.job)
        return total(cost, over=self._slots, limit=self.jobs, uses={weights: 1})
