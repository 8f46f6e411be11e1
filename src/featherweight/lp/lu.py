"""Exact LU factors of a sparse square matrix.

Pivots follow Markowitz's rule, so singleton rows and columns go first and cost no arithmetic. A core that has
become dense is left to FLINT, whose p-adic solver is far faster there than elimination.
"""

import heapq
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mat, nmod_mat

from featherweight.lp.program import ZERO

Sparse = dict[int, fmpq]

_DENSE_COUNT = 20
"""The core goes to FLINT once each of its rows and columns has this many entries."""

_DENSE_WORK = 2 * 10**9
_PRIME = 2**61 - 1


class _Pivot(NamedTuple):
    row: int
    column: int
    value: fmpq
    rest: Sparse
    """The other entries of the pivot's row."""
    multiples: list[tuple[int, fmpq]]
    """The rows from which a multiple of the pivot's row was taken."""


class LU:
    """Solves B x = b and y B = c, unless B is singular.

    Then `dependent` lists columns, and `uncovered` as many rows, without which the rest is nonsingular.
    """

    def __init__(self, columns: Sequence[Sparse], check: Callable[[], None]) -> None:
        self._size = len(columns)
        self._rows: dict[int, Sparse] = {i: {} for i in range(self._size)}
        self._columns = {j: set(column) for j, column in enumerate(columns)}
        for j, column in enumerate(columns):
            for i, a in column.items():
                self._rows[i][j] = a
        self._pivots: list[_Pivot] = []
        self._updates: list[tuple[int, fmpq, Sparse]] = []
        self._core: fmpq_mat | None = None
        self._eliminate(check)
        self.dependent = list(self._columns) if self._core is None else []
        self.uncovered = list(self._rows) if self._core is None else []

    @property
    def updates(self) -> int:
        """How many columns have been replaced."""
        return len(self._updates)

    def replace(self, position: int, solved: Sequence[fmpq]) -> None:
        """Put a new column at `position`, given what `solve` returns for it."""
        others = {j: a for j, a in enumerate(solved) if a and j != position}
        self._updates.append((position, solved[position], others))

    def solve(self, side: Sequence[fmpq]) -> list[fmpq]:
        """The x with B x = side."""
        b, x = list(side), [ZERO] * self._size
        for row, _, _, _, multiples in self._pivots:
            if multiples and (carried := b[row]):
                for i, multiple in multiples:
                    b[i] -= multiple * carried
        if self._core is not None:
            for j, value in zip(self._columns, _solve_dense(self._core, [b[i] for i in self._rows])):
                x[j] = value
        for row, column, pivot, rest, _ in reversed(self._pivots):
            total = b[row]
            for j, a in rest.items():
                if x[j]:
                    total -= a * x[j]
            if total:
                x[column] = total / pivot
        for position, pivot, others in self._updates:
            if x[position]:
                carried = x[position] = x[position] / pivot
                for j, a in others.items():
                    x[j] -= a * carried
        return x

    def solve_transposed(self, side: Sequence[fmpq]) -> list[fmpq]:
        """The y with y B = side."""
        c, y = list(side), [ZERO] * self._size
        for position, pivot, others in reversed(self._updates):
            c[position] = (c[position] - sum((a * c[j] for j, a in others.items() if c[j]), ZERO)) / pivot
        for row, column, pivot, rest, _ in self._pivots:
            if c[column]:
                carried = y[row] = c[column] / pivot
                for j, a in rest.items():
                    c[j] -= a * carried
        if self._core is not None:
            solved = _solve_dense(self._core.transpose(), [c[j] for j in self._columns])
            for i, value in zip(self._rows, solved):
                y[i] = value
        for row, _, _, _, multiples in reversed(self._pivots):
            for i, multiple in multiples:
                if y[i]:
                    y[row] -= multiple * y[i]
        return y

    def _eliminate(self, check: Callable[[], None]) -> None:
        rows, columns = self._rows, self._columns
        # Column j is listed as j and row i as ~i. An entry whose count is out of date is passed over.
        counts = [(len(c), j) for j, c in columns.items()] + [(len(r), ~i) for i, r in rows.items()]
        heapq.heapify(counts)
        try_dense = True
        while counts and rows:
            count, line = heapq.heappop(counts)
            members = columns.get(line) if line >= 0 else rows.get(~line)
            if not members or len(members) != count:
                continue
            if count > 1:
                check()
            if count >= _DENSE_COUNT and try_dense and (try_dense := self._is_quick()):
                core = fmpq_mat([[row.get(j, ZERO) for j in columns] for row in rows.values()])
                if try_dense := nmod_mat(core.numer_denom()[0], _PRIME).rank() == len(rows):
                    self._core = core
                    return
            if line >= 0:
                pivot = self._pivot(min(members, key=lambda i: len(rows[i])), line)
            else:
                pivot = self._pivot(~line, min(members, key=lambda j: len(columns[j])))
            for j in pivot.rest:
                heapq.heappush(counts, (len(columns[j]), j))
            for i, _ in pivot.multiples:
                heapq.heappush(counts, (len(rows[i]), ~i))

    def _is_quick(self) -> bool:
        """FLINT holds up every thread until it is done, so it gets no core that could take a second."""
        lengths = (max(a.height_bits() for a in row.values()) for row in self._rows.values() if row)
        return len(self._rows) ** 2 * sum(lengths) <= _DENSE_WORK

    def _pivot(self, row: int, column: int) -> _Pivot:
        columns, rest = self._columns, self._rows.pop(row)
        pivot = _Pivot(row, column, rest.pop(column), rest, [])
        for j in rest:
            columns[j].remove(row)
        for i in columns.pop(column):
            if i == row:
                continue
            other = self._rows[i]
            multiple = other.pop(column) / pivot.value
            pivot.multiples.append((i, multiple))
            for j, a in rest.items():
                if left := other.get(j, ZERO) - multiple * a:
                    other[j] = left
                    columns[j].add(i)
                else:
                    del other[j]
                    columns[j].remove(i)
        self._pivots.append(pivot)
        return pivot


def _solve_dense(matrix: fmpq_mat, side: list[fmpq]) -> list[fmpq]:
    return matrix.solve(fmpq_mat(len(side), 1, side)).entries() if any(side) else side
