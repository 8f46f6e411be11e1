"""Files that users stored must open in every later release.

`stored/N` was written by the release that introduced certificate version N. Never regenerate it.
"""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

import featherweight as fw
from featherweight.proof.reductions.certificate import REDUCTIONS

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


@pytest.mark.parametrize(
    ("name", "status", "value"),
    [
        ("bigm_unbounded_flow.lp", "optimal", 451),
        ("blend.lp", "optimal", Fraction(111, 10)),
        ("parity.lp", "infeasible", None),
        ("endless.lp", "unbounded", None),
    ],
)
def test_a_stored_proof_of_a_solve_still_verifies(name, status, value):
    proven = fw.verify_proof(STORED / "2" / name, STORED / "2" / f"{name}.vipr")
    assert (proven.status, proven.value) == (status, value)


def test_every_reduction_has_a_stored_result():
    steps = (step for path in STORED.glob("2/*.cert") for step in json.loads(path.read_text())["steps"])
    assert {step["reduction"] for step in steps} == {reduction.name for reduction in REDUCTIONS}


def pickled(*kinds):
    """Run a test on the objects that each release pickled. Their keys are a kind and the file behind them."""
    cases = [
        pytest.param(path.with_name(key.split()[1]), found, id=f"{path.parent.name}-{key}")
        for path in sorted(STORED.glob("*/objects.pickle"))
        for key, found in pickle.loads(path.read_bytes()).items()
        if key.split()[0] in kinds
    ]
    return pytest.mark.parametrize(("file", "found"), cases)


@pickled("fresh", "used")
def test_a_pickled_instance_is_the_one_in_its_file(file, found):
    instance = fw.read(file)
    assert found == instance
    assert [block.numbers for block in found.blocks()] == [block.numbers for block in instance.blocks()]
    assert fw.solve(found).value == fw.solve(instance).value


@pickled("result")
def test_a_pickled_result_holds_an_optimal_solution(file, found):
    instance = fw.read(file)
    assert instance.feasible(found.solution)
    assert found.value == instance.value(found.solution) == fw.solve(instance).value
    assert "optimal" in repr(found)


@pytest.mark.parametrize("version", ["1", "2"])
def test_pickled_weights_open(version):
    objects = pickle.loads((STORED / version / "objects.pickle").read_bytes())
    assert objects["vector"].weights == fw.check(objects["vector"].certificate, [0.1, 0.2, 0.3]) == [1, 2, 3]
    assert objects["rounding"].weights == fw.approximate([1.5, 2.25, 9.1], fit=4).weights
