"""No command replaces an input, or a model by something else; and a failed write loses no result."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest
from typer.testing import CliRunner

import featherweight as fw
from featherweight.cli import app

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    copies = {"a.lp": "depots.lp", "b.lp": "plant.lp", "model": "plant.lp", "a.json": "cargo.json"}
    for name, example in {**copies, "a.csv": "projects.csv", "b.csv": "projects.csv"}.items():
        shutil.copy(EXAMPLES / example, name)
    os.mkdir("many")
    shutil.copy("a.lp", "many"), shutil.copy("a.csv", "many/summary.csv")


def run(line):
    return CliRunner().invoke(app, line.split())


@pytest.mark.parametrize(
    "line",
    [
        "solve --certificate a.lp b.lp",
        "solve --certificate model b.lp",
        "solve --certificate a.csv b.lp",
        "solve -o model b.lp",
        "solve -o a.json b.lp",
        "solve -o a.csv b.csv --budget 80000",
        "shrink --certificate a.json b.lp",
        "shrink -o a.lp a.json",
        "shrink -o a.csv a.lp",
        "solve many -o many",
        "shrink many -o many --overwrite",
        "solve a.lp b.lp -o many",
    ],
)
def test_nothing_is_lost(line):
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    assert run(line).exit_code == 2
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize(
    "line",
    [
        "solve a.lp -o out.sol --certificate out.vipr",
        "solve a.json -o out.json",
        "solve a.csv --budget 80000 -o out.csv",
        "solve a.csv --budget 80000 -o out.xlsx",
        "shrink a.lp -o b.lp --certificate cert.json",
        "solve a.lp b.lp -o out --certificate out",
    ],
)
def test_an_earlier_result_is_replaced(line):
    assert [run(line).exit_code for _ in range(2)] == [0, 0]


def test_the_library_keeps_a_model_too():
    with pytest.raises(fw.InputError, match="this lp file would be replaced by a certificate"):
        fw.solve(fw.read("a.lp"), certificate="a.lp")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("solve a.lp --certificate", "value 451"),
        ("solve a.lp -o", "value 451"),
        ("shrink a.lp -o", "bits, exact"),
    ],
)
def test_a_failed_write_names_its_file_and_shows_the_result(line, shown):
    done = run(f"{line} /dev/full")
    assert done.exit_code == 2 and shown in done.output and "/dev/full: cannot write" in done.output
    assert "Wrote" not in done.output


def test_a_proof_without_room_for_its_draft_still_gives_the_result(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "missing")
    with pytest.raises(fw.InputError, match=r"a\.vipr: cannot write its draft") as caught:
        fw.solve(fw.read("a.lp"), certificate="a.vipr")
    assert (caught.value.result.value, caught.value.result.proven_by) == (451, "exact arithmetic")
