"""Weighted tardiness on one machine, by dynamic programming over the sets of jobs that run last.

A pass builds schedules from the end, and keeps only a limited number of sets at each length: those with the
lowest bounds. Passes grow wider, and prices sharper, until one drops no set that could still win.
"""

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from featherweight.solving.algorithms.arrays import Integers, entry_bytes, integers
from featherweight.solving.algorithms.finding import MEMORY, Finding, Findings
from featherweight.solving.algorithms.job_prices import Prices
from featherweight.solving.algorithms.jobs import Jobs

_FIRST_WIDTH = 250
_GROWTH = 4
_FIRST_STEPS = 10
_MOST_STEPS = 300
_BATCH_BYTES = 2**22
"""The size of the table of sets and jobs that is looked at between two findings."""


class _Tails(NamedTuple):
    """Ends of schedules. Each has the jobs `left` to run before it, with their time, ticks and prices."""

    left: Integers
    time: Integers
    ticks: Integers
    prices: Integers
    cost: Integers
    bound: Integers
    first: Integers
    parent: Integers

    def at(self, places: Integers | slice) -> "_Tails":
        return _Tails(*(column[places] for column in self))


def least_weighted_tardiness(times: Sequence[int], due: Sequence[int], weights: Sequence[int]) -> Findings:
    """The order of the jobs with the least sum of weight times tardiness."""
    # A job without length runs first. One that costs nothing even at the very end runs last.
    instant = [job for job, time in enumerate(times) if not time]
    names = sorted(set(range(len(times))).difference(instant), key=lambda j: (not weights[j], due[j], j))
    total, relaxed = sum(times), list[int]()
    while names and (not weights[names[-1]] or due[names[-1]] >= total):
        relaxed.append(names.pop())
        total -= times[relaxed[-1]]
    overdue = sum(weight * max(0, -date) for weight, date in zip(weights, due))
    jobs = Jobs([times[j] for j in names], [max(0, due[j]) for j in names], [weights[j] for j in names])
    for order, bound, _ in _search(jobs):
        whole = None if order is None else [*instant, *(names[job] for job in order), *reversed(relaxed)]
        yield Finding(whole, None if bound is None else overdue + bound)


def _search(jobs: Jobs) -> Findings:
    order = min(list(range(len(jobs.times))), jobs.greedy(), key=jobs.cost)
    best, width, steps = jobs.cost(order), _FIRST_WIDTH, _FIRST_STEPS
    yield Finding(order, 0)
    if not best:
        return
    prices = Prices(jobs, order)
    passes = _Passes(jobs, prices)
    while True:
        for _ in prices.improve(best, steps):
            yield Finding(bound=prices.bound)
        found, bound = yield from passes.run(best, min(width, passes.widest))
        best = best if found is None else jobs.cost(found)
        yield Finding(found, min(bound, best))
        if bound >= best or width >= passes.widest:
            return
        width, steps = width * _GROWTH, min(2 * steps, _MOST_STEPS)


class _Passes:
    def __init__(self, jobs: Jobs, prices: Prices) -> None:
        count, self.prices = len(jobs.times), prices
        self.reach = 4 * sum(jobs.times) * sum(jobs.weights)
        self.times, self.due = integers(jobs.times, self.reach), integers(jobs.due, self.reach)
        self.weights = integers(jobs.weights, self.reach)
        self.bits = integers([1 << job for job in range(count)], 1 << count)
        self.blocking = self.bits + integers([sum(1 << j for j in later) for later in jobs.later], 1 << count)
        self.batch = _BATCH_BYTES // (count * entry_bytes(max(self.reach, 1 << count))) + 1
        tail_bytes = 32 + 3 * entry_bytes(self.reach) + entry_bytes(1 << count)
        self.widest = max(1, MEMORY // (12 * tail_bytes + 6 * count))

    def run(self, best: int, width: int) -> Generator[Finding, None, tuple[list[int] | None, int]]:
        """A schedule that costs less than `best`, if one is found, and a bound for all that were dropped."""
        sums = (self.bits, self.times, self.prices.ticks, self.prices.prices)
        zero, none = integers([0], self.reach), np.array([-1])
        left, time, ticks, prices = (column.sum(keepdims=True) for column in sums)
        tails, dropped, history = _Tails(left, time, ticks, prices, zero, zero, none, none), best, []
        for _ in self.times:
            longer: list[_Tails] = []
            for start in range(0, len(tails.left), self.batch):
                longer.append(self._longer(tails.at(slice(start, start + self.batch)), start, best))
                if (
                    start + self.batch >= len(tails.left)
                    or sum(len(part.left) for part in longer) > 3 * width
                ):
                    merged = _distinct(longer)
                    if len(merged.left) > width:
                        dropped = min(dropped, int(merged.bound[width]))
                    longer = [merged.at(slice(width))]
                yield Finding()
            if not len((tails := longer[0]).left):
                return None, dropped
            history.append((tails.first.astype(np.int16), tails.parent.astype(np.int32)))
        order, place = [], 0
        for first, parent in reversed(history):
            order.append(int(first[place]))
            place = parent[place]
        return order, dropped

    def _cost(self, job: Integers, end: Integers) -> Integers:
        cost: Integers = self.weights[job] * np.maximum(0, end - self.due[job])
        return cost

    def _longer(self, tails: _Tails, offset: int, best: int) -> _Tails:
        """Put one more job in front of each tail, in each way that may lead to an optimum below `best`."""
        free = (tails.left[:, None] & self.blocking) == self.bits
        # A job that is in time even here may as well run here (Elmaghraby).
        in_time = free & (tails.time[:, None] <= self.due)
        settled = np.flatnonzero(in_time.any(axis=1))
        free[settled] = False
        free[settled, in_time[settled].argmax(axis=1)] = True
        parent, job = np.nonzero(free)
        end, following = tails.time[parent], tails.first[parent]
        own, start, finish = self._cost(job, end), end - self.times[job], end + self.times[following]
        swapped = self._cost(following, start + self.times[following]) + self._cost(job, finish)
        sound = (following < 0) | (own + self._cost(following, finish) <= swapped)
        ticks, prices = (
            tails.ticks[parent] - self.prices.ticks[job],
            tails.prices[parent] - self.prices.prices[job],
        )
        rest = (self.prices.filling[ticks] + prices).clip(0, min(best // self.prices.unit + 1, 2**62))
        cost = tails.cost[parent] + own
        bound = cost + rest.astype(cost.dtype) * self.prices.unit
        longer = _Tails(
            tails.left[parent] - self.bits[job], start, ticks, prices, cost, bound, job, parent + offset
        )
        return longer.at(np.flatnonzero(sound & (bound < best)))


def _distinct(parts: Sequence[_Tails]) -> _Tails:
    """The cheapest tail for each set, in ascending order of bound."""
    tails = _Tails(*map(np.concatenate, zip(*parts)))
    order = np.argsort(tails.bound, kind="stable")
    return tails.at(order[np.sort(np.unique(tails.left[order], return_index=True)[1])])
