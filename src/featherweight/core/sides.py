"""Which 0-1 points satisfy each of many inequalities, exactly, by meeting in the middle.

A point is a left part, of the variables at even places, and a right part. It satisfies w.x <= limit when the
sum of its right part is at most the limit less the sum of its left part. So one sorted list of those two
kinds of value says it all: a point is inside when its right part stands before its left part.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
