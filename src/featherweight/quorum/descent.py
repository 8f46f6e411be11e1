"""Local search below the best total: move single tickets away from the light groups found so far."""

from itertools import count, islice

import numpy as np
from numpy.typing import NDArray

from featherweight.quorum.judge import Judge
from featherweight.quorum.knapsack import Group, Integers

_REMEMBERED = 400
"""Groups kept for each capacity. The oldest goes first."""
_SHARPNESS = 2.0
"""A group with one ticket more counts e to this power times as much."""
_TARGETS = 4
"""Totals below the best that are tried in turn."""
_FIRST_STEPS, _MOST_STEPS = 25, 400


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
