"""A few equations over bounded integers.

The integer solutions of equations as a point and a reduced basis (Aardal, Hurkens and Lenstra).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import fmpq_mat, fmpz_mat

from featherweight.core.numbers import dot

_COLUMNS = 120
_SIZE = 500_000_000
"""A limit on columns cubed times bits, since FLINT cannot be interrupted."""
_LENGTH = 100_000_000
"""And one on columns times bits squared."""
_GUARD_BITS = 16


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


class Lattice(NamedTuple):
    """All integer solutions are `origin` plus a whole combination of `basis`. Without an origin, none is."""

    origin: list[int] | None
    basis: list[list[int]]

    def point(self, steps: Sequence[int]) -> list[int]:
        """The solution with these multiples of the basis."""
        assert self.origin is not None
        return [x + dot(steps, (vector[j] for vector in self.basis)) for j, x in enumerate(self.origin)]


def scales(ranges: Sequence[int]) -> list[int]:
    """Factors that make a box about as wide in each direction."""
    widest = max(ranges)
    return [1] * len(ranges) if min(ranges) == widest else [8 * widest // most for most in ranges]


def solutions(rows: Sequence[Sequence[int]], sides: Sequence[int], ranges: Sequence[int]) -> Lattice | None:
    """The basis is short beside the box of `ranges`, and the origin near its centre. None if too costly."""
    size, factors = len(ranges), scales(ranges)
    bits = sum(max(map(abs, row)).bit_length() for row in rows) + max(factors).bit_length()
    if size > _COLUMNS or size**3 * bits > _SIZE or size * bits**2 > _LENGTH:
        return None
    # Breaking an equation is made so dear that reduction puts the vectors that break none first.
    penalty, columns = 1 << bits + size + _GUARD_BITS, list(zip(*rows))
    start = [
        [f * (i == j) for i in range(size)] + [penalty * a for a in columns[j]] for j, f in enumerate(factors)
    ]
    reduced = [[int(x) // f for x, f in zip(vector, factors)] for vector in fmpz_mat(start).lll().tolist()]
    images = [[dot(row, vector) for row in rows] for vector in reduced]
    basis = [vector for vector, image in zip(reduced, images) if not any(image)]
    others = [k for k, image in enumerate(images) if any(image)]
    echelon, rank = fmpq_mat([[*(images[k][i] for k in others), side] for i, side in enumerate(sides)]).rref()
    if not all(k < len(rows) and echelon[k, k] == 1 for k in range(len(others))):
        return None
    # The other vectors have independent images, so the basis is complete, and their multiples are unique.
    multiples = [echelon[k, len(others)] for k in range(len(others))]
    if rank > len(others) or any(multiple.q != 1 for multiple in multiples):
        return Lattice(None, basis)
    far = Lattice([0] * size, [reduced[k] for k in others]).point([int(multiple.p) for multiple in multiples])
    if not basis:
        return Lattice(far, basis)
    matrix = fmpz_mat([[2 * f * x for x, f in zip(vector, factors)] for vector in basis])
    way = fmpz_mat([[f * (most - 2 * x)] for x, f, most in zip(far, factors, ranges)])
    steps = (matrix * matrix.transpose()).solve(matrix * way).entries()
    return Lattice(Lattice(far, basis).point([int(step.round()) for step in steps]), basis)
