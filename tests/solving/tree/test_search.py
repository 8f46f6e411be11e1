"""Restarts and stops, which HiGHS's early solutions would hide on models small enough for brute force."""

import random
from itertools import product
from operator import mul

import pytest

import featherweight as fw
from featherweight.models import Constraint, LinearModel, Objective, Variable
from featherweight.solving.tree.scout import Scout


def narrow_knapsacks(seed):
    rng = random.Random(seed)
    terms, rows = [(j,) for j in range(rng.randint(8, 14))], []
    for _ in range(rng.randint(2, 3)):
        weights = [rng.randint(1, 40) for _ in terms]
        rows.append(Constraint(terms, weights, sum(weights) // 2 - rng.choice([3, 10]), sum(weights) // 2))
    costs = [rng.randint(1, 60) for _ in terms]
    return LinearModel([Variable(f"x{j}") for (j,) in terms], rows, Objective(terms, costs))


def brute_force(model):
    points = product((0, 1), repeat=len(model.variables))
    return min(
        sum(map(mul, model.objective.coefficients, x))
        for x in points
        if all(row.lower <= sum(map(mul, row.coefficients, x)) <= row.upper for row in model.constraints)
    )


@pytest.mark.parametrize("seed", [0, 20, 132])
def test_a_restart_keeps_no_bound_of_a_branch(seed, monkeypatch, tmp_path):
    monkeypatch.setattr(Scout, "look", lambda *_: None)
    model, path = narrow_knapsacks(seed), tmp_path / "proof.vipr"
    result, proven = fw.solve(model, certificate=path), fw.verify_proof(model, path)
    assert (result.status, result.value) == (proven.status, proven.value) == ("optimal", brute_force(model))
