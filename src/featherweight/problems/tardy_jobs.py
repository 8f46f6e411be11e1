"""The weighted number of tardy jobs."""

from dataclasses import dataclass
from functools import cached_property

from featherweight.goals import Expression, case, total
from featherweight.problems.scheduling import DueDates, JobWeights


@dataclass(frozen=True, repr=False)
class TardyJobs(JobWeights, DueDates):
    """The least total weight of the jobs that are done after their due date."""

    problem = "tardy-jobs"

    @cached_property
    def goal(self) -> Expression:
        return total(case(self._lateness > 0, self._weight), over=self._slots, limit=self.jobs, uses=1)
