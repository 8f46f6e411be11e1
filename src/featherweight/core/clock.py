"""The time limit and progress reports of one long call."""

import math
import time
from collections.abc import Callable

from featherweight.core.errors import InputError
from featherweight.core.wording import option_place


class Clock:
    """Without a time limit it never expires, and searches stop by counted work alone."""

    def __init__(
        self, time_limit: float | None = None, progress: Callable[[str], None] | None = None
    ) -> None:
        try:
            seconds = math.inf if time_limit is None else float(time_limit)
        except (TypeError, ValueError):
            seconds = math.nan
        if not seconds >= 0:
            cause = f"expected a number of seconds, at least 0, found {time_limit!r}"
            raise InputError(cause, option_place("time_limit"))
        self._deadline = time.monotonic() + seconds
        self._progress = progress

    @property
    def limited(self) -> bool:
        """Whether there is a time limit."""
        return self._deadline < math.inf

    def remaining(self) -> float:
        """Seconds left; infinite without a limit."""
        return max(0.0, self._deadline - time.monotonic())

    def expired(self) -> bool:
        """Whether the time limit has passed."""
        return time.monotonic() >= self._deadline

    def since(self, start: float) -> "Clock":
        """This new clock, as if it had been made at an earlier reading of `time.monotonic`."""
        self._deadline -= time.monotonic() - start
        return self

    def overdue(self) -> float:
        """Seconds since the time limit passed; negative before that."""
        return time.monotonic() - self._deadline

    def report(self, activity: str) -> None:
        """Tell whoever watches what is being done now."""
        if self._progress:
            self._progress(activity)
