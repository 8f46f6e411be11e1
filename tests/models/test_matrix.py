"""The sparse matrix against sums of fractions, at sizes on both sides of its use of NumPy."""

import random
from fractions import Fraction

import numpy as np
import pytest

from featherweight import LimitError
from featherweight.models.matrix import Matrix

WIDTH = 300


def random_rows(rng, count, bits):
    def number():
        return Fraction(rng.randint(-(2**bits), 2**bits), rng.choice([1, 1, 3, 10]))

    sizes = (rng.choice([0, 1, 40]) for _ in range(count))
    return [([rng.randrange(WIDTH) for _ in range(n)], [number() for _ in range(n)]) for n in sizes]


@pytest.mark.parametrize("count", [0, 20, 1600])
@pytest.mark.parametrize(("bits", "vector_bits"), [(5, 5), (30, 31), (57, 0), (200, 3), (3, 63)])
def test_products_are_exact_where_machine_integers_would_overflow(count, bits, vector_bits):
    rng = random.Random(count + bits)
    rows = random_rows(rng, count, bits)
    matrix = Matrix.from_rows(rows)
    x, y = ([rng.choice([0, 1, -1]) << vector_bits for _ in range(n)] for n in (WIDTH, count))
    assert matrix @ x == [sum(a * x[j] for j, a in zip(*row) if x[j]) for row in rows]
    expected = [0] * WIDTH
    for factor, denominator, row in zip(y, matrix.denominators, rows):
        for j, a in zip(*row):
            expected[j] += factor * int(a * denominator)
    assert matrix.transposed_times(y, WIDTH) == expected


@pytest.mark.parametrize("bits", [2, 100])
def test_a_vector_may_have_few_denominators_or_many(bits):
    rng = random.Random(bits)
    rows = random_rows(rng, 20, 8)
    x = [Fraction(rng.randint(-9, 9), rng.randint(1, 2**bits)) for _ in range(WIDTH)]
    assert Matrix.from_rows(rows) @ x == [sum(a * x[j] for j, a in zip(*row)) for row in rows]


@pytest.mark.parametrize("places", [[0, 2, 1, -3], [0, 18, 1, 0], [40, -40, 0, 7]])
@pytest.mark.parametrize("digits", [[5, -25, 0, 7], [2**62, -(2**62), 1, 9], [10**30, 1, 1, 1]])
def test_decimals_fill_it_in_bulk(digits, places):
    found = Matrix.from_decimals(*map(np.array, ([0, 0, 2, 2, 4, 4], [3, 1, 0, 1], digits, places)))
    numbers = [digit / Fraction(10) ** place for digit, place in zip(digits, places)]
    empty = [], []
    assert found == Matrix.from_rows([empty, ([3, 1], numbers[:2]), empty, ([0, 1], numbers[2:]), empty])
    assert {type(value) for value in (*found.values, *found.denominators)} == {int}


def test_one_tiny_entry_cannot_make_a_long_row_fill_the_memory():
    places = np.zeros(200_000, int)
    places[0] = 100_000
    with pytest.raises(LimitError, match="exponents"):
        Matrix.from_decimals(np.array([0, len(places)]), np.arange(len(places)), places + 1, places)


def test_matrices_are_equal_if_their_entries_are():
    half = Matrix.from_integer_rows([([0, 1], [1, 2], 2)])
    assert half == Matrix.from_integer_rows([([0, 1], [5 * 10**30, 10**31], 10**31)])
    assert half != Matrix.from_integer_rows([([0, 1], [1, 2], 3)])
    assert half != Matrix.from_integer_rows([([1, 0], [1, 2], 2)])
