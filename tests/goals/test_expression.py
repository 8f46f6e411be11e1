"""What is outside the calculus, or outside a declared limit, must be refused and pointed at."""

import re
from fractions import Fraction

import numpy as np
import pytest

from featherweight.core.errors import InputError, LimitError
from featherweight.goals import Factor, Weights, analyse, case, longest_path, maximum, minimum, total

P, W = Weights([3, 5, 8], "p"), Weights([2, 7, 1], "w")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: total(W * maximum(0, total(P) - 4), limit=3).alpha, "w * max(0, sum(p) - 4): a product"),
        (lambda: (P + W) * W[1], "(p + w) * w[1]: a product with the same weights on both sides"),
        (lambda: (P * W + 1) * Weights([1], "q"), "(p * w + 1) * q: a product of three weights"),
        (lambda: total(P) / total(W), "sum(p) / sum(w): a quotient of weights"),
        (lambda: 1 / P, "1 / p: a quotient of weights"),
        (lambda: P / 0, "divides by zero"),
        (lambda: P * float("inf"), "a factor of p: 'inf' is not a finite number"),
        (lambda: max(P, W), "w > p: has no truth value"),
        (lambda: 1 if P < W else 0, "p < w: has no truth value"),
        (lambda: 1 <= P <= 5, "(a <= b) & (b <= c), not a <= b <= c"),
        (lambda: not (P < W) & (P < 2), "(p < w) & (p < 2): has no truth value"),
        (lambda: P <= 5 & W <= 3, "w: is no condition; &, |, ^ and ~ take comparisons in brackets"),
        (lambda: ~P, "p: is no condition"),
        (lambda: (P < 5) | (P != W), "(p < 5) | ...: expected a comparison"),
        (lambda: True & (P < 5), "expected a comparison"),
        (lambda: W * (P < 5), "p < 5: a condition is no number; write case("),
        (lambda: total(P < 5, limit=3), "p < 5: a condition is no number"),
        (lambda: sum([P < 5, W < 5]), "p < 5: a condition is no number"),
        (lambda: sum(P), "p: cannot be iterated; use total"),
        (lambda: min(P + W), "p + w: cannot be iterated"),
        (lambda: P**2, "p: a power of weights"),
        (lambda: P // 2, "p: rounding, // and % are not linearizable"),
        (lambda: round(P, 2), "p: rounding"),
        (lambda: Weights([[1, 2], [3, "x"]], "m"), "m[1][1]: 'x' is not a number"),
        (lambda: Weights([[1, 2], 3], "m"), "m[1]: "),
        (lambda: Weights([[1, 2]], "m")[0], "m: there is no weight for 0; a matrix takes (row, column)"),
        (lambda: case(P == W, P), "condition: expected a comparison"),
        (lambda: analyse(P, keep=[P <= W, True]), "keep[1]: expected a comparison"),
        (lambda: total(maximum(P)), "sum(max(p)): needs `limit`"),
        (lambda: total(P, over=[0, 1]), "over: expected a function"),
        (lambda: total(P, uses={W: 1}), "uses: w is not one of the Weights summed in p"),
        (lambda: total(P, uses={P: [1, 1]}), "uses[p]: expected one number for each of the 3 weights"),
        (lambda: minimum(P, W, over=list), "several expressions and no set"),
        (lambda: Factor(len, most=1, least=2), "most: must be at least 2"),
        (lambda: Weights([1, "x"], "p"), "p[1]: 'x' is not a number"),
        (lambda: P[3], "p: there is no weight for 3"),
    ],
)
def test_refused_when_written(build, message):
    with pytest.raises(InputError, match=re.escape(message)):
        build()


@pytest.mark.parametrize(
    ("goal", "solution", "message"),
    [
        (total(P, limit=2), [0, 1, 2], "sum(p): the set is larger than its declared limit of 2"),
        (total(P, limit=2, times=lambda _: 3), [0], "larger than its declared limit"),
        (total(P, limit=2, times=lambda _: -1), [0], "times: must be at least 0"),
        (total(P), [1, 1], "sum(p): weight 1 of p is in more terms than uses=1 allows"),
        (total(maximum(P), limit=2, uses=1), [[0, 1], [0, 2]], "weight 0 of p is in more terms"),
        (total(P), [-1], "p: there is no weight for -1"),
        (total(P), 1, "sum(p): expected a set to run over"),
        (maximum(P, limit=1), [0, 1], "max(p): the set is larger than its declared limit of 1"),
        (minimum(P), [], "min(p): the set is empty"),
        (Factor(len, 1) * total(P), [0, 1], "c * sum(p): c is 2, outside its declared limits"),
        (Factor(lambda _: "1/3", 1, denominator=2) * P, 0, "outside its declared limits"),
        (Factor(lambda _: -1, 1) * P, 0, "outside its declared limits"),
        (total(P) / Factor(len, 3), [], "sum(p) / c: divides by zero"),
        (longest_path(P, range, limit=2), 2, "larger than its declared limit of 2"),
        (longest_path(P, lambda x: [1 - x], limit=3), 0, "the predecessors form a cycle"),
        (longest_path(P[0], range, limit=3, uses=2), 2, "weight 0 of p is in more terms"),
    ],
)
def test_refused_when_evaluated(goal, solution, message):
    with pytest.raises(InputError, match=re.escape(message)):
        goal.value(solution)


def test_numbers_of_every_type_are_exact_factors():
    goal = np.float64(0.1) * P + P * "1/3" - P / 0.5
    assert goal.vector(np.int64(1)) == [0, Fraction(1, 10) + Fraction(1, 3) - 2, 0]


def test_a_long_sum_is_flat_and_deep_nesting_is_refused():
    assert sum(P[i % 3] for i in range(600)).vector(None) == [200, 200, 200]
    goal = P
    with pytest.raises(LimitError, match="nested deeper"):
        for _ in range(1000):
            goal = maximum(goal, W)
    assert (goal.value(1), len(analyse(goal).blocks)) == (7, 1)
    assert goal.derivation().startswith("max(max(")


def test_a_huge_constant_can_be_shown():
    assert len(repr(P + 10**100_000)) < 100
