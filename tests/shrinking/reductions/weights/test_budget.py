"""The work for a model must stay bounded however many rows it has, and not depend on who does it."""

import random

import pytest

from featherweight.core.blocks import Row
from featherweight.core.clock import Clock
from featherweight.proof.certificate import ShrunkBlock
from featherweight.shrinking.reductions import budget
from featherweight.shrinking.reductions.options import ShrinkOptions
from featherweight.workflow.shrink import shrink_instance
from tests.workflow.samples import random_model


def searches(monkeypatch, lengths, **options):
    """The last search of each row, by an engine that shortens nothing and spends up to a quarter second."""
    last = {}

    def record(block, search):
        last[block.name] = search
        return ShrunkBlock(block.numbers, [], "gcd", spent=min(0.25, search.budget))

    monkeypatch.setattr(budget, "search_block", record)
    monkeypatch.setattr(budget, "shrink_in_bulk", lambda rows, clock: {})
    rows = [Row(f"row {i}", [1, length], "<=", 1, [0, 0], [1, 1]) for i, length in enumerate(lengths)]
    budget.shrink_blocks(rows, ShrinkOptions(**options), Clock())
    return [last[row.name] for row in rows]


def rounds(found):
    return ["gcd" if search.method == "gcd" else "search" if search.effort else "quick" for search in found]


@pytest.mark.parametrize("effort", [0, 1, 2])
def test_the_longest_rows_get_a_bounded_amount_of_work(monkeypatch, effort):
    quick, searched = budget.QUICK_ROWS * max(1, effort), 4 * budget.SEARCH_SECONDS * effort
    expected = ["gcd"] * (4000 - quick) + ["quick"] * (quick - searched) + ["search"] * searched
    lengths = [{"gcd": 2, "quick": 2**8, "search": 2**16}[name] for name in expected]
    assert rounds(searches(monkeypatch, lengths, effort=effort)) == expected


@pytest.mark.parametrize(("start", "options"), [(2**31, {}), (2**12, {"fit": 12})])
def test_no_row_that_is_too_long_goes_without_the_quick_methods(monkeypatch, start, options):
    assert "gcd" not in rounds(searches(monkeypatch, range(start, start + 2000), **options))


def test_a_proof_of_minimality_is_sought_for_every_row(monkeypatch):
    assert all(search.minimal for search in searches(monkeypatch, range(2, 300), minimal=True))


def test_the_result_does_not_depend_on_the_number_of_jobs():
    model = random_model(random.Random(3), count=6)
    alone, shared = (shrink_instance(model, jobs=jobs, effort=0.1) for jobs in (1, 2))
    assert alone.bits_after < alone.bits_before
    assert (shared.instance, shared.certificate) == (alone.instance, alone.certificate)
