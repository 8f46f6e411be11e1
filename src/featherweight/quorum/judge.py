"""Decide whether tickets keep a quorum, name the groups that break it, and remember the best tickets."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from featherweight.core.clock import Clock
from featherweight.core.quorum import Quorum
from featherweight.quorum.knapsack import Group, Integers, estimates

_LEAST_SIZE = 1e-200
"""A weight's share of the total counts as at least this, so that floats can divide by it."""
_WHEN_LATE = 5000
"""Microseconds that one decision may still take once the time is up."""


class Valid(NamedTuple):
    """Tickets for the heaviest parties, all above 0. No group within the first capacity holds `threshold`."""

    tickets: list[int]
    total: int
    threshold: int


class Judge:
    """For positive `weights` in falling order. `work` counts estimated microseconds."""

    def __init__(self, weights: Sequence[int], quorum: Quorum, clock: Clock) -> None:
        total = sum(weights)
        self.quorum, self.clock, self.capacities = quorum, clock, quorum.capacities(total)
        self.weights: Integers = np.array(weights, dtype=np.int64 if total < 2**61 else object)
        self.sizes = np.array([max(weight / total, _LEAST_SIZE) for weight in weights])
        self.best: Valid | None = None
        self.work = 0.0

    def spent(self, limit: float) -> bool:
        """Whether the work has reached `limit`, or the time is up."""
        return self.work >= limit or self.clock.expired()

    def objections(self, tickets: Integers) -> list[Group] | None:
        """None if falling `tickets` are valid. Else a light group of their holders for each capacity.

        Together these hold too many tickets, unless deciding that would take too long.
        """
        held = tickets[: np.count_nonzero(tickets)]
        total, weights, sizes = int(held.sum()), self.weights[: len(held)], self.sizes[: len(held)]
        allowance = self.quorum.allowance(total)
        searches = [estimates(weights, sizes, held, capacity) for capacity in self.capacities]
        known = latest = [next(search) for search in searches]
        late = self.work + _WHEN_LATE
        while True:
            self.work += sum(estimate.work for estimate in latest)
            if sum(estimate.bound for estimate in known) <= allowance:
                if self.best is None or total < self.best.total:
                    self.best = Valid(held.tolist(), total, known[0].bound + 1)
                return None
            stuck = not latest or (self.work > late and self.clock.expired())
            if stuck or sum(estimate.held for estimate in known) > allowance:
                return [estimate.group for estimate in known]
            closer = [next(search, None) for search in searches]
            known, latest = [new or old for new, old in zip(closer, known)], list(filter(None, closer))

    def strengthened(self, group: Group, capacity: int, parties: int) -> Group:
        """A light group of the first `parties` that holds as many as `group`, under any falling tickets."""
        members = np.zeros(parties, dtype=bool)
        members[: len(group)] = group[:parties]
        weights = self.weights[:parties]
        room = capacity - int(weights[members].sum())
        while len(fitting := np.flatnonzero(~members & (weights <= room))):
            members[fitting[0]], room = True, room - int(weights[fitting[0]])
            self.work += 10
        # A member gives way to the next heavier party, cheapest first.
        steps = weights[:-1] - weights[1:]
        while len(movable := np.flatnonzero(members[1:] & ~members[:-1] & (steps <= room))):
            movable = movable[np.argsort(steps[movable], kind="stable")]
            costs = np.cumsum(steps[movable])
            moved = movable[costs <= room]
            members[moved], members[moved + 1] = True, False
            room -= int(costs[len(moved) - 1])
            self.work += 25 + parties / 50
        return members
