"""The oracle for a scoring rule. Its comparisons are between two scores, or a score and the threshold."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from featherweight.core.numbers import Number, primitive
from featherweight.problems.scores import Scores
from featherweight.proof.scores import decisions, ranks
from featherweight.shrinking.separation.oracle import Comparison, Vector, least

_RANGE = Fraction(10**120)
"""Units are clipped to this range for the floating-point search, which then cannot overflow."""


class ScoresOracle:
    """Comparison k says that score `_high[k]` is above `_low[k]`, or ties with it.

    Scores are numbered row by row, and the last number is the threshold's.
    """

    def __init__(self, scores: Scores, keep: str) -> None:
        self._scores, self._classes, rows = scores, len(scores.vectors), scores.rows
        self.original: Sequence[int] = primitive(scores.numbers)
        self.count, self.positive, ranked = scores.count, False, ranks(scores)
        made = decisions(scores, ranked, keep)
        self.bound = int((made != made[0]).any())
        first, second = self._pairs(ranked, keep)
        swap, self._strict = ranked[first] < ranked[second], ranked[first] != ranked[second]
        self._high, self._low = np.where(swap, second, first), np.where(swap, first, second)
        self._matrix = rows.integers.astype(np.float64)
        self._matrix.data *= np.array([float(min(max(u, 1 / _RANGE), _RANGE)) for u in rows.units])[
            self._matrix.indices
        ]
        sizes = np.zeros(scores.width, np.int64)
        np.maximum.at(sizes, rows.integers.indices, np.abs(rows.integers.data))
        norm = math.ceil(sum(unit * (size + 1) for unit, size in zip(rows.units, sizes.tolist())))
        # Intercepts may be shifted together, and a gap of over two norms between neighbours may be closed.
        self.reach = norm if self._classes == 1 else (2 * norm + 1) * self._classes
        self.cost = 100 + self._matrix.nnz * self._classes / 700 + len(first) / 40
        self.exact_cost = 500 + 8 * self.cost + 2.5 * len(ranked)

    def tightest(self, point: Vector, count: int) -> NDArray[np.intp]:
        table = self._matrix @ point[: self.count].reshape(self._classes, -1).T
        table += point[self.count :] if self._scores.intercepts else 0
        values = np.append(table, 0 if self._scores.threshold is None else point[-1])
        slacks, noise = values[self._high] - values[self._low], 1e-14 * np.abs(values).max() + 1e-300
        return least(np.where(self._strict, slacks - noise, noise - np.abs(slacks)), count)

    def violated(self, weights: Sequence[int]) -> list[int]:
        ranked = ranks(self._scores.with_numbers([weights]))
        return list(np.flatnonzero(np.sign(ranked[self._high] - ranked[self._low]) != self._strict))

    def comparison(self, number: int) -> Comparison:
        scores, terms = self._scores, defaultdict[int, Number](int)
        for score, sign in ((self._high[number], 1), (self._low[number], -1)):
            i, c = divmod(int(score), self._classes)
            if i < self._matrix.shape[0]:
                for j, x in scores.rows.row(i).items():
                    terms[c * scores.width + j] += x if sign > 0 else -x
                terms[self.count + c] += sign * bool(scores.intercepts)
            elif scores.threshold is not None:
                terms[len(self.original) - 1] += sign
        return Comparison.of(terms, bool(self._strict[number]))

    def _pairs(self, ranked: NDArray[np.intp], keep: str) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Pairs of scores whose comparisons imply all that is to be kept."""
        last, every = len(ranked) - 1, np.arange(len(ranked) - 1)
        if keep == "order":
            order = np.argsort(ranked[: last + (self._scores.threshold is not None)], kind="stable")
            return order[1:], order[:-1]
        if keep == "sign":
            return every, np.full(last, last)
        group = self._classes if self._classes > 1 else last
        best = (ranked[:-1].reshape(-1, group).argmax(axis=1) + every[::group]).repeat(group)
        return best[best != every], every[best != every]
