"""The check must refuse a big-M that is too small, and any change that its argument does not cover."""

from fractions import Fraction

import pytest

from featherweight import CheckError
from featherweight.proof.reductions.big_m import check_tightening

REAL, BINARY = (0, 10, False), (0, 1, True)


@pytest.mark.parametrize(
    ("new", "domains"),
    [
        ([1, -9, 0], [REAL, BINARY]),
        ([1, -10, 1], [REAL, BINARY]),
        ([1, 10, 0], [REAL, BINARY]),
        ([2, -20, 10], [REAL, BINARY]),
        ([1, -10, 0], [(0, None, False), BINARY]),
        ([1, -10, 0], [REAL, (0, 1, False)]),
        ([1, -10, -495], [(0, 510, False), (Fraction(1, 2), 1, True)]),
    ],
)
def test_only_a_sound_tightening_passes(new, domains):
    check_tightening([1, -1000, 0], [1, -10, 0], [REAL, BINARY])
    with pytest.raises(CheckError):
        check_tightening([1, -1000, 0], new, domains)
