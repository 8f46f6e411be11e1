"""Counted work. Searches stop by it and not by the clock, so the same input gives the same output."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal

from featherweight.core.clock import Clock
from featherweight.engine.search import Search

SECOND = 1_000_000
"""Work is counted in estimated microseconds of one core."""

_POOL = 60 * SECOND
_MINIMAL_POOL = 120 * SECOND
_NEAR_LINEAR = 20 * SECOND
_CONCEIVABLE_EFFORT = 100

Event = Literal["started", "skipped", "stopped"]
"""A search is skipped for its forecast cost, and stopped when the counted work runs out."""


@dataclass
class _Account:
    heavy: float
    light: float
    effort: float
    events: set[Event] = field(default_factory=set)
    spent: float = 0
    late: bool = False


@dataclass(frozen=True)
class Work:
    """One block's allowance, shared by all its parts."""

    effort: float
    minimal: bool
    clock: Clock
    depth: int
    _account: _Account

    @staticmethod
    def allowed(search: Search) -> "Work":
        """The allowance for `search`."""
        pool = _MINIMAL_POOL if search.minimal else _POOL
        effort = max(1.0, search.effort) if search.minimal else search.effort
        account = _Account(min(pool * effort, search.budget * SECOND), _NEAR_LINEAR, effort)
        return Work(effort, search.minimal, search.clock, 0, account)

    def part(self, share: float = 1.0) -> "Work":
        """The allowance for a level within a block, which may use `share` of the effort."""
        return replace(self, effort=self.effort * share, minimal=False, depth=self.depth + 1)

    def in_time(self) -> bool:
        """Whether the clock allows more. A refusal is remembered, to be reported."""
        self._account.late = self._account.late or self.clock.expired()
        return not self._account.late

    @property
    def late(self) -> bool:
        """Whether the time limit has cut something short."""
        return self._account.late

    def afford(self, cost: float, most: float) -> bool:
        """Pay `cost`, unless it is above `most` times the effort or above what is left."""
        if not self._within(cost, most):
            return False
        self.spend(cost)
        return True

    def may_search(self, cost: float, most: float) -> bool:
        """Whether a search that is forecast to take `cost` may start. It pays for itself."""
        allowed = self._within(cost, most)
        if self.effort == self._account.effort and cost <= most * _CONCEIVABLE_EFFORT:
            self.record("started" if allowed else "skipped")
        return allowed

    @contextmanager
    def capped(self, most: float) -> Iterator[None]:
        """Within it, no more than `most` times the effort is spent, however wrong a forecast was."""
        withheld = max(0.0, self._account.heavy - most * self.effort)
        self._account.heavy -= withheld
        try:
            yield
        finally:
            self._account.heavy += withheld

    def _within(self, cost: float, most: float) -> bool:
        return cost <= min(most * self.effort, self._account.heavy) and self.in_time()

    def record(self, event: Event) -> None:
        """Remember what became of a search, so that the report can give the true reason."""
        self._account.events.add(event)

    def saw(self, event: Event) -> bool:
        """Whether some search came to this."""
        return event in self._account.events

    def spend(self, cost: float) -> None:
        """Pay for work that is done already."""
        self._account.heavy -= cost
        self._account.spent += cost

    @property
    def spent(self) -> float:
        """All work paid for so far."""
        return self._account.spent

    def afford_search(self, cost: float) -> bool:
        """Pay for one step of a search. Asked for the minimum within a time limit, only the clock counts."""
        if not self.in_time() or (cost > self._account.heavy and not (self.minimal and self.clock.limited)):
            self.record("stopped")
            return False
        self.spend(cost)
        return True

    def afford_pass(self, count: int, bits: int) -> bool:
        """Pay for one pass over `count` numbers of `bits` bits. These are allowed at any effort."""
        cost = 100 + count * (1 + bits / 1000) ** 1.8
        if cost > self._account.light or not self.in_time():
            return False
        self._account.light -= cost
        self._account.spent += cost
        return True
