"""The light group that holds the most tickets: a knapsack, solved on a growing core of doubtful parties."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from featherweight.core.limits import MAX_TABLE

Integers = NDArray[Any]
"""Of int64, or of Python's integers for weights that are too long for it."""
Group = NDArray[np.bool_]

MAX_TABLE_WORK = 400_000
"""Microseconds for one table of parties by tickets. Past it, a bound stays open."""

_FIRST_CORE = 24
_MARGIN = 1e-11
"""Covers the rounding of floats, as a share of all tickets."""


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
