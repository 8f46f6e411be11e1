"""The analysis must be sound whatever the engine does, so these tests do not use the engine."""

import math
import random
from fractions import Fraction
from itertools import combinations, product
from operator import mul, sub

import numpy as np
import pytest

from featherweight.core.blocks import Row, Sensitivity
from featherweight.core.errors import LimitError
from featherweight.core.numbers import clear_denominators
from featherweight.goals import Factor, Weights, analyse, case, longest_path, maximum, minimum, total
from tests.goals.orders import ranks
from tests.goals.trees import SOLUTIONS, Trees


def test_value_and_vector_agree_with_plain_arithmetic_and_stay_within_alpha():
    rng = random.Random(0)
    for _ in range(300):
        trees = Trees(rng, lambda: Fraction(rng.randint(-9, 9), rng.randint(1, 2)))
        goal, function = trees.build(rng.randint(0, 3))
        try:
            alpha = goal.alpha
        except LimitError:
            alpha = math.inf
        for x in SOLUTIONS:
            b = goal.vector(x)
            assert goal.value(x) == function(x, trees.numbers) == sum(map(mul, b, goal.weights))
            assert sum(map(abs, b)) <= alpha
            assert all(max(abs(entry.numerator), entry.denominator) <= alpha for entry in b if entry)


