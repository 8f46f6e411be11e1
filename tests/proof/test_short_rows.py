"""The check in bulk is trusted, so it must agree with trying every point, on right and wrong rows alike."""

import random
from fractions import Fraction
from itertools import product

import pytest

from featherweight.core.blocks import Block, Row
from featherweight.core.errors import CheckError
from featherweight.core.numbers import dot, sign
from featherweight.proof.short_rows import check_short_rows


def sides(row, numbers):
    """What must stay: whether each point is a solution, and for an equation on which side it falls."""
    points = product(*(range(low, high + 1) for low, high in zip(row.lower, row.upper)))
    signs = [sign(dot(numbers[:-1], x) - numbers[-1]) for x in points]
    return signs if row.sense == "==" else [s == (1 if row.sense == "<=" else -1) for s in signs]


def accepted(row, numbers):
    try:
        check_short_rows([row], {0: numbers})
    except CheckError:
        return False
    return True


@pytest.mark.parametrize("unit", [1, 2**41 + 1, 3**200, Fraction(10**30, 7)], ids=["1", "41", "317", "ratio"])
def test_it_accepts_just_the_rows_with_the_same_sides(unit):
    """The old row is the new one at another scale, with noise so small that it only decides ties."""
    rng, verdicts = random.Random(1), []
    for _ in range(300):
        lower = [rng.choice((0, 0, -2, 3)) for _ in range(rng.randint(1, 5))]
        upper = [low + rng.choice((1, 1, 2, 5) if i == 0 else (0, 1, 1, 2)) for i, low in enumerate(lower)]
        new = [rng.randint(-6, 6) for _ in lower]
        new.append(dot(new, map(rng.randint, lower, upper)) + rng.choice((0, 0, 1, -1, 99)))
        *old, rhs = (number * unit + rng.choice((0, 0, 0, 0, 1, -1)) for number in new)
        row = Row("r", old, rng.choice(("<=", ">=", "==")), rhs, lower, upper)
        new[rng.randrange(len(new))] += rng.choice((0, 0, 1, -1))
        verdicts.append(accepted(row, new))
        assert verdicts[-1] == (sides(row, row.numbers) == sides(row, new)), (row, new)
    assert 50 < sum(verdicts) < 250


def test_the_longest_short_row_is_decided_by_its_last_digit():
    weights = [10**40 + 1] + [10**40] * 31
    row = Row("r", weights, "<=", 16 * 10**40, [0] * 32, [1] * 32)
    assert accepted(row, [3] + [2] * 31 + [32])
    assert not accepted(row, [1] * 32 + [16])


@pytest.mark.parametrize(
    "numbers",
    [
        [],
        [1, 1],
        [1, 1, 1, 1],
        [1, True, 1],
        [1, 1.0, 1],
        [1, "1", 1],
        [2**64, 2**64, 2**64],
        [1, 1, 2**64 + 1],
    ],
    ids=str,
)
def test_malformed_or_overflowing_numbers_are_refused(numbers):
    assert not accepted(Row("r", [5, 7], "<=", 9, [0, 0], [1, 1]), numbers)


def test_nothing_but_a_short_row_goes_without_a_proof():
    for block in (Block("goal", [1, 1], None, ""), Row("long", [1], "<=", 1, [0], [2**32])):
        with pytest.raises(CheckError, match="only a short row"):
            check_short_rows([block], {0: [1, 1]})
