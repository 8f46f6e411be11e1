"""Restarts and stops, which HiGHS's early solutions would hide on models small enough for brute force."""

import random
from itertools import product
from operator import mul

import pytest

import featherweight as fw
from featherweight.core.clock import Clock
from featherweight.core.session import Session, Stopped
from featherweight.core.threads import in_own_thread
from featherweight.lp.program import translate
from featherweight.mip import solver
from featherweight.mip.heuristics import HighsHeuristic
from featherweight.mip.root import Root
from featherweight.mip.state import SearchState
from featherweight.models import Constraint, LinearModel, Objective, Variable


@pytest.fixture(autouse=True)
def without_heuristic(monkeypatch):
    monkeypatch.setattr(HighsHeuristic, "look", lambda *_: None)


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
def test_a_restart_keeps_no_bound_of_a_branch(seed, tmp_path):
    model, path = narrow_knapsacks(seed), tmp_path / "proof.vipr"
    result, proven = fw.solve(model, certificate=path), fw.verify_proof(model, path)
    assert (result.status, result.value) == (proven.status, proven.value) == ("optimal", brute_force(model))


@pytest.mark.parametrize("seed", [20, 128, 132])
def test_a_better_solution_may_come_while_old_cuts_are_dropped(seed, monkeypatch):
    prepare = Root.prepare
    monkeypatch.setattr(Root, "prepare", lambda root, scout: (prepare(root, scout), root.tighten()))
    model = narrow_knapsacks(seed)
    known = SearchState(model)
    in_own_thread(lambda _: solver.prove(translate(model), Session(Clock(), workers=1), known))
    assert known.value == known.bound == brute_force(model)


def test_time_may_run_out_just_as_the_bound_meets_the_best_solution(monkeypatch, tmp_path):
    limit, met = SearchState.limit, []

    def limit_and_note(known, *arguments):
        limit(known, *arguments)
        met.extend([True] * known.settled)

    def stop_once_met(session):
        if met:
            raise Stopped

    monkeypatch.setattr(SearchState, "limit", limit_and_note)
    monkeypatch.setattr(Session, "check", stop_once_met)
    monkeypatch.setattr(solver, "REPORT_SECONDS", -1)
    monkeypatch.setattr(solver, "REPORT_PAUSE", 0)
    monkeypatch.setattr(solver, "FIRST_PAUSE", 3)
    variables = [Variable(f"x{j}", 0, upper) for j, upper in enumerate([1, 1, 1, 1, 1, 1, 500])]
    terms, path = [(j,) for j in range(len(variables))], tmp_path / "proof.vipr"
    rows = [
        Constraint(terms, [20, 7, 26, 31, 10, 6, 5], 52, 56),
        Constraint(terms, [26, 36, 19, 4, 15, 34, 35], 84, 104),
    ]
    model = LinearModel(variables, rows, Objective(terms, [2, 2, 1, 1, 2, 2, 3]))
    result, proven = fw.solve(model, certificate=path), fw.verify_proof(model, path)
    assert (result.status, result.bound) == (proven.status, proven.bound) == ("optimal", 7)


def infeasible_with_a_ray():
    """Three equations that no integer point meets. In the relaxation, `ray` rises for ever."""
    rng, terms = random.Random(0), [(j,) for j in range(13)]
    variables = [*(Variable(f"x{j}") for j in range(12)), Variable("wide", 0, 1000), Variable("ray", 0, None)]
    weights = [[rng.randint(1, 99) for _ in terms] for _ in range(3)]
    rows = [Constraint(terms, row, sum(row) // 2, sum(row) // 2) for row in weights]
    return LinearModel(variables, rows, Objective([(13,)], [-1]))


def test_the_search_for_any_solution_proves_nothing_about_the_objective(monkeypatch, tmp_path):
    monkeypatch.setattr(solver, "FIRST_PAUSE", 1)
    monkeypatch.setattr(solver, "MOST_THIN_NODES", 1)
    model, path = infeasible_with_a_ray(), tmp_path / "proof.vipr"
    assert fw.solve(model, certificate=path).status == fw.verify_proof(model, path).status == "infeasible"


def test_that_search_leaves_a_rivals_verdict_alone():
    model = infeasible_with_a_ray()
    known = SearchState(model)

    def until_the_rival_wins(nodes):
        known.verdict = "infeasible" if nodes else None
        return not nodes

    in_own_thread(
        lambda _: solver.prove(translate(model), Session(Clock(), workers=1), known, until_the_rival_wins)
    )
    assert known.verdict == "infeasible"
