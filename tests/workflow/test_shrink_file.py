"""Shrinking a file must never cost the user a file."""

import gzip
import os

import pytest

from featherweight.core.errors import FitError, InputError
from featherweight.formats import read
from featherweight.workflow.shrink import shrink_file
from featherweight.workflow.verify import verify_file
from tests.workflow.samples import EXAMPLES


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.wcnf").write_bytes((EXAMPLES / "upgrade.wcnf").read_bytes())
    (tmp_path / "old").write_text("old")
    os.link("in.wcnf", "twin.wcnf")
    return tmp_path


@pytest.mark.parametrize(
    ("output", "certificate", "options", "error"),
    [
        ("in.wcnf", None, {}, InputError),
        ("./twin.wcnf", None, {}, InputError),
        ("old", "in.wcnf", {"overwrite": True}, InputError),
        ("new", "./new", {}, InputError),
        ("old", "missing/certificate.json", {}, InputError),
        ("old", ".", {}, InputError),
        ("old", "new", {"fit": 3}, FitError),
    ],
)
def test_a_run_that_fails_changes_nothing(folder, output, certificate, options, error):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    with pytest.raises(error):
        shrink_file("in.wcnf", output, certificate, **options)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_the_input_is_replaced_on_request():
    shrink_file("in.wcnf", "in.wcnf", overwrite=True)
    assert max(read("in.wcnf").weights) == 20


def test_results_and_certificates_may_be_compressed(folder):
    shrink_file("in.wcnf", "out.wcnf.gz", "certificate.json.xz")
    assert b"\n20 1 0\n" in gzip.decompress((folder / "out.wcnf.gz").read_bytes())
    assert verify_file("in.wcnf", "out.wcnf.gz", "certificate.json.xz").exact


def test_a_result_is_verified_as_the_inputs_problem_whatever_it_is_called(folder):
    """The suffix alone makes this graph a clique instance."""
    (folder / "graph.wclq").write_text("p edge 3 1\ne 1 2\nn 1 1000000\nn 2 1000\nn 3 1\n")
    shrink_file("graph.wclq", "out.txt", "certificate.json")
    assert verify_file("graph.wclq", "out.txt", "certificate.json").json()["problem"] == "clique"


def test_numbers_of_a_hundred_thousand_digits_pass_through_every_report(folder):
    huge = "7" * 100_000
    (folder / "long.txt").write_text(f"{huge}\n3\n1\n")
    shrunk = shrink_file("long.txt", "out.txt", "certificate.json", threshold=huge)
    verified = verify_file("long.txt", "out.txt", "certificate.json")
    assert shrunk.bits_after < 6
    for result in (shrunk, verified):
        assert "(100,000 characters) becomes" in repr(result)
        assert len(result._repr_html_()) < 3000


def test_a_name_that_promises_another_format_gets_a_warning():
    assert (
        "WARNING: a .opb file cannot hold the result; despite its name, it is wcnf"
        in shrink_file("in.wcnf", "out.opb").notes
    )
    assert "result is" not in repr(shrink_file("in.wcnf", "out.wcnf"))
