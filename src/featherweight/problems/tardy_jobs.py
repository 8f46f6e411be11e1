"""The weighted number of tardy jobs."""

from collections.abc import Sequence
from dataclasses import dataclass

from featherweight.core.numbers import Number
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
