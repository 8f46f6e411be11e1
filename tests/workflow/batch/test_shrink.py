"""A long batch is only useful if one bad file, or one interruption, does not cost the rest."""

import csv
import shutil
from pathlib import Path

import pytest

from featherweight.core.errors import InputError
from featherweight.core.wording import for_command_line
from featherweight.workflow.batch.commands import shrink_files
from featherweight.workflow.verify import verify_file
from tests.workflow.samples import EXAMPLES

STATUSES = {"in/bad.wcnf": "error", "in/upgrade.wcnf": "shorter", "in/deep/plant.lp": "shorter"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in/deep").mkdir(parents=True)
    shutil.copy(EXAMPLES / "upgrade.wcnf", "in")
    shutil.copy(EXAMPLES / "plant.lp", "in/deep")
    Path("in/bad.wcnf").write_text("h 1 0\nmany 1 0\n")
    Path("in/.hidden").write_text("not an instance")


def check(summary):
    assert {file.file: file.status for file in summary.files} == STATUSES
    assert summary.files[0].message.startswith("in/bad.wcnf:2: ")
    for file in summary.files[1:]:
        assert verify_file(file.file, file.output, file.certificate).exact


def redone(output="out", **options):
    return [file.file for file in shrink_files("in", output, **options).files if not file.skipped]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_is_mirrored_and_a_bad_file_only_gets_its_line(jobs):
    check(shrink_files(["in"], "out", jobs=jobs))
    with open("out/summary.csv", newline="") as table:
        rows = [(row["output"], row["bits_before"], row["bits_after"]) for row in csv.DictReader(table)]
    assert rows == [("", "", ""), ("out/upgrade.wcnf", "133", "5"), ("out/deep/plant.lp", "42", "7")]


def test_a_rerun_skips_only_what_is_finished_and_still_intact():
    everything = redone()
    assert redone() == ["in/bad.wcnf"]
    with open("out/.featherweight-journal", "a") as journal:
        journal.write('\n["a line torn by a kill')
    Path("out/upgrade.wcnf").write_text("damaged")
    assert redone() == ["in/bad.wcnf", "in/upgrade.wcnf"]
    assert redone() == ["in/bad.wcnf"]
    Path("in/deep/plant.lp").write_text(Path("in/deep/plant.lp").read_text().replace(">= 70", ">= 75"))
    assert redone() == ["in/bad.wcnf", "in/deep/plant.lp"]
    assert redone(objective_only=True) == everything


def test_results_inside_the_input_folder_are_not_taken_for_inputs():
    assert redone("in/short") == list(STATUSES)
    assert redone("in/short") == ["in/bad.wcnf"]


def test_inputs_are_not_replaced_unless_asked():
    with pytest.raises(InputError, match="overwrite=True"):
        shrink_files("in", "in")
    assert Path("in/upgrade.wcnf").read_bytes() == (EXAMPLES / "upgrade.wcnf").read_bytes()


def test_files_of_one_name_do_not_share_a_result():
    shutil.copy("in/upgrade.wcnf", "in/deep")
    summary = shrink_files(["in/upgrade.wcnf", "in/deep/upgrade.wcnf"], "out", "proofs")
    assert [file.output for file in summary.files] == ["out/upgrade.wcnf", "out/deep/upgrade.wcnf"]
    assert summary.files[1].certificate == "proofs/deep/upgrade.wcnf.cert.json"


def test_a_dask_cluster_gives_the_same_files():
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **loopback) as cluster:
        check(shrink_files("in", "far", scheduler=cluster.scheduler_address))
        assert cluster.scheduler.n_tasks == len(STATUSES)
    shrink_files("in", "near")
    for name in ("upgrade.wcnf", "deep/plant.lp.cert.json"):
        assert Path("far", name).read_bytes() == Path("near", name).read_bytes()


@pytest.mark.parametrize(
    ("as_flags", "advice"), [(True, "Add --approximate"), (False, "Add approximate=True")]
)
def test_a_worker_spells_options_as_its_parent_does(as_flags, advice):
    with for_command_line(as_flags):
        summary = shrink_files(["in/upgrade.wcnf", "in/bad.wcnf"], fit=3, jobs=2)
    assert advice in summary.files[0].message
