"""Each method for equations, alone, against every point of the box."""

import math
import random
from itertools import product

import pytest

from featherweight.core.numbers import dot
from featherweight.solving.dedicated import equations
from featherweight.solving.dedicated.equations import Ball, meet_in_the_middle, solve_equations
from featherweight.solving.dedicated.running import Finding
from featherweight.solving.dedicated.system import System
from tests.solving.dedicated.findings import SEEDS, settle


def draw(rng):
    ranges = rng.choice([[1] * 9, [1] * 3, [2, 5, 1, 7], [30, 30], [4], [1, 1, 1, 1, 40]])
    bits, planted = rng.choice([2, 5, 40, 300]), [rng.randint(0, most) for most in ranges]
    bases = [rng.getrandbits(bits) for _ in range(rng.choice([1, 2, 9]))]
    rows = [[sum(rng.randint(-2, 2) * b for b in bases) for _ in ranges] for _ in range(rng.randint(1, 3))]
    rows += rows[: rng.random() < 0.2]
    sides = [dot(row, planted) + rng.choice([0, 0, 0, 0, 1, row[0]]) for row in rows]
    scale = rng.choice([0, 1, 1, 10**30])
    return System([rng.randint(-5, 5) * scale for _ in ranges], rows, sides, ranges)


def proves(findings, system):
    def value(point):
        assert system.holds(point) and all(0 <= x <= most for x, most in zip(point, system.ranges))
        return dot(system.cost, point)

    points = filter(system.holds, product(*(range(most + 1) for most in system.ranges)))
    return settle(findings, value, min(map(value, points), default=None))


def by_the_ball(system):
    if system.lattice.origin is None:
        return [Finding(infeasible=True)]
    found = Ball(system, system.lattice)
    assert found.bits < math.inf
    return found.search()


@pytest.mark.parametrize("method", [meet_in_the_middle, by_the_ball])
def test_the_optimum_is_that_of_enumeration(method, monkeypatch):
    monkeypatch.setattr(equations, "BATCH", 16)
    for seed in range(150 * SEEDS):
        system = draw(random.Random(seed))
        assert proves(method(system), system), seed


def test_a_point_that_only_meets_the_congruence_proves_nothing(monkeypatch):
    monkeypatch.setattr(equations, "PRIME", 7)
    systems = [draw(random.Random(seed)) for seed in range(30)]
    assert sum(proves(meet_in_the_middle(system), system) for system in systems) < len(systems)
    assert all(proves(solve_equations(system), system) for system in systems)


@pytest.mark.parametrize(("count", "bits"), [(50, 200), (80, 24)], ids=["sparse", "dense"])
def test_subset_sums_that_are_too_large_to_meet_in_the_middle(count, bits):
    rng = random.Random(0)
    row = [rng.getrandbits(bits) for _ in range(count)]
    system = System([0] * count, [row], [sum(row[::2])], [1] * count)
    assert settle(solve_equations(system), lambda point: dot(row, point) - sum(row[::2]), 0)
