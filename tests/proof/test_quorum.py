"""The checker accepts just the tickets that keep a quorum by its definition."""

import random
from fractions import Fraction

import pytest

from featherweight import CheckError, LimitError
from featherweight.core.quorum import Quorum
from featherweight.proof.quorum import check_order, check_tickets
from tests.quorum_oracle import keeps, random_terms


def accepted(weights, tickets, terms, threshold):
    try:
        check_tickets(weights, tickets, Quorum(**terms), threshold)
    except CheckError:
        return False
    return True


@pytest.mark.parametrize("scale", [1, 10**30], ids=["short", "long"])
def test_the_verdict_is_that_of_all_groups(scale):
    rng, verdicts = random.Random(scale), []
    for _ in range(2500):
        sizes = [rng.randint(1, 12), *(rng.randint(0, 12) for _ in range(rng.randint(0, 6)))]
        weights = [size * scale + (scale > 1) * rng.randint(0, 1) for size in sizes]
        divisor, terms = rng.randint(1, 4), random_terms(rng)
        tickets = [max(0, size // divisor + rng.choice([-1, 0, 0, 0, 1])) for size in sizes]
        threshold = None if "share" in terms else int(sum(tickets) * terms["under"]) + rng.randint(-1, 3)
        verdicts.append(keeps(weights, tickets, **terms, threshold=threshold))
        assert accepted(weights, tickets, terms, threshold) == verdicts[-1], (
            weights,
            tickets,
            terms,
            threshold,
        )
    assert 500 < sum(verdicts) < 2000


def test_a_group_on_a_bound_is_free_and_a_share_is_strict():
    third, half = Fraction(1, 3), Fraction(1, 2)
    assert accepted([1, 1, 1], [1, 0, 0], {"under": third, "share": half}, None)
    assert accepted([1, 1, 1], [1, 0, 0], {"over": 2 * third, "share": half}, None)
    assert not accepted([1, 3], [1, 1], {"under": third, "share": half}, None)
    assert not accepted([1, 3], [1, 1], {"over": 2 * third, "share": half}, None)


def test_negative_and_misordered_tickets_are_refused():
    assert not accepted([5, 1], [3, -1], {"under": Fraction(1, 3), "share": Fraction(1, 2)}, None)
    check_order([2, 2, 1], [1, 2, 1])
    with pytest.raises(CheckError, match="more weight has fewer"):
        check_order([2, 2, 1], [1, 2, 2])


def test_an_absurd_table_is_refused_before_it_is_built():
    weights = [10**12 + k for k in range(9)]
    with pytest.raises(LimitError):
        check_tickets(weights, weights, Quorum(Fraction(1, 2), Fraction(2, 3)), 4 * 10**12 + 100)
