"""A knapsack of positive items, with the best solution and bound that its searches share."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

from featherweight.solving.algorithms.item_counts import by_efficiency


class Packing:
    """Items in descending order of efficiency. The first `split` leave `room`, and are worth `greedy`.

    The given numbers may be negative: an item of negative weight starts inside, and the choice is to take it
    out. Those items must fit. Values here leave out the `base` that the items inside are worth.
    """

    def __init__(self, values: Sequence[int], weights: Sequence[int], capacity: int) -> None:
        items = list(enumerate(zip(values, weights)))
        self._inside = {j for j, (v, w) in items if w < 0 or (w == 0 and v > 0)}
        self.base = sum(values[j] for j in self._inside)
        capacity -= sum(weights[j] for j in self._inside)
        free = (j for j, (v, w) in items if 0 < abs(w) <= capacity and v and (v > 0) == (w > 0))
        values, weights = list(map(abs, values)), list(map(abs, weights))
        self._names = by_efficiency(free, values, weights)
        step = math.gcd(*(weights[j] for j in self._names)) or 1
        values, weights = [values[j] for j in self._names], [weights[j] // step for j in self._names]
        self.values, self.weights, self.capacity = values, weights, min(capacity // step, sum(weights))
        self.reach = 2 * sum(weights), 2 * sum(values)
        split = self.split = bisect_right(list(accumulate(weights)), self.capacity)
        self.room, self.greedy = self.capacity - sum(weights[:split]), sum(values[:split])
        self.chosen, self.best, self.bound, room = set(range(split)), self.greedy, self.greedy, self.room
        for item in range(split, len(values)):
            if weights[item] <= room:
                self.chosen.add(item)
                self.best, room = self.best + values[item], room - weights[item]
        if split < len(values):
            self.bound += self.room * values[split] // weights[split]
            self.bound -= self.bound % math.gcd(*values)

    def solution(self) -> list[int]:
        """The chosen items, as they were numbered when given."""
        return sorted(self._inside ^ {self._names[item] for item in self.chosen})

    def may_change(self, item: int) -> bool:
        """Whether a better solution can differ from the greedy one in `item` (Dembo and Hammer)."""
        value, weight = self.values[self.split], self.weights[self.split]
        loss = abs(self.values[item] * weight - self.weights[item] * value)
        return (self.greedy - self.best - 1) * weight + self.room * value >= loss

    def offer(self, value: int, changes: Iterable[int]) -> None:
        """Keep the greedy solution with these items put in or taken out, if its `value` is the best."""
        if value > self.best:
            self.best, self.chosen = value, set(range(self.split)).symmetric_difference(changes)
