"""Goals with products of weights, against plain arithmetic."""

import json
import random
from fractions import Fraction

import pytest

from featherweight.core.errors import CheckError, InputError
from featherweight.goals import Weights, analyse, case, maximum, total
from featherweight.goals.products import value_span
from featherweight.shrinking.goals import check, deploy
from tests.goals.orders import ranks
from tests.goals.trees import SOLUTIONS, Trees


def test_every_value_lies_within_its_span():
    rng = random.Random(0)
    for _ in range(400):
        trees = Trees(rng, lambda: Fraction(rng.randint(-9, 9), rng.randint(1, 2)))
        goal, function = trees.build(rng.randint(0, 3))
        low, high = value_span(goal, {})
        assert all(low <= function(x, trees.numbers) <= high for x in SOLUTIONS)


def random_product(rng):
    """A goal, its plain function, a condition with its own, and all the numbers."""
    big, unit = rng.getrandbits(150), rng.choice([1, Fraction(1, 8), 3**50])
    draws = [lambda: rng.getrandbits(150) - big, lambda: rng.randint(-3, 3) * big + rng.randint(-2, 2)]
    short = Trees(rng, lambda: unit * rng.randint(-4, 9), constants=False)
    long, outer = Trees(rng, rng.choice(draws)), Trees(rng, rng.choice(draws), sizes=(2,), constants=False)
    (a, f), (b, g), (c, h) = short.build(rng.randint(0, 2)), long.build(rng.randint(0, 1)), outer.build(0)
    (d, k), (e, m) = short.build(0), long.build(0)
    goal, function = rng.choice(
        [
            (a * b, lambda x, w: f(x, w) * g(x, w)),
            (b * a - d * e / 3, lambda x, w: f(x, w) * g(x, w) - k(x, w) * m(x, w) * Fraction(1, 3)),
            (maximum(a * b, c), lambda x, w: max(f(x, w) * g(x, w), h(x, w))),
            (case(a * b > c, d, -d), lambda x, w: k(x, w) * (1 if f(x, w) * g(x, w) > h(x, w) else -1)),
            (case(e > 0, a, d) * b, lambda x, w: (f(x, w) if m(x, w) > 0 else k(x, w)) * g(x, w)),
        ]
    )
    conditions = [
        short.compound(),
        long.condition(0),
        (d * e <= c, lambda x, w: k(x, w) * m(x, w) <= h(x, w)),
    ]
    return goal, function, rng.choice(conditions), short.numbers | long.numbers | outer.numbers


@pytest.mark.parametrize("seed", range(40))
def test_random_goals_with_products(seed):
    rng = random.Random(seed)
    goal, function, (condition, test), numbers = random_product(rng)
    posed = {"threshold": rng.choice([None, goal.value(0), goal.value(1) + 1]), "keep": [condition]}
    result = deploy(goal, effort=0.01, **posed)

    new = {w: result[w] for w in numbers if isinstance(w, Weights) and w.group in result.replaced}
    new |= {0: 0, **result.constants}
    before, after = ([function(x, each) for x in SOLUTIONS] for each in (numbers, new))
    assert before == [goal.value(x) for x in SOLUTIONS]
    assert ranks([*after, result.threshold]) == ranks([*before, posed["threshold"]])
    assert all(result.holds(condition, x) == test(x, new) == test(x, numbers) for x in SOLUTIONS)
    checked = check(json.loads(json.dumps(result.certificate)), goal, **posed)
    assert [*checked.replaced.values()] == [*result.replaced.values()]


PRICE, AMOUNT = Weights([2**200 + 1, 3**130, 5**90], "price"), Weights(["0.5", "1.5", "2"], "amount")


@pytest.mark.parametrize("term", [PRICE * AMOUNT, AMOUNT * PRICE], ids=repr)
def test_the_shorter_side_is_held_however_the_product_is_written(term):
    bill = total(term, limit=3, uses=1)
    assert {b.name: b.comparisons and b.comparisons.box for b in analyse(bill).blocks} == {
        "price": [4, 4, 4],
        "amount": None,
    }
    result = deploy(bill, minimal=True)
    assert (result[AMOUNT], result.bits_after < 12, result.minimal) == ([1, 3, 4], True, False)


def test_a_side_that_also_counts_alone_leaves_the_other_as_it_is():
    count = Weights([2, 6, 8], "count")
    goal = total(PRICE * count + PRICE, limit=3, uses=1)
    result = deploy(goal)
    subsets = [[i for i in range(3) if mask >> i & 1] for mask in range(8)]
    assert ranks([*map(result.value, subsets)]) == ranks([*map(goal.value, subsets)])
    assert (result[count], result.bits_after < 20) == ([2, 6, 8], True)
    with pytest.raises(InputError, match="amount: must stay as they are"):
        deploy(PRICE * AMOUNT + PRICE)
    result.certificate["turns"][0]["held"] = 1
    with pytest.raises(CheckError, match="cannot be held"):
        check(result.certificate, goal)


THIRD = Weights([1, 2, 3], "third")


@pytest.mark.parametrize(
    "goal",
    [
        PRICE * AMOUNT + PRICE + AMOUNT,
        case(PRICE > AMOUNT, PRICE * AMOUNT),
        PRICE * AMOUNT + AMOUNT * THIRD + THIRD * PRICE,
        case(PRICE > 4, PRICE * (AMOUNT - 4)),
    ],
    ids=repr,
)
def test_sides_that_cannot_be_told_apart_are_refused(goal):
    with pytest.raises(InputError, match="a product whose two sides also meet"):
        analyse(goal)


def test_a_certificate_for_other_factors_or_for_no_product_fails():
    certificate = deploy(PRICE * AMOUNT).certificate
    for goal in (PRICE * Weights([1, 3, 5]), PRICE):
        with pytest.raises(CheckError):
            check(certificate, goal)
    with pytest.raises(CheckError, match="one or two turns"):
        check(deploy(PRICE).certificate, PRICE * AMOUNT)
