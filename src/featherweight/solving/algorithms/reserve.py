"""Rows that are set aside from a relaxation."""

from itertools import chain

import numpy as np

from featherweight.lp.highs import Floats
from featherweight.lp.program import Row

_ENTRIES = 500_000
"""A limit on the entries of the rows that are set aside."""


class Reserve:
    """The first of some rows, up to a limit, in a form that is quick to hold against a point."""

    def __init__(self, rows: list[Row]) -> None:
        lengths = np.array([len(row.columns) for row in rows], dtype=np.int64)
        self.rows = rows[: np.searchsorted(lengths.cumsum(), _ENTRIES)]
        self._owners = np.repeat(np.arange(len(self.rows)), lengths[: len(self.rows)])
        self._columns = np.fromiter(chain.from_iterable(row.columns for row in self.rows), np.int64)
        self._entries = np.fromiter(chain.from_iterable(row.coefficients for row in self.rows), np.float64)
        self._sides = np.array([row.lower for row in self.rows])

    def with_slack(self, point: Floats, least: float, most: float) -> list[Row]:
        """The rows that `point` passes by an amount between these."""
        slack = np.bincount(self._owners, self._entries * point[self._columns], len(self.rows)) - self._sides
        return [self.rows[i] for i in np.flatnonzero((least < slack) & (slack < most))]
