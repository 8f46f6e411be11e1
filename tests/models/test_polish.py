"""Solvers print 0.333333333; only 1/3 passes an exact check."""

from fractions import Fraction

from featherweight.models import polish
from tests.models import oracle

MODEL = oracle.document(
    "min x\nst\n3 x - z = 0\n7 y + x >= 2\nx + y + w <= 50\nbounds\nw <= 4\nbinary z\nend", "lp"
).instance


def test_the_exact_vertex_is_recovered():
    noisy = {"x": 0.333333333, "z": 0.9999999, "y": 0.238095238, "w": 4.0000000001}
    assert polish(MODEL, noisy) == {"x": Fraction(1, 3), "z": 1, "y": Fraction(5, 21), "w": 4}


def test_an_exact_solution_stays_even_next_to_a_bound():
    exact = {"x": 0, "z": 0, "y": 1, "w": Fraction(1, 10**20)}
    assert polish(MODEL, exact) == exact


def test_a_wrong_solution_is_not_repaired():
    assert not MODEL.feasible(polish(MODEL, {"x": 0.33, "z": 1, "y": 1}))
    assert not MODEL.feasible(polish(MODEL, {"x": 0.3, "z": 0.9, "y": 1}))
