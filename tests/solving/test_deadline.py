"""A call that never looks at the clock does not hold up the result."""

from threading import Event

import pytest

import featherweight as fw
from featherweight.lp.highs import Highs
from featherweight.workflow import audit, solve
from tests.lp.test_vertex import long_vertex


@pytest.fixture
def stuck():
    """A call that returns only after the test."""
    released = Event()
    yield lambda *_: released.wait(100) and 1 / 0
    released.set()


def test_highs_is_left_behind(stuck, monkeypatch, tmp_path):
    monkeypatch.setattr(Highs, "solve", stuck)
    result = fw.solve(long_vertex(3), time_limit=0.05, certificate=tmp_path / "proof.vipr")
    assert (result.status, result.certificate) == ("unknown", None)
    assert result.note == "stopped at the time limit; no proof was written"
    with pytest.raises(fw.UndecidedError, match="before the answer itself was checked"):
        fw.audit(long_vertex(3), {"x0": 0.5}, time_limit=0.05)


def test_reading_and_converting_count(stuck, monkeypatch):
    monkeypatch.setattr(solve, "convert", stuck)
    monkeypatch.setattr(audit, "load", stuck)
    assert "while converting" in fw.solve(long_vertex(3), priorities=[{"x0": 1}], time_limit=0).note
    with pytest.raises(fw.UndecidedError, match="while the files were read"):
        fw.audit_file("a.lp", "a.sol", time_limit=0)


def test_a_stopped_lp_writes_a_proof_that_claims_nothing(tmp_path):
    result = fw.solve(long_vertex(3), time_limit=0, certificate=tmp_path / "proof.vipr")
    assert result.status == "unknown"
    assert (
        result.certificate is None or fw.verify_proof(long_vertex(3), result.certificate).status == "unknown"
    )
