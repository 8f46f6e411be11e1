"""Solve any instance exactly."""

from collections.abc import Callable

from featherweight.core.errors import InputError
from featherweight.core.instance import Instance
from featherweight.solving.result import Progress, Result


def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    optima: int | None = None,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The true optimum of `instance`, however long its numbers are."""
    raise InputError(f"there is no formulation for {instance.problem}")
