"""A few equations over bounded integers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from featherweight.core.numbers import dot

if TYPE_CHECKING:
    from featherweight.solving.algorithms.lattice import Lattice


@dataclass(frozen=True, repr=False)
class System:
    """Minimise cost . x, where rows . x = sides, 0 <= x <= ranges, and x is `allowed`. No range is 0."""

    cost: Sequence[int]
    rows: Sequence[Sequence[int]]
    sides: Sequence[int]
    ranges: Sequence[int]
    allowed: Callable[[list[int]], bool] = lambda point: True

    @property
    def bits(self) -> float:
        """The logarithm of the number of points in the box."""
        return sum(math.log2(most + 1) for most in self.ranges)

    @property
    def binary(self) -> bool:
        """Whether the variables are 0 or 1, but for about one in each equation."""
        return sum(most > 1 for most in self.ranges) <= min(len(self.rows), len(self.ranges) // 4)

    @cached_property
    def lattice(self) -> "Lattice | None":
        """The integer solutions of the equations, unless they are too costly to find."""
        from featherweight.solving.algorithms.lattice import solutions

        return solutions(self.rows, self.sides, self.ranges)

    def holds(self, point: list[int]) -> bool:
        """Whether a point of the box is a solution."""
        return all(dot(row, point) == side for row, side in zip(self.rows, self.sides)) and self.allowed(
            point
        )


def pieces(ranges: Sequence[int]) -> list[tuple[int, int]]:
    """Pairs (variable, amount), such that the subsets of a variable's amounts sum to just its values."""
    found = []
    for variable, left in enumerate(ranges):
        amount = 1
        while left:
            found.append((variable, min(amount, left)))
            left, amount = left - found[-1][1], 2 * amount
    return found


def assembled(chosen: Sequence[int], parts: Sequence[tuple[int, int]], size: int) -> list[int]:
    """The point that the `chosen` of the pieces make."""
    point = [0] * size
    for variable, amount in map(parts.__getitem__, chosen):
        point[variable] += amount
    return point
