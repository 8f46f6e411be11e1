"""A user who got a bare "model invalid" needs the row, its size and the limit."""

import pytest

from featherweight.models import findings
from tests.models import oracle


def found(objective, row, upper=1):
    text = f"min {objective}\nst\nload: {row}\nbounds\nx <= {upper}\ny <= 1\ngeneral x y\nend"
    return findings(oracle.document(text, "lp").instance.blocks())


@pytest.mark.parametrize(
    ("size", "solvers"),
    [
        (2**31 - 1, set()),
        (2**31, {"32-bit codes"}),
        (2**53, {"32-bit codes", "doubles"}),
        (2**62, {"32-bit codes", "doubles", "CP-SAT"}),
        (2**63, {"32-bit codes", "doubles", "CP-SAT", "MaxSAT solvers"}),
        (10**20, {"32-bit codes", "doubles", "CP-SAT", "MaxSAT solvers", "HiGHS"}),
    ],
)
def test_each_limit_starts_where_it_should(size, solvers):
    assert {finding.solver for finding in found(f"{size} x", "x <= 1")} == solvers


def test_rows_count_the_ranges_of_their_variables():
    assert not found("y", "4096 x + y <= 5")
    assert str(found("y", "4096 x + y <= 5", upper=2**20)[0]) == (
        "row load: the sum of its numbers has 33 bits; CP-SAT: rows past 2^31 have led to wrong proofs"
    )


def test_highs_findings_name_the_number():
    highs = [f.what for f in found("y", "x - 1e15 y <= 1e20") if f.solver == "HiGHS"]
    assert highs == ["coefficient 2", "the right-hand side"]
