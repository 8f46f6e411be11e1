"""A sound certificate of another model must not pass for this one."""

import subprocess
import sys
from fractions import Fraction

import pytest

import featherweight as fw
from featherweight.core.errors import CheckError, InputError

MODEL = """Maximize
 gain: 3 x + 2 y + 10
Subject To
 room: 2 x + 3 y <= 7.5
 tie: x - y = 1
Bounds
 x <= 4
Generals
 y
End
"""


@pytest.fixture
def files(tmp_path):
    file, proof = tmp_path / "model.lp", tmp_path / "proof.vipr"
    file.write_text(MODEL)
    assert fw.solve(fw.read(file), certificate=proof).value == 18
    return file, proof


def test_the_verdict_is_in_the_models_sense_and_has_its_constant(files):
    proven = fw.verify_proof(*files)
    assert (proven.status, proven.value, proven.bound, proven.matched) == ("optimal", 18, 18, True)


def test_the_scale_of_a_row_does_not_count(files):
    files[0].write_text(MODEL.replace("2 x + 3 y <= 7.5", "-6 y - 4 x >= -15"))
    assert fw.verify_proof(*files).value == 18


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("7.5", "7.6", "row room has no counterpart"),
        ("y = 1", "y >= 1", "constraint 4 has no counterpart"),
        ("x <= 4", "x <= 5", "a bound on x"),
        ("2 y + 10", "2.1 y + 10", "objectives differ"),
        ("Maximize", "Minimize", "objectives differ"),
        (" y\nEnd", " x y\nEnd", "'x' is an integer in only one"),
        ("x <= 4", "x <= 4\n z <= 1", "variable 'z'"),
    ],
)
def test_another_model_is_refused(files, old, new, cause):
    files[0].write_text(MODEL.replace(old, new))
    with pytest.raises(CheckError, match=f"another model: .*{cause}"):
        fw.verify_proof(*files)


def test_a_tolerance_must_be_given_again(files):
    file, proof = files
    result = fw.solve(fw.read(file), certificate=proof, tolerance=0.25)
    assert fw.verify_proof(file, proof, tolerance="1/4").value == result.value == Fraction(75, 4)
    with pytest.raises(CheckError, match="tolerance="):
        fw.verify_proof(file, proof)


def test_negated_literals_odd_names_and_an_archive(tmp_path):
    names = ["a b", "%c", "a\\20;b"]
    rows = [fw.models.Constraint([(~0,), (1,), (~2,)], [2, 3, 4], 5)]
    objective = fw.models.Objective([(0,), (~1,), (2,)], [-1, -2, -3])
    model = fw.LinearModel([fw.models.Variable(name) for name in names], rows, objective)
    fw.solve(model, certificate=tmp_path / "proof.vipr.gz")
    assert fw.verify_proof(model, tmp_path / "proof.vipr.gz").value == -3


def test_a_shrunk_file_is_not_taken_for_a_proof(files):
    with pytest.raises(InputError, match="not a VIPR proof"):
        fw.verify_proof(files[0], files[0])


def test_checking_loads_no_solver(files):
    program = (
        "import sys, featherweight as fw; fw.verify_proof(*sys.argv[1:]);"
        "print([m for m in sys.modules if m.startswith(('highspy', 'ortools', 'featherweight.lp',"
        " 'featherweight.solving', 'featherweight.shrinking'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", program, *files], text=True) == "[]\n"


def test_any_names_come_back_from_a_proof(tmp_path):
    names = ["", "a b", "%", "a\0", "\udc80", "\\udc80", "é", "\x1a"]
    model = fw.models.LinearModel([fw.models.Variable(name) for name in names], [])
    fw.solve(model, certificate=tmp_path / "proof.vipr")
    assert fw.verify_proof(model, tmp_path / "proof.vipr").status == "optimal"
