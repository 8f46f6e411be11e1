"""The least largest weight for an oracle's comparisons: LP, rounding, local search, integer program."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random
from typing import NamedTuple

import numpy as np

from featherweight.core.clock import Clock
from featherweight.core.threads import in_own_thread
from featherweight.shrinking.separation.integer_program import MOST_NONZEROS, decide, guesses
from featherweight.shrinking.separation.local_search import repair
from featherweight.shrinking.separation.oracle import Budget, CutPool, Oracle, Vector
from featherweight.shrinking.separation.relaxation import relax
from featherweight.shrinking.separation.rounding import round_least, round_quickly

_SECOND = 1_000_000
_WORK_PER_WEIGHT = 0.03 * _SECOND
_LEAST_WORK, _MOST_WORK = 4 * _SECOND, 25 * _SECOND
_CALLS = 600
"""Work for so many calls of the oracle comes on top, up to the most."""
_MINIMAL_WORK = 4
"""A search for the minimum gets this many times the work, or else all of the time limit."""
_ATTEMPT = 4000
"""The work of one local search, for each weight. It doubles whenever the descent begins again."""
_FAILURES = 3
"""Local searches in vain, just below the best, after which a descent ends."""
_LARGEST = 2**45
"""Doubles guide the search, and cannot place larger weights."""


class Least(NamedTuple):
    """Valid weights and offsets. No valid ones have a `largest` below `bound`."""

    numbers: list[int]
    largest: int
    bound: int


def least_weights(
    oracle: Oracle, clock: Clock, *, near: bool = False, minimal: bool = False, effort: float = 1
) -> Least:
    """With `near`, and unless `minimal`, each weight is the floor or ceiling of a multiple of the original.

    Without a time limit the result is the same on every run.
    """

    def run(check: Callable[[], None]) -> Least:
        work = effort * min(
            max(_WORK_PER_WEIGHT * oracle.count, _LEAST_WORK) + _CALLS * oracle.cost, _MOST_WORK
        )
        search = _Search(CutPool(oracle, budget := Budget(work, clock, check)))
        search.start(near)
        search.improve(near)
        if minimal:
            budget.left = work * _MINIMAL_WORK
            search.round_relaxation()
            search.improve(near=False)
            # Each round has more work than the last. One that leaves most of it has nothing left to try.
            while clock.limited and budget.left < work * _MINIMAL_WORK * 0.9 and not clock.expired():
                budget.left = (work := 2 * work) * _MINIMAL_WORK
                search.improve(near=False)
        return Least(search.best, search.largest, search.bound)

    return in_own_thread(run)


def scales_near(original: Sequence[int], weights: Sequence[int]) -> tuple[Fraction, Fraction] | None:
    """The ends of the open range of positive s for which each weight is less than 1 from s times its own."""
    if any(v and not w for w, v in zip(original, weights)):
        return None
    ranges = [sorted([Fraction(v - 1, w), Fraction(v + 1, w)]) for w, v in zip(original, weights) if w]
    low, high = max([Fraction(0), *(a for a, _ in ranges)]), min((b for _, b in ranges), default=Fraction(2))
    return (low, high) if low < high else None


class _Search:
    """`best` and `bound` are valid at every moment."""

    def __init__(self, pool: CutPool) -> None:
        self._pool, self._budget, self._count = pool, pool.budget, pool.oracle.count
        self._random, self._attempt = Random(0), _ATTEMPT * (self._count + 4)
        self._relaxed: Vector | None = None
        self.best = list(pool.oracle.original)
        self.bound = pool.oracle.bound
        self._original = self._direction(self.best)

    @property
    def largest(self) -> int:
        return max(map(abs, self.best[: self._count]), default=0)

    @property
    def settled(self) -> bool:
        return self.largest <= self.bound

    def start(self, near: bool) -> None:
        """Plain rounding and the LP. The one that says more goes first."""
        self._budget.clock.report("solving the relaxation")
        if near:
            self._round(self._original, near)
        elif not self.settled:
            # A large LP can take all of a time limit, and these few calls of the oracle drop most digits.
            with self._budget.at_most(self._budget.left / 4):
                self._offer(round_quickly(self._pool, self._original, self.largest), near)
        if not self.settled:
            with self._budget.at_most(self._budget.left * (0.15 if near else 0.6)):
                bound, self._relaxed = relax(self._pool)
                self.bound = max(self.bound, bound)
        if not near:
            self.round_relaxation()
            self._round(self._original, near)

    def round_relaxation(self) -> None:
        if self._relaxed is not None:
            self._round(self._direction(self._relaxed.tolist()), near=False)

    def improve(self, near: bool) -> None:
        """Local search is the quicker far from the minimum, and the integer program close to it."""
        budget, attempt = self._budget, self._attempt
        self._attempt *= 2
        with budget.at_most(budget.left / 2):
            self._descend(near, attempt)
        with budget.at_most(budget.left * (0.7 if near else 0.5)):
            self._branch(near)
        with budget.at_most(min(budget.left / 10, _SECOND / 5) if near else budget.left / 4):
            self._raise_bound()
        if not near:
            self._descend(near, 8 * attempt)
            with budget.at_most(budget.left):
                self._branch(near)

    def _direction(self, numbers: Sequence[float]) -> Vector:
        """`numbers` over their largest weight."""
        top = max(map(abs, numbers[: self._count]), default=0) or 1
        return np.array([x / top if abs(x) // _LARGEST < top * _LARGEST else 0 for x in numbers], float)

    def _offer(self, numbers: list[int] | None, near: bool) -> bool:
        """Take valid `numbers`, if they are better."""
        if numbers is None or max(map(abs, numbers[: self._count]), default=0) >= self.largest:
            return False
        if near and not scales_near(self._pool.oracle.original[: self._count], numbers):
            return False
        self.best = numbers
        self._budget.clock.report(f"largest weight {self.largest:,}, lower bound {self.bound:,}")
        return True

    def _round(self, direction: Vector, near: bool) -> None:
        if not self.settled and direction[: self._count].any():
            with self._budget.at_most(self._budget.left * 0.6):
                self._offer(round_quickly(self._pool, direction, self.largest), near)
                self._offer(round_least(self._pool, direction, self.bound, min(self.largest, _LARGEST)), near)

    def _descend(self, near: bool, attempt: float) -> None:
        """Aim below the best by a share of the gap, which halves after each failure."""
        share, failures = 0.25, 0
        while failures < _FAILURES and not (self.settled or self._budget.spent or self.largest > _LARGEST):
            step = int(share * (self.largest - self.bound))
            found = None
            with self._budget.at_most(attempt):
                found = self._repair(self.largest - max(1, step), near, failures)
            if self._offer(found, near):
                failures = 0
            else:
                failures += step <= max(1, self.largest // 100)
                share /= 2

    def _repair(self, largest: int, near: bool, failures: int) -> list[int] | None:
        lower, upper = np.array(self._pool.limits(largest), object).clip(-(2**62), 2**62).astype(float)
        if near:
            start, count = self._original * (largest + self._random.uniform(-0.5, 0.9)), self._count
            lower[:count] = np.maximum(np.floor(start[:count]), -largest)
            upper[:count] = np.minimum(np.ceil(start[:count]), largest)
        else:
            source = self.best if self._relaxed is None or failures % 2 else self._relaxed.tolist()
            start = self._direction(source) * largest
        return repair(self._pool, start, lower, upper, self._random)

    def _branch(self, near: bool) -> None:
        """Ask HiGHS for better points. When it has no more, try to prove that there are none."""
        pool = self._pool
        while not self.settled and self.largest <= _LARGEST and pool.matrix.nnz <= MOST_NONZEROS:
            known = len(pool.margins)
            points = guesses(pool, self.bound, self.largest - 1, self._original if near else None)
            if any(pool.accepts(point) and self._offer(point, near) for point in points):
                continue
            if len(pool.margins) == known:
                if near:
                    return
                if not self._offer(decide(pool, self.largest - 1), near):
                    self.bound = self.largest

    def _raise_bound(self) -> None:
        """The lowest limits are the easiest to refute."""
        while not self.settled and self.bound <= _LARGEST:
            limit = self.bound + min(self.bound, self.largest - self.bound) // 4
            if decide(self._pool, limit) is not None:
                return
            self.bound = limit + 1
