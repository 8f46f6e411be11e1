"""Weighted jobs on one machine, and what can be said of their order at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate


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
