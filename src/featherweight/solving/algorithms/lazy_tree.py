"""Branch and cut over 0/1 columns whose rows are too many to write down. HiGHS guides; integers decide."""

import heapq
import math
from collections.abc import Callable, Generator, Iterable, Sequence
from itertools import count
from typing import Protocol

import numpy as np

from featherweight.lp.program import Row
from featherweight.solving.algorithms.arrays import Integers
from featherweight.solving.algorithms.cut_pool import CutPool
from featherweight.solving.algorithms.finding import MEMORY, Finding, Findings
from featherweight.solving.algorithms.halved_rows import halved_rows

_STALL = 0.02
"""A round of cuts stalls if it closes less than this share of the gap."""
_STALLS, _ROOT_STALLS = 2, 50
_CANDIDATES = 12
_NODE_BYTES = 300


class Family(Protocol):
    """A problem that knows its rows, and makes solutions of fractional points."""

    costs: list[int]

    def first_rows(self) -> list[Row]:
        """Rows to start from."""

    def violated(self, point: Sequence[float], check: Callable[[], None]) -> Iterable[Row]:
        """Rows that hold for all solutions, but not at `point`."""

    def solution_near(self, point: Sequence[float]) -> tuple[int, list[int]]:
        """A cost and its solution. If `point` is a solution, the cost is at most its own."""


def branch_and_cut(family: Family, check: Callable[[], None]) -> Findings:
    """The cheapest solution. No cost is negative. `check` raises when the work must stop."""
    size = len(family.costs)
    best, solution = family.solution_near([0.0] * size)
    yield Finding(solution, 0)
    if not best:
        return
    search, numbers = _Search(family, best, check), count(1)
    nodes = [(0, 0, np.array([[0] * size, [1] * size], dtype=np.int8))]
    while nodes and nodes[0][0] < search.best:
        if len(nodes) * (2 * size + _NODE_BYTES) > MEMORY:
            return
        bound, number, box = heapq.heappop(nodes)
        others = nodes[0][0] if nodes else search.best
        bound, column = yield from search.tighten(box, bound, others, _STALLS if number else _ROOT_STALLS)
        for value in (0, 1) if column is not None else ():
            child = box.copy()
            child[:, column] = value
            heapq.heappush(nodes, (bound, -next(numbers), child))
    yield Finding(bound=search.best)


class _Search:
    def __init__(self, family: Family, best: int, check: Callable[[], None]) -> None:
        self.family, self.best, self.check = family, best, check
        self.pool = CutPool(family.costs, family.first_rows(), check)

    def tighten(
        self, box: Integers, bound: int, others: int, stalls: int
    ) -> Generator[Finding, None, tuple[int, int | None]]:
        """Cut a node while that pays. Gives its bound, and a column to branch on unless it is closed."""
        while True:
            relaxed = self.pool.solve(box, self.best)
            if relaxed is None:
                return self.best, None
            point, before, bound = relaxed.point, bound, max(bound, relaxed.bound)
            if bound < self.best and self.pool.recall(point):
                continue
            # Fixing by reduced costs may have left one point, which need not be the relaxation's.
            free = np.flatnonzero(box[0] < box[1])
            cost, solution = self.family.solution_near((point if len(free) else box[0]).tolist())
            better, self.best = cost < self.best, min(cost, self.best)
            yield Finding(solution if better else None, min(bound, others, self.best))
            if bound >= self.best or not len(free):
                return self.best, None
            stalls -= (bound - before) * round(1 / _STALL) < self.best - before
            fractional = free[np.abs(point[free] - 0.5) < 0.499]
            if (stalls >= 0 or not len(fractional)) and self.pool.add(
                self.family.violated(point.tolist(), self.check)
            ):
                continue
            if stalls >= 0 and self.pool.add(halved_rows(self.pool.tight(point), point.tolist())):
                continue
            if better:
                continue
            if not len(fractional):
                return bound, int(free[np.abs(point[free] - 0.5).argmin()])
            return bound, self._strongest(box, fractional, point)

    def _strongest(self, box: Integers, fractional: Integers, point: Integers) -> int:
        """Of the dear columns near one half, the one whose two branches both raise the bound most."""
        promise = self.pool.float_costs[fractional] * np.minimum(point, 1 - point)[fractional] ** 2
        candidates = fractional[np.argsort(-promise, kind="stable")[:_CANDIDATES]].tolist()
        return int(max(candidates, key=lambda column: math.prod(self.pool.probe(column))))