def primitive(vector):
    """The shortest integer vector in the same direction."""
    b = clear_denominators(vector)[0]
    return [entry // (math.gcd(*b) or 1) for entry in b]


def test_the_difference_of_two_solutions_is_a_multiple_of_a_comparison():
    rng = random.Random(1)
    for _ in range(500):
        goal, _ = Trees(rng, lambda: rng.randint(-9, 9)).build(rng.randint(0, 3))
        analysis = analyse(goal)
        for x, y in combinations([goal.evaluate(x, {})[1] for x in SOLUTIONS], 2):
            for block, groups in zip(analysis.blocks, analysis.groups):
                keys = [(group, i) for group in groups for i in range(len(group.numbers))]
                assert primitive([x.get(key, 0) - y.get(key, 0) for key in keys]) in block.comparisons


def equivalent(block, rng):
    """Other small numbers that the block allows in place of its own, found by listing all comparisons."""
    size = len(block.numbers)
    if isinstance(block, Row):
        tests = np.array(list(product(*map(range, block.lower, np.add(block.upper, 1)), [-1])))
        read = {"<=": np.less_equal, ">=": np.greater_equal, "==": np.equal}[block.sense]
    elif math.prod(2 * room + 1 for room in block.comparisons.box) > 700:
        return block.numbers
    else:
        ranges = (range(-room, room + 1) for room in block.comparisons.box)
        tests = np.array([b for b in product(*ranges) if b in block.comparisons])

        def read(values, _):
            return np.sign(values)

    own = np.array(block.numbers)
    noise = np.random.default_rng(rng.getrandbits(32)).integers(-4, 5, (60, size))
    candidates = np.concatenate([own + noise, 2 * own + noise, own // 3 + noise // 3, [own]])
    same = (read(candidates @ tests.T, 0) == read(tests @ own, 0)).all(axis=1)
    return rng.choice(candidates[same].tolist())


def test_any_numbers_that_keep_the_comparisons_keep_order_threshold_and_conditions():
    rng = random.Random(2)
    changed = rows = 0
    for _ in range(1200):
        trees = Trees(rng, lambda: rng.randint(-20, 40), sizes=(2, 2, 1))
        goal, function = trees.build(rng.randint(0, 2))
        conditions = [trees.condition(0) for _ in range(rng.choice([0, 0, 1]))]
        threshold = rng.choice([None, round(goal.value(0)) + rng.randint(-1, 1)])
        analysis = analyse(goal, threshold=threshold, keep=[condition for condition, _ in conditions])
        numbers = [equivalent(block, rng) for block in analysis.blocks]
        changed += numbers != [block.numbers for block in analysis.blocks]
        rows += any(isinstance(block, Row) for block in analysis.blocks)

        by_name = {group.name: new for group, new in analysis.split(numbers).items()}
        new = {weights: by_name.get(repr(weights)) for weights in trees.weights}
        new[trees.constant] = by_name.get(str(trees.constant), [0])[0]
        before = [function(x, trees.numbers) for x in SOLUTIONS]
        after = [function(x, new) for x in SOLUTIONS]
        assert ranks([*after, *by_name.get("threshold", [None])]) == ranks([*before, threshold])
        assert all(test(x, new) == test(x, trees.numbers) for _, test in conditions for x in SOLUTIONS)
    assert changed > 600
    assert rows > 10


def shapes(analysis):
    return [(block.name, block.comparisons.box, block.comparisons.norm) for block in analysis.blocks]


A, B = Weights([3, 5, 8], "a"), Weights([2, 7], "b")


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        (A, [("a", [1, 1, 1], 2)]),
        (Fraction(10**9, 7) * total(A), [("a", [1, 1, 1], None)]),
        (total(A) / 2 + total(B) / 3, [("a and b", [3, 3, 3, 2, 2], None)]),
        (total(A) + 10**50, [("a and constants", [1, 1, 1, 0], None)]),
        (total(A) / Factor(len, 3), [("a", [3, 3, 3], None)]),
        (case(total(B) > 0, A), [("b", [1, 1], None), ("a", [1, 1, 1], 2)]),
        (total(A, times=len, uses={A: [1, 40, 2]}), [("a", [1, 40, 2], None)]),
    ],
    ids=repr,
)
def test_comparisons_are_tight(goal, expected):
    assert shapes(analyse(goal)) == expected


@pytest.mark.parametrize(
    "inner",
    [maximum(A), maximum(A, A.at(abs)), minimum(A, A, A), longest_path(A, range, limit=1)],
)
def test_the_comparisons_inside_an_extremum_count_where_nothing_outside_covers_them(inner):
    assert shapes(analyse(case(A > 0, B)))[0] == ("a", [1, 1, 1], 1)
    assert shapes(analyse(case(inner > 0, B)))[0] == ("a", [1, 1, 1], 2)


@pytest.mark.parametrize(("terms", "largest"), [(3, 3), (2, 9)], ids=["lcm", "product"])
def test_sums_of_ratios_are_covered_with_every_denominator(terms, largest):
    weights = Weights([1] * terms)
    ratio = weights.at(lambda pair: pair[0]) / Factor(lambda pair: pair[1], largest)
    goal = total(ratio, over=enumerate, limit=terms, uses=1)
    comparisons = analyse(goal).blocks[0].comparisons
    for x, y in combinations(map(goal.vector, product(range(1, largest + 1), repeat=terms)), 2):
        assert primitive(list(map(sub, x, y))) in comparisons


def test_a_sum_of_ratios_takes_the_shorter_common_denominator():
    """The product of two denominators up to 1000 is far below lcm(1..1000); that of 50 up to 4 is not."""
    few = total(A / Factor(len, 1000), limit=2, uses=1)
    many = total(A / Factor(len, 4), limit=50, uses=1)
    assert [shapes(analyse(goal))[0][1][0] for goal in (few, many)] == [1000**3, 12]
    with pytest.raises(LimitError, match="common denominator"):
        analyse(total(A / Factor(len, 10**9), limit=10**9))


@pytest.mark.parametrize(
    ("condition", "sense"),
    [
        (total(B) <= 6, "<="),
        (total(B) < 6, ">="),
        (Weights([6])[0] >= total(B), "<="),
        (total(B).equals(6), "=="),
    ],
)
def test_a_lone_linear_condition_is_a_row(condition, sense):
    row = analyse(total(A), keep=[condition]).blocks[1]
    assert (row.numbers, row.sense, row.lower, row.upper) == ([2, 7, 6], sense, [0, 0], [1, 1])


def test_a_condition_on_the_goals_own_weights_is_no_row():
    assert shapes(analyse(total(A), keep=[total(A) <= 9])) == [("a and constants", [1, 1, 1, 1], None)]


@pytest.mark.parametrize(
    ("goal", "options", "sensitivity"),
    [
        (total(A), {}, Sensitivity(3, linear=True)),
        (total(A) / 2, {}, Sensitivity(Fraction(3, 2), linear=False)),
        (total(maximum(A), limit=5), {}, Sensitivity(5, linear=False)),
        (case(A > 4, A), {}, None),
        (total(A), {"threshold": 3}, None),
        (total(A), {"keep": [A[0] <= A[1]]}, None),
    ],
)
def test_only_weights_that_decide_nothing_may_be_rounded(goal, options, sensitivity):
    assert analyse(goal, **options).blocks[0].sensitivity == sensitivity


def test_the_analysis_looks_at_no_solution():
    def fail(_):
        raise AssertionError

    goal = total(maximum(A.at(fail), over=fail) * Factor(fail, 2), over=fail, limit=10**30, times=fail)
    assert shapes(analyse(goal)) == [("a", [2 * 10**30] * 3, 4 * 10**30)]
