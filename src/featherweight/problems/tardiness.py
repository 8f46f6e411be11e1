"""Total and maximum tardiness."""

from dataclasses import dataclass

from featherweight.problems.scheduling import DueDates


@dataclass(frozen=True, repr=False)
class TotalTardiness(DueDates):
    """The least sum over the jobs of the time by which each misses its due date."""

    problem = "total-tardiness"


@dataclass(frozen=True, repr=False)
class MaxTardiness(DueDates):
    """The least time by which the latest job misses its due date; 0 if none does."""

    problem = "max-tardiness"
