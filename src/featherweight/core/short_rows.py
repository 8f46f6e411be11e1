"""Which 0-1 points satisfy each of many inequalities, exactly, by meeting in the middle.

A point is a left part, of the variables at even places, and a right part. It satisfies w.x <= limit when the
sum of its right part is at most the limit less the sum of its left part. So one sorted list of those two
kinds of value says it all: a point is inside when its right part stands before its left part.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import sub
from typing import Any

import numpy as np
from numpy.typing import NDArray

from featherweight.core.blocks import Row

MOST_BUNDLES = 32
"""Binary digits in the ranges of a short row's variables together. It has at most as many terms."""
NEW_SUM_BITS = 56
"""The absolute new weights of a row's bundles sum to at most so many bits."""
_SUMS_AT_ONCE = 2**17
_BITS_AT_ONCE = 2**28
Ints = NDArray[np.int64]
FAR = 2**60
"""Stands for the sum at a point that does not exist. True sums must stay below a quarter of it."""
_KEY_BITS = 56
"""Bits of a number and of an index together. Sums of 33 such numbers stay below 2^62."""


@dataclass(frozen=True, repr=False)
class Sides:
    """For each row, the `order` of its parts. The first `rights` parts of `part_sums` are the right ones."""

    order: Ints
    rights: int

    @staticmethod
    def of(weights: NDArray[Any], limits: NDArray[Any]) -> "Sides":
        """For rows of at most 32 `weights` and their `limits`, which are Python integers of any length."""
        count = weights.shape[1]
        rights, numbers = 2 ** (count // 2), np.column_stack([weights, limits])
        index_bits, largest = count // 2 + 2, np.abs(numbers).max(axis=1)
        shifts = np.array([max(0, top.bit_length() + index_bits - _KEY_BITS) for top in largest])
        values = _values((numbers >> shifts[:, None]).astype(np.int64), rights)
        keys = np.sort(values * 2**index_bits + np.arange(values.shape[1]), axis=1)
        order = keys & 2**index_bits - 1
        # Cutting a number short moves it by less than 1. Where that could swap two parts, none is cut.
        close = (np.diff(keys >> index_bits, axis=1) <= count + 1) & np.diff(order < rights, axis=1)
        doubtful = close.any(axis=1) & (shifts > 0)
        order[doubtful] = np.argsort(_values(numbers[doubtful], rights), axis=1, kind="stable")
        return Sides(order, rights)

    def take(self, rows: Ints) -> "Sides":
        """Only these rows."""
        return Sides(self.order[rows], self.rights)

    def extremes(self, weights: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Under other `weights`, the largest sum at a point inside, and the least at a point outside."""
        sums, right = np.take_along_axis(part_sums(weights), self.order, axis=1), self.order < self.rights
        before = np.maximum.accumulate(np.where(right, sums, -FAR), axis=1)
        after = np.minimum.accumulate(np.where(right, sums, FAR)[:, ::-1], axis=1)[:, ::-1]
        return np.where(right, -FAR, sums + before).max(axis=1), np.where(right, FAR, sums + after).min(
            axis=1
        )


@dataclass(frozen=True, repr=False)
class Batch:
    """Rows of one length: `numbers`[:-1] . x <= `numbers`[-1], or == if `equal`, over x >= `lower`.

    The rows had the keys `positions`, and were multiplied by `turn`. A variable is its lower bound plus some
    of its bundles: bundle j adds `copies`[j] to the variable `owners`[j]. Python integers fill the arrays
    `numbers` and `lower`, so those are exact at any length.
    """

    positions: list[int]
    numbers: NDArray[Any]
    lower: NDArray[Any]
    owners: Ints
    copies: Ints
    equal: bool
    turn: int

    def take(self, rows: Ints) -> "Batch":
        """Only these rows."""
        arrays = self.numbers[rows], self.lower[rows], self.owners[rows], self.copies[rows]
        return Batch([self.positions[row] for row in rows], *arrays, self.equal, self.turn)

    def by_variable(self, amounts: NDArray[Any]) -> NDArray[Any]:
        """For each variable, the copies in its bundles, each taken `amounts` times."""
        totals = np.zeros(self.lower.shape, amounts.dtype)
        np.add.at(totals, (np.arange(len(totals))[:, None], self.owners), amounts * self.copies)
        return totals

    def bundled(self, weights: NDArray[Any]) -> NDArray[Any]:
        """The weight of each bundle, from that of each variable."""
        each = np.take_along_axis(weights, self.owners, axis=1)
        return each if self.copies.max() == 1 else np.asarray(each * self.copies)

    def start(self, weights: NDArray[Any]) -> NDArray[Any]:
        """The sum of `weights` at the lower bounds."""
        if not self.lower.any():
            return np.zeros(len(weights), object)
        return np.asarray((weights * self.lower).sum(axis=1))

    @cached_property
    def limits(self) -> NDArray[Any]:
        """The right-hand sides for the bundles."""
        return np.asarray(self.numbers[:, -1] - self.start(self.numbers[:, :-1]))

    def sides(self) -> list[Sides]:
        """Entry k holds the points with a sum up to the right-hand side less k. An equation needs two."""
        bundled = self.bundled(self.numbers[:, :-1])
        return [Sides.of(bundled, self.limits - less) for less in range(1 + self.equal)]


def batches(rows: Mapping[int, Row]) -> Iterator[Batch]:
    """The short ones among `rows`, in batches of bounded size."""
    groups = defaultdict(list)
    for position, row in rows.items():
        owners, copies = _bundles_of(row)
        if owners:
            kind = len(owners), len(row.lower), row.sense, (row.bits >> 9).bit_length()
            groups[kind].append((position, row.cleared[0], row.lower, owners, copies))
    for (count, _, sense, length), group in groups.items():
        size = max(1, min(_SUMS_AT_ONCE, _BITS_AT_ONCE >> 9 + length) >> max(6, count // 2 + 1))
        turn = -1 if sense == ">=" else 1
        for first in range(0, len(group), size):
            positions, numbers, lower, *bundles = zip(*group[first : first + size])
            exact = turn * np.array(numbers, object), np.array(lower, object)
            all_owners, all_copies = (np.array(each, np.int64) for each in bundles)
            yield Batch(list(positions), *exact, all_owners, all_copies, sense == "==", turn)


def _bundles_of(row: Row) -> tuple[Sequence[int], Sequence[int]]:
    return _bundles(tuple(map(sub, row.upper, row.lower))) if len(row.lower) <= MOST_BUNDLES else ((), ())


@lru_cache(maxsize=4096)
def _bundles(box: tuple[int, ...]) -> tuple[Sequence[int], Sequence[int]]:
    """Bundles of 1, 2, 4, ... copies and a remainder make each count up to the room, and no other."""
    if sum(map(int.bit_length, box)) > MOST_BUNDLES:
        return (), ()
    owners = [i for i, room in enumerate(box) for _ in range(room.bit_length())]
    return owners, [min(2**k, room + 1 - 2**k) for room in box for k in range(room.bit_length())]


def part_sums(weights: NDArray[Any]) -> NDArray[Any]:
    """For each row, the sums of all right parts, then of all left parts. Bit k of an index is weight k's."""
    halves = []
    for half in (weights[:, 1::2], weights[:, ::2]):
        sums = np.zeros((2 ** half.shape[1], len(weights)), weights.dtype)
        for k, column in enumerate(half.T):
            np.add(sums[: 2**k], column, out=sums[2**k : 2 ** (k + 1)])
        halves.append(sums)
    return np.ascontiguousarray(np.concatenate(halves).T)


def _values(numbers: NDArray[Any], rights: int) -> NDArray[Any]:
    values = part_sums(numbers[:, :-1])
    values[:, rights:] = numbers[:, -1:] - values[:, rights:]
    return values
