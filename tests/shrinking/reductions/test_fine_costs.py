"""Costs that differ in their last digits, under the preset of a floating-point solver."""

import itertools
import random
from fractions import Fraction

import pytest

import featherweight as fw
from benchmarks.float_peers import PEERS, lifted_value
from featherweight.core.digits import format_number


def near_ties(path, seed, large, unit=1, defined=False):
    """Write a knapsack in which only the last digit tells full loads apart, and return its optimum."""
    rng = random.Random(seed)
    sizes = [rng.randint(1, 4) for _ in range(7)]
    costs, room = [(size * large + rng.randint(0, 9)) * unit for size in sizes], sum(sizes) // 2
    value, load = (
        " + ".join(f"{format_number(a)} x{j}" for j, a in enumerate(row)) for row in (costs, sizes)
    )
    goal, rows = ("total", f" sum: {value} - total = 0\n") if defined else (value, "")
    names = " ".join(f"x{j}" for j in range(7))
    path.write_text(
        f"Maximize\n {goal}\nSubject To\n{rows} room: {load} <= {room}\nBinaries\n {names}\nEnd\n"
    )
    return max(
        sum(itertools.compress(costs, picks))
        for picks in itertools.product((0, 1), repeat=7)
        if sum(itertools.compress(sizes, picks)) <= room
    )


@pytest.mark.parametrize("solver", PEERS)
@pytest.mark.parametrize(("unit", "defined"), [(1, False), (Fraction(1, 10**12), False), (1, True)])
def test_the_solver_tells_them_apart_afterwards(solver, unit, defined, tmp_path):
    for seed in range(6):
        optimum = near_ties(tmp_path / "a.lp", seed, 10**12, unit, defined)
        assert lifted_value(PEERS[solver], tmp_path / "a.lp", tmp_path, fit=solver) == optimum


def test_costs_that_stay_keep_a_step_that_the_solver_sees_and_are_named(tmp_path):
    near_ties(tmp_path / "a.lp", 0, 10**12)
    shrunk = fw.shrink_file(tmp_path / "a.lp", fit="cbc", method="gcd")
    assert all((cost * 10**4).denominator == 1 for cost in shrunk.instance.objective.coefficients)
    assert "fine" in [hazard.kind for hazard in shrunk.hazards]
    assert "objective: steps of 1e-4 beside 4e8" in repr(shrunk)


def test_coarse_costs_are_not_named(tmp_path):
    near_ties(tmp_path / "a.lp", 0, 10**5)
    assert not fw.shrink_file(tmp_path / "a.lp", fit="cbc").hazards
