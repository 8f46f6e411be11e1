"""Total completion time and makespan."""

from dataclasses import dataclass

from featherweight.problems.scheduling import Scheduling


@dataclass(frozen=True, repr=False)
class TotalCompletionTime(Scheduling):
    """The least sum of the times at which the jobs are done."""

    problem = "total-completion-time"


@dataclass(frozen=True, repr=False)
class Makespan(Scheduling):
    """The earliest time at which all jobs are done."""

    problem = "makespan"
