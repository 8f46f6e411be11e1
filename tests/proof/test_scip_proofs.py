"""Proofs that SCIP's exact mode writes."""

import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

import featherweight as fw
from benchmarks.solver_files import SOLVERS, random_model

ROOT = Path(__file__).parents[2]
SCIP = shutil.which("scip")
WEAK = """VER 1.0
VAR 2 x y
INT 0
OBJ min 2 0 1 1 1
CON 4 3
C0 G 2 2 0 1001/1000 1 1
B1 G 0 1 0 1
B2 L 1000 1 0 1
B3 G 0 1 1 1
RTP range {bound} inf
SOL 0
DER 2
% a comment
A4 L 2 1 0 1 {{ asm }} -1
D5 G {bound} OBJ {{ lin weak {{ {local} }} 1 0 1 }} -1 global
"""


def test_a_stored_proof_with_scips_names_and_remarks():
    proven = fw.verify_proof(ROOT / "examples/depots.lp", ROOT / "tests/cases/misread/depots.scip.vipr")
    assert (proven.status, proven.value) == ("optimal", 451)


@pytest.mark.parametrize(
    ("bound", "local", "holds"),
    [(1, "0", True), ("3/2", "0", False), ("3/2", "1 U 0 4 2", False), ("3/2", "1 U 0 1 2", False)],
    ids=["from the global bound", "too strong", "on an assumption", "from a bound the wrong way"],
)
def test_a_weak_step_is_completed_and_then_checked(bound, local, holds, tmp_path):
    (tmp_path / "a.vipr").write_text(WEAK.format(bound=bound, local=local))
    if holds:
        assert fw.verify_proof(None, tmp_path / "a.vipr").bound == bound
    else:
        with pytest.raises(fw.CheckError):
            fw.verify_proof(None, tmp_path / "a.vipr")


def scips_proof(model, proof):
    """The optimum that it prints, under the settings that the manual gives."""
    settings = re.findall(r"^set .*", (ROOT / "docs/proofs.md").read_text(), re.MULTILINE)
    script = "\n".join([*settings, f"read {model}", "optimize", "quit", ""]).replace("PROOF.vipr", str(proof))
    log = subprocess.run([SCIP], input=script, text=True, capture_output=True, check=True).stdout
    return float(re.search(r"Primal Bound +: (\S+)", log)[1])


@pytest.mark.skipif(not SCIP, reason="scip is not on the path")
@pytest.mark.parametrize("seed", range(16))
def test_scip_on_a_seeded_model(seed, tmp_path):
    SOLVERS["highs"](replace(random_model(seed, spaces=False), constant=0)).write_model(tmp_path / "a.mps")
    optimum = scips_proof(tmp_path / "a.mps", tmp_path / "a.vipr")
    proven = fw.verify_proof(tmp_path / "a.mps", tmp_path / "a.vipr")
    assert (proven.status, float(proven.value)) == ("optimal", pytest.approx(optimum))


@pytest.mark.skipif(not SCIP, reason="scip is not on the path")
def test_scip_with_many_weak_steps(data, tmp_path):
    scips_proof(data / "mps/p0033.mps", tmp_path / "a.vipr")
    assert "weak" in (tmp_path / "a.vipr").read_text()
    assert fw.verify_proof(data / "mps/p0033.mps", tmp_path / "a.vipr").value == 3089
