"""The limits of one solve."""

from dataclasses import dataclass

from featherweight.core.clock import Clock


class Stopped(Exception):
    """The time limit passed, or the user pressed Ctrl-C. It never leaves this package."""


@dataclass
class Session:
    """`watched` says that someone follows the progress, so that news during a run is worth its cost."""

    clock: Clock
    workers: int | None = None
    watched: bool = False
    interrupted: bool = False

    def check(self) -> None:
        """Raise `Stopped` if no more work may start."""
        if self.interrupted or self.clock.expired():
            raise Stopped
