"""Sparse elimination, the dense core and column updates must all solve the same systems."""

import random

import pytest
from flint import fmpq, fmpq_mat

from featherweight.lp.lu import LU


def random_columns(rng, size, density):
    return [
        {
            i: fmpq(rng.choice([-3, -1, 1, 2]), rng.randint(1, 3))
            for i in range(size)
            if i == j or rng.random() < density
        }
        for j in range(size)
    ]


def dense(columns, rows=None):
    return fmpq_mat([[column.get(i, 0) for column in columns] for i in rows or range(len(columns))])


@pytest.mark.parametrize(("size", "density"), [(1, 0), (8, 0.2), (60, 0.04), (45, 0.5)])
def test_both_solves_before_and_after_updates(size, density):
    rng = random.Random(size)
    columns = random_columns(rng, size, density)
    factor = LU(columns, lambda: None)
    assert not factor.dependent
    for _ in range(4):
        side = [fmpq(rng.randint(1, 9)) for _ in range(size)]
        solved = factor.solve(side)
        assert (dense(columns) * fmpq_mat(size, 1, solved)).entries() == side
        assert (fmpq_mat(1, size, factor.solve_transposed(side)) * dense(columns)).entries() == side
        position = rng.choice([j for j, x in enumerate(solved) if x])
        columns[position] = dict(enumerate(side))
        factor.replace(position, solved)


@pytest.mark.parametrize(("size", "density"), [(9, 0.3), (40, 0.9)])
def test_a_singular_matrix_names_what_to_leave_out(size, density):
    columns = random_columns(random.Random(1), size, density)
    columns[2], columns[5] = {i: 2 * a for i, a in columns[0].items()}, {}
    factor = LU(columns, lambda: None)
    assert len(factor.dependent) == len(factor.uncovered) == size - dense(columns).rank()
    kept = [column for j, column in enumerate(columns) if j not in factor.dependent]
    assert dense(kept, [i for i in range(size) if i not in factor.uncovered]).det() != 0
