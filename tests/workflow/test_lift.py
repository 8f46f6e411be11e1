"""Lifting is the last step before a user believes a number, so it is tested with other people's solvers."""

import highspy
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from featherweight.core.errors import CheckError, InputError
from featherweight.workflow.lift import lift_file
from featherweight.workflow.shrink import shrink_file
from tests.workflow.samples import EXAMPLES


def lift_with_highs(path, folder, **options):
    output, certificate, solution = folder / path.name, folder / "certificate.json", folder / "solution"
    shrink_file(path, output, certificate, **options)
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(output))
    highs.run()
    highs.writeSolution(str(solution), 0)
    return lift_file(path, certificate, solution)


def test_a_highs_solution_of_a_mixed_model(tmp_path):
    lifted = lift_with_highs(EXAMPLES / "plant.lp", tmp_path)
    assert (lifted.value, lifted.solution) == (250, {"melt_a": 70, "melt_b": 0, "lit_a": 1, "lit_b": 0})


def test_a_highs_solution_with_carries_lifts_to_the_published_optimum(data, tmp_path):
    lifted = lift_with_highs(data / "mps" / "p0033.mps", tmp_path, fit=13, effort=0)
    assert (lifted.value, len(lifted.solution)) == (3089, 33)


@pytest.fixture
def lift_text(tmp_path):
    def lift(name, text, **options):
        shrink_file(EXAMPLES / name, tmp_path / name, tmp_path / "certificate.json", effort=0, **options)
        (tmp_path / "solution").write_text(text() if callable(text) else text)
        return lift_file(EXAMPLES / name, tmp_path / "certificate.json", tmp_path / "solution")

    return lift


def test_the_lines_of_a_maxsat_solver(lift_text, tmp_path):
    def solve():
        with RC2(WCNF(from_file=str(tmp_path / "upgrade.wcnf"))) as solver:
            return f"s OPTIMUM FOUND\nv {' '.join(map(str, solver.compute()))}\n"

    assert lift_text("upgrade.wcnf", solve).value == 10**20 + 3


@pytest.mark.parametrize("text", ["[2, 3]", '{"status": "optimal", "value": "0", "solution": [2, 3]}'])
def test_json_is_taken_bare_or_as_solve_prints_it_and_its_value_is_not_believed(lift_text, text):
    assert lift_text("cargo.json", text).json()["value"] == "7381.0525000002"


@pytest.mark.parametrize(
    ("name", "text", "options", "error", "cause"),
    [
        ("cargo.json", "[0, 1, 2]", {}, CheckError, "not feasible"),
        ("upgrade.wcnf", "v 11110000", {}, CheckError, "hard clause 3"),
        ("sensors.json", "[0]", {"kernel": True}, CheckError, "not feasible for the kernel"),
        ("cargo.json", "[17]", {}, InputError, "solution"),
        ("cargo.json", "v 101", {}, InputError, "is JSON"),
        ("cargo.json", '{"solution": null}', {}, InputError, "no solution"),
    ],
)
def test_an_infeasible_solution_is_a_no_and_a_malformed_one_is_bad_input(
    lift_text, name, text, options, error, cause
):
    with pytest.raises(error, match=cause):
        lift_text(name, text, **options)
