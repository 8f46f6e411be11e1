"""Lower bounds for weighted tardiness, from schedules that may repeat jobs or skip them, at a price.

Whatever the prices, a set of jobs that runs first costs at least their prices plus the cheapest way to fill
its time with any jobs, each less its price (Abdul-Razaq and Potts). Floats only choose the prices. Long
numbers are rounded to a grid in the direction that lowers costs.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from featherweight.solving.algorithms.arrays import Integers
from featherweight.solving.algorithms.jobs import Jobs

_TICKS_A_JOB = 80
_TICKS = 8000
"""Limits on the length of the grid of times."""
_WEIGHT_BITS = 20
_NEVER = 2**60
_DEFLECTION = 0.15
"""The share of the newest subgradient in the direction of a step."""


class Prices:
    """The jobs S, run first, cost at least `unit` * (filling[sum of ticks over S] + sum of prices over S)."""

    def __init__(self, jobs: Jobs, order: Sequence[int]) -> None:
        tick = sum(jobs.times) // min(_TICKS, _TICKS_A_JOB * len(order)) + 1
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
