"""Integral exponents whose differences lie within given limits, by the method of Bellman and Ford."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from featherweight.models.diagnostics import NOISE

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_SWEEPS = 40
"""Limits that have not settled after so many sweeps are taken to be contradictory."""
_FAR = 1e9


@dataclass(frozen=True, repr=False)
class Graph:
    """Number k has the size `sizes[k] + x[heads[k]] - x[tails[k]]`, for exponents x with x[0] = 0."""

    heads: Indices
    tails: Indices
    sizes: Floats
    nodes: int

    def at(self, x: Floats) -> Floats:
        """The size of each number."""
        return self.sizes + x[self.heads] - x[self.tails]

    def solve(self, least: Floats, greatest: Floats) -> tuple[Floats, Floats] | None:
        """Exponents near 0 that bring each number within its two sizes; None if none are found.

        Where either of two exponents could give way, the first answer lowers one and the second raises one.
        """
        down, up = self._steps(least, greatest)
        far = np.full(self.nodes, _FAR)
        far[0] = 0
        ceiling = self._descend(far, down, up) if (down <= up).all() else None
        negated_floor = None if ceiling is None else self._descend(far, -up, -down)
        if ceiling is None or negated_floor is None:
            return None
        # The floor is itself a solution, so a descent from above it ends at one.
        start = np.clip(0, -negated_floor, ceiling)
        lowered, negated = self._descend(start, down, up), self._descend(-start, -up, -down)
        return None if lowered is None or negated is None else (lowered, -negated)

    def ease(
        self, x: Floats, least: Floats, greatest: Floats, wish: Floats, movers: NDArray[np.bool_]
    ) -> Floats:
        """`x`, with each of `movers` as near to `wish` as it may be. No number may join two of them."""
        down, up = self._steps(least, greatest)
        floor, ceiling = np.full(self.nodes, -np.inf), np.full(self.nodes, np.inf)
        np.maximum.at(floor, self.heads, x[self.tails] + down)
        np.minimum.at(ceiling, self.heads, x[self.tails] + up)
        np.maximum.at(floor, self.tails, x[self.heads] - up)
        np.minimum.at(ceiling, self.tails, x[self.heads] - down)
        return np.where(movers & (floor <= ceiling), np.clip(wish, floor, ceiling), x)

    def _steps(self, least: Floats, greatest: Floats) -> tuple[Floats, Floats]:
        return np.ceil(least - self.sizes - NOISE / 2), np.floor(greatest - self.sizes + NOISE / 2)

    def _descend(self, start: Floats, down: Floats, up: Floats) -> Floats | None:
        """The greatest solution below `start`, if it leaves x[0] where it is."""
        x = start.copy()
        for _ in range(_SWEEPS):
            before = x.copy()
            np.minimum.at(x, self.heads, x[self.tails] + up)
            np.minimum.at(x, self.tails, x[self.heads] - down)
            if x[0]:
                return None
            if np.array_equal(x, before):
                return x
        return None
