"""What a separation oracle answers, and the pool of the cuts that it has named."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from featherweight.core.clock import Clock
from featherweight.core.numbers import Number, primitive

Vector = NDArray[np.float64]

_LEAST_MARGIN = 1e-7
"""Floats would not notice a strict comparison whose margin is less than this share of its coefficients."""


class Comparison(NamedTuple):
    """coefficients . weights[columns] is at least 1 if `strict`, and else 0."""

    columns: tuple[int, ...]
    coefficients: tuple[int, ...]
    strict: bool

    @staticmethod
    def of(terms: Mapping[int, Number], strict: bool) -> "Comparison":
        """terms . weights > 0, or = 0, for integer weights."""
        columns = sorted(j for j, a in terms.items() if a)
        return Comparison(tuple(columns), tuple(primitive([terms[j] for j in columns])), strict)


class Oracle(Protocol):
    """The comparisons that integer weights must keep. Each has a number, and is written out on request."""

    original: Sequence[int]
    """Integers that keep every comparison: the weights, and after them any offsets, such as a threshold."""
    count: int
    """The number of weights. Offsets do not count towards the largest."""
    reach: int
    """Whatever some offsets keep, others of at most `reach` times the largest weight, plus 1, keep too."""
    positive: bool
    """Whether each weight must be at least 1."""
    bound: int
    """A lower bound on the largest weight that needs no search."""
    cost: float
    """The work of one call of `tightest`."""
    exact_cost: float
    """The work of one call of `violated`."""

    def tightest(self, point: Vector, count: int) -> Iterable[int]:
        """Up to `count` comparisons that `point` seems to violate, the worst first."""

    def violated(self, weights: Sequence[int]) -> Sequence[int]:
        """The comparisons that `weights` violate, found in exact arithmetic."""

    def comparison(self, number: int) -> Comparison:
        """A comparison, written out."""


class OutOfWork(Exception):
    """The counted work or the time is used up. It never leaves this package."""


@dataclass
class Budget:
    """The work that is `left`, in estimated microseconds of one core, so that load decides no result.

    `check` raises when nobody waits for the result any more.
    """

    left: float
    clock: Clock
    check: Callable[[], None]

    def spend(self, work: float) -> None:
        """Pay for `work`, or raise `OutOfWork`."""
        self.check()
        self.left -= work
        if self.left < 0 or self.clock.expired():
            raise OutOfWork

    @contextmanager
    def at_most(self, work: float) -> Iterator[None]:
        """Run a part of the search, and leave it once it has spent so much."""
        reserve = self.left - min(work, self.left)
        self.left -= reserve
        try:
            with suppress(OutOfWork):
                yield
        finally:
            self.left += reserve

    @property
    def spent(self) -> bool:
        """Whether the work or the time is used up."""
        return self.left <= 0 or self.clock.expired()


class CutPool:
    """The known comparisons, and for floating-point searches `matrix` x >= `margins`.

    Row i is `signs[i]` times `comparisons[i]`, over its largest coefficient. A tie has two rows.
    """

    def __init__(self, oracle: Oracle, budget: Budget) -> None:
        self.oracle, self.budget = oracle, budget
        self.comparisons: list[Comparison] = []
        self.signs: list[int] = []
        self.matrix = csr_array((0, len(oracle.original)))
        self.margins: Vector = np.zeros(0)
        self._batch = min(20 + len(oracle.original), 1000)
        self._asked: set[int] = set()
        self._known: set[Comparison] = set()

    def separate(self, point: Vector, most: int | None = None) -> bool:
        """Add the cuts that the oracle names for `point`, and say whether any is new."""
        self.budget.spend(self.oracle.cost)
        return self._add(self.oracle.tightest(point, most or self._batch))

    def accepts(self, weights: Sequence[int]) -> bool:
        """Whether `weights` keep every comparison, in exact arithmetic. If not, the pool gets cuts."""
        self.budget.left -= self.oracle.exact_cost
        violated = self.oracle.violated(weights)
        self._add(violated[: self._batch])
        return len(violated) == 0

    def limits(self, largest: int) -> tuple[list[int], list[int]]:
        """The lower and the upper bounds that a limit on the largest weight gives."""
        oracle = self.oracle
        upper = [largest] * oracle.count + [oracle.reach * largest + 1] * (
            len(oracle.original) - oracle.count
        )
        return [1 if oracle.positive else -limit for limit in upper], upper

    def _add(self, numbers: Iterable[int]) -> bool:
        columns: list[int] = []
        values: list[float] = []
        starts, margins = [0], []
        for number in map(int, numbers):
            if number in self._asked:
                continue
            self._asked.add(number)
            comparison = self.oracle.comparison(number)
            scale = max(map(abs, comparison.coefficients), default=0)
            self.budget.left -= 40 + len(comparison.columns) * (2 + min(scale.bit_length() / 8, 8))
            if comparison in self._known or not scale:
                continue
            self._known.add(comparison)
            for sign in (1,) if comparison.strict else (1, -1):
                self.comparisons.append(comparison)
                self.signs.append(sign)
                columns += comparison.columns
                values += [sign * a / scale for a in comparison.coefficients]
                starts.append(len(columns))
                margins.append(max(1 / scale, _LEAST_MARGIN) * comparison.strict)
        if margins:
            rows = csr_array((values, columns, starts), shape=(len(margins), self.matrix.shape[1]))
            self.matrix = vstack([self.matrix, rows], format="csr")
            self.margins = np.concatenate([self.margins, margins])
            self.budget.left -= 300 + self.matrix.nnz / 100
        return bool(margins)


def least(slacks: Vector, count: int) -> NDArray[np.intp]:
    """The positions of the `count` least of the negative `slacks`, in ascending order of slack."""
    chosen = np.flatnonzero(slacks < 0)
    if count < len(chosen):
        chosen = chosen[slacks[chosen] <= np.partition(slacks[chosen], count)[count]]
    return chosen[np.argsort(slacks[chosen], kind="stable")[:count]]
