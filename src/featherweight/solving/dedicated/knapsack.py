"""Knapsack by several searches that take turns, since each is slow where another is quick.

Bounds for a knapsack from the number of items that it takes (Martello and Toth). Numbers are positive.
"""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, zip_longest
from typing import NamedTuple

import numpy as np

from featherweight.solving.dedicated.running import MACHINE_LIMIT, MEMORY, Finding, Findings
from featherweight.solving.dedicated.subsets import Subsets, integers, times

_PRICES = 20
"""Prices that are tried for one limit on the count."""
LIST_MEMORY = MEMORY // 2
"""A list needs this much only while it grows, and one grows at a time."""
_LONG_PRODUCTS = 8
"""How much more the core costs where its bounds need more than machine integers."""
_WIDE_CORE = 48
HEAD_START = 30_000_000
"""The work, about 50 ms, that the core does before the searches with two lists. It settles most instances."""
COUNTING = 3000
"""The work for each item that the core does before items are counted, which costs about as much."""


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


class Count(NamedTuple):
    """The solutions with at most `limit` items if `sign` is 1, or with at least that many if it is -1."""

    sign: int
    limit: int


class _Tangent(NamedTuple):
    price: int
    bound: Fraction
    slope: Fraction
    rate: Fraction


def by_efficiency(items: Iterable[int], values: Sequence[int], weights: Sequence[int]) -> list[int]:
    """`items` in descending order of value for weight. Unequal ratios differ within the bits compared."""
    shift = 2 * max(weights, default=0).bit_length()
    return sorted(items, key=lambda item: (values[item] << shift) // weights[item], reverse=True)


def counts(
    values: Sequence[int], weights: Sequence[int], capacity: int, split: int, best: int
) -> list[Count]:
    """The cases, of at most `split` items and of more, in which a solution may fit and beat `best`."""
    most = bisect_right(list(accumulate(sorted(weights))), capacity)
    least = bisect_right(list(accumulate(sorted(values, reverse=True))), best) + 1
    return [Count(1, split)] * (least <= split) + [Count(-1, split + 1)] * (split < most)


def priced(
    values: Sequence[int], weights: Sequence[int], capacity: int, count: Count
) -> Generator[int, None, tuple[int, int]]:
    """A bound for one case, and the weight to add to each item so that one row stands for both limits.

    Any price on the count gives a bound, which is convex in the price: tangents lead to its minimum. For
    each price it yields 0, so that the caller can stop.
    """
    sign, limit = count

    def tangent(price: int) -> _Tangent:
        """Dantzig's bound, where each item pays the price."""
        net = [value - sign * price for value in values]
        total, left, room, rate = sign * price * limit, limit, capacity, Fraction(0)
        for item in by_efficiency((item for item, value in enumerate(net) if value > 0), net, weights):
            if weights[item] > room:
                rate = Fraction(net[item], weights[item])
                return _Tangent(
                    price, total + room * rate, sign * (left - Fraction(room, weights[item])), rate
                )
            total, left, room = total + net[item], left - 1, room - weights[item]
        return _Tangent(price, Fraction(total), Fraction(sign * left), rate)

    low, high = tangent(0), tangent(max(values) * (1 if sign > 0 else max(weights)))
    for _ in range(_PRICES):
        if not low.slope < 0 <= high.slope or high.price - low.price <= 1:
            break
        rise = high.bound - low.bound + low.slope * low.price - high.slope * high.price
        middle = tangent(min(max(rise // (low.slope - high.slope), low.price + 1), high.price - 1))
        low, high = (middle, high) if middle.slope < 0 else (low, middle)
        yield 0
    price, bound, _, rate = min(low, high, key=lambda each: each.bound)
    return int(bound), sign * (round(price / rate) if rate else capacity)


def grow_core(packing: Packing) -> Iterator[int]:
    """Change items ever further from the first that does not fit, and prune by bounds (Pisinger)."""
    values, weights = packing.values, packing.weights
    subsets = Subsets(-packing.room, packing.greedy, packing.reach)  # weights count from the capacity
    low, high, until_pairing = packing.split - 1, packing.split, 0
    short = max(packing.reach) < MACHINE_LIMIT
    slowness = _LONG_PRODUCTS if short and values[high] * packing.capacity >= MACHINE_LIMIT else 1
    pairs = zip_longest(range(high, len(values)), range(low, -1, -1))
    for item in (item for pair in pairs for item in pair if item is not None):
        sign, low, high = (1, low, item + 1) if item >= high else (-1, item - 1, high)
        if not packing.may_change(item):
            continue
        if subsets.bytes_to_grow * slowness > LIST_MEMORY:
            return
        subsets.add(item, sign * weights[item], sign * values[item])
        if fitting := int(np.searchsorted(subsets.weights, 0, "right")):
            packing.offer(int(subsets.values[fitting - 1]), subsets.items(fitting - 1))
        if (until_pairing := until_pairing - len(subsets)) < 0:
            _pair(packing, subsets, low, high)
            until_pairing = 8 * len(values)
        # Room fills at best at the rate of item `high`, and excess leaves at best at that of `low`.
        gain = (values[high], weights[high]) if high < len(values) else (0, 1)
        loss = (values[low], weights[low]) if low >= 0 else (1, 0)
        lead = subsets.values - (packing.best + 1)
        hopeful = [
            times(lead[part], weight) >= times(subsets.weights[part], value)
            for part, (value, weight) in ((slice(fitting), gain), (slice(fitting, None), loss))
        ]
        subsets.keep(np.concatenate(hopeful))
        if not len(subsets):
            break
        yield len(subsets) * subsets.entry_bytes * slowness
    packing.bound = packing.best


def meet_in_core(packing: Packing) -> Iterator[int]:
    """Two lists share the items of a core, which so gets twice as wide. This only finds solutions."""
    first, second = Subsets(-packing.room, packing.greedy, packing.reach), Subsets(0, 0, packing.reach)
    for item in sorted(range(len(packing.values)), key=lambda item: abs(item - packing.split))[:_WIDE_CORE]:
        sign, subsets = 1 if item >= packing.split else -1, min(first, second, key=len)
        if subsets.bytes_to_grow > LIST_MEMORY:
            return
        subsets.add(item, sign * packing.weights[item], sign * packing.values[item])
        packing.offer(*_best_pair(first, second, 0))
        yield 2 * len(subsets) * subsets.entry_bytes


def meet_halfway(packing: Packing) -> Iterator[int]:
    """Grow one list from the heaviest item and one from the lightest until they meet (Horowitz and Sahni).

    It needs no bounds, so it suits subset sums, and items of a few very different sizes.
    """
    values, weights = packing.values, packing.weights
    free = deque(sorted(filter(packing.may_change, range(len(values))), key=weights.__getitem__))
    inside = {item for item in free if item < packing.split}
    room = packing.room + sum(weights[item] for item in inside)
    heavy = Subsets(0, packing.greedy - sum(values[item] for item in inside), packing.reach)
    light = Subsets(0, 0, packing.reach)
    while free and (subsets := min(heavy, light, key=len)).bytes_to_grow <= LIST_MEMORY:
        item = free.popleft() if subsets is light else free.pop()
        subsets.add(item, weights[item], values[item], room)
        yield len(subsets) * subsets.entry_bytes
    value, items = _best_pair(heavy, light, room)
    packing.offer(value, inside.symmetric_difference(items))
    if not free:
        packing.bound = packing.best


def _pair(packing: Packing, subsets: Subsets, low: int, high: int) -> None:
    """Try each item outside the core with its best subset, which often fills the knapsack exactly."""
    weights, values = map(integers, (packing.weights, packing.values), packing.reach)
    weights[: low + 1] *= -1
    values[: low + 1] *= -1
    places = np.searchsorted(subsets.weights, -weights, "right") - 1
    places[low + 1 : high] = -1
    totals = np.where(places >= 0, subsets.values[places] + values, 0)
    item = int(totals.argmax())
    packing.offer(int(totals[item]), [item, *subsets.items(places[item])])


def _best_pair(first: Subsets, second: Subsets, room: int) -> tuple[int, list[int]]:
    """The value and the items of the best union of one subset of each list within `room`; 0 if none fits."""
    partners = np.searchsorted(second.weights, room - first.weights, "right") - 1
    totals = np.where(partners >= 0, first.values + second.values[partners], 0)
    place = int(totals.argmax())
    return int(totals[place]), first.items(place) + second.items(partners[place])


def pack(values: Sequence[int], weights: Sequence[int], capacity: int) -> Findings:
    """The most valuable items within `capacity`. Any number may be negative."""
    if sum(min(0, weight) for weight in weights) > capacity:
        yield Finding(infeasible=True)
        return
    packing, told = Packing(values, weights, capacity), None
    ways = _ways(packing) | {meet_halfway(packing): HEAD_START, _by_count(packing): COUNTING * len(values)}
    for _ in _in_turns(packing, ways):
        news, told = packing.chosen is not told, packing.chosen
        yield Finding(packing.solution() if news else None, packing.base + packing.bound)


def _ways(packing: Packing) -> dict[Iterator[int], int]:
    return {grow_core(packing): 0, meet_in_core(packing): HEAD_START}


def _in_turns(packing: Packing, work: dict[Iterator[int], int]) -> Iterator[int]:
    """Give each turn to the search that has done the least `work`, until the bound is met or all give up."""
    yield 0
    while work and packing.best < packing.bound:
        way = min(work, key=work.__getitem__)
        if (spent := next(way, None)) is None:
            del work[way]
        else:
            work[way] += spent
        yield spent or 0


def _by_count(packing: Packing) -> Iterator[int]:
    """Split by the number of items, and relax each case to one row (Martello, Pisinger and Toth)."""
    values, weights, capacity = packing.values, packing.weights, packing.capacity
    bounds, extras = {}, {}
    for case in counts(values, weights, capacity, packing.split, packing.best):
        bounds[case], extras[case] = yield from priced(values, weights, capacity, case)

    def limit() -> None:
        packing.bound = min(packing.bound, max([packing.best, *bounds.values()]))

    limit()
    for case in sorted(bounds, key=bounds.__getitem__, reverse=True):
        relaxed = Packing(
            values, [weight + extras[case] for weight in weights], capacity + extras[case] * case.limit
        )
        seen = None
        for spent in _in_turns(relaxed, _ways(relaxed)):
            if relaxed.chosen is not seen:
                seen, items = relaxed.chosen, set(relaxed.solution())
                if sum(weights[item] for item in items) <= capacity:
                    packing.offer(
                        sum(values[item] for item in items), items.symmetric_difference(range(packing.split))
                    )
            relaxed.best = max(relaxed.best, packing.best - relaxed.base)  # only better solutions matter
            bounds[case] = min(bounds[case], relaxed.base + relaxed.bound)
            limit()
            if bounds[case] <= relaxed.base + relaxed.best:
                break
            yield spent
