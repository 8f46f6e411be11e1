"""A Euclidean distance is seldom rational. It must be kept exact or refused, never rounded unasked."""

from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.problems import FacilityLocation, MinPower
from tests.formats.samples import opened

POINTS = "name,x,y\na,0,0\nb,1.5,2\nc,1,1\n"


def test_the_default_is_the_exact_square():
    assert opened(POINTS).instance == MinPower([("a", "b", "6.25"), ("a", "c", 2), ("b", "c", "1.25")])


def test_an_irrational_distance_is_refused_unless_rounding_is_asked_for():
    with pytest.raises(InputError, match=r"'a' to 'c' is irrational.*places="):
        opened(POINTS, exponent=1)
    document = opened(POINTS, exponent=3, places=3)
    assert [length for _, _, length in document.instance.edges] == list(
        map(Fraction, ["15.625", "2.828", "1.398"])
    )
    assert any("rounded" in note for note in document.notes)


def test_rational_distances_need_no_rounding():
    document = opened("x y z opening\n0 0 0 9\n1 2 2 8\n", problem="facility-location", exponent=1)
    assert document.instance == FacilityLocation([9, 8], [[0, 3], [3, 0]])


def test_three_bare_columns_are_edges_or_points_or_ambiguous():
    assert opened("1 2 5\n2 3 7\n", problem="min-power").instance.edges == ((1, 2, 5), (2, 3, 7))
    assert opened("1 2.5 5\n2 3.5 7\n", problem="min-power").instance.edges == ((1, 2, 5),)
    with pytest.raises(InputError, match="format='edge-list' or format='coordinates'"):
        opened("1 20 5\n2 30 7\n", problem="min-power")
