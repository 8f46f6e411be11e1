"""`--fit B` has one meaning everywhere: the absolute numbers of each block sum below 2^B."""

from fractions import Fraction

import pytest

from featherweight import InputError
from featherweight.core.blocks import Block, Row
from featherweight.core.fitting import PRESETS, Fit, parse_fit


def test_the_limit_is_strict_and_counts_cleared_denominators():
    assert Fit(4).holds(Block("objective", [8, -7], None, ""))
    assert not Fit(4).holds(Block("objective", [8, -8], None, ""))
    assert Fit(4).needs(Block("objective", [Fraction(1, 10), 3], None, "")) == 5


def test_rows_have_their_own_limit_and_may_count_ranges():
    row = Row("capacity", [3, 1], "<=", 2, [-100, 0], [7, 1])
    assert (Fit(9).needs(row), Fit(9, ranges=True).needs(row)) == (3, 9)
    assert PRESETS["cp-sat"].allows(row) == 31


def test_presets_are_found_however_they_are_spelled():
    assert parse_fit("CPSAT") == parse_fit("cp_sat") == PRESETS["cp-sat"]
    assert parse_fit(" 12") == parse_fit(12) == Fit(12)


@pytest.mark.parametrize("value", [0, "-3", "1.5", "abacus", "", None, "1e99"])
def test_nonsense_is_refused(value):
    with pytest.raises(InputError, match="fit"):
        parse_fit(value)
