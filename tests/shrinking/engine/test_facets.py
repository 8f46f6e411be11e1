""" "Minimal" is a claim, so it is held against exhaustive search, another solver and published values."""

import itertools
import random
import statistics

import pytest
from ortools.sat.python import cp_model

import featherweight as fw
from tests.oracles import awkward, comparisons, dot, same_subset_order, sign, signs, subset_sums


def least_by_cp_sat(w, vectors, threshold):
    model = cp_model.CpModel()
    *v, k, top = (model.new_int_var(-(10**4), 10**4, "") for _ in range(len(w) + 2))
    for variable in v:
        model.add_linear_constraint(top - variable, 0, 10**5)
        model.add_linear_constraint(top + variable, 0, 10**5)
    for b in vectors:
        for old, new in [(0, 0)] if threshold is None else [(0, 0), (threshold, k)]:
            wanted = {-1: (-(10**6), -1), 0: (0, 0), 1: (1, 10**6)}[sign(dot(b, w) - old)]
            model.add_linear_constraint(dot(b, v) - new, *wanted)
    model.minimize(top)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.value(top)


@pytest.mark.parametrize("seed", range(40))
def test_the_minimum_agrees_with_another_solver(seed):
    rng = random.Random(seed)
    w = awkward(rng, rng.randint(2, 5))
    norm, box = rng.choice([None, None, 1, 2, 3]), [rng.choice([1, 1, 2]) for _ in w]
    threshold = rng.choice([None, None, w[0] + w[1], sum(w) // 3])
    result = fw.shrink(w, norm=norm, box=box, threshold=threshold, minimal=True)
    assert result.minimal
    assert max(map(abs, result.weights)) == least_by_cp_sat(w, comparisons(len(w), norm, box), threshold)


def test_the_minimum_of_three_weights_by_exhaustive_search():
    vectors = comparisons(3, box=2)
    least = {}
    for v in sorted(itertools.combinations_with_replacement(range(1, 22), 3), key=max):
        least.setdefault(tuple(signs(v, vectors)), max(v))
    rng = random.Random(0)
    for _ in range(40):
        w = sorted(rng.getrandbits(50) for _ in range(3))
        assert max(fw.shrink(w, box=2, minimal=True).weights) == least[tuple(signs(w, vectors))]


@pytest.mark.parametrize(("n", "orders", "least"), [(1, 1, 1), (2, 1, 2), (3, 2, 4), (4, 14, 7)])
def test_tie_free_subset_orders(n, orders, least):
    """OEIS A009997 counts the orders, and A276661 gives the least largest weight of any."""
    seen = {}
    for w in itertools.combinations(range(1, 19), n):
        sums = subset_sums(w)
        if len(set(sums)) == 2**n:
            seen[tuple(sorted(range(2**n), key=sums.__getitem__))] = w
    results = {tuple(fw.shrink(w, minimal=True).weights) for w in seen.values()}
    assert len(results) == orders
    assert min(map(max, results)) == least


@pytest.mark.parametrize(
    "w", [[6, 9, 11, 12, 13], [11, 17, 20, 22, 23, 24], [20, 31, 37, 40, 42, 43, 44]], ids=len
)
def test_the_least_tie_free_sets_are_recovered(w):
    """The Conway-Guy sets, scaled up and blurred: no tie-free weights are smaller (A276661)."""
    rng = random.Random(0)
    assert max(fw.shrink([x * 10**30 + rng.getrandbits(80) for x in w], minimal=True).weights) == max(w)


@pytest.mark.parametrize("d", [8, 12, 16, 20, 24])
def test_random_weights_come_near_the_floor(d):
    lengths = []
    for seed in range(3):
        rng = random.Random(seed)
        w = [rng.getrandbits(256) for _ in range(d)]
        result = fw.shrink(w)
        assert d > 16 or same_subset_order(w, result.weights)
        lengths.append(result.bits_after)
    assert statistics.median(lengths) <= 1.585 * d - 2


def test_twenty_four_doubles():
    rng = random.Random(1)
    assert fw.shrink([rng.random() for _ in range(24)]).bits_after <= 36


def test_few_values_with_large_multiplicities():
    rng = random.Random(2)
    values = [rng.getrandbits(200) for _ in range(3)]
    result = fw.shrink(values * 25)
    assert result.minimal
    assert result.bits_after <= 12
    assert signs(result.weights[:3], comparisons(3, box=25)) == signs(values, comparisons(3, box=25))
