"""Many short rows of every kind must all shrink, keep their solutions, and verify."""

import random
from copy import deepcopy
from itertools import product
from statistics import median

import pytest

import featherweight as fw
from featherweight.core.errors import CheckError
from featherweight.core.numbers import dot
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.shrinking.reductions import budget

BINARY = [(0, 1)] * 12
GENERAL = [(0, 1), (0, 1), (-1, 1), (2, 5), (7, 7), (-9, -8), (0, 2)]


def model_of(spans, count, lengths, draw, kinds=("<=", ">=", "==", "range")):
    rng, rows = random.Random(0), []
    for _ in range(count):
        used = rng.sample(range(len(spans)), rng.choice(lengths))
        weights = [draw(rng) for _ in used]
        low, high = sorted(dot(weights, (rng.randint(*spans[j]) for j in used)) for _ in range(2))
        sides = {"<=": (None, low), ">=": (high, None), "==": (low, low), "range": (low, high)}
        rows.append(Constraint([(j,) for j in used], weights, *sides[rng.choice(kinds)]))
    variables = [Variable(f"x{j}", *span) for j, span in enumerate(spans)]
    return LinearModel(variables, rows, Objective([(0,), (1,)], [10**9, 1]))


def solutions(row, spans):
    points = product(*(range(spans[j][0], spans[j][1] + 1) for (j,) in row.terms))
    sums = (dot(row.coefficients, x) for x in points)
    return [(row.lower is None or row.lower <= s) and (row.upper is None or s <= row.upper) for s in sums]


@pytest.mark.parametrize("length", [20, 62, 300])
@pytest.mark.parametrize("spans", [BINARY, GENERAL], ids=["binary", "general"])
def test_rows_of_every_kind_keep_their_solutions(spans, length):
    model = model_of(spans, 100, range(2, 8), lambda rng: rng.randint(-(2**length), 2**length))
    shrunk = fw.shrink_instance(model, effort=0)
    assert sum(block.method == "bulk" for block in shrunk.blocks) > 50
    assert shrunk.bits_after <= 16
    for old, new in zip(model.constraints, shrunk.instance.constraints, strict=True):
        assert solutions(old, spans) == solutions(new, spans)
    assert fw.verify_instance(model, shrunk.instance, shrunk.certificate).exact


@pytest.fixture(scope="module")
def many():
    model = model_of(BINARY, 400, [10], lambda rng: rng.getrandbits(60), ["<="])
    return model, fw.shrink_instance(model, effort=0)


def test_ten_long_numbers_end_near_eight_bits(many):
    lengths = [block.bits_after for block in many[1].blocks if block.is_row]
    assert median(lengths) <= 8
    assert max(lengths) <= 16


def test_no_search_starts_for_a_bit_or_two_unless_asked(many, monkeypatch):
    searched, search_block = [], budget.search_block

    def record(block, search):
        searched.append(block.is_row and search.effort > 0)
        return search_block(block, search)

    monkeypatch.setattr(budget, "search_block", record)
    monkeypatch.setattr(budget, "SEARCH_SECONDS", 0.05)
    assert "effort=2" in str(fw.shrink_instance(many[0]))
    assert not any(searched)
    fw.shrink_instance(many[0], effort=2)
    assert any(searched)


def test_a_changed_entry_is_rejected_by_the_name_of_its_row(many):
    model, shrunk = many
    certificate = deepcopy(shrunk.certificate)
    certificate["steps"][-1]["witness"]["blocks"][7][-1] += 50
    with pytest.raises(CheckError, match="row 7: the new row has other solutions"):
        fw.verify_instance(model, shrunk.instance, certificate)


def test_the_objective_alone_needs_no_entry_for_a_row(many):
    model = many[0]
    shrunk = fw.shrink_instance(model, objective_only=True)
    assert shrunk.instance.constraints == model.constraints
    assert [block.status for block in shrunk.blocks] == ["minimal"] + ["left"] * 400
    assert len(shrunk.certificate["steps"][-1]["witness"]["blocks"]) == 1
    assert fw.verify_instance(model, shrunk.instance, shrunk.certificate).exact


def test_a_few_rows_that_are_slow_to_search_are_shrunk_in_bulk_too():
    model = model_of([(0, 1)] * 32, 3, [30, 32], lambda rng: rng.getrandbits(60), ["<="])
    rows = fw.shrink_instance(model).blocks[1:]
    assert [(row.method, row.bits_after <= 34) for row in rows] == [("bulk", True)] * 3


def test_more_effort_is_advised_only_for_rows_that_it_could_shorten():
    long = model_of([(0, 1)] * 60, 2, [60], lambda rng: rng.getrandbits(60), ["<="])
    short = model_of(BINARY, 2, [9], lambda rng: rng.getrandbits(60), ["=="])
    assert not any("effort" in row.note for row in fw.shrink_instance(long, effort=0).blocks[1:])
    assert all("effort" in row.note for row in fw.shrink_instance(short, effort=0).blocks[1:])
    assert fw.shrink_instance(short).bits_after < 16
