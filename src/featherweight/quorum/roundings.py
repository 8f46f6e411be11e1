"""Tickets of the form floor(s w + c): for each of several offsets c, the least total over all scales s.

As s grows, tickets are handed out one by one, so each total is a prefix of one sequence. Validity is not
monotone in the total, but a group that breaks one prefix rules out many others at the cost of a running sum.
"""

import numpy as np

from featherweight.core.errors import LimitError
from featherweight.quorum.judge import Judge
from featherweight.quorum.knapsack import Integers

MAX_TICKETS = 2**24
"""The largest total that is tried. A gap g never needs more than about n / g for n parties."""

_HORIZON = 2**20
"""No scan goes past this total."""
_GRIDS = ((8, 8), (32, 32), (256, 8))
"""Offsets are multiples of 1/d, at most so many steps from the best so far."""
_LAST_RESORT = 2e6
"""Microseconds for a scan, when the gap is too narrow for doubling."""


def first_tickets(judge: Judge) -> None:
    """Double the total until it is valid, then bisect. Raises `LimitError` if no valid total is found."""
    offset, largest = _natural_offset(judge), min(MAX_TICKETS, int(judge.weights.sum()))
    low, high = 0, 1
    while judge.objections(rounded(judge, offset, high)) is not None:
        if high == largest:
            if _scan(judge, offset, judge.work + _LAST_RESORT):
                return
            cause = "in time" if judge.clock.expired() else f"with at most {MAX_TICKETS:,} tickets"
            raise LimitError(f"the gap is too narrow: no quorum was found {cause}")
        low, high = high, min(2 * high, largest)
    while high - low > 1:
        middle = (low + high) // 2
        valid = judge.objections(rounded(judge, offset, middle)) is None
        low, high = (low, middle) if valid else (middle, high)


def scan_roundings(judge: Judge, limit: float) -> None:
    """Try every smaller total for ever finer offsets, until the work is `limit`."""
    best, tried = _natural_offset(judge), set()
    for parts, reach in _GRIDS:
        centre = round(best * parts)
        steps = sorted(range(-reach, reach + 1), key=abs)
        for offset in [best, *((centre + step) / parts for step in steps)]:
            if 0 <= offset < 1 and offset not in tried and not judge.spent(limit):
                tried.add(offset)
                best = offset if _scan(judge, offset, limit) else best


def rounded(judge: Judge, offset: float, total: int) -> Integers:
    """The first `total` tickets. Of two equal parties the earlier is served first."""
    sizes = judge.sizes[:total]
    low, high = 0.0, (total + 1) / sizes[0]
    below, above = np.zeros(len(sizes), dtype=np.int64), (sizes * high + offset).astype(np.int64)
    while (above - below).max() > 1 or (above.sum() > total and high - low > 1e-12 * high):
        scale = (low + high) / 2
        tickets = (sizes * scale + offset).astype(np.int64)
        judge.work += 10 + len(sizes) / 200
        if tickets.sum() < total:
            low, below = scale, tickets
        else:
            high, above = scale, tickets
    below[np.flatnonzero(above > below)[: total - below.sum()]] += 1
    return below


def _natural_offset(judge: Judge) -> float:
    """The offset for which Tonkikh and Freitas bound the total."""
    under, over = judge.quorum.under, judge.quorum.over
    return min(0.999, float((under + over) / 2 if under and over else under or 1 - (over or 0)))


def _scan(judge: Judge, offset: float, limit: float) -> bool:
    """Whether this offset gave a better total."""
    if not (horizon := min(_HORIZON, judge.best.total - 1) if judge.best else _HORIZON):
        return False
    last = rounded(judge, offset, horizon)
    owners = np.repeat(np.arange(len(last)), last)
    ranks = np.arange(1, horizon + 1) - np.repeat(np.cumsum(last) - last, last)
    sequence = owners[np.argsort((ranks - offset) / judge.sizes[owners], kind="stable")]
    totals = np.arange(1, horizon + 1)
    allowances = totals * float(judge.quorum.ratio) * (1 - 1e-15)
    reached = np.zeros((len(judge.capacities), horizon), dtype=np.int64)
    judge.work += horizon / 5
    total = 1
    while not judge.spent(limit):
        groups = judge.objections(np.bincount(sequence[:total]))
        if groups is None:
            return True
        for row, group in zip(reached, groups):
            members = np.zeros(len(last), dtype=bool)
            members[: len(group)] = group
            np.maximum(row, np.cumsum(members[sequence]), out=row)
        judge.work += 30 + horizon * len(groups) / 150
        if not len(left := np.flatnonzero(reached[:, total:].sum(axis=0) < allowances[total:])):
            break
        total += int(left[0]) + 1
    return False
