"""The weighted number of tardy jobs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from featherweight.core.numbers import Number
from featherweight.goals import Expression, Weights, case, total
from featherweight.problems.fields import vector
from featherweight.problems.scheduling import DueDates


@dataclass(frozen=True, repr=False)
class TardyJobs(DueDates):
    """The least total weight of the jobs that are done after their due date."""

    problem = "tardy-jobs"

    weights: Sequence[Number]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._store(weights=vector(self.weights, "weights", self.jobs))

    @cached_property
    def goal(self) -> Expression:
        weight = Weights(self.weights, "weights").at(lambda slot: slot.job)
        return total(case(self._lateness > 0, weight), over=self._slots, limit=self.jobs, uses=1)
