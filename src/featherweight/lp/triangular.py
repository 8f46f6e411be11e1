"""Solve a sparse square system exactly, block by block of its block triangular form.

Each block has one denominator, so the work follows the length of the answer, and no fraction is reduced.
"""

from collections.abc import Callable, Sequence
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpq, fmpz, fmpz_mat
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, maximum_flow

from featherweight.core.rationals import LONG_BITS, Integer, Rationals, Sums, common_divisor, widened
from featherweight.lp.lifting import Lifting
from featherweight.lp.lu import LU
from featherweight.models.matrix import Matrix

_DENSE = 24
"""Blocks up to this size go to FLINT."""
_BETWEEN_CHECKS = 32


class Singular(Exception):
    """The system has no unique solution."""


class Triangular:
    """B x = b and y B = c, for the integers of a square matrix."""

    def __init__(self, matrix: Matrix, check: Callable[[], None]) -> None:
        self._matrix, self._check, size = matrix, check, len(matrix)
        starts, columns, _ = matrix.arrays
        pattern = csr_array((np.ones(len(columns), np.int8), columns, starts), shape=(size, size))
        pivots = _transversal(pattern)
        count, labels = connected_components(pattern[:, pivots], connection="strong")
        needs, needed = labels[matrix.row_indices()], labels[np.argsort(pivots)[columns]]
        if (needs < needed).any():  # SciPy numbers the blocks in this order, but does not promise to.
            sorter = TopologicalSorter[int](dict.fromkeys(range(count), ()))
            for later, earlier in zip(needs[needs != needed].tolist(), needed[needs != needed].tolist()):
                sorter.add(later, earlier)
            labels = np.argsort(list(sorter.static_order()))[labels]
        order = np.argsort(labels, kind="stable")
        self._rows, self._columns = order.tolist(), pivots[order].tolist()
        self._spans = list(pairwise([0, *np.bincount(labels).cumsum().tolist()]))

    def solve(self, side: Rationals) -> Rationals:
        """The x with B x = side. Raises `Singular`."""
        return self._substitute(self._matrix, self._rows, self._columns, self._spans, side)

    def solve_transposed(self, side: Rationals) -> Rationals:
        """The y with y B = side."""
        matrix = self._matrix.transposed(len(self._matrix))
        return self._substitute(matrix, self._columns, self._rows, self._spans[::-1], side)

    def _substitute(
        self,
        matrix: Matrix,
        rows: list[int],
        unknowns: list[int],
        spans: list[tuple[int, int]],
        side: Rationals,
    ) -> Rationals:
        """Unknowns are 0 until their turn, and the right-hand sides stand behind them as further entries."""
        size, starts, columns, values = len(matrix), matrix.starts, matrix.columns, matrix.values
        vector = numerators, denominators = Rationals([0] * size + side[0], [1] * size + side[1])
        sums = Sums(vector)

        def excess(i: int) -> tuple[Integer, Integer]:
            span = slice(starts[i], starts[i + 1])
            return sums.of([*columns[span], size + i], [*values[span], -1])

        for turn, (first, end) in enumerate(spans):
            if not turn % _BETWEEN_CHECKS:
                self._check()
            if end - first == 1:
                p, q = excess(i := rows[first])
                if p:
                    j = unknowns[first]
                    numerators[j], denominators[j] = _divided(p, q, -values[columns.index(j, starts[i])])
                continue
            block_rows, block_columns, unit, parts = rows[first:end], unknowns[first:end], 1, []
            for i in block_rows:
                self._check()
                parts.append(excess(i))
                unit = sums.join(unit, parts[-1][1])[0]
            if any(p for p, _ in parts):
                whole = [-p * sums.join(unit, q)[2] for p, q in parts]
                found, own = _solve_block(_block(matrix, block_rows, block_columns), whole, self._check)
                shared = unit if own == 1 else widened(unit * own)
                for j, p in zip(block_columns, found):
                    numerators[j], denominators[j] = (p, shared) if p else (0, 1)
        return Rationals(numerators[:size], denominators[:size])


def _transversal(pattern: csr_array) -> NDArray[np.intp]:
    """A column for each row, by Dinic's algorithm. SciPy's matching takes minutes on some banded matrices."""
    size, count = pattern.shape[0], pattern.nnz
    starts = np.concatenate([pattern.indptr, count + np.arange(1, size + 1), [count + 2 * size] * 2])
    heads = np.concatenate([pattern.indices + size, np.full(size, 2 * size + 1), np.arange(size)])
    network = csr_array(
        (np.ones(len(heads), np.int32), heads.astype(np.int32), starts.astype(np.int32)),
        shape=(2 * size + 2,) * 2,
    )
    found = maximum_flow(network, 2 * size, 2 * size + 1)
    if found.flow_value < size:
        raise Singular
    flow = found.flow
    end = flow.indptr[size]
    return np.asarray(flow.indices[:end][flow.data[:end] > 0] - size)


def _divided(numerator: Integer, denominator: Integer, pivot: int) -> tuple[Integer, Integer]:
    """A long fraction is only reduced by what the pivot brings, which keeps a chain from growing in vain."""
    if pivot < 0:
        numerator, pivot = -numerator, -pivot
    short = denominator != 1 and denominator.bit_length() < LONG_BITS // 4
    if short and (divisor := common_divisor(numerator, denominator)) != 1:
        numerator, denominator = numerator // divisor, denominator // divisor
    if pivot != 1 and (divisor := common_divisor(numerator, pivot)) != 1:
        numerator, pivot = numerator // divisor, pivot // divisor
    return numerator, denominator if pivot == 1 else widened(denominator * pivot)


def _block(matrix: Matrix, rows: Sequence[int], columns: Sequence[int]) -> Matrix:
    places = {j: k for k, j in enumerate(columns)}
    inside = ([(places[j], a) for j, a in zip(*matrix[i][:2]) if j in places] for i in rows)
    return Matrix.from_integer_rows(([j for j, _ in row], [a for _, a in row], 1) for row in inside)


def _solve_block(
    block: Matrix, side: list[Integer], check: Callable[[], None]
) -> tuple[list[Integer], Integer]:
    size = len(block)
    if size <= _DENSE:
        dense: Any = fmpz_mat(size, size)
        for i, (columns, values, _) in enumerate(block):
            for j, a in zip(columns, values):
                dense[i, j] = a
        try:
            numerators, denominator = dense.solve(fmpz_mat(size, 1, side)).numer_denom()
        except ZeroDivisionError:
            raise Singular from None
        return list(map(widened, numerators.entries())), widened(denominator)
    if found := Lifting(block, check).solve(side):
        return found
    factors = LU([{j: fmpq(a) for j, a in zip(*column[:2])} for column in block.transposed(size)], check)
    if factors.dependent:
        raise Singular
    solution, unit = factors.solve(list(map(fmpq, side))), fmpz(1)
    for x in solution:
        check()
        unit *= x.q // x.q.gcd(unit)
    return [widened(x.p * (unit // x.q)) for x in solution], widened(unit)
