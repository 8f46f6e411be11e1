"""Knapsack by lists of undominated subsets, grown in two ways that take turns.

One grows a core around the first item that the greedy solution leaves out, and prunes by bounds (Pisinger).
The other needs no bounds: it grows one list from the heaviest item and one from the lightest until they meet
(Horowitz and Sahni). That suits subset sums, and items of a few very different sizes.
"""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, zip_longest

import numpy as np

from featherweight.solving.algorithms.arrays import integers, times
from featherweight.solving.algorithms.finding import MEMORY, Finding, Findings
from featherweight.solving.algorithms.knapsack_bounds import by_efficiency, counting_bounds
from featherweight.solving.algorithms.subsets import Subsets

_HEAD_START = 30_000_000
"""The work, in bytes of lists passed over, that the core does alone. It settles most instances."""
_LONG_PRODUCTS = 8
"""How much slower the core is where its bounds need more than machine integers."""
_WIDE_CORE = 48
_WORTH_COUNTING = 1000
"""The length of the core's list from which the bounds by counting items are worth their cost."""


def pack(values: Sequence[int], weights: Sequence[int], capacity: int) -> Findings:
    """The most valuable items within `capacity`. Any number may be negative."""
    # An item of negative weight starts inside, and the choice is to take it out.
    inside = {j for j, (v, w) in enumerate(zip(values, weights)) if w < 0 or (w == 0 and v > 0)}
    base, room = sum(values[j] for j in inside), capacity - sum(weights[j] for j in inside)
    if room < 0:
        yield Finding(infeasible=True)
        return
    free = [
        j for j, (v, w) in enumerate(zip(values, weights)) if 0 < abs(w) <= room and v and (v > 0) == (w > 0)
    ]
    values, weights = list(map(abs, values)), list(map(abs, weights))
    free = by_efficiency(free, values, weights)
    step = math.gcd(*(weights[j] for j in free)) or 1
    packing = _Packing([values[j] for j in free], [weights[j] // step for j in free], room // step)
    told = None
    for _ in packing.search():
        news, told = packing.chosen is not told, packing.chosen
        yield Finding(sorted(inside ^ {free[k] for k in told}) if news else None, base + packing.bound)


class _Packing:
    """Positive items in descending order of efficiency, of which the first `split` fit together."""

    def __init__(self, values: list[int], weights: list[int], capacity: int) -> None:
        self.values, self.weights, self.capacity = values, weights, min(capacity, sum(weights))
        self.reach = 2 * sum(weights), 2 * sum(values)
        split = self.split = bisect_right(list(accumulate(weights)), capacity)
        self.room, self.greedy = self.capacity - sum(weights[:split]), sum(values[:split])
        self.chosen, self.best, self.bound, room = set(range(split)), self.greedy, self.greedy, self.room
        for item in range(split, len(values)):
            if weights[item] <= room:
                self.chosen.add(item)
                self.best, room = self.best + values[item], room - weights[item]
        if split < len(values):
            self.bound += self.room * values[split] // weights[split]
            self.bound -= self.bound % math.gcd(*values)

    def search(self) -> Iterator[None]:
        """Give a turn to the way that has done less work, until the bound is met or all give up."""
        work = {self._grow_core(): 0, self._meet_halfway(): _HEAD_START, self._meet_in_core(): 0}
        yield
        while work and self.best < self.bound:
            way = min(work, key=work.__getitem__)
            if (spent := next(way, None)) is None:
                del work[way]
            else:
                work[way] += spent
            yield

    def _may_change(self, item: int) -> bool:
        """Whether a better solution can differ from the greedy one in `item` (Dembo and Hammer)."""
        value, weight = self.values[self.split], self.weights[self.split]
        loss = abs(self.values[item] * weight - self.weights[item] * value)
        return (self.greedy - self.best - 1) * weight + self.room * value >= loss

    def _record(self, value: int, changes: Iterable[int]) -> None:
        self.best, self.chosen = value, set(range(self.split)).symmetric_difference(changes)

    def _grow_core(self) -> Iterator[int]:
        subsets = Subsets(-self.room, self.greedy, self.reach)  # weights count from the capacity
        low, high, paired, counted = self.split - 1, self.split, 16, False
        slowness = (
            1 if subsets.entry_bytes > 24 or self.values[high] * self.capacity < 2**62 else _LONG_PRODUCTS
        )
        pairs = zip_longest(range(high, len(self.values)), range(low, -1, -1))
        for item in (item for pair in pairs for item in pair if item is not None):
            sign, low, high = (1, low, item + 1) if item >= high else (-1, item - 1, high)
            if not self._may_change(item):
                continue
            if subsets.bytes_to_grow * slowness > MEMORY // 2:
                return
            subsets.add(item, sign * self.weights[item], sign * self.values[item])
            fitting = int(np.searchsorted(subsets.weights, 0, "right"))
            if fitting and subsets.values[fitting - 1] > self.best:
                self._record(int(subsets.values[fitting - 1]), subsets.items(fitting - 1))
            if (paired := paired - len(subsets)) < 0:
                self._pair(subsets, low, high)
                paired = 4 * len(self.values)
            self._prune(subsets, fitting, low, high)
            if not len(subsets):
                break
            if len(subsets) > _WORTH_COUNTING and not counted:
                counted = True
                for bound in counting_bounds(self.values, self.weights, self.capacity, self.best):
                    self.bound = min(self.bound, bound)
                    yield 0
            yield len(subsets) * subsets.entry_bytes * slowness
        self.bound = self.best

    def _prune(self, subsets: Subsets, fitting: int, low: int, high: int) -> None:
        """Room fills at best at the rate of item `high`, and excess leaves at best at that of `low`."""
        gain = (self.values[high], self.weights[high]) if high < len(self.values) else (0, 1)
        loss = (self.values[low], self.weights[low]) if low >= 0 else (1, 0)
        lead, parts = subsets.values - (self.best + 1), (slice(fitting), slice(fitting, None))
        hopeful = [
            times(lead[part], weight) >= times(subsets.weights[part], value)
            for part, (value, weight) in zip(parts, (gain, loss))
        ]
        subsets.keep(np.concatenate(hopeful))

    def _pair(self, subsets: Subsets, low: int, high: int) -> None:
        """Try each item outside the core with its best subset, which often fills the knapsack exactly."""
        weights, values = integers(self.weights, self.reach[0]), integers(self.values, self.reach[1])
        weights[: low + 1] *= -1
        values[: low + 1] *= -1
        places = np.searchsorted(subsets.weights, -weights, "right") - 1
        places[low + 1 : high] = -1
        totals = np.where(places >= 0, subsets.values[places] + values, 0)
        if totals[item := int(totals.argmax())] > self.best:
            self._record(int(totals[item]), [item, *subsets.items(places[item])])

    def _meet_in_core(self) -> Iterator[int]:
        """Two lists share the items of a core, which so gets twice as wide. This only finds solutions."""
        first, second = Subsets(-self.room, self.greedy, self.reach), Subsets(0, 0, self.reach)
        yield _HEAD_START
        for item in sorted(range(len(self.values)), key=lambda item: abs(item - self.split))[:_WIDE_CORE]:
            sign, subsets = 1 if item >= self.split else -1, min(first, second, key=len)
            if subsets.bytes_to_grow > MEMORY // 2:
                return
            subsets.add(item, sign * self.weights[item], sign * self.values[item])
            if (pair := _best_pair(first, second, 0))[0] > self.best:
                self._record(*pair)
            yield 2 * len(subsets) * subsets.entry_bytes

    def _meet_halfway(self) -> Iterator[int]:
        free = deque(sorted(filter(self._may_change, range(len(self.values))), key=self.weights.__getitem__))
        fixed = set(range(self.split)).difference(free)
        room = self.capacity - sum(self.weights[item] for item in fixed)
        light, heavy = Subsets(0, 0, self.reach), Subsets(0, sum(self.values[j] for j in fixed), self.reach)
        while free and (subsets := min(heavy, light, key=len)).bytes_to_grow <= MEMORY // 2:
            item = free.popleft() if subsets is light else free.pop()
            subsets.add(item, self.weights[item], self.values[item], room)
            yield len(subsets) * subsets.entry_bytes
        if (pair := _best_pair(heavy, light, room))[0] > self.best:
            self.best, self.chosen = pair[0], fixed.union(pair[1])
        if not free:
            self.bound = self.best


def _best_pair(first: Subsets, second: Subsets, room: int) -> tuple[int, list[int]]:
    """The value and the items of the best union of one subset of each list within `room`; 0 if none fits."""
    partners = np.searchsorted(second.weights, room - first.weights, "right") - 1
    totals = np.where(partners >= 0, first.values + second.values[partners], 0)
    place = int(totals.argmax())
    return int(totals[place]), first.items(place) + second.items(partners[place])
