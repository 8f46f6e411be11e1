"""The integer program reaches and proves the least total, also from poor tickets."""

import random
from fractions import Fraction

import pytest

from featherweight.core.clock import Clock
from featherweight.core.quorum import Quorum
from featherweight.shrinking.quorum.feasibility import Judge
from featherweight.shrinking.quorum.tickets import least_total
from featherweight.solving import Result, solve
from tests import quorum_oracle as oracle


def judged(weights, terms):
    """A judge whose best tickets are the weights themselves."""
    judge = Judge(weights, Quorum(**terms), Clock())
    assert judge.objections(judge.weights) is None
    return judge


@pytest.mark.parametrize("seed", range(30))
def test_the_total_is_the_least_of_all_tickets_in_any_order(seed):
    rng = random.Random(seed)
    weights = sorted((rng.randint(3, 12) for _ in range(rng.randint(3, 5))), reverse=True)
    judge = judged(weights, terms := oracle.random_terms(rng))
    bound = least_total(judge, lambda model, clock: solve(model, workers=1), Clock())
    assert bound == judge.best.total == oracle.least_total(weights, **terms)


def test_a_solver_that_gives_up_proves_only_its_bound():
    judge = judged([9, 7, 5, 3], {"under": Fraction(1, 3), "over": Fraction(1, 2)})
    assert least_total(judge, lambda model, clock: Result("unknown"), Clock()) == 1
    assert least_total(judge, lambda model, clock: Result("unknown", bound=Fraction(3, 2)), Clock()) == 2
