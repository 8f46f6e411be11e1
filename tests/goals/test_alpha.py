"""Each of the paper's lemmas gives the alpha that the paper states."""

from fractions import Fraction

import pytest

from featherweight.core.errors import LimitError
from featherweight.goals import Factor, Weights, case, longest_path, maximum, minimum, total

W = Weights(range(9))
OVER_Z = total(W, limit=3)
OVER_Q = W / 3


@pytest.mark.parametrize(
    ("goal", "alpha", "rational"),
    [
        pytest.param(W, 1, False, id="Observation 4.2"),
        pytest.param(-5 * OVER_Z, 15, False, id="Lemma 4.4, integer"),
        pytest.param(Fraction(2, 7) * OVER_Z, 21, True, id="Lemma 4.4, fraction"),
        pytest.param(OVER_Z / Factor(len, 4), 12, True, id="Lemma 4.4, by solution"),
        pytest.param(total(OVER_Z, limit=5), 15, False, id="Lemma 4.6, sum"),
        pytest.param(OVER_Z - W + 7, 5, False, id="Lemma 4.6, addition"),
        pytest.param(maximum(OVER_Z), 6, False, id="Lemma 4.6, maximum"),
        pytest.param(minimum(OVER_Z, W, 0), 6, False, id="Lemma 4.6, minimum"),
        pytest.param(longest_path(W, range, limit=4), 8, False, id="Lemma 4.6, path"),
        pytest.param(total(OVER_Q, limit=5), 6 * 5 * 3, True, id="Lemma 4.10, sum"),
        pytest.param(OVER_Q + W, 6 * 2 * 3, True, id="Lemma 4.10, addition"),
        pytest.param(maximum(OVER_Q), 18, True, id="Lemma 4.10, maximum"),
        pytest.param(case(OVER_Z <= 0, W, 2 * W), 3, False, id="Lemma 5.4"),
    ],
)
def test_lemma(goal, alpha, rational):
    assert (goal.alpha, goal.rational) == (alpha, rational)


def test_the_derivation_names_each_step():
    assert total(maximum(W.at(abs)), limit=4).derivation().splitlines() == [
        "sum(max(w)): alpha = 4 * 2 = 8 over Z (Lemma 4.6)",
        "  max(w): alpha = 2 * 1 = 2 over Z (Lemma 4.6)",
        "    w: alpha = 1 over Z (Observation 4.2)",
    ]


def test_chained_sums_over_q_outgrow_any_number_but_can_still_be_evaluated():
    twice = total(total(W / 5, limit=5), limit=5)
    assert "3000! * 5 * 3000 = about 2^" in twice.derivation()
    thrice = total(twice, limit=5)
    with pytest.raises(LimitError, match="factorial"):
        thrice.derivation()
    assert thrice.value([[[5]]]) == 1
