"""A list of subsets with their weights and values, which grows by one item at a time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from featherweight.solving.dedicated.running import MACHINE_LIMIT

PAGE = 32
_COPIES = 7
"""While an item is added, the list exists about this many times."""
Integers = NDArray[Any]


class Subsets:
    """Subsets in ascending order of weight. No sum may pass its `reach`, for weights and for values.

    The word of a subset has a bit for each of the last few items, and above those its place in the previous
    page of words. So the history costs two bits for each subset and item.
    """

    def __init__(self, weight: int, value: int, reach: tuple[int, int]) -> None:
        self.weights, self.values = integers([weight], reach[0]), integers([value], reach[1])
        self.entry_bytes = entry_bytes(reach[0]) + entry_bytes(reach[1]) + 8
        self._words = np.zeros(1, dtype=np.int64)
        self._pages: list[Integers] = []
        self._page_bytes = 0
        self._items: list[int] = []

    def __len__(self) -> int:
        return len(self._words)

    @property
    def bytes_to_grow(self) -> int:
        """The memory needed to add one more item."""
        return self._page_bytes + len(self) * self.entry_bytes * _COPIES

    def add(self, item: int, weight: int, value: int, most: int | None = None) -> None:
        """Add each subset with `item`, if it weighs `most` or less. Keep those that beat all lighter ones."""
        count = len(self) if most is None else int(np.searchsorted(self.weights, most - weight, "right"))
        order = self._extend(item, self.weights[:count] + weight, value)
        values = self.values[order]
        rising = np.ones(len(order), dtype=bool)
        rising[1:] = values[1:] > np.maximum.accumulate(values)[:-1]
        order = order[rising]
        weights = self.weights[order]
        self.keep(order[np.append(weights[:-1] != weights[1:], True)])

    def add_modulo(self, item: int, weight: int, value: int, modulus: int) -> None:
        """Add each subset with `item`, and keep the most valuable one for each residue of the weight."""
        self.keep(self._extend(item, (self.weights + weight % modulus) % modulus, value))
        twins = np.flatnonzero(self.weights[:-1] == self.weights[1:])
        if len(twins):
            kept = np.ones(len(self), dtype=bool)
            kept[twins + (self.values[twins] >= self.values[twins + 1])] = False
            self.keep(kept)

    def keep(self, chosen: Integers) -> None:
        """Drop all but the `chosen`, given as places or as a mask."""
        self.weights, self.values = self.weights[chosen], self.values[chosen]
        self._words = self._words[chosen]

    def items(self, place: int) -> list[int]:
        """The items of one subset."""
        found = []
        for page, words in reversed(list(enumerate([*self._pages, self._words]))):
            word, items = int(words[place]), self._items[page * PAGE : (page + 1) * PAGE]
            found += [item for bit, item in enumerate(items) if word >> bit & 1]
            place = word >> PAGE
        return found

    def _extend(self, item: int, weights: Integers, value: int) -> Integers:
        """Append the first subsets with `item` and these `weights`, and give the order by weight."""
        bit, count = len(self._items) % PAGE, len(weights)
        if self._items and not bit:
            self._pages.append(self._words)
            self._page_bytes += self._words.nbytes
            self._words = np.arange(len(self), dtype=np.int64) << PAGE
        self._items.append(item)
        self.weights = np.concatenate([self.weights, weights])
        self.values = np.concatenate([self.values, self.values[:count] + value])
        self._words = np.concatenate([self._words, self._words[:count] | 1 << bit])
        return np.argsort(self.weights, kind="stable")  # merges sorted runs in linear time


def integers(numbers: Sequence[int], reach: int) -> Integers:
    """An array for arithmetic in which no absolute value passes `reach`."""
    return np.array(numbers, dtype=np.int64 if reach < MACHINE_LIMIT else object)


def entry_bytes(reach: int) -> int:
    """The memory that one entry of such an array takes."""
    return 8 if reach < MACHINE_LIMIT else 48 + reach.bit_length() // 7


def times(array: Integers, factor: int) -> Integers:
    """The exact products."""
    if array.dtype != object and (int(np.abs(array).max(initial=0)) + 1) * abs(factor) >= MACHINE_LIMIT:
        array = array.astype(object)
    return array * factor
