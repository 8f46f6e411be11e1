"""Each verdict must be right whatever HiGHS says, and must come with evidence that holds."""

import csv
import random
from fractions import Fraction

import highspy
import pytest

import featherweight as fw
from featherweight.lp import refinement
from featherweight.lp.relaxation import solve_relaxation
from featherweight.models import Constraint, LinearModel, Objective, Variable
from tests.linear_oracle import nasty_model, z3_confirms
from tests.lying_highs import break_highs, make_highs_lie


def linear_program(costs, rows, sense="min"):
    terms = [(j,) for j in range(len(costs))]
    variables = [Variable(f"x{j}", 0, None, integer=False) for j in range(len(costs))]
    constraints = [Constraint(terms, row, lower, upper) for lower, row, upper in rows]
    return LinearModel(variables, constraints, Objective(terms, costs), sense)


@pytest.mark.parametrize("highs", ["honest", "broken", "lying"])
def test_nasty_programs_against_z3(highs, monkeypatch):
    if highs == "broken":
        break_highs(monkeypatch)
    if highs == "lying":
        make_highs_lie(monkeypatch, 0)
    statuses = set()
    for seed in range(80):
        model = nasty_model(seed, integers=0)
        relaxed = solve_relaxation(model)
        assert z3_confirms(model, relaxed.status, relaxed.value), seed
        assert relaxed.solution is None or model.feasible(relaxed.solution)
        statuses.add(relaxed.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


def test_multipliers_are_marginal_values_in_the_models_units():
    rows = [(None, [0.5, 0], 2), (None, [0, 2], 12), (None, [3, 2], 18)]
    relaxed = solve_relaxation(linear_program([3, 5], rows, "max"))
    assert (relaxed.value, relaxed.multipliers) == (36, [0, Fraction(3, 2), 1])


def test_beales_cycling_example_ends(monkeypatch):
    break_highs(monkeypatch)
    rows = [(None, [0.25, -8, -1, 9], 0), (None, [0.5, -12, -0.5, 3], 0), (None, [0, 0, 1, 0], 1)]
    assert solve_relaxation(linear_program([-0.75, 20, -0.5, 6], rows)).value == Fraction(-5, 4)


def test_refinement_settles_ties_that_doubles_cannot_see(monkeypatch):
    """An assignment problem whose costs differ from the 30th digit on, against its small costs alone."""
    rng, size, rounds = random.Random(0), 25, []
    costs = [rng.randint(0, 999) for _ in range(size * size)]
    lines = [[int(k // size == i) for k in range(size * size)] for i in range(size)]
    lines += [[int(k % size == i) for k in range(size * size)] for i in range(size)]
    rows = [(1, line, 1) for line in lines]
    plain = solve_relaxation(linear_program(costs, rows)).value
    refine = refinement.refine
    monkeypatch.setattr(refinement, "refine", lambda *arguments: rounds.append(1) or refine(*arguments))
    assert solve_relaxation(linear_program([10**33 + c for c in costs], rows)).value == size * 10**33 + plain
    assert 1 <= len(rounds) <= 3


def test_our_runs_leave_the_users_highs_free_to_choose_its_threads():
    highspy.Highs.resetGlobalScheduler(True)
    solve_relaxation(linear_program([1], [(1, [1], None)]))
    theirs = highspy.Highs()
    theirs.silent()
    theirs.setOptionValue("threads", 3)
    theirs.addVariable(obj=1)
    status = theirs.run()
    highspy.Highs.resetGlobalScheduler(True)
    assert status == highspy.HighsStatus.kOk


def test_netlib_to_every_published_digit(data):
    with open(data / "SOURCES.tsv", encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream, delimiter="\t") if row["file"].startswith("netlib/")]
    assert len(rows) >= 20
    for row in rows:
        model, published = fw.read(data / row["file"]), row["published_optimum"].split()[0]
        relaxed = solve_relaxation(model)
        if published in ("infeasible", "unbounded"):
            assert relaxed.status == published, row["file"]
            continue
        # Koch's values leave out the objective's constant, and are cut off after 32 digits.
        last_digit = Fraction(10) ** (int(published.partition("e")[2]) - 31)
        assert abs(relaxed.value - model.objective.constant - Fraction(published)) < last_digit, row["file"]
