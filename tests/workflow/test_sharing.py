"""The work for a model must stay bounded however many rows it has, and not depend on who does it."""

import random

from featherweight.core.blocks import Row
from featherweight.core.clock import Clock
from featherweight.engine.search import Outcome
from featherweight.workflow import sharing
from featherweight.workflow.options import ShrinkOptions
from featherweight.workflow.shrink import shrink_instance
from tests.workflow.samples import random_model


def efforts(monkeypatch, count, **options):
    """The most effort that each of `count` rows is given; row i has i + 2 bits."""
    given = {}

    def record(block, search):
        given[block.name] = max(search.effort, given.get(block.name, 0))
        return Outcome(block.numbers, [], "gcd")

    monkeypatch.setattr(sharing, "shrink_block", record)
    rows = [Row(f"row {i}", [1, 2 << i], "<=", 1, [0, 0], [1, 1]) for i in range(count)]
    sharing.shrink_blocks(rows, ShrinkOptions(**options), Clock())
    return [given[row.name] for row in rows]


def test_the_longest_rows_get_the_most_of_a_bounded_total(monkeypatch):
    given = efforts(monkeypatch, 3000)
    assert given == sorted(given)
    assert (given[0], given[-1]) == (0, 1)
    assert sum(given) < 11


def test_a_proof_of_minimality_is_sought_for_every_row(monkeypatch):
    assert set(efforts(monkeypatch, 300, minimal=True)) == {1}


def test_the_result_does_not_depend_on_the_number_of_jobs():
    model = random_model(random.Random(3), count=6)
    alone, shared = (shrink_instance(model, jobs=jobs, effort=0.1) for jobs in (1, 2))
    assert alone.bits_after < alone.bits_before
    assert (shared.instance, shared.certificate) == (alone.instance, alone.certificate)
