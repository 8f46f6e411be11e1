"""Files that users stored must open in every later release.

`stored/N` was written by the release that introduced certificate version N. Never regenerate it.
"""

import json
import pickle
from pathlib import Path

import pytest

import featherweight as fw
from featherweight import models
from featherweight.reductions.registry import REDUCTIONS

STORED = Path(__file__).parent / "stored"


@pytest.mark.parametrize("certificate", sorted(STORED.glob("*/*.cert")), ids=lambda path: path.name)
def test_a_stored_result_still_verifies(certificate):
    file = certificate.with_suffix("")
    verified = fw.verify_file(file, file.with_suffix(f".out{file.suffix}"), certificate)
    assert verified.exact == json.loads(certificate.read_text())["claims"]["exact"]


@pytest.mark.parametrize("path", sorted(STORED.glob("*/vectors.jsonl")), ids=lambda path: path.parent.name)
def test_stored_certificates_of_vectors_and_rows_still_replay(path):
    for case in map(json.loads, path.read_text().splitlines()):
        numbers = getattr(fw, case["check"])(case["certificate"], *case["arguments"], **case["options"])
        assert numbers == list(map(int, case["result"]))


def test_a_stored_proof_of_a_solve_still_verifies():
    model = STORED / "2" / "bigm_unbounded_flow.lp"
    assert fw.verify_proof(model, f"{model}.vipr").value == 451


def test_every_reduction_has_a_stored_result():
    steps = (step for path in STORED.glob("2/*.cert") for step in json.loads(path.read_text())["steps"])
    assert {step["reduction"] for step in steps} == {reduction.name for reduction in REDUCTIONS}


@pytest.mark.parametrize("name", ["Variable", "Constraint", "Objective"])
def test_a_stored_pickle_finds_the_classes_of_a_linear_model(name):
    assert pickle.loads(f"cfeatherweight.models.parts\n{name}\n.".encode()) is getattr(models, name)


def test_a_row_that_the_first_release_pickled_opens():
    stored = (
        b"ccopy_reg\n_reconstructor\np0\n(cfeatherweight.models.parts\nConstraint\np1\nc__builtin__\nobject\np2\n"
        b"Ntp3\nRp4\n(lp5\n((I0\ntp6\ntp7\na(I3\ntp8\naNaI7\naVc\np9\naNab."
    )
    assert pickle.loads(stored) == models.Constraint(((0,),), (3,), None, 7, "c")
