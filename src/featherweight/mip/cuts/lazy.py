"""Lazy constraints: rows of a 0-1 model that are too many to write down, and join it when violated."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, compress
from typing import Any, Protocol

import numpy as np
from flint import fmpq

from featherweight.lp.highs import Floats
from featherweight.lp.program import IntegerRow
from featherweight.mip.cuts.zero_half import zero_half_cuts
from featherweight.mip.facts import Fact, Line
from featherweight.mip.relaxation import Relaxation

_IDLE = 15
"""A row is set aside after this many solves in which it had no multiplier."""
_MARGIN = 1e-5
_RESERVE_NONZEROS = 500_000


class LazyConstraints(Protocol):
    """What a problem knows beyond the rows of its model. Its rows have a lower side only."""

    def violated(self, point: Sequence[float], check: Callable[[], None]) -> Iterable[IntegerRow]:
        """Rows that hold for all solutions, but not at `point`. To miss one costs only time."""

    def solution_near(self, point: Sequence[float]) -> tuple[int, Callable[[], Any]]:
        """A cost, and the way to its solution. If `point` is a solution, the cost is at most its own."""


class CutPool:
    """The rows that join a relaxation, and leave it again when they are idle."""

    def __init__(self, lazy: LazyConstraints, relaxation: Relaxation) -> None:
        self._lazy, self._relaxation = lazy, relaxation
        self._rows = [IntegerRow(tuple(row[0]), tuple(row[1]), *row[2:]) for row, _, _ in relaxation.lines]
        self._idle = np.zeros(len(relaxation.lines), dtype=np.int64)
        self._reserve, self._retired_at = _Reserve([]), 0.0

    def recall(self, point: Floats) -> bool:
        """Take back the rows that were set aside and that `point` violates, if there are any."""
        return self._add(self._reserve.with_slack(point, -np.inf, -_MARGIN))

    def separate(self, point: Floats, zero_half: bool) -> bool:
        """Add the problem's violated rows, or else `zero_half` cuts. Says whether there were any."""
        if self._add(self._lazy.violated(point.tolist(), self._relaxation.check)):
            return True
        if not zero_half:
            return False
        tight = _Reserve(self._rows + self._reserve.rows).with_slack(point, -_MARGIN, _MARGIN)
        return self._add(zero_half_cuts(tight, point.tolist()))

    def age(self, multipliers: Floats) -> None:
        """Count a solve against the rows that it did not use."""
        self._idle = np.where(multipliers == 0, self._idle + 1, 0)

    def retire(self, value: float) -> None:
        """Rows leave only once the LP's `value` has moved, so that they cannot come and go for ever."""
        if self._idle.max(initial=0) > 2 * _IDLE and round(value, 6) != self._retired_at:
            rows, idle = self._rows, np.flatnonzero(self._idle >= _IDLE).tolist()
            self._reserve = _Reserve(list(dict.fromkeys([rows[i] for i in idle] + self._reserve.rows)))
            self._relaxation.delete(idle)
            self._rows = list(compress(rows, self._idle < _IDLE))
            self._idle, self._retired_at = self._idle[self._idle < _IDLE], round(value, 6)

    def _add(self, rows: Iterable[IntegerRow]) -> bool:
        if not (distinct := dict.fromkeys(rows)):
            return False
        present = set(self._rows)
        if new := [row for row in distinct if row not in present]:
            self._relaxation.add([Line(row, Fact(*row[:2], fmpq(row.lower or 0)), None) for row in new])
            self._rows += new
            self._idle = np.append(self._idle, [0] * len(new))
        return bool(new)


class _Reserve:
    """The first of some rows, up to a limit, in a form that is quick to hold against a point."""

    def __init__(self, rows: list[IntegerRow]) -> None:
        lengths = np.array([len(row.columns) for row in rows], dtype=np.int64)
        self.rows = rows[: np.searchsorted(lengths.cumsum(), _RESERVE_NONZEROS)]
        self._owners = np.repeat(np.arange(len(self.rows)), lengths[: len(self.rows)])
        self._columns = np.fromiter(chain.from_iterable(row.columns for row in self.rows), np.int64)
        self._entries = np.fromiter(chain.from_iterable(row.coefficients for row in self.rows), np.float64)
        self._sides = np.array([row.lower for row in self.rows])

    def with_slack(self, point: Floats, least: float, most: float) -> list[IntegerRow]:
        """The rows that `point` passes by an amount between these."""
        slack = np.bincount(self._owners, self._entries * point[self._columns], len(self.rows)) - self._sides
        return [self.rows[i] for i in np.flatnonzero((least < slack) & (slack < most))]
