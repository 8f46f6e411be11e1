"""Findings must reach the record in the user's units, also from a shrunk twin and when the run is cut off."""

import random
from fractions import Fraction
from itertools import count

import pytest

from featherweight.core.errors import CheckError
from featherweight.formats import read
from featherweight.problems import Knapsack, TotalTardiness, WeightedTardiness
from featherweight.solving import solve
from featherweight.solving.cpsat.strategy import STAGES
from featherweight.solving.dedicated import knapsack as packing
from featherweight.solving.dedicated import running
from featherweight.solving.dedicated.running import Finding
from featherweight.solving.dedicated.strategies import KNAPSACK, TOTAL_TARDINESS, WEIGHTED_TARDINESS
from tests.solving.alone import solve_with
from tests.solving.oracle import optimum

TRAP = Knapsack([7, 5, 5], [6, 5, 5], 10)


def test_fractions_keep_their_units():
    times, due = [0.3, 0.6, Fraction(1, 3), 0.9], [0.4, -0.2, 0.5, 1]
    for problem, strategy in (
        (TotalTardiness(times, due), TOTAL_TARDINESS),
        (WeightedTardiness(times, due, [0.5, 0.25, 3, 1]), WEIGHTED_TARDINESS),
        (Knapsack([0.6, 0.3, 0.9, 1.2], times, 1.25), KNAPSACK),
    ):
        result = solve_with(problem, strategy)
        assert (result.status, result.value) == ("optimal", optimum(problem)[0])


def test_long_numbers_are_shrunk_to_machine_integers(monkeypatch):
    longest, pack = [], packing.pack
    monkeypatch.setattr(packing, "pack", lambda v, w, c: longest.append(max(v + w)) or pack(v, w, c))
    values, weights = ([x * 10**40 + k for k, x in enumerate(side)] for side in (TRAP.values, TRAP.weights))
    result = solve_with(Knapsack(values, weights, 10 * 10**40 + 3), KNAPSACK)
    assert (result.status, result.solution) == ("optimal", [1, 2])
    assert longest[0] > 10**40 and longest[1] < 1000


@pytest.mark.parametrize("workers", [1, 2])
def test_the_next_strategy_takes_over_from_one_that_gives_up(workers, monkeypatch):
    monkeypatch.setattr(packing, "pack", lambda *_: iter([Finding([0], 11)]))
    assert solve_with(TRAP, KNAPSACK).status == "feasible"
    assert solve(TRAP, workers=workers).solution == [1, 2]


def test_a_rival_ends_an_algorithm_that_gets_nowhere(monkeypatch):
    monkeypatch.setattr(running, "HEAD_START", 0)
    monkeypatch.setattr(packing, "pack", lambda *_: (Finding() for _ in count()))
    assert solve_with(TRAP, KNAPSACK, STAGES, workers=2).status == "optimal"


@pytest.mark.parametrize("lie", [Finding([0, 1], 12), Finding([1, 2], 9)], ids=["solution", "bound"])
def test_findings_are_rechecked(lie, monkeypatch):
    monkeypatch.setattr(packing, "pack", lambda *_: iter([lie]))
    with pytest.raises(CheckError):
        solve_with(TRAP, KNAPSACK)


@pytest.mark.parametrize("kind", [TotalTardiness, WeightedTardiness])
def test_a_time_limit_leaves_a_schedule_and_a_bound(kind):
    rng = random.Random(0)
    times = [rng.randint(1, 100) for _ in range(12)]
    problem = kind(times, [rng.randint(150, 400) for _ in times], *[times][: kind is WeightedTardiness])
    cut_off = solve(problem, time_limit=0)
    assert cut_off.status == "feasible" and cut_off.bound <= solve(problem).value <= cut_off.value


@pytest.mark.parametrize("number", [1, 4, 24, 34, 84, 119])
def test_published_weighted_tardiness(number, data):
    folder = data / "weighted_tardiness"
    result = solve(read(folder / "wt40.txt", problem="weighted-tardiness", instance=number))
    best = int((folder / "wtopt40.txt").read_text().split()[number - 1])
    assert (result.status, result.value) == ("optimal", best)
