"""Decide whether tickets keep a quorum, name the groups that break it, and remember the best tickets."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from featherweight.core.clock import Clock
from featherweight.core.limits import MAX_TABLE
from featherweight.core.quorum import Quorum

_LEAST_SIZE = 1e-200
"""A weight's share of the total counts as at least this, so that floats can divide by it."""
_WHEN_LATE = 5000
"""Microseconds that one decision may still take once the time is up."""
Integers = NDArray[Any]
"""Of int64, or of Python's integers for weights that are too long for it."""
Group = NDArray[np.bool_]
MAX_TABLE_WORK = 400_000
"""Microseconds for one table of parties by tickets. Past it, a bound stays open."""
_FIRST_CORE = 24
_MARGIN = 1e-11
"""Covers the rounding of floats, as a share of all tickets."""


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


class Estimate(NamedTuple):
    """A light `group`, the tickets `held` by it, a `bound` for all such, and microseconds of `work`."""

    group: Group
    held: int
    bound: int
    work: float


def estimates(
    weights: Integers, sizes: NDArray[np.float64], tickets: Integers, capacity: int
) -> Iterator[Estimate]:
    """Ever closer estimates, for parties that all hold tickets. `sizes` are the `weights` as floats.

    Each group is light in exact arithmetic. Floats enter only the bound.
    """
    cell = 0.04 + capacity.bit_length() / 20_000 if weights.dtype == object else 0.002
    order = np.argsort(sizes / tickets, kind="stable")
    loads = np.cumsum(weights[order])
    fitting = int(np.searchsorted(loads, capacity, side="right"))
    greedy = np.zeros(len(tickets), dtype=bool)
    greedy[order[:fitting]] = True
    group, held = greedy, int(tickets[greedy].sum())
    work = 40 + len(tickets) * (0.1 + cell)
    if fitting == len(tickets):
        yield Estimate(group, held, held, work)
        return
    split, room = order[fitting], capacity - (int(loads[fitting - 1]) if fitting else 0)
    ceiling = held + int(tickets[split]) * room / int(weights[split]) + _MARGIN * int(tickets.sum())
    yield Estimate(group, held, int(ceiling), work)
    # A group that treats a party otherwise than the greedy one stays that party's loss below the ceiling.
    losses = np.abs(tickets - sizes * (tickets[split] / sizes[split]))
    doubtful, size = np.argsort(losses, kind="stable"), _FIRST_CORE
    while needed := int(np.count_nonzero(losses <= ceiling - held - 1)):
        core = doubtful[: min(size, needed)]
        span = int(tickets[core].sum())
        if span > MAX_TABLE or cell * span * len(core) > MAX_TABLE_WORK:
            return
        group = greedy.copy()
        group[core] = False
        group[core] = _best_subset(weights[core], tickets[core], capacity - int(weights[group].sum()))
        held, size = int(tickets[group].sum()), 3 * size
        beyond = ceiling - losses[doubtful[len(core)]] if len(core) < len(tickets) else 0
        yield Estimate(group, held, max(held, int(beyond)), work + len(core) * (5 + cell * span))
        if beyond < held + 1:
            return
    yield Estimate(group, held, held, 0)


def _best_subset(weights: Integers, tickets: Integers, capacity: int) -> Group:
    """`lightest[k]` is the least weight that holds just k tickets."""
    lightest = np.full(int(tickets.sum()) + 1, capacity + 1, dtype=weights.dtype)
    lightest[0], reach, improved = 0, 1, []
    counts = tickets.tolist()
    for weight, count in zip(weights.tolist(), counts):
        joined, before = lightest[:reach] + weight, lightest[count : count + reach]
        improved.append(joined < before)
        np.copyto(before, joined, where=improved[-1])
        reach += count
    left = int(np.flatnonzero(lightest <= capacity)[-1])
    chosen = np.zeros(len(counts), dtype=bool)
    for party in reversed(range(len(counts))):
        if left >= counts[party] and improved[party][left - counts[party]]:
            chosen[party], left = True, left - counts[party]
    return chosen
