"""Weighted tardiness on one machine, by dynamic programming over the sets of jobs that run last.

A pass builds schedules from the end, and keeps only a limited number of sets at each length: those with the
lowest bounds. Passes grow wider, and prices sharper, until one drops no set that could still win.

The bounds are Lagrangian, from schedules that may repeat jobs or skip them, at a price.
Whatever the prices, a set of jobs that runs first costs at least their prices plus the cheapest way to fill
its time with any jobs, each less its price (Abdul-Razaq and Potts). Floats only choose the prices. Long
numbers are rounded to a grid in the direction that lowers costs.
"""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from featherweight.solving.dedicated.running import MEMORY, Finding, Findings
from featherweight.solving.dedicated.subsets import Integers, entry_bytes, integers

FIRST_WIDTH = 250
_GROWTH = 4
FIRST_STEPS = 10
_MOST_STEPS = 300
BATCH_BYTES = 2**22
"""The size of the table of sets and jobs that is looked at between two findings."""
TICKS_A_JOB = 80
_TICKS = 8000
"""Limits on the length of the grid of times."""
_WEIGHT_BITS = 20
_NEVER = 2**60
_DEFLECTION = 0.15
"""The share of the newest subgradient in the direction of a step."""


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


@dataclass(frozen=True)
class Jobs:
    """Times and weights are positive, and due dates lie between 0 and the sum of the times."""

    times: Sequence[int]
    due: Sequence[int]
    weights: Sequence[int]

    def cost(self, order: Sequence[int]) -> int:
        """The weighted tardiness of a schedule."""
        ends = accumulate(self.times[job] for job in order)
        return sum(self.weights[job] * max(0, end - self.due[job]) for job, end in zip(order, ends))

    def greedy(self) -> list[int]:
        """Always take the job with the least time, or wait until it is due, for its weight (Kanet and Li)."""
        left, order, now = set(range(len(self.times))), [], 0
        shift = max(self.weights, default=0).bit_length() + 8
        while left:
            keys = ((max(self.times[j], self.due[j] - now) << shift) // self.weights[j] for j in left)
            order.append(min(zip(keys, left))[1])
            left.remove(order[-1])
            now += self.times[order[-1]]
        return order

    @cached_property
    def earlier(self) -> list[list[int]]:
        """For each job, jobs that precede it in one optimum: Emmons's first rule, with weights.

        Swapping a pair that breaks the rule costs nothing and undoes an inversion of `order`, so the optimum
        with the fewest inversions obeys all these relations at once.
        """
        order = sorted(range(len(self.times)), key=lambda j: (self.times[j], -self.weights[j], self.due[j]))
        earlier: list[list[int]] = [[] for _ in order]
        for place, job in enumerate(order):
            end = self.times[job]
            rivals = (other for other in order[:place] if self.weights[other] >= self.weights[job])
            for other in sorted(rivals, key=self.due.__getitem__):
                if self.due[other] <= max(self.due[job], end):
                    earlier[job].append(other)
                    end += self.times[other]
        return earlier

    @cached_property
    def later(self) -> list[list[int]]:
        """The inverse of `earlier`."""
        later: list[list[int]] = [[] for _ in self.times]
        for job, others in enumerate(self.earlier):
            for other in others:
                later[other].append(job)
        return later


def _search(jobs: Jobs) -> Findings:
    order = min(list(range(len(jobs.times))), jobs.greedy(), key=jobs.cost)
    best, width, steps = jobs.cost(order), FIRST_WIDTH, FIRST_STEPS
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


class Prices:
    """The jobs S, run first, cost at least `unit` * (filling[sum of ticks over S] + sum of prices over S)."""

    def __init__(self, jobs: Jobs, order: Sequence[int]) -> None:
        tick = sum(jobs.times) // min(_TICKS, TICKS_A_JOB * len(order)) + 1
        shift = max(0, max(jobs.weights).bit_length() - _WEIGHT_BITS)
        self.unit, self.ticks = tick << shift, np.array([time // tick for time in jobs.times])
        weights = np.array([weight >> shift for weight in jobs.weights])
        due, total = np.array([-(-date // tick) for date in jobs.due]), int(self.ticks.sum())
        ends = np.arange(total + 1)[:, None]
        first = self.ticks + [self.ticks[others].sum() for others in jobs.earlier]
        last = total - np.array([self.ticks[others].sum() for others in jobs.later])
        possible = (first <= ends) & (ends <= last) & (self.ticks > 0)
        self._costs = np.where(possible, weights * np.maximum(0, ends - due), _NEVER)
        self._starts = np.maximum(0, ends - self.ticks)
        self.prices, self.filling = np.zeros_like(self.ticks), np.zeros(total + 1, dtype=np.int64)
        self._value = 0
        # At first a job is priced at its own cost in `order`, and at the delay to the late jobs behind it.
        lateness = np.zeros_like(due)
        lateness[order] = np.maximum(0, np.cumsum(self.ticks[order]) - due[order])
        pressure = np.where(lateness > 0, weights, 0)
        behind = np.zeros_like(due)
        behind[order[::-1]] = np.cumsum(pressure[order[::-1]])
        self._centre = (weights * lateness + self.ticks * (behind - pressure / 2)) * (self.ticks > 0)
        self._height, self._direction, self._pace = -_NEVER, np.zeros(len(order)), 0.1

    @property
    def bound(self) -> int:
        """No schedule costs less."""
        return self._value * self.unit

    def improve(self, best: int, steps: int) -> Iterator[None]:
        """Steps of the volume algorithm (Barahona and Anbil) towards `best`, the cost of a schedule."""
        for _ in range(steps):
            if self.bound >= best:
                return
            gap, length = best // self.unit - self._height, self._direction @ self._direction
            trial = self._centre + (self._pace * gap / length * self._direction if length else 0)
            prices = trial.clip(-(2**44), 2**44).round().astype(np.int64)
            filling, runs = self._fill(prices)
            value, slope = int(filling[-1] + prices.sum()), np.sign(self.ticks) - runs
            if value > self._height:
                self._centre, self._height = trial, value
                self._pace = min(2.0, self._pace * (1.3 if slope @ self._direction >= 0 else 1))
            else:
                self._pace = max(0.002, self._pace * 0.95)
            if value > self._value:
                self.prices, self.filling, self._value = prices, filling, value
            self._direction += (_DEFLECTION if length else 1) * (slope - self._direction)
            yield

    def _fill(self, prices: Integers) -> tuple[Integers, Integers]:
        """The cheapest way to fill each time, and how often each job runs in that for the whole time."""
        costs, starts = self._costs - prices, self._starts
        filling, last = np.zeros(len(costs), dtype=np.int64), [0] * len(costs)
        for end in range(1, len(costs)):
            options = filling[starts[end]]
            options += costs[end]
            job = last[end] = options.argmin()
            filling[end] = min(options[job], _NEVER)
        runs, end = np.zeros_like(prices), len(costs) - 1
        while end:
            runs[last[end]] += 1
            end = starts[end, last[end]]
        return filling, runs


class _Passes:
    def __init__(self, jobs: Jobs, prices: Prices) -> None:
        count, self.prices = len(jobs.times), prices
        self.reach = 4 * sum(jobs.times) * sum(jobs.weights)
        self.times, self.due = integers(jobs.times, self.reach), integers(jobs.due, self.reach)
        self.weights = integers(jobs.weights, self.reach)
        self.bits = integers([1 << job for job in range(count)], 1 << count)
        self.blocking = self.bits + integers([sum(1 << j for j in later) for later in jobs.later], 1 << count)
        self.batch = BATCH_BYTES // (count * entry_bytes(max(self.reach, 1 << count))) + 1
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
