"""The limits of one solve, and the ways to end it early."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from dataclasses import dataclass, field, replace
from threading import Event
from typing import TypeVar

from featherweight.core.clock import Clock
from featherweight.core.threads import deferred, in_time

_T = TypeVar("_T")
FINISHING = 0.25
"""Seconds past the time limit or Ctrl-C in which what is proven may still be written down."""


class Stopped(Exception):
    """The time limit passed, or the session was interrupted or cancelled. It never leaves this package."""


@dataclass
class Session:
    """`watched` says that someone follows the progress, so that news during a run is worth its cost.

    `cancellation` completes at `cancel`. As a future, it can be awaited together with a solver.
    """

    clock: Clock
    workers: int | None = None
    watched: bool = False
    cancellation: Future[None] = field(default_factory=Future)
    _ctrl_c: list[Clock] = field(default_factory=list)
    _cancelled: Event = field(default_factory=Event)

    @property
    def interrupted(self) -> bool:
        """Whether the user pressed Ctrl-C. A session and its forks agree on this."""
        return bool(self._ctrl_c)

    @property
    def stopping(self) -> bool:
        """Whether it was interrupted or cancelled. It takes no lock, which Ctrl-C could leave held."""
        return self.interrupted or self._cancelled.is_set()

    def interrupt(self) -> None:
        """Record a Ctrl-C."""
        self._ctrl_c.append(Clock(0))
        self.cancel()

    def cancel(self) -> None:
        """Stop the work of this session and of its forks. Any thread may call this, any number of times."""
        self._cancelled.set()
        with deferred(), suppress(InvalidStateError):
            self.cancellation.set_result(None)

    def fork(self, workers: int | None) -> "Session":
        """A session for one side of a race: cancelling it leaves this one running."""
        child = replace(self, workers=workers, cancellation=Future(), _cancelled=Event())
        with deferred():
            self.cancellation.add_done_callback(lambda _: child.cancel())
        return child

    def check(self) -> None:
        """Raise `Stopped` if no more work may start."""
        if self.stopping or self.clock.expired():
            raise Stopped

    def overdue(self) -> float:
        """Seconds since the time limit or Ctrl-C; negative before either."""
        return max(clock.overdue() for clock in (self.clock, *self._ctrl_c[:1]))

    def check_finishing(self) -> None:
        """Raise `Stopped` if even the work that ends a stopped search must stop."""
        if self.overdue() > FINISHING:
            raise Stopped


def checked(items: Iterable[_T], check: Callable[[], None]) -> Iterator[_T]:
    """`items`, with a call of `check` now and then."""
    for position, item in enumerate(items):
        if not position % 16:
            check()
        yield item


def within(clock: Clock, work: Callable[[], _T]) -> _T:
    """`work()`, which never looks at the clock; or `Overdue`, soon after a time limit."""
    return in_time(work, clock.overdue) if clock.limited else work()
