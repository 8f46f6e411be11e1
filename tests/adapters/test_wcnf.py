"""RC2 on a shrunk formula and `solve` on the original must agree with each other."""

import random

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF, WCNFPlus

from featherweight import InputError
from featherweight.adapters import from_wcnf, shrink_wcnf
from featherweight.solving import solve


@pytest.mark.parametrize("seed", range(3))
def test_rc2_finds_the_same_cost(seed):
    rng, formula = random.Random(seed), WCNF()
    formula.append([1, 2, 3])
    for _ in range(40):
        clause = [rng.choice([-1, 1]) * i for i in rng.sample(range(1, 9), 2)]
        formula.append(clause, weight=rng.choice([10**40, 10**20, 0.1, 0.3]))
    before = list(formula.wght)
    shrunk, exact = shrink_wcnf(formula), from_wcnf(formula)
    assert (formula.wght, shrunk.hard, shrunk.soft) == (before, formula.hard, formula.soft)
    with RC2(shrunk) as solver:
        assert exact.value(solver.compute()) == solve(exact).value
    assert sum(shrunk.wght) < shrunk.topw < 10**6


def test_cardinality_constraints_are_never_dropped():
    formula = WCNFPlus()
    formula.append([[1, 2, 3], 1], is_atmost=True)
    assert shrink_wcnf(formula).atms == formula.atms
    with pytest.raises(InputError, match="cardinality"):
        from_wcnf(formula)
