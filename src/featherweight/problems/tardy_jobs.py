"""The weighted number of tardy jobs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from featherweight.core.numbers import Number
from featherweight.goals import Expression, case, total
from featherweight.problems.scheduling import DueDates, JobWeights


@dataclass(frozen=True, repr=False)
class TardyJobs(JobWeights, DueDates):
    """The least total weight of the jobs that are done after their due date."""

    problem = "tardy-jobs"

    @cached_property
    def goal(self) -> Expression:
        return total(case(self._lateness > 0, self._weight), over=self._slots, limit=self.jobs, uses=1)

    def _value_at(self, ends: Sequence[Number]) -> Number:
        return sum(weight for weight, end, due in zip(self.weights, ends, self.due) if end > due)
