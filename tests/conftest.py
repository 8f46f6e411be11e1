import os
import signal
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_arrives():
    """A job started in the background ignores SIGINT, and so would its children."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data():
    """The folder of public instance files, which belong to their authors and are not in the project."""
    folder = Path(os.environ.get("FEATHERWEIGHT_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        reason = f"no public instance files at {folder}; set FEATHERWEIGHT_DATA"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder


@pytest.fixture(autouse=True)
def pulp_of_any_age(request, monkeypatch):
    """Examples say `problem.add_variable`, which came with PuLP 3.3.1. The README must do without."""
    pulp = sys.modules.get("pulp")
    if pulp and not hasattr(pulp.LpProblem, "add_variable") and "README" not in request.node.name:
        make = staticmethod(pulp.LpVariable)
        monkeypatch.setattr(pulp.LpProblem, "add_variable", make, raising=False)


@pytest.fixture(autouse=True)
def fresh_highs_threads():
    """HiGHS refuses a run with another number of threads than an earlier one, even of another test."""
    if highspy := sys.modules.get("highspy"):
        highspy.Highs.resetGlobalScheduler(True)
