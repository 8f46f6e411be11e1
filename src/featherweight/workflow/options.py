"""Everything that can be asked of shrinking."""

from dataclasses import dataclass, fields
from typing import Any

from featherweight.core.clock import Clock
from featherweight.core.errors import InputError
from featherweight.core.inputs import exact, whole
from featherweight.core.numbers import Number
from featherweight.engine.search import Search
from featherweight.formats import ReadOptions
from featherweight.workflow.request import Request

MAX_EFFORT = 10**6
"""The largest multiple of the usual work that may be asked for."""


@dataclass(frozen=True, repr=False)
class ShrinkOptions(Request):
    """A request, and how to go about it. Each field is the flag of the same name."""

    method: str = "auto"
    minimal: bool = False
    approximate: bool = False
    """Lossy: round an objective that exact shrinking cannot bring within `fit`."""
    epsilon: Number | None = None
    """Lossy: round the objective, losing at most this share of its largest weight."""
    effort: float = 1.0
    """A multiple of the usual counted work. At 0 only the near-linear methods run."""
    time_limit: float | None = None
    jobs: int = 1
    """Processes to use. The result does not depend on it."""

    def __post_init__(self) -> None:
        super().__post_init__()
        Search(self.method, self.minimal, clock=Clock(self.time_limit))  # refuses them before any work
        effort = exact(self.effort, place="--effort")
        if not 0 <= effort <= MAX_EFFORT:
            raise InputError(f"must be between 0 and {MAX_EFFORT:,}", "--effort")
        self._store(effort=float(effort), jobs=whole(self.jobs, "--jobs", 1))
        if self.epsilon is not None:
            epsilon = exact(self.epsilon, place="--epsilon")
            if epsilon <= 0:
                raise InputError("must be above 0", "--epsilon")
            self._store(epsilon=epsilon, approximate=True)
        elif self.approximate and self.fit is None:
            raise InputError("say how far to round, with --fit BITS or --epsilon E", "--approximate")


def split_options(given: dict[str, Any]) -> tuple[ShrinkOptions, ReadOptions]:
    """Keyword arguments, sorted into those about shrinking and those about reading. None is the default."""
    names = {option.name for option in fields(ShrinkOptions)}
    shrinking = {name: value for name, value in given.items() if name in names and value is not None}
    reading = {name: value for name, value in given.items() if name not in names}
    return ShrinkOptions(**shrinking), ReadOptions.of(reading)
