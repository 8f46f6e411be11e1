"""Reliability branching (Achterberg, Koch, Martin). It works in floats, since any choice is correct.

Strong branching until a variable has four observations each way, then pseudocosts.
"""

import math

import numpy as np
from numpy.typing import NDArray

from featherweight.lp.highs import Floats
from featherweight.mip.relaxation import Relaxation

_RELIABLE = 4
"""Observations in each direction after which a column's pseudocosts are trusted."""
_LOOKAHEAD = 6
"""Strong branchings in a row without a better column, after which the best is taken."""
_STRONG_ITERATIONS = 100
_LEAST_GAIN = 1e-6


class Branching:
    """Learns how much the bound rises for each unit that a column is pushed down (row 0) or up (row 1)."""

    def __init__(self, size: int) -> None:
        self._gains, self._counts = np.zeros((2, size)), np.zeros((2, size))
        self._total, self._observed = 0.0, 0

    def learn(self, column: int, up: int, step: float, gain: float) -> None:
        """Record that moving a column by `step` raised the bound by `gain`."""
        if step > 0:
            rate = max(gain, 0.0) / step
            self._gains[up, column] += rate
            self._counts[up, column] += 1
            self._total += rate
            self._observed += 1

    def choose(
        self, relaxation: Relaxation, columns: NDArray[np.intp], values: Floats, value: float, cutoff: float
    ) -> tuple[int, bool]:
        """The position of the best of the fractional `columns`, and whether to go up first.

        `value` is the node's bound, and `cutoff` the one at which a node is pruned.
        """
        down = values - np.floor(values)
        counts = self._counts[:, columns]
        average = self._total / self._observed if self._observed else 1.0
        rates = np.where(counts > 0, self._gains[:, columns] / np.maximum(counts, 1), average)
        gains = np.maximum(rates * (down, 1 - down), _LEAST_GAIN)
        scores, unsure = gains[0] * gains[1], counts.min(axis=0) < _RELIABLE
        best = int(scores.argmax())
        if len(columns) > 1 and unsure.any():
            basis, best_score, failures = relaxation.highs.snapshot(), -1.0, 0
            for k in np.argsort(-scores, kind="stable").tolist():
                if unsure[k]:
                    gains[:, k] = self._strong_branch(
                        relaxation, int(columns[k]), float(values[k]), value, basis
                    )
                    if value + gains[:, k].max() >= cutoff:
                        best = k
                        break
                if (score := gains[0, k] * gains[1, k]) > best_score:
                    best, best_score, failures = k, score, 0
                elif (failures := failures + 1) >= _LOOKAHEAD:
                    break
        return best, bool(gains[1, best] <= gains[0, best])

    def _strong_branch(
        self, relaxation: Relaxation, column: int, x: float, value: float, basis: object
    ) -> list[float]:
        """The gains of both branches, after a few simplex steps."""
        highs, (lower, upper), floor = relaxation.highs, relaxation.float_bounds(column), math.floor(x)
        gains = []
        for up, (least, most) in enumerate([(lower, floor), (floor + 1, upper)]):
            relaxation.check()
            highs.set_bounds([column], [least], [most])
            if highs.iterate(_STRONG_ITERATIONS) == "infeasible":
                gains.append(math.inf)
            else:
                gains.append(max(highs.value() - value, _LEAST_GAIN))
                self.learn(column, up, abs(floor + up - x), gains[-1])
            highs.restore(basis)
        highs.set_bounds([column], [lower], [upper])
        return gains
