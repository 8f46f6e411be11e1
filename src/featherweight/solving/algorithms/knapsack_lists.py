"""Three searches of a knapsack by lists of undominated subsets. Each yields its work, in bytes read."""

from collections import deque
from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from featherweight.solving.algorithms.arrays import integers, times
from featherweight.solving.algorithms.finding import MACHINE_LIMIT, MEMORY
from featherweight.solving.algorithms.packing import Packing
from featherweight.solving.algorithms.subsets import Subsets

_LIST_MEMORY = MEMORY // 2
"""A list needs this much only while it grows, and one grows at a time."""
_LONG_PRODUCTS = 8
"""How much more the core costs where its bounds need more than machine integers."""
_WIDE_CORE = 48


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
        if subsets.bytes_to_grow * slowness > _LIST_MEMORY:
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
        if subsets.bytes_to_grow > _LIST_MEMORY:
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
    while free and (subsets := min(heavy, light, key=len)).bytes_to_grow <= _LIST_MEMORY:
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
