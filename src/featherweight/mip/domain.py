"""The bounds of the variables at the current node, and their propagation through the rows.

Literal 2j stands for x_j and literal 2j + 1 for -x_j, so every bound is a lower bound on a literal. Bounds
are integral multiples of 1 / unit and are held as those integers, which keeps fractions out of inner loops.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from operator import mul
from typing import Any, NamedTuple

from flint import fmpq

from featherweight.core.errors import CheckError
from featherweight.lp.program import LinearProgram
from featherweight.mip.facts import Fact, Pruned, Reason, Sum, contradiction, givens

_DECIMALS = 10**6
_WORTHWHILE = 8
"""A continuous range must lose one part in this many, or propagation would creep on for ever."""
_MARGIN_BITS = 16
"""A bound that is off the grid moves out by this relative margin, so that HiGHS can tell it from the row."""


class Bound(NamedTuple):
    """literal >= value / unit."""

    literal: int
    value: int
    fact: Fact


class _Watched(NamedTuple):
    """The sum of weights times literals is at least side / unit. A slack of `reach` implies nothing."""

    fact: Fact
    opposites: list[int]
    weights: list[int]
    side: int
    reach: int | None


class Domain:
    """`bounds[k]` is None or the bound of literal k, and `facts[k]` proves it. `changed` collects columns."""

    def __init__(self, integer: Sequence[bool], given: Sequence[Fact], recording: bool) -> None:
        self.integer, self.recording = integer, recording
        self.unit = 1 if all(integer) else math.lcm(_DECIMALS, *{int(fact.side.q) for fact in given})
        self.bounds: list[Any] = [None] * (2 * len(integer))
        self.facts: list[Any] = [None] * (2 * len(integer))
        self.changed: set[int] = set()
        self.trail: list[tuple[Bound, int | None, Fact | None]] = []
        self._rows: list[_Watched] = []
        self._watchers: list[list[int]] = [[] for _ in self.bounds]
        self._propagated, self._in_branch = 0, False
        for fact in given:
            (j,), (sign,) = fact.columns, fact.coefficients
            if integer[j] and fact.side.q != 1:
                self.tighten(
                    self.bound(literal(j, sign), int(fact.side.ceil()) * self.unit, Sum([(fact, 1)], 1, True))
                )
            else:
                self.tighten(Bound(literal(j, sign), int((fact.side * self.unit).p), fact))
        self.commit()

    def bound(self, k: int, value: int, reason: Reason) -> Bound:
        """The claim that literal k is at least value / unit."""
        return Bound(k, value, Fact((k >> 1,), (-1,) if k & 1 else (1,), fmpq(value, self.unit), reason))

    def width(self, j: int) -> int | None:
        """The length of a column's range, times `unit`; None if it is infinite."""
        lower, negated_upper = self.bounds[2 * j : 2 * j + 2]
        return None if lower is None or negated_upper is None else -negated_upper - lower

    def limits(self, j: int) -> tuple[fmpq | None, fmpq | None]:
        """A column's lower and upper bound."""
        lower, upper = self.facts[2 * j : 2 * j + 2]
        return lower and lower.side, upper and -upper.side

    def tighten(self, bound: Bound) -> None:
        """Take `bound` if it is new. Raises `Pruned` if it empties the range."""
        k, value, fact = bound
        old, opposite = self.bounds[k], self.bounds[k ^ 1]
        if old is not None and old >= value:
            return
        if opposite is not None and value + opposite > 0:
            raise Pruned(contradiction(Sum([(fact, 1), (self.facts[k ^ 1], 1)])))
        self.trail.append((bound, old, self.facts[k]))
        self.bounds[k], self.facts[k] = value, fact
        self.changed.add(k >> 1)

    def assume(self, bound: Bound) -> None:
        """`tighten`, for a bound that holds in one branch only."""
        self._in_branch = True
        self.tighten(bound)

    def commit(self) -> None:
        """Make the present bounds those of the root."""
        if self._in_branch:
            raise CheckError("the bounds of one branch were taken for those of the whole tree")
        self.trail.clear()
        self._propagated = 0

    def return_to_root(self) -> None:
        """Undo every change since `commit`."""
        for (k, _, _), value, fact in reversed(self.trail):
            self.bounds[k], self.facts[k] = value, fact
            self.changed.add(k >> 1)
        self._in_branch = False
        self.commit()

    def skip_propagation(self) -> None:
        """Declare that the changes so far have been propagated before."""
        self._propagated = len(self.trail)

    def watch(self, facts: Iterable[Fact]) -> None:
        """Propagate through these facts from now on, and through no others. Only for the root."""
        self._rows = list(map(self._watched, facts))
        self._watchers = [[] for _ in self.bounds]
        for index, row in enumerate(self._rows):
            for k in row.opposites:
                self._watchers[k].append(index)

    def propagate(self, everything: bool = False) -> None:
        """Add the bounds that the watched rows imply after the latest changes. Raises `Pruned`."""
        queue = deque(range(len(self._rows)) if everything else ())
        waiting, trail = set(queue), self.trail
        for _ in range(100 + len(self._rows) * (10 if everything else 2)):
            while self._propagated < len(trail):
                for index in self._watchers[trail[self._propagated][0].literal]:
                    if index not in waiting:
                        waiting.add(index)
                        queue.append(index)
                self._propagated += 1
            if not queue:
                return
            waiting.remove(index := queue.popleft())
            self._apply(self._rows[index])

    def apply(self, fact: Fact) -> None:
        """Add the bounds that one fact implies. Raises `Pruned`."""
        self._apply(self._watched(fact))

    def _watched(self, fact: Fact) -> _Watched:
        opposites = [literal(j, -a) for j, a in zip(fact.columns, fact.coefficients)]
        weights = list(map(abs, fact.coefficients))
        widths: list[Any] = list(map(self.width, fact.columns))
        reach = None if None in widths else max(map(mul, weights, widths), default=0)
        return _Watched(fact, opposites, weights, int((fact.side * self.unit).floor()), reach)

    def _apply(self, row: _Watched) -> None:
        bounds = self.bounds
        _, opposites, weights, side, reach = row
        ends = [bounds[k] for k in opposites]
        if reach is None and None in ends:
            if ends.count(None) == 1:
                position = ends.index(None)
                ends[position] = 0
                self._imply(row, position, side + sum(map(mul, weights, ends)))
            return
        slack = -sum(map(mul, weights, ends)) - side
        if slack < 0:
            raise Pruned(contradiction(self._reason(row, None)))
        if reach is None or slack < reach:
            for position, end in enumerate(ends):
                start = bounds[opposites[position] ^ 1]
                if start is None or (end + start and weights[position] * (-end - start) > slack):
                    self._imply(row, position, -end * weights[position] - slack)

    def _imply(self, row: _Watched, position: int, least: int) -> None:
        """The term at `position` is at least least / unit."""
        k, weight = row.opposites[position] ^ 1, row.weights[position]
        old, opposite = self.bounds[k], self.bounds[k ^ 1]
        if self.integer[k >> 1]:
            value = -(-least // (weight * self.unit)) * self.unit
        else:
            value, rest = divmod(least, weight)
            if rest:
                value -= 1 + (abs(value) >> _MARGIN_BITS)
        if old is not None and (opposite is None or not self.integer[k >> 1]):
            scale = max(abs(old), self.unit) if opposite is None else -opposite - old
            if (value - old) * _WORTHWHILE <= scale:
                return
        self.tighten(self.bound(k, value, self._reason(row, position)))

    def _reason(self, row: _Watched, position: int | None) -> Reason:
        if not self.recording:
            return None
        parts = [(self.facts[k], weight) for k, weight in zip(row.opposites, row.weights)]
        if position is None:
            return Sum([(row.fact, 1), *parts])
        parts[position] = (row.fact, 1)
        return Sum(parts, row.weights[position], self.integer[row.fact.columns[position]])


def literal(column: int, sign: int) -> int:
    """The literal that is a positive multiple of sign * x[column]."""
    return 2 * column + (sign < 0)


def implied_bounds(program: LinearProgram) -> list[tuple[fmpq | None, fmpq | None]] | None:
    """The lower and upper bound of each column after propagation; None if that shows infeasibility."""
    bounds, lines = givens(program)
    try:
        domain = Domain(program.integer, bounds, recording=False)
        domain.watch(fact for line in lines for fact in line.facts)
        domain.propagate(everything=True)
    except Pruned:
        return None
    return list(map(domain.limits, range(len(program.cost))))
