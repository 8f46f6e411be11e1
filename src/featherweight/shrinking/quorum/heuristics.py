"""Few tickets quickly: roundings of the stakes, and a descent from them.

As s grows, tickets are handed out one by one, so each total is a prefix of one sequence. Validity is not
monotone in the total, but a group that breaks one prefix rules out many others at the cost of a running sum.
"""

from itertools import count, islice

import numpy as np
from numpy.typing import NDArray

from featherweight.core.errors import LimitError
from featherweight.shrinking.quorum.feasibility import Group, Integers, Judge

MAX_TICKETS = 2**24
"""The largest total that is tried. A gap g never needs more than about n / g for n parties."""
_HORIZON = 2**20
"""No scan goes past this total."""
_GRIDS = ((8, 8), (32, 32), (256, 8))
"""Offsets are multiples of 1/d, at most so many steps from the best so far."""
_LAST_RESORT = 2e6
"""Microseconds for a scan, when the gap is too narrow for doubling."""
_REMEMBERED = 400
"""Groups kept for each capacity. The oldest goes first."""
_SHARPNESS = 2.0
"""A group with one ticket more counts e to this power times as much."""
_TARGETS = 4
"""Totals below the best that are tried in turn."""
_FIRST_STEPS, _MOST_STEPS = 25, 400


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


class Pool:
    """For each capacity, light groups among the first `parties`, as rows of 0 and 1."""

    def __init__(self, judge: Judge, parties: int) -> None:
        self.judge, self.parties = judge, parties
        self.groups = [np.zeros((0, parties), dtype=np.float32) for _ in judge.capacities]

    def add(self, groups: list[Group]) -> None:
        """Take the judge's objections."""
        for side, (group, capacity) in enumerate(zip(groups, self.judge.capacities)):
            row = self.judge.strengthened(group, capacity, self.parties)
            self.groups[side] = np.vstack([self.groups[side][1 - _REMEMBERED :], row])

    def pressure(self, tickets: Integers, givers: Integers, takers: Integers) -> NDArray[np.float64]:
        """A soft maximum of what the groups hold after each giver has passed a ticket to each taker."""
        scores = np.zeros((len(givers), len(takers)))
        for groups in filter(len, self.groups):
            held = (groups @ tickets.astype(np.float32)).astype(float)
            giving = np.exp(_SHARPNESS * ((held - held.max())[:, None] - groups[:, givers]))
            scores += np.log(giving.T @ np.exp(_SHARPNESS * groups[:, takers].astype(float)))
            self.judge.work += 50 + len(groups) * (self.parties / 1000 + (len(givers) + len(takers)) / 70)
        # Rounded, so that the last bits of a sum, which vary with the processor, seldom decide.
        return scores.round(6)


def descend(judge: Judge, limit: float) -> None:
    """Walk at each of the next totals in turn, ever longer, until that fails or the work is `limit`."""
    assert judge.best
    holders = len(judge.best.tickets)
    pool, steps = Pool(judge, min(len(judge.weights), holders + holders // 4 + 8)), _FIRST_STEPS
    while steps <= _MOST_STEPS and not judge.spent(limit):
        if not any(walk(pool, _trimmed(pool, total, limit), steps, limit) for total in _targets(judge)):
            steps *= 2


def _targets(judge: Judge) -> list[int]:
    """A total that allows no more than the one below it is never the least."""
    assert judge.best
    ratio, most = judge.quorum.ratio, judge.quorum.allowance(judge.best.total - 1)
    return [int(held / ratio) + 1 for held in islice(count(most, -1), _TARGETS) if held >= 0]


def _trimmed(pool: Pool, total: int, limit: float) -> Integers:
    """The best tickets, less those that the known groups hold most, down to `total`."""
    best = pool.judge.best
    assert best
    tickets = np.zeros(pool.parties, dtype=np.int64)
    tickets[: len(best.tickets)] = best.tickets
    while tickets.sum() > total and not pool.judge.spent(limit):
        givers, _ = _ends(tickets)
        tickets[givers[pool.pressure(tickets, givers, np.array([0])).argmin()]] -= 1
        pool.judge.work += 30
    return tickets


def walk(pool: Pool, tickets: Integers, steps: int, limit: float) -> bool:
    """Whether valid tickets of the same total were met within `steps` moves. No state is visited twice."""
    judge = pool.judge
    seen = {tickets.tobytes()}
    for _ in range(steps):
        if judge.spent(limit):
            break
        if (groups := judge.objections(tickets)) is None:
            return True
        pool.add(groups)
        givers, takers = _ends(tickets)
        for move in np.argsort(pool.pressure(tickets, givers, takers), axis=None, kind="stable"):
            moved = tickets.copy()
            moved[givers[move // len(takers)]] -= 1
            moved[takers[move % len(takers)]] += 1
            judge.work += 8
            if (moved[:-1] >= moved[1:]).all() and moved.tobytes() not in seen:
                break
        else:
            break
        tickets = moved
        seen.add(tickets.tobytes())
    return False


def _ends(tickets: Integers) -> tuple[Integers, Integers]:
    """The parties that can give a ticket, and those that can take one, so that the tickets still fall."""
    drops = np.flatnonzero(np.diff(tickets, append=0))
    takers = np.concatenate([[0], drops + 1])
    return drops, takers[takers < len(tickets)]
