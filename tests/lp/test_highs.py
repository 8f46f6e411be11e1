"""HiGHS must give control back, and its memory too."""

import gc
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from ortools.sat.python.cp_model import CpModel, CpSolver

import featherweight as fw
from featherweight.lp.highs import Highs
from featherweight.models import Constraint, LinearModel, Objective, Variable

ROOT = Path(__file__).parents[2]


def lot_sizing():
    """19 periods in wild units. HiGHS 1.16 spins for ever on some of its nodes, between two iterations."""
    given = json.loads((ROOT / "tests/cases/highs_spins.json").read_text())
    variables = [Variable(f"x{j}", *rest) for j, rest in enumerate(given["variables"])]
    rows = [Constraint([(int(j),) for j in row], list(row.values()), *sides) for row, *sides in given["rows"]]
    goal = Objective([(j,) for j in range(len(variables))], given["costs"], given["constant"])
    return LinearModel(variables, rows, goal, "max")


def in_a_process(program):
    """Its output. A thread that spins could not be ended in this one."""
    start = "import signal, featherweight as fw; from tests.lp.test_highs import lot_sizing\n"
    return subprocess.check_output([sys.executable, "-c", start + program], cwd=ROOT, text=True, timeout=120)


@pytest.mark.slow
@pytest.mark.parametrize("options", ["workers=1", "workers=1, time_limit=100", "workers=2"])
def test_a_spinning_call_is_ended(options):
    printed = in_a_process(f"result = fw.solve(lot_sizing(), {options}); print(result.status, result.value)")
    assert printed.split() == ["optimal", str(Fraction("-32905.89"))]  # by dynamic programming


@pytest.mark.slow
def test_ctrl_c_is_heeded_after_a_spinning_call():
    program = """
signal.signal(signal.SIGINT, signal.default_int_handler)
def press(progress):
    if progress.activity == "branching and cutting":
        signal.raise_signal(signal.SIGINT)
print(fw.solve(lot_sizing(), workers=1, progress=press).interrupted)
"""
    assert in_a_process(program).split() == ["True"]


def solvers_alive():
    gc.collect()
    return sum(type(each) in (Highs, CpSolver, CpModel) for each in gc.get_objects())


@pytest.mark.parametrize("integers", [0, 3, 4], ids=["LP", "MILP", "CP-SAT"])
def test_no_solver_outlives_its_solve(integers):
    terms = [(j,) for j in range(4)]
    variables = [Variable(f"x{j}", 0, 3, integer=j < integers) for (j,) in terms]
    rows = [Constraint(terms, row, None, 50) for row in ([7, 11, 13, 19], [17, 5, 9, 21])]
    model = LinearModel(variables, rows, Objective(terms, [13, 11, 12, 2]), "max")
    before = solvers_alive()
    assert fw.solve(model, workers=1, progress=lambda _: None).status == "optimal"
    assert solvers_alive() <= before
