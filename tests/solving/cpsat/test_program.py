"""The builder must keep exactly the solutions of a long row, while CP-SAT sees only short ones."""

import operator
import random
from itertools import product

import pytest
from ortools.sat.python import cp_model

from featherweight.core.clock import Clock
from featherweight.core.session import Session
from featherweight.solving import solve
from featherweight.solving.cpsat.expressions import Linear, dot
from featherweight.solving.cpsat.formulations.parts import maximum
from featherweight.solving.cpsat.program import Program
from featherweight.solving.cpsat.stages import minimise
from tests.solving.oracle import NAMES, instance, numbers

HOLDS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}


def new_program():
    return Program(Session(Clock(), workers=1))


def least(program, objective):
    values = minimise(program, objective, lambda *_: None)
    return None if values is None else objective.at(values)


@pytest.mark.parametrize("sense", HOLDS)
@pytest.mark.parametrize("bits", [29, 64, 300])
def test_an_enforced_row_keeps_its_solutions(sense, bits):
    rng = random.Random(f"{sense}{bits}")
    draw = numbers(rng, bits)
    spans = [(0, 1), (-1, 1), (2, 3), (0, 1)]
    weights = [draw() * rng.choice([1, -1]) for _ in range(3)]
    rhs = weights[0] + 2 * weights[2]
    program = new_program()
    x = [program.integer(*span) for span in spans]
    program.add(dot(weights, x[:3]), sense, rhs, when=[~x[3]])
    found = set()
    while (values := minimise(program, Linear({}), lambda *_: None)) is not None:
        found.add(tuple(part.at(values) for part in x))
        program.exclude(x, values)
    points = product(*(range(low, high + 1) for low, high in spans))
    assert found == {p for p in points if p[3] or HOLDS[sense](sum(map(operator.mul, weights, p)), rhs)}


@pytest.mark.parametrize("upper", [10**6, 2**28, 10**12, 10**40])
def test_wide_variables_under_long_coefficients(upper):
    a, b = 10**25 + 7, 3 * 10**24 + 1
    program = new_program()
    x, y = program.integer(-upper, upper), program.integer(0, 3)
    room = a * (upper // 3) + b
    program.add(x * a + y * b, "<=", room)
    expected = min(-(a + 1) * ((room - b * k) // a) - (b - 1) * k for k in range(4))
    assert least(program, x * -(a + 1) - y * (b - 1)) == expected


@pytest.mark.parametrize("upper", [10**6, 10**12])
@pytest.mark.parametrize("unit", [10**9, 10**40 + 7])
def test_a_near_tie_between_wide_variables(upper, unit):
    program = new_program()
    x, y = program.integer(0, upper), program.integer(0, upper)
    program.add(x * 2 + y * 3, "<=", 3 * upper - 1)
    assert least(program, x * (-2 * unit) - y * (3 * unit + 1)) == -unit * (3 * upper - 1) - (upper - 1)


@pytest.mark.parametrize("bits", [8, 200])
def test_the_least_maximum(bits):
    rng = random.Random(bits)
    rows = [[rng.getrandbits(bits) - 2 ** (bits - 1) for _ in range(3)] for _ in range(3)]
    program = new_program()
    x = [program.integer(-1, 2) for _ in range(2)]
    largest = maximum(program, [dot(row, [*x, 1]) for row in rows])
    points = product(range(-1, 3), repeat=2)
    assert least(program, largest) == min(max(a * u + b * v + c for a, b, c in rows) for u, v in points)


@pytest.mark.parametrize("name", NAMES)
def test_cp_sat_sees_only_short_sums_and_no_gap(name, monkeypatch):
    sizes, original = [0], cp_model.CpSolver.solve

    def spy(solver, model, *arguments):
        proto = model.proto
        reach = [max(map(abs, variable.domain)) for variable in proto.variables]
        for row in [proto.objective, *(item.linear for item in proto.constraints if item.has_linear())]:
            sizes.append(sum(abs(a) * reach[i] for i, a in zip(row.vars, row.coeffs)))
        assert solver.parameters.absolute_gap_limit == solver.parameters.relative_gap_limit == 0
        return original(solver, model, *arguments)

    monkeypatch.setattr(cp_model.CpSolver, "solve", spy)
    assert solve(instance(name, 2, 90), workers=1).status in ("optimal", "infeasible")
    assert max(sizes) < 2**31
